/* The two inverses of a coupled Jacobian. Both need a space whose pattern has been ordered. */
#pragma once

#include "hdg/jacobian.h"
#include "linear/factors.h"
#include "linear/triplets.h"
#include "precond/history.h"

/* From the fastest to the leanest. */
typedef enum {
    STORAGE_TOGETHER, /* in memory; one pass over the elements computes all of a row's factors */
    STORAGE_IN_TURN,  /* each has its own pass, so that fewer fronts wait at once */
    STORAGE_ON_DISK,  /* likewise, and they are read from TMPDIR for every solve */
} Storage;

/* How a preconditioner is made. */
typedef struct {
    bool is_direct, corrects;
    Precision precision;
    Storage storage;
} PreconditionerOptions;

static inline FactorKind preconditioner_factor_kind(PreconditionerOptions recipe, int count)
{
    return (FactorKind){recipe.precision, recipe.storage == STORAGE_ON_DISK,
                        recipe.storage == STORAGE_TOGETHER ? count : 1};
}

typedef struct {
    void *self;
    /* From the Jacobian as it now is. A singular one gives STATUS_UNCONVERGED. */
    /* Unless `whole`, the parts that hardly change near a solution may be kept from before. */
    Status (*factor)(void *self, bool whole, Error *error);
    Status (*apply)(void *self, double vector[], Error *error); /* in place */
    Status (*apply_transposed)(void *self, double vector[], Error *error);
    /* factors_error, of the worst row's steady factors, while the Jacobian is still theirs. */
    double (*rounding)(void *self);
} Preconditioner;

/* Exact: all instants are condensed together, as in Chaurasia (2014), section 2.3. Memory grows as
 * the square of their number, and work as the cube. */
Preconditioner direct_new(Pool *pool, const Jacobian *jacobian, PreconditionerOptions recipe);

/* The condensed system of a Newton step from a state with this residual. */
Status direct_export(Pool *pool, const Jacobian *jacobian, const double residual[],
                     Triplets **matrix, Error *error);

/* The Newton step whose traces solve that system. */
Status direct_step(const Jacobian *jacobian, const Triplets *matrix, const double residual[],
                   double step[], Error *error);

/* Approximate, and linear in the number of instants: factors of steady size, one for each frequency
 * and, if the recipe `corrects`, one for each instant. */
Preconditioner spectral_new(Pool *pool, const Jacobian *jacobian, PreconditionerOptions recipe);
