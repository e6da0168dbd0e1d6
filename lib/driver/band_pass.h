/* What an absorbing layer damps in a march: the state u through a band-pass filter,
 *
 *     dy/dt = w omega (u - y - m),    dm/dt = omega y / w,
 *
 * whose bandwidth is w omega. At the frequency omega, y is u itself, so the layer is that of a
 * periodic flow. Of a steady u, y is zero, so the mean is left alone. The filter is passive, and so
 * is stable in any layer. The march's own scheme integrates it, and at each stage y is a linear
 * function of that stage's u. */
#pragma once

#include "hdg/absorber.h"
#include "time/marching_schemes.h"

/* One such filter for each band of the absorbing layer. Each vector holds y and m of all the
 * bands. */
typedef struct {
    const Space *space;
    Absorber *absorber;
    Frequencies bands;
    double width; /* w */
    size_t size;  /* of a vector; 0 if nothing is absorbed */
    double *now, *before, *stage, *stage_rhs, *rates[MAX_STAGES];
} BandPass;

/* What a dataset keeps of the filters: the vectors of the last two time levels, for all elements of
 * the mesh. */
typedef struct {
    size_t size;
    const double *values;
} BandPassMemory;

/* How many vectors of the space the filters of a march take at most, with their memory. */
int band_pass_vectors(const Case *setup);

/* Without a memory of the right size, the filters start as if the state had always been steady. */
BandPass band_pass_new(Pool *pool, const Space *space, const double state[], BandPassMemory memory);

/* Sets the absorber for a stage whose time derivatives are rate x - stage_rhs. */
void band_pass_set_stage(const BandPass *filter, double rate);

/* Solves the filters' stage, for the state that solves the flow's. */
void band_pass_finish_stage(const BandPass *filter, int stage, double rate, const double state[]);

/* Makes the last stage the present time level. */
void band_pass_accept(BandPass *filter);

/* All ranks must call this. */
BandPassMemory band_pass_export(Pool *pool, const BandPass *filter);

/* The memory that a periodic flow has left at t = 0. `vector` has all of the flow's instants. */
BandPassMemory band_pass_memory_of_periodic_flow(Pool *pool, const Space *space,
                                                 const TimeGrid *periodic, const double vector[]);
