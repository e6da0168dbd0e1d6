/* Sampling the field of a picture at the lattice points of elements. */
#pragma once

#include "request.h"
#include "solution.h"

enum { FINEST_LEVEL = 6 }; /* an element is divided up to 2^6 times along each side */

/* An output field of the equations if `output` is set, and otherwise a component of an adjoint. */
typedef struct {
    Column column;
    const OutputType *output;
    const State *adjoint;
    int component;
    /* Cached from one frame to the next: */
    Sampler samplers[SHAPE_COUNT][FINEST_LEVEL + 1];
    Tabulation adjoint_bases[SHAPE_COUNT][FINEST_LEVEL + 1];
} Field;

/* Finds the field that the first argument names. */
Status field_find(const Request *request, Field *field, Error *error);

/* A field of one solution, on the selected element. */
typedef struct {
    Pool *cache_pool;
    Field *field;
    Solution solution;
    const State *adjoint; /* at the solution's instants */
    Local local;
    const Sampler *sampler;
    const Tabulation *adjoint_basis;
} FieldSampler;

/* `sector_offset` is the one that solution_shift has been given for this solution. */
FieldSampler field_sampler_new(Pool *pool, const Request *request, Field *field,
                               const Solution *solution, int sector_offset);

/* Selects an element and an instant, with a lattice of 2^level steps along each edge. */
void field_sampler_select(FieldSampler *field_sampler, int element, int instant, int level);

/* Returns the value at a lattice point and gives its position, both after the periodic transform.
 */
double field_sampler_value(const FieldSampler *field_sampler, int point,
                           PeriodicTransform transform, double position[3]);
