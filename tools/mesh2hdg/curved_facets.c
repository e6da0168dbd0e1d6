/* Edge curving: the tangents of a wall at its vertices, and the cubic edges that have those
 * tangents.
 *
 * A wall in 2D, and a crease or a rim in 3D, is a polyline whose tangents come from its own
 * vertices. So the curve stays in any plane that holds those vertices, and two periodic curves
 * stay congruent. Every other edge in 3D lies in the wall's tangent plane at each of its ends. */
#include "curved_facets.h"

#include "base/disjoint_sets.h"
#include "base/vec3.h"

#include <string.h>

/* Unit vectors that leave each end of an edge along the wall; zero where unknown. */
typedef double Tangents[2][3];

/* Sets the control offsets of the cubic edge with these tangents. If one tangent is unknown, it
 * becomes the mirror image of the other, as on a circle. If both are unknown, the edge is
 * straight. */
static void set_control_offsets(const double from[3], const double to[3], Tangents tangents,
                                double control_offsets[2][3])
{
    double length = vec3_distance(from, to);
    double along[3];
    vec3_between(from, to, along);
    vec3_normalize(along);
    for (int end = 0; end < 2; end++) {
        double sense = end ? -1 : 1;
        double *own = tangents[end];
        if (vec3_length(own) == 0) {
            vec3_add(own, 1, tangents[!end]);
            vec3_add(own, -2 * vec3_dot(own, along), along);
        }
        memset(control_offsets[end], 0, sizeof control_offsets[end]);
        if (vec3_length(own) > 0) {
            /* A circular arc is followed best with the control point at a distance of 2 length /
             * (3 (1 + cos a)), where a is the angle between tangent and chord. */
            vec3_add(control_offsets[end], 2 * length / (3 + 3 * sense * vec3_dot(own, along)),
                     own);
            vec3_add(control_offsets[end], -sense * length / 3, along);
        }
    }
}

/* Returns the fraction of the turning angle at a vertex that belongs to the first of its two
 * segments. Each segment takes in proportion to its length times its curvature near the vertex.
 * That curvature is a weighted geometric mean of those at the segment's ends, so a straight
 * segment takes nothing. `far_curvatures` are those at the far ends. One that is negative marks
 * a corner, and its segment takes what the other leaves. */
static double turn_fraction(const FeatureEdge *vertex, const double lengths[2],
                            const double far_curvatures[2])
{
    if ((far_curvatures[0] < 0) != (far_curvatures[1] < 0)) {
        int known = far_curvatures[0] < 0;
        double fraction = fmin(1, lengths[known] * far_curvatures[known] / (2 * vertex->angle));
        return known ? 1 - fraction : fraction;
    }
    double first = lengths[0] * cbrt(far_curvatures[0]),
           second = lengths[1] * cbrt(far_curvatures[1]);
    return first + second != 0 ? first / (first + second) : lengths[0] / (lengths[0] + lengths[1]);
}

/* Sets the tangents of the two segments that meet at a smooth vertex. */
static void find_tangents(const Mesh *mesh, const Facet lines[], const double curvatures[],
                          const FeatureEdge *vertex, Tangents tangents[])
{
    double away[2][3], lengths[2], far_curvatures[2], tangent[3] = {0};
    for (int k = 0; k < 2; k++) {
        int far = lines[vertex->facets[k]].vertices[!vertex->sides[k]];
        vec3_between(mesh->nodes[vertex->vertices[0]], mesh->nodes[far], away[k]);
        lengths[k] = vec3_length(away[k]);
        far_curvatures[k] = curvatures[far];
    }
    double turn = fmax(vertex->angle, 1e-300);
    double first = turn * turn_fraction(vertex, lengths, far_curvatures);
    vec3_add(tangent, -sin(turn - first) / (turn * lengths[0]), away[0]);
    vec3_add(tangent, sin(first) / (turn * lengths[1]), away[1]);
    vec3_normalize(tangent);
    for (int k = 0; k < 2; k++)
        vec3_add(tangents[vertex->facets[k]][vertex->sides[k]], k ? 1 : -1, tangent);
}

