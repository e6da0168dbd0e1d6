/* Tangents at the vertices, and the cubic edges that have them.
 *
 * A wall in 2D, and a crease or a rim in 3D, is a line: its tangents come from its own vertices, so
 * it stays in any plane that holds those, and two periodic lines stay alike. Other edges in 3D lie
 * in the wall's tangent plane at each end. */
#include "arches.h"

#include "base/disjoint_sets.h"
#include "base/vec3.h"

#include <string.h>

/* Unit vectors that leave each end of an edge along the wall; zero where unknown. */
typedef double Tangents[2][3];

/* An unknown tangent mirrors the other, as on a circle; two make the edge straight. */
static void place_handles(const double from[3], const double to[3], Tangents tangents,
                          double handles[2][3])
{
    double length = vec3_distance(from, to), along[3];
    vec3_between(from, to, along);
    vec3_normalize(along);
    for (int end = 0; end < 2; end++) {
        double sense = end ? -1 : 1, *own = tangents[end];
        if (vec3_length(own) == 0) {
            vec3_add(own, 1, tangents[!end]);
            vec3_add(own, -2 * vec3_dot(own, along), along);
        }
        memset(handles[end], 0, sizeof handles[end]);
        if (vec3_length(own) > 0) { /* the reach that follows a circular arc best */
            vec3_add(handles[end], 2 * length / (3 + 3 * sense * vec3_dot(own, along)), own);
            vec3_add(handles[end], -sense * length / 3, along);
        }
    }
}

/* The part of a ridge's turn that belongs to its first segment. Each takes its length times its
 * curvature near the ridge, which is a geometric mean: so a straight one takes none. `beyond` is
 * the curvature at each far end, or negative at a corner, and then that segment takes what is left.
 */
static double share_of_turn(const FeatureEdge *ridge, const double lengths[2],
                            const double beyond[2])
{
    if ((beyond[0] < 0) != (beyond[1] < 0)) {
        int known = beyond[0] < 0;
        double share = fmin(1, lengths[known] * beyond[known] / (2 * ridge->turn));
        return known ? 1 - share : share;
    }
    double first = lengths[0] * cbrt(beyond[0]), second = lengths[1] * cbrt(beyond[1]);
    return first + second != 0 ? first / (first + second) : lengths[0] / (lengths[0] + lengths[1]);
}

static void find_tangents(const Mesh *mesh, const Facet lines[], const double curvatures[],
                          const FeatureEdge *ridge, Tangents tangents[])
{
    double away[2][3], lengths[2], beyond[2], onward[3] = {0};
    for (int k = 0; k < 2; k++) {
        int far = lines[ridge->facets[k]].vertices[!ridge->sides[k]];
        vec3_between(mesh->nodes[ridge->vertices[0]], mesh->nodes[far], away[k]);
        lengths[k] = vec3_length(away[k]);
        beyond[k] = curvatures[far];
    }
    double turn = fmax(ridge->turn, 1e-300), first = turn * share_of_turn(ridge, lengths, beyond);
    vec3_add(onward, -sin(turn - first) / (turn * lengths[0]), away[0]);
    vec3_add(onward, sin(first) / (turn * lengths[1]), away[1]);
    vec3_normalize(onward);
    for (int k = 0; k < 2; k++)
        vec3_add(tangents[ridge->facets[k]][ridge->sides[k]], k ? 1 : -1, onward);
}

static void fit_lines(const Mesh *mesh, int count, const Facet lines[], double sharp, Arch arches[])
{
    SCRATCH_POOL(scratch);
    FeatureEdges ridges = feature_edges_find(scratch, mesh, count, lines, sharp);
    double *curvatures = NEW(scratch, double, mesh->node_count);
    Tangents *tangents = NEW(scratch, Tangents, count);
    for (const FeatureEdge *r = ridges.items; r < ridges.items + ridges.count; r++)
        curvatures[r->vertices[0]] = r->is_corner ? -1 : r->curvature;
    for (const FeatureEdge *r = ridges.items; r < ridges.items + ridges.count; r++)
        if (!r->is_corner)
            find_tangents(mesh, lines, curvatures, r, tangents);
    for (int k = 0; k < count; k++)
        place_handles(mesh->nodes[lines[k].vertices[0]], mesh->nodes[lines[k].vertices[1]],
                      tangents[k], arches[k].handles[0]);
}

/* The polygons round a vertex that no crease parts. */
typedef struct {
    double normal[3];
    bool is_open; /* it ends at a crease, so its normal leans inward */
    bool is_tip;  /* as of a cone: it has no normal */
} Fan;

/* A place is MAX_SIDE_VERTICES * facet + vertex. This one is at an end of a ridge. */
static int place_of(const Facet facets[], const FeatureEdge *ridge, int k, int end)
{
    const Facet *facet = &facets[ridge->facets[k]];
    int v = ridge->sides[k];
    v = facet->vertices[v] == ridge->vertices[end] ? v : (v + 1) % facet->count;
    return MAX_SIDE_VERTICES * ridge->facets[k] + v;
}

/* The weights are those of Max (1999), which are exact on a sphere. */
static void add_normal(const Mesh *mesh, const Facet *facet, int v, double normal[3])
{
    double next[3], last[3], product[3];
    const double *here = mesh->nodes[facet->vertices[v]];
    vec3_between(here, mesh->nodes[facet->vertices[(v + 1) % facet->count]], next);
    vec3_between(here, mesh->nodes[facet->vertices[(v + facet->count - 1) % facet->count]], last);
    vec3_cross(next, last, product);
    vec3_add(normal, 1 / (vec3_dot(next, next) * vec3_dot(last, last)), product);
}

