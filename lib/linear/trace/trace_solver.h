/* The interface of the trace solvers, which solve the system that static condensation leaves.
 *
 * The trace matrix is the sum of the elements' Schur complements, and need never be stored whole: a
 * solver fetches each element's Schur complement from a source when it is ready for it. Matrices of
 * one pattern, such as those of several frequencies, are factored and solved in batches. If the
 * pattern has a halo, all ranks call each function together, except for `cost`.
 *
 * A new trace solver is a file in this folder, with a TraceMethod and its row in trace_solver.c. */
#pragma once

#include "linear/fronts.h"

typedef enum {
    TRACE_MULTIFRONTAL, /* the fastest and leanest, but it pivots only within a front */
    TRACE_MUMPS,        /* in double precision always, and it can delay a pivot */
    TRACE_METHOD_COUNT
} TraceMethod;

typedef struct {
    TraceMethod trace_method;
    Precision precision;
    bool is_on_disk; /* such factors are best computed one at a time */
    int batch_size;  /* roughly how many matrices will be factored together */
} FactorOptions;

typedef struct {
    void *context;
    /* Gives the element's Schur complement in each matrix of the batch, with a row and a column for
     * each of the element's links. The caller frees their allocations. Returns false if the element
     * is singular. A factorisation asks once for each element, in any order, from the threads of
     * one parallel region. */
    bool (*fetch)(void *context, int element, FrontalMatrix schur_complements[]);
} SchurSource;

typedef struct {
    bool is_exact; /* a solve has no error but that of rounding */
    /* The cost for the pattern with each unknown repeated `copies` times. Sends no message. */
    FactorCost (*cost)(const Pattern *pattern, int copies, FactorOptions options);
    /* The symbolic analysis of an ordered pattern. */
    void *(*analyze)(Pool *pool, const Pattern *pattern, FactorOptions options);
    /* The storage for the factors of one matrix. */
    void *(*create)(Pool *pool, void *analysis, bool is_complex);
    /* Factors a batch that shares one analysis. A singular matrix gives STATUS_UNCONVERGED, and a
     * lack of memory or of disk STATUS_FAILED, on all ranks. */
    Status (*factor)(int count, void *const factors[], SchurSource source, Error *error);
    /* Solves in place with each matrix or its transpose. The vectors are those of factors_solve,
     * and only their traces are read or written. Threads may solve with different factors at once
     * if the pattern has no halo. */
    Status (*solve)(int count, void *const factors[], bool transposed, double *const vectors[],
                    Error *error);
} TraceSolver;

extern const TraceSolver *const trace_solvers[TRACE_METHOD_COUNT];
