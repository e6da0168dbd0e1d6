/* Pairing the sides of facets, and telling corners from the kinks of a sampled curve. */
#include "mesh/feature_edges.h"

#include "base/vec3.h"

#include <stdlib.h>
#include <string.h>

/* A mild corner turns, and curves, this many times as much as its neighbours. */
static const double CONTRAST = 4;
/* A straight stretch turns less than this share of the corner at its end. */
static const double STRAIGHT = 1e-3;
/* Less than this many radians is the rounding of coordinates. */
static const double NOISE = 1e-7;

Facet *facets_of_faces(Pool *pool, const Mesh *mesh, const Group *faces)
{
    Facet *facets = NEW(pool, Facet, faces->count);
    for (int k = 0; k < faces->count; k++)
        facets[k].count = mesh_face_vertices(mesh, faces->members[k], facets[k].vertices);
    return facets;
}

void facet_direction(const Mesh *mesh, const Facet *facet, double direction[3])
{
    const int *v = facet->vertices;
    double first[3], second[3];
    if (facet->count == 2) {
        vec3_between(mesh->nodes[v[0]], mesh->nodes[v[1]], direction);
    } else {
        vec3_between(mesh->nodes[v[0]], mesh->nodes[v[2]], first);
        vec3_between(mesh->nodes[v[1]], mesh->nodes[v[3 % facet->count]], second);
        vec3_cross(first, second, direction);
    }
    vec3_normalize(direction);
}

double facet_size(const Mesh *mesh, const Facet *facet)
{
    double size = 0;
    for (int v = 0; v < facet->count; v++)
        size = fmax(size, vec3_distance(mesh->nodes[facet->vertices[v]],
                                        mesh->nodes[facet->vertices[(v + 1) % facet->count]]));
    return size;
}

double mesh_face_bulge(const Mesh *mesh, int face)
{
    int nodes[MAX_FACE_NODES];
    double normal[3], step[3], bulge = 0;
    mesh_face_area(mesh, face, normal);
    vec3_normalize(normal);
    for (int k = mesh_face_nodes(mesh, face, nodes); k--;) {
        vec3_between(mesh->nodes[nodes[0]], mesh->nodes[nodes[k]], step);
        bulge = fmax(bulge, fabs(vec3_dot(step, normal)));
    }
    return bulge;
}

bool mesh_face_is_flat(const Mesh *mesh, int face)
{
    Facet facet;
    facet.count = mesh_face_vertices(mesh, face, facet.vertices);
    return mesh->order == 1 || mesh_face_bulge(mesh, face) <= 1e-6 * facet_size(mesh, &facet);
}

static int compare_vertices(const FeatureEdge *a, const FeatureEdge *b)
{
    int k = a->vertices[0] == b->vertices[0];
    return (a->vertices[k] > b->vertices[k]) - (a->vertices[k] < b->vertices[k]);
}

static int compare_rims(const void *first, const void *second)
{
    const FeatureEdge *a = first, *b = second;
    int order = compare_vertices(a, b);
    return order ? order : a->facets[0] - b->facets[0];
}

/* Every side as a rim, with those that coincide together. */
static FeatureEdges sort_sides(Pool *pool, int count, const Facet facets[])
{
    FeatureEdges rims = {
        0, pool_allocate(pool, (size_t)count, sizeof(FeatureEdge[MAX_SIDE_VERTICES]))};
    for (int f = 0; f < count; f++)
        for (int s = 0, n = facets[f].count; s < n; s++) {
            int a = facets[f].vertices[s], b = n == 2 ? a : facets[f].vertices[(s + 1) % n];
            rims.items[rims.count++] = (FeatureEdge){
                {a < b ? a : b, a < b ? b : a}, {f, NONE}, {s, NONE}, .is_corner = true};
        }
    qsort(rims.items, (size_t)rims.count, sizeof(FeatureEdge), compare_rims);
    return rims;
}

static void measure_turn(const Mesh *mesh, const Facet facets[], FeatureEdge *ridge)
{
    double directions[2][3], centers[2][3] = {{0}};
    for (int k = 0; k < 2; k++) {
        const Facet *facet = &facets[ridge->facets[k]];
        facet_direction(mesh, facet, directions[k]);
        for (int v = 0; v < facet->count; v++)
            vec3_add(centers[k], 1.0 / facet->count, mesh->nodes[facet->vertices[v]]);
    }
    ridge->turn = vec3_angle(directions[0], directions[1]);
    if (facets->count == 2 && ridge->sides[0] == ridge->sides[1]) /* they run opposite ways */
        ridge->turn = M_PI - ridge->turn;
    ridge->turn *= ridge->turn > NOISE;
    ridge->curvature = ridge->turn / vec3_distance(centers[0], centers[1]);
}