static void fit_polylines(const Mesh *mesh, int count, const Facet lines[], double corner_angle,
                          CurvedFacet curved_facets[])
{
    SCRATCH_POOL(scratch);
    FeatureEdges vertices = feature_edges_find(scratch, mesh, count, lines, corner_angle);
    double *curvatures = NEW(scratch, double, mesh->node_count);
    Tangents *tangents = NEW(scratch, Tangents, count);
    for (const FeatureEdge *vertex = vertices.items; vertex < vertices.items + vertices.count;
         vertex++)
        curvatures[vertex->vertices[0]] = vertex->is_corner ? -1 : vertex->curvature;
    for (const FeatureEdge *vertex = vertices.items; vertex < vertices.items + vertices.count;
         vertex++)
        if (!vertex->is_corner)
            find_tangents(mesh, lines, curvatures, vertex, tangents);
    for (int k = 0; k < count; k++)
        set_control_offsets(mesh->nodes[lines[k].vertices[0]], mesh->nodes[lines[k].vertices[1]],
                            tangents[k], curved_facets[k].control_offsets[0]);
}

/* The polygons round a vertex that no crease separates. They share one normal there. */
typedef struct {
    double normal[3];
    bool is_open; /* the fan ends at a crease, so its normal leans away from the crease */
    bool is_tip;  /* the vertex is like the tip of a cone, and has no normal */
} Fan;

/* A local vertex is one vertex of one facet, numbered MAX_SIDE_VERTICES * facet + vertex.
 * Returns the local vertex of an edge's k-th facet at one end of the edge. */
static int local_vertex(const Facet facets[], const FeatureEdge *edge, int k, int end)
{
    const Facet *facet = &facets[edge->facets[k]];
    int v = edge->sides[k];
    v = facet->vertices[v] == edge->vertices[end] ? v : (v + 1) % facet->count;
    return MAX_SIDE_VERTICES * edge->facets[k] + v;
}

/* Adds a facet's part of the normal at its vertex v. The weights are those of Max (1999), which
 * are exact on a sphere. */
static void add_normal(const Mesh *mesh, const Facet *facet, int v, double normal[3])
{
    double next[3], last[3], product[3];
    const double *here = mesh->nodes[facet->vertices[v]];
    vec3_between(here, mesh->nodes[facet->vertices[(v + 1) % facet->count]], next);
    vec3_between(here, mesh->nodes[facet->vertices[(v + facet->count - 1) % facet->count]], last);
    vec3_cross(next, last, product);
    vec3_add(normal, 1 / (vec3_dot(next, next) * vec3_dot(last, last)), product);
}

/* Returns the fan of each local vertex. */
static Fan *find_fans(Pool *pool, const Mesh *mesh, int count, const Facet facets[],
                      FeatureEdges edges, double corner_angle)
{
    int local_count = MAX_SIDE_VERTICES * count;
    int *sets = disjoint_sets_new(pool, local_count);
    Fan *fans = NEW(pool, Fan, local_count);
    for (const FeatureEdge *edge = edges.items; edge < edges.items + edges.count; edge++)
        if (!edge->is_corner)
            for (int end = 0; end < 2; end++)
                disjoint_sets_unite(sets, local_vertex(facets, edge, 0, end),
                                    local_vertex(facets, edge, 1, end));
    for (const FeatureEdge *edge = edges.items; edge < edges.items + edges.count; edge++) {
        if (!edge->is_corner)
            continue;
        for (int k = 0; k < 2 && edge->facets[k] != NONE; k++)
            for (int end = 0; end < 2; end++)
                fans[disjoint_sets_find(sets, local_vertex(facets, edge, k, end))].is_open = true;
    }
    for (int f = 0; f < count; f++)
        for (int v = 0; v < facets[f].count; v++)
            add_normal(mesh, &facets[f], v,
                       fans[disjoint_sets_find(sets, MAX_SIDE_VERTICES * f + v)].normal);
    for (int p = 0; p < local_count; p++) {
        Fan *fan = &fans[disjoint_sets_find(sets, p)];
        double own[3];
        facet_direction(mesh, &facets[p / MAX_SIDE_VERTICES], own);
        fan->is_tip |= vec3_angle(own, fan->normal) > corner_angle * M_PI / 180;
        vec3_normalize(fan->normal);
    }
    for (int p = 0; p < local_count; p++)
        fans[p] = fans[disjoint_sets_find(sets, p)];
    return fans;
}

/* The tangent at each end is the edge's projection onto the tangent plane. It is left unknown
 * at a tip, and at an open fan if the other end has a better normal. */
