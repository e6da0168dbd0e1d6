/* The factors of a hybridised system: static condensation, followed by a trace solver.
 *
 * If the pattern is one rank's part of a larger one, all ranks call these functions together. */
#pragma once

#include "linear/condensation.h"
#include "linear/trace/trace_solver.h"

/* The symbolic analysis, which the factors of all matrices with one pattern share. */
typedef struct FactorPlan FactorPlan;

/* The pattern must have been ordered, and must outlive the plan. */
const FactorPlan *factor_plan_new(Pool *pool, const Pattern *pattern, FactorOptions options);

typedef struct Factors Factors;

Factors *factors_new(Pool *pool, const FactorPlan *plan, bool is_complex);

/* The cost for the pattern with each unknown repeated `copies` times. */
FactorCost factors_cost(const Pattern *pattern, int copies, FactorOptions options);

/* The source of the element matrices of a batch of factors. */
typedef struct {
    void *context;
    void *(*new_workspace)(Pool *pool, void *context); /* for one thread */
    /* Calls factors_add_element once for each member of the batch. */
    void (*supply)(void *workspace, int element);
} MatrixSupplier;

/* Only for a MatrixSupplier to call. */
void factors_add_element(Factors *factors, int element, const ElementMatrix *matrix);

/* Factors a batch of matrices with one plan, in one pass over the elements. A singular matrix gives
 * STATUS_UNCONVERGED, and a lack of memory or of disk STATUS_FAILED. */
Status factors_compute(int count, Factors *const each[], MatrixSupplier supplier, Error *error);

/* Solves in place. The imaginary parts of a complex vector follow all its real parts, and a
 * transpose is without conjugation. Across ranks, the right-hand side is an additive vector and the
 * solution a consistent one: see halo.h. */
Status factors_solve(const Factors *factors, bool transposed, double vector[], Error *error);

/* factors_solve for several factors with one plan, each with its own vector. */
Status factors_solve_each(int count, Factors *const each[], bool transposed,
                          double *const vectors[], Error *error);

/* The relative residual |W (b - A x)| / |W b| of one solve with a pseudo-random b, where W holds
 * the weights of the equations. With an exact trace solver it measures the rounding of the factors.
 * The supplier must give the matrix A that was factored. */
double factors_relative_residual(Factors *factors, MatrixSupplier supplier, const double weights[]);

/* Only condenses, for a caller that solves the trace system itself. The factors must be real and in
 * memory. Gives the trace matrix in the layout of trace_matrix_collect, or null if an element's
 * matrix is singular. */
const double *factors_condense(Pool *pool, Factors *factors, MatrixSupplier supplier,
                               const Sparsity *sparsity);

const Condensation *factors_condensation(const Factors *factors);
