/* Fitting an axis to the circles of a boundary, and curving flat faces round an axis. */
#include "mesh/ring.h"

#include "base/disjoint_sets.h"
#include "base/vec3.h"
#include "mesh/elevate.h"
#include "mesh/feature_edges.h"

#include <string.h>

/* Tolerances of an axisymmetric face: the sine of the angle between the face and a step between the
 * meridional images of its vertices, and the error of a vertex relative to its radius. */
static const double MAX_SINE = 0.5, ROUND_OFF = 1e-6;

/* The error allowed in the vertices of a circle, relative to its radius. */
static const double CIRCLE_TOLERANCE = 1e-4;

/* In the meridional plane, the vertices of an axisymmetric face lie on one curve. So no step
 * between two of them has a large component along the normal, which is that of the unrolled
 * face. */
bool ring_face_is_axisymmetric(const Mesh *mesh, const Periodicity *axis, int face)
{
    int vertices[MAX_SIDE_VERTICES], count = mesh_face_vertices(mesh, face, vertices);
    double images[MAX_SIDE_VERTICES][3] = {{0}}, unrolled[MAX_SIDE_VERTICES][3] = {{0}}, middle[3],
           tangent[3];
    mesh_face_center(mesh, face, middle);
    periodicity_tangent(axis, tangent);
    for (int v = 0; v < count; v++) {
        const double *x = mesh->nodes[vertices[v]];
        double angle = periodicity_coordinate(axis, x, periodicity_coordinate(axis, middle, 0));
        transform_point((PeriodicTransform){*axis, -angle}, x, images[v]);
        vec3_add(memcpy(unrolled[v], images[v], sizeof middle),
                 angle * periodicity_radius(axis, middle), tangent);
    }
    double normal[3], step[3];
    polygon_area(count, unrolled, normal);
    vec3_normalize(normal);
    bool is_axisymmetric = fabs(vec3_dot(normal, tangent)) < MAX_SINE;
    for (int k = 0; k < count * count; k++) {
        vec3_between(images[k / count], images[k % count], step);
        is_axisymmetric &=
            fabs(vec3_dot(step, normal)) <=
            MAX_SINE * vec3_length(step) + ROUND_OFF * periodicity_radius(axis, middle);
    }
    return is_axisymmetric;
}

typedef struct {
    int count, (*ends)[2];
} Edges;

/* The edges that must form circles: the faces in 2D, and their free edges in 3D. Returns none
 * unless the Euler characteristic is that of a ring, 0; that of a disc or an arc is 1. */
static Edges find_circles(Pool *pool, const Mesh *mesh, const Group *faces)
{
    const Facet *facets = facets_of_faces(pool, mesh, faces);
    FeatureEdges facet_edges =
        feature_edges_find(pool, mesh, faces->count, facets, DEFAULT_CORNER_ANGLE);
    bool *is_vertex = NEW(pool, bool, mesh->node_count);
    int characteristic = mesh->dim == 2 ? -faces->count : faces->count - facet_edges.count;
    Edges edges = {0};
    for (const Facet *facet = facets; facet < facets + faces->count; facet++) {
        for (const int *v = facet->vertices; v < facet->vertices + facet->count; v++) {
            characteristic += !is_vertex[*v];
            is_vertex[*v] = true;
        }
        if (mesh->dim == 2)
            memcpy(*APPEND(pool, edges.ends, edges.count), facet->vertices, sizeof *edges.ends);
    }
    for (const FeatureEdge *r = facet_edges.items; r < facet_edges.items + facet_edges.count; r++)
        if (mesh->dim == 3 && r->facets[1] == NONE)
            memcpy(*APPEND(pool, edges.ends, edges.count), r->vertices, sizeof *edges.ends);
    return characteristic ? (Edges){0} : edges;
}