/* The most that some ridges turn and curve, but for sharp ones. */
typedef struct {
    bool is_smooth, is_sharp; /* there is any such */
    double turn, curvature;
} Bend;

static Bend bend_unite(Bend a, Bend b)
{
    return (Bend){a.is_smooth || b.is_smooth, a.is_sharp || b.is_sharp, fmax(a.turn, b.turn),
                  fmax(a.curvature, b.curvature)};
}

/* At the far vertices of one of a ridge's facets. One on a sharp ridge tells nothing of the wall
 * beyond, unless the wall is only one facet wide. */
static Bend bend_beyond(const FeatureEdge *ridge, const Facet *facet, const Bend at_vertices[])
{
    Bend bend = {0};
    bool is_narrow =
        at_vertices[ridge->vertices[0]].is_sharp && at_vertices[ridge->vertices[1]].is_sharp;
    for (const int *v = facet->vertices; v < facet->vertices + facet->count; v++)
        if (*v != ridge->vertices[0] && *v != ridge->vertices[1] &&
            (is_narrow || !at_vertices[*v].is_sharp))
            bend = bend_unite(bend, at_vertices[*v]);
    return bend;
}

/* A mesher leaves a flat side as one long segment, between the short ones of its rounded ends. */
static bool lengths_differ(const Mesh *mesh, const Facet facets[], const FeatureEdge *ridge)
{
    const int *a = facets[ridge->facets[0]].vertices, *b = facets[ridge->facets[1]].vertices;
    double ratio = vec3_distance(mesh->nodes[a[0]], mesh->nodes[a[1]]) /
                   vec3_distance(mesh->nodes[b[0]], mesh->nodes[b[1]]);
    return ratio > CONTRAST || ratio < 1 / CONTRAST;
}

/* Where an arc leaves a straight stretch without a kink, taking that for a corner does no harm: the
 * arc's own tangent is then the stretch's. */
static void mark_mild_corners(const Mesh *mesh, const Facet facets[], FeatureEdges ridges)
{
    SCRATCH_POOL(scratch);
    Bend *most = NEW(scratch, Bend, mesh->node_count);
    for (const FeatureEdge *r = ridges.items; r < ridges.items + ridges.count; r++)
        for (const int *v = r->vertices; v < r->vertices + 2; v++)
            most[*v] =
                bend_unite(most[*v], r->is_corner ? (Bend){.is_sharp = true}
                                                  : (Bend){true, false, r->turn, r->curvature});
    for (FeatureEdge *r = ridges.items; r < ridges.items + ridges.count; r++) {
        if (r->is_corner)
            continue;
        Bend sides[] = {bend_beyond(r, &facets[r->facets[0]], most),
                        bend_beyond(r, &facets[r->facets[1]], most)};
        bool stands_out = sides[0].is_smooth || sides[1].is_smooth;
        for (const Bend *side = sides; side < sides + 2; side++) {
            stands_out &=
                r->turn > CONTRAST * side->turn && r->curvature > CONTRAST * side->curvature;
            r->is_corner |= side->is_smooth && side->turn < STRAIGHT * r->turn;
        }
        r->is_corner |=
            stands_out || (facets->count == 2 && r->turn > 0 && lengths_differ(mesh, facets, r));
    }
}

FeatureEdges feature_edges_find(Pool *pool, const Mesh *mesh, int count, const Facet facets[],
                                double sharp)
{
    FeatureEdges rims = sort_sides(pool, count, facets), ridges = {0, rims.items};
    for (int first = 0, end = 1; first < rims.count; first = end++) {
        while (end < rims.count && !compare_vertices(&rims.items[first], &rims.items[end]))
            end++;
        if (end - first != 2) {
            memmove(&ridges.items[ridges.count], &rims.items[first],
                    (end - first) * sizeof(FeatureEdge));
            ridges.count += end - first;
            continue;
        }
        FeatureEdge ridge = rims.items[first];
        ridge.facets[1] = rims.items[first + 1].facets[0];
        ridge.sides[1] = rims.items[first + 1].sides[0];
        measure_turn(mesh, facets, &ridge);
        ridge.is_corner = !(ridge.turn <= sharp * M_PI / 180);
        ridges.items[ridges.count++] = ridge;
    }
    mark_mild_corners(mesh, facets, ridges);
    return ridges;
}
