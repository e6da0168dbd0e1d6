/* Pairing the sides of facets, and telling corners from the kinks of a sampled curve. */
#include "mesh/feature_edges.h"

#include "base/vec3.h"

#include <stdlib.h>
#include <string.h>

/* At a mild corner, the angle and the curvature exceed those of the neighbours by this factor. */
static const double CONTRAST = 4;
/* A straight stretch turns by less than this fraction of the angle of the corner at its end. */
static const double STRAIGHT = 1e-3;
/* An angle below this many radians comes from the rounding of coordinates. */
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

double mesh_face_sagitta(const Mesh *mesh, int face)
{
    int nodes[MAX_FACE_NODES];
    double normal[3], step[3], sagitta = 0;
    mesh_face_area(mesh, face, normal);
    vec3_normalize(normal);
    for (int k = mesh_face_nodes(mesh, face, nodes); k--;) {
        vec3_between(mesh->nodes[nodes[0]], mesh->nodes[nodes[k]], step);
        sagitta = fmax(sagitta, fabs(vec3_dot(step, normal)));
    }
    return sagitta;
}

bool mesh_face_is_flat(const Mesh *mesh, int face)
{
    Facet facet;
    facet.count = mesh_face_vertices(mesh, face, facet.vertices);
    return mesh->order == 1 || mesh_face_sagitta(mesh, face) <= 1e-6 * facet_size(mesh, &facet);
}

static int compare_vertices(const FeatureEdge *a, const FeatureEdge *b)
{
    int k = a->vertices[0] == b->vertices[0];
    return (a->vertices[k] > b->vertices[k]) - (a->vertices[k] < b->vertices[k]);
}

static int compare_sides(const void *first, const void *second)
{
    const FeatureEdge *a = first, *b = second;
    int order = compare_vertices(a, b);
    return order ? order : a->facets[0] - b->facets[0];
}

/* Lists every side of every facet as a free edge, sorted so that coinciding sides are adjacent. */
static FeatureEdges sort_sides(Pool *pool, int count, const Facet facets[])
{
    FeatureEdges sides_in_order = {
        0, pool_allocate(pool, (size_t)count, sizeof(FeatureEdge[MAX_SIDE_VERTICES]))};
    for (int f = 0; f < count; f++)
        for (int s = 0, n = facets[f].count; s < n; s++) {
            int a = facets[f].vertices[s], b = n == 2 ? a : facets[f].vertices[(s + 1) % n];
            sides_in_order.items[sides_in_order.count++] = (FeatureEdge){
                {a < b ? a : b, a < b ? b : a}, {f, NONE}, {s, NONE}, .is_corner = true};
        }
    qsort(sides_in_order.items, (size_t)sides_in_order.count, sizeof(FeatureEdge), compare_sides);
    return sides_in_order;
}

static void measure_angle(const Mesh *mesh, const Facet facets[], FeatureEdge *edge)
{
    double directions[2][3], centers[2][3] = {{0}};
    for (int k = 0; k < 2; k++) {
        const Facet *facet = &facets[edge->facets[k]];
        facet_direction(mesh, facet, directions[k]);
        for (int v = 0; v < facet->count; v++)
            vec3_add(centers[k], 1.0 / facet->count, mesh->nodes[facet->vertices[v]]);
    }
    edge->angle = vec3_angle(directions[0], directions[1]);
    if (facets->count == 2 && edge->sides[0] == edge->sides[1]) /* opposite orientations */
        edge->angle = M_PI - edge->angle;
    edge->angle *= edge->angle > NOISE;
    edge->curvature = edge->angle / vec3_distance(centers[0], centers[1]);
}

/* The largest angle and curvature among some edges, leaving out the sharp ones. */
typedef struct {
    bool is_smooth, is_sharp; /* whether any of the edges is smooth, and any sharp */
    double angle, curvature;
} Bend;

static Bend bend_unite(Bend a, Bend b)
{
    return (Bend){a.is_smooth || b.is_smooth, a.is_sharp || b.is_sharp, fmax(a.angle, b.angle),
                  fmax(a.curvature, b.curvature)};
}