/* The axis of the circle through three vertices of the first loop that lie far apart. */
static Periodicity fit_axis(const Mesh *mesh, Edges edges, int loops[])
{
    const double *origin = mesh->nodes[edges.ends[0][0]];
    double a[3] = {0}, b[3] = {0}, normal[3] = {0}, step[3], product[3];
    for (int k = 0; k < 4 * edges.count; k++) {
        int node = edges.ends[k / 2 % edges.count][k % 2];
        bool has_diameter = k >= 2 * edges.count;
        if (disjoint_sets_find(loops, node) != disjoint_sets_find(loops, edges.ends[0][0]))
            continue;
        vec3_between(origin, mesh->nodes[node], step);
        vec3_cross(a, step, product);
        if (!has_diameter && vec3_length(step) > vec3_length(a))
            memcpy(a, step, sizeof a);
        if (has_diameter && vec3_length(product) > vec3_length(normal)) {
            memcpy(b, step, sizeof b);
            memcpy(normal, product, sizeof normal);
        }
    }
    double sum[3] = {0};
    vec3_add(sum, vec3_dot(a, a), b);
    vec3_add(sum, -vec3_dot(b, b), a);
    vec3_cross(sum, normal, product);
    Periodicity axis = {.is_rotational = true};
    memcpy(axis.direction, normal, sizeof normal);
    memcpy(axis.center, origin, sizeof axis.center);
    vec3_add(axis.center, 0.5 / vec3_dot(normal, normal), product);
    axis = periodicity_oriented(axis);
    vec3_add(axis.center, -vec3_dot(axis.center, axis.direction), axis.direction);
    return axis;
}

/* Whether each loop keeps one radius and one axial position. The vertices of a square do so too, so
 * the edges must also be short. */
static bool edges_form_circles(const Mesh *mesh, Edges edges, int loops[], const Periodicity *axis,
                               int min_edges)
{
    double longest = 2 * sin(M_PI / (min_edges - 0.5));
    for (int k = 0; k < edges.count; k++) {
        const double *x = mesh->nodes[edges.ends[k][0]], *y = mesh->nodes[edges.ends[k][1]],
                     *root = mesh->nodes[disjoint_sets_find(loops, edges.ends[k][0])];
        double radius = periodicity_radius(axis, root);
        for (int end = 0; end < 2; end++) {
            double step[3];
            vec3_between(root, end ? y : x, step);
            if (!(hypot(periodicity_radius(axis, end ? y : x) - radius,
                        vec3_dot(step, axis->direction)) <= CIRCLE_TOLERANCE * radius))
                return false;
        }
        if (vec3_distance(x, y) > longest * radius)
            return false;
    }
    return true;
}

bool ring_find_axis(const Mesh *mesh, const Group *faces, int min_edges, Periodicity *axis)
{
    SCRATCH_POOL(scratch);
    Edges edges = faces->count ? find_circles(scratch, mesh, faces) : (Edges){0};
    if (!edges.count)
        return false;
    int *loops = disjoint_sets_new(scratch, mesh->node_count);
    for (int k = 0; k < edges.count; k++)
        disjoint_sets_unite(loops, edges.ends[k][0], edges.ends[k][1]);
    *axis = fit_axis(mesh, edges, loops);
    bool is_axisymmetric = edges_form_circles(mesh, edges, loops, axis, min_edges);
    for (int k = 0; k < faces->count && is_axisymmetric; k++)
        is_axisymmetric = ring_face_is_axisymmetric(mesh, axis, faces->members[k]);
    return is_axisymmetric;
}

/* A node as a weighted sum of vertices. */
typedef struct {
    int count, nodes[MAX_VERTICES];
    double weights[MAX_VERTICES], total;
} Blend;

/* The part of a blend that lies on a facet. */
static Blend blend_restrict(const Blend *blend, const Facet *facet)
{
    Blend part = {0};
    for (int v = 0; v < blend->count; v++)
        for (int k = 0; k < facet->count; k++)
            if (blend->nodes[v] == facet->vertices[k]) {
                part.nodes[part.count] = blend->nodes[v];
                part.total += part.weights[part.count++] = blend->weights[v];
            }
    return part;
}

