/* The damping term of an absorbing (sponge) layer. It is part of the element equations, and is
 * linear in the state:
 *
 *     sum over bands b of (F_b x B x S_b) u
 *
 * The filter F_b acts between the instants, and B between the components. S_b is a mass matrix that
 * is weighted by the band's damping rate. A periodic flow has a band for each frequency, whose
 * filter picks out that frequency, so the mean is never damped. For a march, see
 * driver/band_pass.h. The matrices are those of the baseline mesh at rest. */
#pragma once

#include "hdg/space.h"

typedef struct {
    int band_count, instants;
    /* F_b = synthesis_b' analysis_b. Each array is [bands][2][instants]. */
    double *synthesis, *analysis;
    double coupling[MAX_COMPONENTS][MAX_COMPONENTS]; /* B, between scaled variables */
    double **matrices; /* S_b: [cells][bands], each [modes][modes]; null outside the band's layer */
    /* In a march, the state that each band leaves undamped: [bands][element unknowns]. */
    double *references;
} Absorber;

/* The absorber of a periodic flow; null if nothing is damped. */
Absorber *absorber_new(Pool *pool, const Space *space, const TimeGrid *time_grid);

/* The absorber for the stages of a march; null if nothing is damped. Each filter is a scalar gain,
 * which each stage sets. */
Absorber *absorber_of_march(Pool *pool, const Space *space, Frequencies bands);
void absorber_set_gain(Absorber *absorber, int band, double gain);

/* y += the damping of the difference between a stage's state and each band's reference. */
void absorber_add_stage(const Absorber *absorber, const Space *space, const double state[],
                        double y[]);

/* The restriction of an absorber, which may be null, to some of its cells. The cells are renumbered
 * in the order of the group. */
Absorber *absorber_of_cells(Pool *pool, const Absorber *whole, Group cells);

/* y += factor times the damping of x, or its transpose. Both are vectors of the problem. The
 * equations of the first `fixed_count` instants are left out. The absorber may be null. */
void absorber_add(const Absorber *absorber, const Space *space, int fixed_count, bool transposed,
                  double factor, const double x[], double y[]);

/* Adds to an element's matrix the damping, for the trial function `trial` and the test function
 * `test` in time. Both functions are weights of the instants. Entry (i, j) is at matrix[i * row + j
 * * column]. */
void absorber_add_block(const Absorber *absorber, const Space *space, int cell, const double test[],
                        const double trial[], double matrix[], size_t row, size_t column);
