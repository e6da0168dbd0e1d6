/* Hicks-Henne bumps, sin^3(pi s^m) in the share s of a chord. */
#include "design/design_basis.h"

#include "base/vec3.h"
#include "design/profile.h"
#include "mesh/chain.h"

#include <stdlib.h>
#include <string.h>

/* A run of nodes between the two ends of a chord. */
typedef struct {
    double start[3], end[3];
    double direction[3]; /* square to the chord, into the fluid */
    int count, *nodes;
} Flank;

/* The chord runs with the fluid on its left, and starts at its end if `backwards`. */
static Flank flank_new(const double from[3], const double to[3], bool backwards)
{
    double length = vec3_distance(from, to);
    Flank flank = {.direction = {(from[1] - to[1]) / length, (to[0] - from[0]) / length}};
    memcpy(flank.start, backwards ? to : from, sizeof flank.start);
    memcpy(flank.end, backwards ? from : to, sizeof flank.end);
    return flank;
}

static int nearest_node(const Mesh *mesh, int count, const int nodes[], const double x[3])
{
    int nearest = 0;
    for (int k = 1; k < count; k++)
        if (vec3_distance(mesh->nodes[nodes[k]], x) < vec3_distance(mesh->nodes[nodes[nearest]], x))
            nearest = k;
    return nearest;
}

/* The nose and the tail part a closed curve. The node next to each belongs where it lies. */
static void split_loop(Pool *pool, const Mesh *mesh, const Group *chain, int count,
                       const int nodes[], Flank flanks[2])
{
    SCRATCH_POOL(scratch);
    Profile profile = profile_new(scratch, mesh, chain, 0, 0);
    int nose = nearest_node(mesh, count, nodes, profile.leading_edge),
        tail = nearest_node(mesh, count, nodes, profile.trailing_edge);
    flanks[0] = flank_new(profile.leading_edge, profile.trailing_edge, false);
    flanks[1] = flank_new(profile.trailing_edge, profile.leading_edge, true);
    for (int k = 0; k < count; k++) {
        bool returns = (k - nose + count) % count > (tail - nose + count) % count;
        if (k == nose || k == tail)
            returns = vec3_dot(mesh->nodes[nodes[k]], profile.across) <
                      vec3_dot(profile.leading_edge, profile.across);
        Flank *flank = &flanks[returns];
        *APPEND(pool, flank->nodes, flank->count) = nodes[k];
    }
}

static double elevation(const Flank *flank)
{
    double length = vec3_distance(flank->start, flank->end);
    return flank->start[1] + flank->end[1] + 1e-3 * length * flank->direction[1] -
           1e-6 * (flank->start[0] + flank->end[0] + length * flank->direction[0]);
}

static int upper_first(const void *a, const void *b)
{
    return (elevation(a) < elevation(b)) - (elevation(a) > elevation(b));
}

static int find_flanks(Pool *pool, const Mesh *mesh, const Group *faces, Flank **result)
{
    Groups chains = mesh_chains(pool, mesh, faces);
    Flank *flanks = *result = NEW(pool, Flank, 2 * chains.count);
    int count = 0;
    for (const Group *chain = chains.items; chain < chains.items + chains.count; chain++) {
        int *nodes, last = chain_nodes(pool, mesh, chain, &nodes) - 1;
        if (nodes[0] == nodes[last]) {
            split_loop(pool, mesh, chain, last, nodes, &flanks[count]);
            count += 2;
            continue;
        }
        const double *from = mesh->nodes[nodes[0]], *to = mesh->nodes[nodes[last]];
        flanks[count] = flank_new(from, to, to[0] - from[0] + 1e-6 * (to[1] - from[1]) < 0);
        flanks[count].nodes = nodes;
        flanks[count++].count = last + 1;
    }
    qsort(flanks, (size_t)count, sizeof *flanks, upper_first);
    return count;
}

/* So steep a function would raise the round-off in the place of an end. */
static double bump(const Flank *flank, double peak, const double x[3])
{
    double s = 0, square = 0;
    for (int d = 0; d < 2; d++) {
        s += (x[d] - flank->start[d]) * (flank->end[d] - flank->start[d]);
        square += (flank->end[d] - flank->start[d]) * (flank->end[d] - flank->start[d]);
    }
    s /= square;
    return s > 1e-9 && s < 1 ? pow(sin(M_PI * pow(s, log(0.5) / log(peak))), 3) : 0;
}

Status design_basis_hicks_henne(Pool *pool, int count, DesignBasis *form, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = form->body.mesh;
    if (mesh->dim != 2)
        return FAIL(error, "hicks-henne bumps lie on a curve; on a 3D mesh use type = ffd");
    TRY(design_basis_reserve(pool, form, count, error));
    int *columns = NEW(scratch, int, mesh->node_count);
    for (int n = 0; n < form->node_count; n++)
        columns[form->nodes[n]] = n;
    Flank *flanks;
    int flank_count = find_flanks(scratch, mesh, &form->body.faces, &flanks);
    for (int f = 0, v = 0; f < flank_count; f++) {
        const Flank *flank = &flanks[f];
        int own = count / flank_count + (f < count % flank_count);
        for (int k = 1; k <= own; k++, v++) {
            memcpy(form->directions[v], flank->direction, sizeof flank->direction);
            for (const int *n = flank->nodes; n < flank->nodes + flank->count; n++)
                form->weights[(size_t)v * form->node_count + columns[*n]] =
                    bump(flank, k / (own + 1.0), mesh->nodes[*n]);
        }
    }
    return STATUS_OK;
}