/* The displacement from the weighted mean of the vertices in Cartesian coordinates to their
 * weighted mean in cylindrical coordinates. */
static void blend_displacement(const Mesh *mesh, const Periodicity *axis, const Blend *blend,
                               double displacement[3])
{
    double first = periodicity_coordinate(axis, mesh->nodes[blend->nodes[0]], 0);
    double angle = 0;
    double flat[3] = {0}, cylindrical[3] = {0}, image[3];
    for (int v = 0; v < blend->count; v++) {
        const double *x = mesh->nodes[blend->nodes[v]];
        double weight = blend->weights[v] / blend->total;
        double own = periodicity_coordinate(axis, x, first);
        transform_point((PeriodicTransform){*axis, -own}, x, image);
        vec3_add(flat, weight, x);
        vec3_add(cylindrical, weight, image);
        angle += weight * own;
    }
    transform_point((PeriodicTransform){*axis, angle}, cylindrical, cylindrical);
    vec3_between(flat, cylindrical, displacement);
}

/* A node follows the facet that has most of its weight, and its displacement is scaled by that
 * weight. On a simplex, the square of the weight keeps the mapping a polynomial. */
static void find_displacement(const Mesh *mesh, const Periodicity *axis, Shape shape,
                              const Blend *blend, const Facet facets[], const Group at_vertices[],
                              double displacement[3])
{
    Blend best = {.total = 1e-9};
    for (int v = 0; v < blend->count; v++)
        for (int k = 0; k < at_vertices[blend->nodes[v]].count; k++) {
            Blend part = blend_restrict(blend, &facets[at_vertices[blend->nodes[v]].members[k]]);
            best = part.total > best.total ? part : best;
        }
    double full[3] = {0};
    if (best.count > 1)
        blend_displacement(mesh, axis, &best, full);
    memset(displacement, 0, sizeof full);
    vec3_add(displacement, pow(best.total, shapes[shape].simplex_dim == shapes[shape].dim ? 2 : 1),
             full);
}

const Mesh *ring_curve_faces(Pool *pool, const Mesh *flat, const Periodicity *axis,
                             const Group *faces, int order)
{
    SCRATCH_POOL(scratch);
    order = flat->order > 1 ? flat->order : order;
    Mesh *mesh = order > flat->order ? mesh_elevate(pool, flat, order)
                                     : pool_copy(pool, flat, 1, sizeof *flat);
    const Facet *facets = facets_of_faces(scratch, mesh, faces);
    Group *at_vertices = NEW(scratch, Group, mesh->node_count);
    for (int k = 0; k < faces->count; k++)
        for (const int *v = facets[k].vertices; v < facets[k].vertices + facets[k].count; v++)
            *APPEND(scratch, at_vertices[*v].members, at_vertices[*v].count) = k;
    double(*nodes)[3] = pool_copy(pool, mesh->nodes, (size_t)mesh->node_count, sizeof *nodes);
    Tabulation tables[SHAPE_COUNT] = {0};
    for (int e = 0; e < mesh->element_count; e++) {
        Shape shape = mesh->shapes[e];
        const int *own = mesh_element_nodes(mesh, e);
        Tabulation *table = &tables[shape];
        if (!table->value)
            *table = basis_nodal(scratch, shape, 1, points_lattice(scratch, shape, order));
        for (int n = 0; n < table->points; n++) {
            Blend blend = {.count = shapes[shape].vertex_count};
            for (int v = 0; v < blend.count; v++) {
                blend.nodes[v] = own[lattice_vertex(shape, order, v)];
                blend.weights[v] = table->value[lattice_vertex(shape, 1, v) * table->points + n];
            }
            find_displacement(mesh, axis, shape, &blend, facets, at_vertices, nodes[own[n]]);
            vec3_add(nodes[own[n]], 1, mesh->nodes[own[n]]);
        }
    }
    mesh->nodes = nodes;
    return mesh;
}
