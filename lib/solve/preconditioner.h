/* The two inverses of a coupled Jacobian. Both need a space whose pattern has been ordered. */
#pragma once

#include "dataset/dataset.h"
#include "hdg/jacobian.h"
#include "linear/factors.h"

typedef struct {
    void *self;
    /* From the Jacobian as it now is. A singular one gives STATUS_UNCONVERGED. */
    /* Unless `whole`, the parts that hardly change near a solution may be kept from before. */
    Status (*factor)(void *self, bool whole, Error *error);
    Status (*apply)(void *self, double vector[], Error *error); /* in place */
    Status (*apply_transposed)(void *self, double vector[], Error *error);
} Preconditioner;

/* Exact: all instants are condensed together, as in Chaurasia (2014), section 2.3. Memory grows as
 * the square of their number, and work as the cube. */
Preconditioner direct_new(Pool *pool, const Jacobian *jacobian);
double direct_memory(const Space *space, const Timeline *timeline);

/* The condensed system of a Newton step from a state with this residual. */
Status direct_export(Pool *pool, const Jacobian *jacobian, const double residual[],
                     Triplets **matrix, Error *error);

/* The Newton step whose traces solve that system. */
Status direct_step(const Jacobian *jacobian, const Triplets *matrix, const double residual[],
                   double step[], Error *error);

/* Approximate, and linear in the number of instants: factors of steady size, one for each frequency
 * and, if it `corrects`, one for each instant. */
Preconditioner spectral_new(Pool *pool, const Jacobian *jacobian, Precision precision,
                            bool corrects);
double spectral_memory(const Space *space, const Timeline *timeline, Precision precision);
