/* The damping of an absorbing layer. It is a term of the elements' equations that is linear in the
 * state,
 *
 *     sum over bands b of (F_b x B x S_b) u,
 *
 * where the filter F_b acts between the instants, B between the components, and S_b is a mass
 * matrix that is weighted by the band's rate of damping. A periodic flow has a band for each
 * frequency, whose filter picks out that frequency, so the mean is never damped. For a march,
 * see driver/band_pass.h. The matrices are those of the mesh at rest, without any design. */
#pragma once

#include "hdg/space.h"

typedef struct {
    int band_count, instants;
    /* A filter is the product of these two, the first transposed. Each is [bands][2][instants]. */
    double *synthesis, *analysis;
    double coupling[MAX_COMPONENTS][MAX_COMPONENTS]; /* B, between scaled variables */
    double **matrices;  /* [cells][bands], each [modes][modes]; null outside the band's layer */
    double *references; /* of a march, [bands][the elements' unknowns]: what each does not damp */
} Absorber;

/* For a periodic flow; null if nothing is damped. */
Absorber *absorber_new(Pool *pool, const Space *space, const TimeGrid *time_grid);

/* For the stages of a march, likewise. Its filters are numbers, which each stage sets. */
Absorber *absorber_of_march(Pool *pool, const Space *space, Frequencies bands);
void absorber_set_gain(Absorber *absorber, int band, double gain);

/* y += the damping of a stage's state, less the references. */
void absorber_add_stage(const Absorber *absorber, const Space *space, const double state[],
                        double y[]);

/* The same damping on some of its cells, which are numbered anew. */
Absorber *absorber_of_cells(Pool *pool, const Absorber *whole, Group cells);

/* y += factor times the damping of x, or its transpose. Both are vectors of all instants. The
 * equations of the first `held` instants are left out. */
void absorber_add(const Absorber *absorber, const Space *space, int fixed_count, bool transposed,
                  double factor, const double x[], double y[]);

/* Adds to an element's matrix the damping that the waves `trial` cause in the equations `test`.
 * Both are weights of the instants. Entry (i, j) is at matrix[i * row + j * column]. */
void absorber_add_block(const Absorber *absorber, const Space *space, int cell, const double test[],
                        const double trial[], double matrix[], size_t row, size_t column);
