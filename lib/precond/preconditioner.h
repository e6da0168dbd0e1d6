/* The preconditioners of the Jacobian of all instants. They need a space with an ordered pattern.
 */
#pragma once

#include "hdg/jacobian.h"
#include "linear/factors.h"
#include "linear/triplets.h"
#include "precond/history.h"

/* How factors are computed and kept, from the fastest to the leanest. */
typedef enum {
    STORAGE_BATCHED,    /* in memory; one pass over the elements computes all of a row's factors */
    STORAGE_SEQUENTIAL, /* in memory; each has its own pass, so that fewer fronts wait at once */
    STORAGE_ON_DISK,    /* each has its own pass, and is read from TMPDIR for every solve */
} Storage;

typedef struct {
    bool is_direct;        /* the direct preconditioner, and not the time-spectral one */
    bool has_second_stage; /* whether the time-spectral preconditioner has its second stage */
    TraceMethod trace_method;
    Precision precision;
    Storage storage;
} PreconditionerOptions;

/* The options for each of `count` factors with one pattern. */
static inline FactorOptions preconditioner_factor_options(PreconditionerOptions options, int count)
{
    return (FactorOptions){.trace_method = options.trace_method,
                           .precision = options.precision,
                           .is_on_disk = options.storage == STORAGE_ON_DISK,
                           .batch_size = options.storage == STORAGE_BATCHED ? count : 1};
}

typedef struct {
    void *self;
    /* Its trace solver is exact, so it has all the coupling in space within a blade row. This would
     * be false for an incomplete factorisation. */
    bool is_complete;
    /* Factors the Jacobian as it now is. A singular one gives STATUS_UNCONVERGED. Unless `is_full`,
     * the parts that hardly change near a solution may be kept from before. */
    Status (*factor)(void *self, bool is_full, Error *error);
    Status (*apply)(void *self, double vector[], Error *error); /* in place */
    Status (*apply_transposed)(void *self, double vector[], Error *error);
    /* The largest factors_relative_residual of any blade row's factors of the mean flow. The
     * Jacobian must not have changed since they were computed. Null for factors in double
     * precision. */
    double (*rounding_error)(void *self);
} Preconditioner;

/* Condenses all instants together, as in Chaurasia (2014), section 2.3, and factors their traces by
 * MUMPS. It is exact for one blade row. Memory grows as the square of the number of instants, and
 * work as the cube. Of the options it reads only the storage. */
Preconditioner direct_preconditioner_new(Pool *pool, const Jacobian *jacobian,
                                         PreconditionerOptions options);

/* The trace system of a Newton step from a state with this residual. */
Status direct_export(Pool *pool, const Jacobian *jacobian, const double residual[],
                     Triplets **matrix, Error *error);

/* The Newton step whose traces solve a system from direct_export. */
Status direct_step(const Jacobian *jacobian, const Triplets *matrix, const double residual[],
                   double step[], Error *error);

/* The time-spectral preconditioner is approximate, and its cost is linear in the number of
 * instants. It has factors of a steady problem's size: one for each frequency, and in its second
 * stage one for each instant. */
Preconditioner time_spectral_preconditioner_new(Pool *pool, const Jacobian *jacobian,
                                                PreconditionerOptions options);
