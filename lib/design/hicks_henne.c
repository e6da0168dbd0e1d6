/* Hicks-Henne bump functions, b(s) = sin^3(pi s^m), where s is the fraction of the chord. The
 * exponent m = ln(1/2) / ln(peak) puts the maximum at s = peak. */
#include "design/design_basis.h"

#include "base/vec3.h"
#include "design/profile.h"
#include "mesh/chain.h"

#include <stdlib.h>
#include <string.h>

/* One side of a body, such as an airfoil's upper surface: the nodes between the two ends of a
 * chord. */
typedef struct {
    double start[3], end[3];
    double direction[3]; /* normal to the chord, into the fluid */
    int count, *nodes;
} BodySide;

/* The fluid lies to the left of the line from `from` to `to`. The side starts at `from`, or at
 * `to` if `backwards`. */
static BodySide side_new(const double from[3], const double to[3], bool backwards)
{
    double length = vec3_distance(from, to);
    BodySide side = {.direction = {(from[1] - to[1]) / length, (to[0] - from[0]) / length}};
    memcpy(side.start, backwards ? to : from, sizeof side.start);
    memcpy(side.end, backwards ? from : to, sizeof side.end);
    return side;
}

static int nearest_node(const Mesh *mesh, int count, const int nodes[], const double x[3])
{
    int nearest = 0;
    for (int k = 1; k < count; k++)
        if (vec3_distance(mesh->nodes[nodes[k]], x) < vec3_distance(mesh->nodes[nodes[nearest]], x))
            nearest = k;
    return nearest;
}

/* Splits a closed curve into two sides at its leading and trailing edges. The node nearest to
 * each edge goes to the side of the chord on which it lies. */
static void split_loop(Pool *pool, const Mesh *mesh, const Group *chain, int count,
                       const int nodes[], BodySide sides[2])
{
    SCRATCH_POOL(scratch);
    Profile profile = profile_new(scratch, mesh, chain, 0, 0);
    int leading = nearest_node(mesh, count, nodes, profile.leading_edge),
        trailing = nearest_node(mesh, count, nodes, profile.trailing_edge);
    sides[0] = side_new(profile.leading_edge, profile.trailing_edge, false);
    sides[1] = side_new(profile.trailing_edge, profile.leading_edge, true);
    for (int k = 0; k < count; k++) {
        bool is_second_side = (k - leading + count) % count > (trailing - leading + count) % count;
        if (k == leading || k == trailing)
            is_second_side = vec3_dot(mesh->nodes[nodes[k]], profile.across) <
                             vec3_dot(profile.leading_edge, profile.across);
        BodySide *side = &sides[is_second_side];
        *APPEND(pool, side->nodes, side->count) = nodes[k];
    }
}

/* The key by which sides are sorted: chiefly the height of the chord's middle. The small terms
 * break ties, in favour of a side that faces up, and then of one further to the left. */
static double sort_height(const BodySide *side)
{
    double length = vec3_distance(side->start, side->end);
    return side->start[1] + side->end[1] + 1e-3 * length * side->direction[1] -
           1e-6 * (side->start[0] + side->end[0] + length * side->direction[0]);
}

static int upper_first(const void *a, const void *b)
{
    return (sort_height(a) < sort_height(b)) - (sort_height(a) > sort_height(b));
}

static int find_sides(Pool *pool, const Mesh *mesh, const Group *faces, BodySide **result)
{
    Groups chains = mesh_chains(pool, mesh, faces);
    BodySide *sides = *result = NEW(pool, BodySide, 2 * chains.count);
    int count = 0;
    for (const Group *chain = chains.items; chain < chains.items + chains.count; chain++) {
        int *nodes, last = chain_nodes(pool, mesh, chain, &nodes) - 1;
        if (nodes[0] == nodes[last]) {
            split_loop(pool, mesh, chain, last, nodes, &sides[count]);
            count += 2;
            continue;
        }
        const double *from = mesh->nodes[nodes[0]], *to = mesh->nodes[nodes[last]];
        sides[count] = side_new(from, to, to[0] - from[0] + 1e-6 * (to[1] - from[1]) < 0);
        sides[count].nodes = nodes;
        sides[count++].count = last + 1;
    }
    qsort(sides, (size_t)count, sizeof *sides, upper_first);
    return count;
}

/* The bump is so steep at s = 0 that it would amplify the round-off in the position of the
 * chord's start, so it is 0 there up to a tolerance. */
static double bump(const BodySide *side, double peak, const double x[3])
{
    double s = 0, chord_squared = 0;
    for (int d = 0; d < 2; d++) {
        s += (x[d] - side->start[d]) * (side->end[d] - side->start[d]);
        chord_squared += (side->end[d] - side->start[d]) * (side->end[d] - side->start[d]);
    }
    s /= chord_squared;
    return s > 1e-9 && s < 1 ? pow(sin(M_PI * pow(s, log(0.5) / log(peak))), 3) : 0;
}

Status design_basis_hicks_henne(Pool *pool, int count, DesignBasis *basis, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = basis->body.mesh;
    if (mesh->dim != 2)
        return FAIL(error, "hicks-henne bumps lie on a curve; on a 3D mesh use type = ffd");
    TRY(design_basis_reserve(pool, basis, count, error));
    int *columns = NEW(scratch, int, mesh->node_count);
    for (int n = 0; n < basis->node_count; n++)
        columns[basis->nodes[n]] = n;
    BodySide *sides;
    int side_count = find_sides(scratch, mesh, &basis->body.faces, &sides);
    for (int f = 0, v = 0; f < side_count; f++) {
        const BodySide *side = &sides[f];
        int bump_count = count / side_count + (f < count % side_count);
        for (int k = 1; k <= bump_count; k++, v++) {
            memcpy(basis->directions[v], side->direction, sizeof side->direction);
            for (const int *n = side->nodes; n < side->nodes + side->count; n++)
                basis->weights[(size_t)v * basis->node_count + columns[*n]] =
                    bump(side, k / (bump_count + 1.0), mesh->nodes[*n]);
        }
    }
    return STATUS_OK;
}
