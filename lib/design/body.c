/* Joining a body's pieces, and watching its sides. */
#include "design/body.h"

#include "base/disjoint_sets.h"
#include "base/vec3.h"

enum { STATIONS = 200 };

static void join_node(const Body *body, const Mesh *mesh, int node, double joined[3])
{
    transform_point((PeriodicTransform){body->periodicity, body->angles[node]}, mesh->nodes[node],
                    joined);
    vec3_add(joined, 1, body->shifts[node]);
}

/* Moves the image's piece onto its node, unless they are one already. */
static void join_pieces(const Mesh *mesh, int pieces[], int node, int image,
                        PeriodicTransform shift, Body *body)
{
    int moved = disjoint_sets_find(pieces, image), kept = disjoint_sets_find(pieces, node);
    double gap[3], from[3], to[3],
        turn = body->angles[node] - body->angles[image] - shift.periodicity.turns * shift.distance;
    body->periodicity = shift.periodicity.turns ? shift.periodicity : body->periodicity;
    for (int n = 0; n < mesh->node_count && moved != kept; n++)
        body->angles[n] += disjoint_sets_find(pieces, n) == moved ? turn : 0;
    join_node(body, mesh, image, from);
    join_node(body, mesh, node, to);
    vec3_between(from, to, gap);
    for (int n = 0; n < mesh->node_count && moved != kept; n++)
        if (disjoint_sets_find(pieces, n) == moved)
            vec3_add(body->shifts[n], 1, gap);
    disjoint_sets_unite(pieces, moved, kept);
}

Body body_new(Pool *pool, const Mesh *baseline, Group faces, int pair_count, const FacePair pairs[])
{
    SCRATCH_POOL(scratch);
    Body body = {faces, .angles = NEW(pool, double, baseline->node_count),
                 .shifts = pool_allocate(pool, (size_t)baseline->node_count, sizeof(double[3]))};
    bool *marks = NEW(scratch, bool, baseline->node_count);
    int *pieces = disjoint_sets_new(scratch, baseline->node_count), nodes[MAX_FACE_NODES],
        images[MAX_FACE_NODES];
    mesh_mark_nodes(baseline, &faces, marks);
    for (int k = 0; k < faces.count; k++)
        for (int n = mesh_face_nodes(baseline, faces.members[k], nodes); n--;)
            disjoint_sets_unite(pieces, nodes[n], nodes[0]);
    for (int k = 0; k < pair_count; k++)
        for (int n = periodic_pair_nodes(baseline, pairs[k], nodes, images); n--;)
            if (marks[nodes[n]] && marks[images[n]])
                join_pieces(baseline, pieces, nodes[n], images[n], pairs[k].shift, &body);

    int *numbers = NEW(scratch, int, baseline->node_count); /* of the pieces' parts, from 1 */
    for (int k = 0; k < faces.count; k++) {
        mesh_face_nodes(baseline, faces.members[k], nodes);
        int *number = &numbers[disjoint_sets_find(pieces, nodes[0])];
        if (!*number) {
            *APPEND(pool, body.parts.items, body.parts.count) = (Group){.name = faces.name};
            *number = body.parts.count;
        }
        Group *part = &body.parts.items[*number - 1];
        *APPEND(pool, part->members, part->count) = faces.members[k];
    }
    body.mesh = body_join(pool, &body, baseline);
    return body;
}

const Mesh *body_join(Pool *pool, const Body *body, const Mesh *mesh)
{
    double(*nodes)[3] = pool_allocate(pool, (size_t)mesh->node_count, sizeof *nodes);
    for (int n = 0; n < mesh->node_count; n++)
        join_node(body, mesh, n, nodes[n]);
    return mesh_with_nodes(pool, mesh, nodes);
}

void body_turn_back(const Body *body, int node, double vector[3])
{
    transform_vector((PeriodicTransform){body->periodicity, -body->angles[node]}, vector, vector);
}

void body_reverse(const Body *body, const double joined[][3], double nodes[][3])
{
    for (int n = 0; n < body->mesh->node_count; n++) {
        double pull[3] = {joined[n][0], joined[n][1], joined[n][2]};
        body_turn_back(body, n, pull);
        vec3_add(nodes[n], 1, pull);
    }
}

int body_gauges(Pool *pool, const Body *body, Gauge **gauges)
{
    SCRATCH_POOL(scratch);
    int count = 0;
    *gauges = NEW(pool, Gauge, body->parts.count * STATIONS);
    for (int p = 0; p < body->parts.count && body->mesh->dim == 2; p++) {
        Profile profile = profile_new(scratch, body->mesh, &body->parts.items[p], 0, 0);
        for (int k = 1; k < STATIONS; k++)
            count += profile_gauge(&profile, (double)k / STATIONS, *gauges + count);
    }
    return count;
}

Status body_check_sides(const Body *body, const Mesh *mesh, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *joined = body_join(scratch, body, mesh);
    Gauge *gauges;
    for (int count = body_gauges(scratch, body, &gauges), k = 0; k < count; k++)
        if (gauge_read(&gauges[k], joined->nodes) <= 0)
            return FAIL(error, "the two sides of a body cross at %s",
                        text_position(2, mesh->nodes[gauges[k].nodes[0]]).text);
    return STATUS_OK;
}