static void fit_smooth_edge(const Mesh *mesh, const Facet facets[], const Fan fans[],
                            const FeatureEdge *edge, double control_offsets[2][3])
{
    const double *ends[] = {mesh->nodes[edge->vertices[0]], mesh->nodes[edge->vertices[1]]};
    Tangents tangents = {{0}};
    for (int end = 0; end < 2; end++) {
        const Fan *own = &fans[local_vertex(facets, edge, 0, end)],
                  *other = &fans[local_vertex(facets, edge, 0, !end)];
        if (own->is_tip || (own->is_open && !other->is_open && !other->is_tip))
            continue;
        vec3_between(ends[end], ends[!end], tangents[end]);
        vec3_add(tangents[end], -vec3_dot(tangents[end], own->normal), own->normal);
        vec3_normalize(tangents[end]);
    }
    set_control_offsets(ends[0], ends[1], tangents, control_offsets);
}

static void fit_polygons(const Mesh *mesh, int count, const Facet facets[], double corner_angle,
                         CurvedFacet curved_facets[])
{
    SCRATCH_POOL(scratch);
    FeatureEdges edges = feature_edges_find(scratch, mesh, count, facets, corner_angle);
    const Fan *fans = find_fans(scratch, mesh, count, facets, edges, corner_angle);
    Facet *lines = NEW(scratch, Facet, edges.count);
    int line_count = 0;
    for (const FeatureEdge *edge = edges.items; edge < edges.items + edges.count; edge++)
        if (edge->is_corner)
            lines[line_count++] = (Facet){2, {edge->vertices[0], edge->vertices[1]}};
    CurvedFacet *crease = NEW(scratch, CurvedFacet, line_count);
    fit_polylines(mesh, line_count, lines, corner_angle, crease);
    for (const FeatureEdge *edge = edges.items; edge < edges.items + edges.count; edge++) {
        double control_offsets[2][3];
        if (edge->is_corner)
            memcpy(control_offsets, crease++->control_offsets[0], sizeof control_offsets);
        else
            fit_smooth_edge(mesh, facets, fans, edge, control_offsets);
        for (int k = 0; k < 2 && edge->facets[k] != NONE; k++) {
            CurvedFacet *curved = &curved_facets[edge->facets[k]];
            bool is_reversed = curved->facet.vertices[edge->sides[k]] != edge->vertices[0];
            curved->is_rim[edge->sides[k]] = edge->facets[1] == NONE;
            for (int end = 0; end < 2; end++)
                memcpy(curved->control_offsets[edge->sides[k]][end],
                       control_offsets[end != is_reversed], sizeof *control_offsets);
        }
    }
}

CurvedFacet *curved_facets_fit(Pool *pool, const Mesh *mesh, int count, const Facet facets[],
                               double corner_angle)
{
    CurvedFacet *curved_facets = NEW(pool, CurvedFacet, count);
    for (int k = 0; k < count; k++)
        curved_facets[k].facet = facets[k];
    if (facets->count == 2)
        fit_polylines(mesh, count, facets, corner_angle, curved_facets);
    else
        fit_polygons(mesh, count, facets, corner_angle, curved_facets);
    return curved_facets;
}

CurvedFacet curved_facet_edge(const CurvedFacet *curved, int edge)
{
    const Facet *facet = &curved->facet;
    CurvedFacet line = {
        .facet = {2, {facet->vertices[edge], facet->vertices[(edge + 1) % facet->count]}}};
    memcpy(line.control_offsets[0], curved->control_offsets[edge], sizeof line.control_offsets[0]);
    return line;
}

/* The displacement of each edge decays linearly across a quadrilateral. Across a triangle it
 * decays so that a quadratic surface is reproduced. */
void curved_facet_displacement(const CurvedFacet *curved, const double weights[],
                               const double fractions[], double displacement[3])
{
    const Facet *facet = &curved->facet;
    memset(displacement, 0, sizeof(double[3]));
    int edge_count = facet->count == 2 ? 1 : facet->count;
    for (int i = 0; i < edge_count; i++) {
        int j = (i + 1) % facet->count;
        double both = weights[i] + weights[j];
        double rest = facet->count == 3 ? (1 - both) / 2 : 0;
        double bubble = 3 * weights[i] * weights[j] *
                        fmin(fractions[facet->vertices[i]], fractions[facet->vertices[j]]);
        if (facet->count == 4 && bubble != 0)
            bubble /= both * both;
        vec3_add(displacement, bubble * (weights[i] + rest), curved->control_offsets[i][0]);
        vec3_add(displacement, bubble * (weights[j] + rest), curved->control_offsets[i][1]);
    }
}