/* Gives the fan of each place. */
static Fan *find_fans(Pool *pool, const Mesh *mesh, int count, const Facet facets[],
                      FeatureEdges ridges, double sharp)
{
    int places = MAX_SIDE_VERTICES * count, *sets = disjoint_sets_new(pool, places);
    Fan *fans = NEW(pool, Fan, places);
    for (const FeatureEdge *r = ridges.items; r < ridges.items + ridges.count; r++)
        for (int end = 0; end < 2 && !r->is_corner; end++)
            disjoint_sets_unite(sets, place_of(facets, r, 0, end), place_of(facets, r, 1, end));
    for (const FeatureEdge *r = ridges.items; r < ridges.items + ridges.count; r++)
        for (int k = 0; k < 4 && r->is_corner && r->facets[k / 2] != NONE; k++)
            fans[disjoint_sets_find(sets, place_of(facets, r, k / 2, k % 2))].is_open = true;
    for (int f = 0; f < count; f++)
        for (int v = 0; v < facets[f].count; v++)
            add_normal(mesh, &facets[f], v,
                       fans[disjoint_sets_find(sets, MAX_SIDE_VERTICES * f + v)].normal);
    for (int p = 0; p < places; p++) {
        Fan *fan = &fans[disjoint_sets_find(sets, p)];
        double own[3];
        facet_direction(mesh, &facets[p / MAX_SIDE_VERTICES], own);
        fan->is_tip |= vec3_angle(own, fan->normal) > sharp * M_PI / 180;
        vec3_normalize(fan->normal);
    }
    for (int p = 0; p < places; p++)
        fans[p] = fans[disjoint_sets_find(sets, p)];
    return fans;
}

static void fit_smooth_edge(const Mesh *mesh, const Facet facets[], const Fan fans[],
                            const FeatureEdge *ridge, double handles[2][3])
{
    const double *ends[] = {mesh->nodes[ridge->vertices[0]], mesh->nodes[ridge->vertices[1]]};
    Tangents tangents = {{0}};
    for (int end = 0; end < 2; end++) {
        const Fan *own = &fans[place_of(facets, ridge, 0, end)],
                  *other = &fans[place_of(facets, ridge, 0, !end)];
        if (own->is_tip || (own->is_open && !other->is_open && !other->is_tip))
            continue;
        vec3_between(ends[end], ends[!end], tangents[end]);
        vec3_add(tangents[end], -vec3_dot(tangents[end], own->normal), own->normal);
        vec3_normalize(tangents[end]);
    }
    place_handles(ends[0], ends[1], tangents, handles);
}

static void fit_polygons(const Mesh *mesh, int count, const Facet facets[], double sharp,
                         Arch arches[])
{
    SCRATCH_POOL(scratch);
    FeatureEdges ridges = feature_edges_find(scratch, mesh, count, facets, sharp);
    const Fan *fans = find_fans(scratch, mesh, count, facets, ridges, sharp);
    Facet *lines = NEW(scratch, Facet, ridges.count);
    int line_count = 0;
    for (const FeatureEdge *r = ridges.items; r < ridges.items + ridges.count; r++)
        if (r->is_corner)
            lines[line_count++] = (Facet){2, {r->vertices[0], r->vertices[1]}};
    Arch *crease = NEW(scratch, Arch, line_count);
    fit_lines(mesh, line_count, lines, sharp, crease);
    for (const FeatureEdge *r = ridges.items; r < ridges.items + ridges.count; r++) {
        double handles[2][3];
        if (r->is_corner)
            memcpy(handles, crease++->handles[0], sizeof handles);
        else
            fit_smooth_edge(mesh, facets, fans, r, handles);
        for (int k = 0; k < 2 && r->facets[k] != NONE; k++) {
            Arch *arch = &arches[r->facets[k]];
            bool is_reversed = arch->facet.vertices[r->sides[k]] != r->vertices[0];
            arch->is_rim[r->sides[k]] = r->facets[1] == NONE;
            for (int end = 0; end < 2; end++)
                memcpy(arch->handles[r->sides[k]][end], handles[end != is_reversed],
                       sizeof *handles);
        }
    }
}

Arch *arches_fit(Pool *pool, const Mesh *mesh, int count, const Facet facets[], double sharp)
{
    Arch *arches = NEW(pool, Arch, count);
    for (int k = 0; k < count; k++)
        arches[k].facet = facets[k];
    (facets->count == 2 ? fit_lines : fit_polygons)(mesh, count, facets, sharp, arches);
    return arches;
}

Arch arch_edge(const Arch *arch, int edge)
{
    const Facet *facet = &arch->facet;
    Arch line = {.facet = {2, {facet->vertices[edge], facet->vertices[(edge + 1) % facet->count]}}};
    memcpy(line.handles[0], arch->handles[edge], sizeof line.handles[0]);
    return line;
}

/* Each edge's rise fades linearly across a quadrilateral. On a triangle it fades so that a
 * quadratic surface is reproduced. */
void arch_rise(const Arch *arch, const double weights[], const double shares[], double rise[3])
{
    const Facet *facet = &arch->facet;
    memset(rise, 0, sizeof(double[3]));
    for (int i = 0; i < (facet->count == 2 ? 1 : facet->count); i++) {
        int j = (i + 1) % facet->count;
        double both = weights[i] + weights[j], rest = facet->count == 3 ? (1 - both) / 2 : 0;
        double bubble = 3 * weights[i] * weights[j] *
                        fmin(shares[facet->vertices[i]], shares[facet->vertices[j]]);
        if (facet->count == 4 && bubble != 0)
            bubble /= both * both;
        vec3_add(rise, bubble * (weights[i] + rest), arch->handles[i][0]);
        vec3_add(rise, bubble * (weights[j] + rest), arch->handles[i][1]);
    }
}