/* The bend at the vertices of a facet that are not on the edge. A vertex on a sharp edge says
 * nothing about the wall beyond, and is left out unless the wall is only one facet wide. */
static Bend bend_beyond(const FeatureEdge *edge, const Facet *facet, const Bend at_vertices[])
{
    Bend bend = {0};
    bool is_narrow =
        at_vertices[edge->vertices[0]].is_sharp && at_vertices[edge->vertices[1]].is_sharp;
    for (const int *v = facet->vertices; v < facet->vertices + facet->count; v++)
        if (*v != edge->vertices[0] && *v != edge->vertices[1] &&
            (is_narrow || !at_vertices[*v].is_sharp))
            bend = bend_unite(bend, at_vertices[*v]);
    return bend;
}

/* A mesher leaves a flat side as one long segment, between the short ones of its rounded ends. */
static bool lengths_differ(const Mesh *mesh, const Facet facets[], const FeatureEdge *edge)
{
    const int *a = facets[edge->facets[0]].vertices, *b = facets[edge->facets[1]].vertices;
    double ratio = vec3_distance(mesh->nodes[a[0]], mesh->nodes[a[1]]) /
                   vec3_distance(mesh->nodes[b[0]], mesh->nodes[b[1]]);
    return ratio > CONTRAST || ratio < 1 / CONTRAST;
}

/* Marks the corners that are below the corner angle. Where an arc leaves a straight stretch without
 * a kink, a false corner does no harm, because the arc's own tangent there is that of the
 * stretch. */
static void mark_mild_corners(const Mesh *mesh, const Facet facets[], FeatureEdges edges)
{
    SCRATCH_POOL(scratch);
    Bend *at_vertices = NEW(scratch, Bend, mesh->node_count);
    for (const FeatureEdge *r = edges.items; r < edges.items + edges.count; r++)
        for (const int *v = r->vertices; v < r->vertices + 2; v++)
            at_vertices[*v] = bend_unite(
                at_vertices[*v], r->is_corner ? (Bend){.is_sharp = true}
                                              : (Bend){true, false, r->angle, r->curvature});
    for (FeatureEdge *r = edges.items; r < edges.items + edges.count; r++) {
        if (r->is_corner)
            continue;
        Bend sides[] = {bend_beyond(r, &facets[r->facets[0]], at_vertices),
                        bend_beyond(r, &facets[r->facets[1]], at_vertices)};
        bool stands_out = sides[0].is_smooth || sides[1].is_smooth;
        for (const Bend *side = sides; side < sides + 2; side++) {
            stands_out &=
                r->angle > CONTRAST * side->angle && r->curvature > CONTRAST * side->curvature;
            r->is_corner |= side->is_smooth && side->angle < STRAIGHT * r->angle;
        }
        r->is_corner |=
            stands_out || (facets->count == 2 && r->angle > 0 && lengths_differ(mesh, facets, r));
    }
}

FeatureEdges feature_edges_find(Pool *pool, const Mesh *mesh, int count, const Facet facets[],
                                double corner_angle)
{
    FeatureEdges sides_in_order = sort_sides(pool, count, facets),
                 edges = {0, sides_in_order.items};
    for (int first = 0, end = 1; first < sides_in_order.count; first = end++) {
        while (end < sides_in_order.count &&
               !compare_vertices(&sides_in_order.items[first], &sides_in_order.items[end]))
            end++;
        if (end - first != 2) {
            memmove(&edges.items[edges.count], &sides_in_order.items[first],
                    (end - first) * sizeof(FeatureEdge));
            edges.count += end - first;
            continue;
        }
        FeatureEdge edge = sides_in_order.items[first];
        edge.facets[1] = sides_in_order.items[first + 1].facets[0];
        edge.sides[1] = sides_in_order.items[first + 1].sides[0];
        measure_angle(mesh, facets, &edge);
        edge.is_corner = !(edge.angle <= corner_angle * M_PI / 180);
        edges.items[edges.count++] = edge;
    }
    mark_mild_corners(mesh, facets, edges);
    return edges;
}
