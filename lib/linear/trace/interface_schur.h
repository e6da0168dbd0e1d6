/* The interface Schur complement: the system that remains on the shared blocks when each rank has
 * eliminated the blocks that it alone has.
 *
 * The matrices of a batch are distributed over the teams of process_group.h. In each process group,
 * the rank that belongs to a matrix's team is the matrix's *owner*. The team factors the matrix
 * with the trace solver of the options, as it would any distributed pattern, so the method recurs
 * on teams of half the size. A team that is down to one matrix, and is still large, gives that
 * matrix to distributed MUMPS. All ranks call each function together, except for the costs. */
#pragma once

#include "linear/trace/trace_solver.h"

typedef struct InterfaceSchurPlan InterfaceSchurPlan;

/* For an ordered pattern that has a halo. */
InterfaceSchurPlan *schur_plan(Pool *pool, const Pattern *pattern, FactorOptions options);

/* A plan in which the ranks eliminate nothing, and distributed MUMPS takes all their traces.
 * `sparsity` is the pattern's pattern_sparsity. */
InterfaceSchurPlan *schur_plan_all_traces(Pool *pool, const Pattern *pattern, FactorOptions options,
                                          const Sparsity *sparsity);

/* A rank's mean cost for one real matrix: by the method that schur_plan chooses, and by MUMPS. */
FactorCost schur_cost(const Pattern *pattern, int copies, FactorOptions options);
FactorCost schur_mumps_cost(const Pattern *pattern, int copies);

typedef struct InterfaceSchur InterfaceSchur;

InterfaceSchur *schur_new(Pool *pool, InterfaceSchurPlan *plan, bool is_complex);

/* Copies this rank's contribution, a whole matrix from frontal_matrix_new on its shared blocks. */
void schur_set_matrix(InterfaceSchur *schur, const FrontalMatrix *matrix);

/* Copies this rank's contribution to a plan of all traces: the entries of trace_matrix_collect. */
void schur_set_entries(InterfaceSchur *schur, const double entries[]);

/* The teams work side by side. Fails as a TraceSolver's `factor` does. */
Status schur_factor_each(int count, InterfaceSchur *const each[], Error *error);

/* Solves in the ranks' vectors, which are those of factors_solve. The interface unknowns are
 * additive on entry, and consistent on return. */
Status schur_solve_each(int count, InterfaceSchur *const each[], bool transposed,
                        double *const vectors[], Error *error);
