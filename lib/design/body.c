/* Joining the pieces of a body across periodic boundaries, and checking its thickness. */
#include "design/body.h"

#include "base/disjoint_sets.h"
#include "base/vec3.h"

/* The thickness is checked at the multiples of 1 / STATIONS of the chord. */
enum { STATIONS = 200 };

static void join_node(const Body *body, const Mesh *mesh, int node, double joined[3])
{
    transform_point((PeriodicTransform){body->axis, body->rotation_angles[node]}, mesh->nodes[node],
                    joined);
    vec3_add(joined, 1, body->translations[node]);
}

/* Moves the piece that contains `image` so that `image` falls on `node`, and unites the two
 * pieces. `transform` is the periodic transform from `node` to `image`. */
static void join_pieces(const Mesh *mesh, int pieces[], int node, int image,
                        PeriodicTransform transform, Body *body)
{
    int moved = disjoint_sets_find(pieces, image), kept = disjoint_sets_find(pieces, node);
    double angle = body->rotation_angles[node] - body->rotation_angles[image];
    if (transform.periodicity.is_rotational) {
        body->axis = transform.periodicity;
        angle -= transform.distance;
    }
    if (moved == kept)
        return;
    for (int n = 0; n < mesh->node_count; n++)
        if (disjoint_sets_find(pieces, n) == moved)
            body->rotation_angles[n] += angle;
    double gap[3], from[3], to[3];
    join_node(body, mesh, image, from);
    join_node(body, mesh, node, to);
    vec3_between(from, to, gap);
    for (int n = 0; n < mesh->node_count; n++)
        if (disjoint_sets_find(pieces, n) == moved)
            vec3_add(body->translations[n], 1, gap);
    disjoint_sets_unite(pieces, moved, kept);
}

Body body_new(Pool *pool, const Mesh *baseline, Group faces, int pair_count, const FacePair pairs[])
{
    SCRATCH_POOL(scratch);
    Body body = {.faces = faces,
                 .rotation_angles = NEW(pool, double, baseline->node_count),
                 .translations =
                     pool_allocate(pool, (size_t)baseline->node_count, sizeof(double[3]))};
    bool *is_on_body = NEW(scratch, bool, baseline->node_count);
    int *pieces = disjoint_sets_new(scratch, baseline->node_count);
    int nodes[MAX_FACE_NODES], images[MAX_FACE_NODES];
    mesh_mark_nodes(baseline, &faces, is_on_body);
    for (int k = 0; k < faces.count; k++)
        for (int n = mesh_face_nodes(baseline, faces.members[k], nodes); n--;)
            disjoint_sets_unite(pieces, nodes[n], nodes[0]);
    for (int k = 0; k < pair_count; k++)
        for (int n = periodic_pair_nodes(baseline, pairs[k], nodes, images); n--;)
            if (is_on_body[nodes[n]] && is_on_body[images[n]])
                join_pieces(baseline, pieces, nodes[n], images[n], pairs[k].transform, &body);

    /* The connected part of each piece, counted from 1; 0 until the piece has one. */
    int *numbers = NEW(scratch, int, baseline->node_count);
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

void body_unrotate(const Body *body, int node, double vector[3])
{
    transform_vector((PeriodicTransform){body->axis, -body->rotation_angles[node]}, vector, vector);
}

void body_join_reverse(const Body *body, const double joined_adjoint[][3],
                       double nodes_adjoint[][3])
{
    for (int n = 0; n < body->mesh->node_count; n++) {
        double adjoint[3] = {joined_adjoint[n][0], joined_adjoint[n][1], joined_adjoint[n][2]};
        body_unrotate(body, n, adjoint);
        vec3_add(nodes_adjoint[n], 1, adjoint);
    }
}

int body_thicknesses(Pool *pool, const Body *body, Thickness **thicknesses)
{
    SCRATCH_POOL(scratch);
    int count = 0;
    *thicknesses = NEW(pool, Thickness, body->parts.count * STATIONS);
    if (body->mesh->dim != 2)
        return 0;
    for (int p = 0; p < body->parts.count; p++) {
        Profile profile = profile_new(scratch, body->mesh, &body->parts.items[p], 0, 0);
        for (int k = 1; k < STATIONS; k++)
            count += profile_thickness(&profile, (double)k / STATIONS, *thicknesses + count);
    }
    return count;
}

Status body_check_sides(const Body *body, const Mesh *mesh, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *joined = body_join(scratch, body, mesh);
    Thickness *thicknesses;
    int count = body_thicknesses(scratch, body, &thicknesses);
    for (int k = 0; k < count; k++)
        if (thickness_value(&thicknesses[k], joined->nodes) <= 0)
            return FAIL(error, "the two sides of a body cross at %s",
                        text_position(2, mesh->nodes[thicknesses[k].nodes[0]]).text);
    return STATUS_OK;
}
