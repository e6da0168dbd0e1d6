/* The inexact Newton method with pseudo-transient continuation, on one problem. See Chaurasia
 * (2014), section 2.4. */
#pragma once

#include "nonlinear/cfl_control.h"
#include "precond/preconditioner.h"

typedef enum { LINEAR_AUTO, LINEAR_DIRECT, LINEAR_SPECTRAL } LinearMethod;

typedef struct {
    const Problem *problem;
    double *state; /* always the last one accepted */
    double *residual, norm;
    double cfl;   /* the lowest of any element */
    bool stalled; /* it can find no step that lowers the residual */
    struct NewtonWork *work;
} Newton;

/* Works in place on the state, which must be physical. */
Newton *newton_new(Pool *pool, const Problem *problem, double state[], LinearMethod linear,
                   double cfl);

/* Starts again from a guess, without pseudo-time, after the problem has changed a little. The
 * factors are kept for as long as they pay. Returns the new norm of the residual. */
double newton_restart(Newton *newton, const double guess[]);

/* Sets the error and returns true, if the last step or the first residual met a state that lies
 * outside the fluid's range. */
bool newton_explain_fluid_failure(const Newton *newton, Error *error);

/* Gives the error for a first residual that is not finite. */
Status newton_explain_bad_start(const Newton *newton, Error *error);

/* Roughly the bytes that a problem and its Newton's method take on this rank, without the factors.
 */
double newton_memory_unfactored(const Space *space, const TimeGrid *time_grid, LinearMethod linear);

/* newton_memory_unfactored, plus the factors in their leanest storage. All ranks call it together.
 */
double newton_memory(const Space *space, const TimeGrid *time_grid, LinearMethod linear);

/* Takes one step towards a residual of `goal`, and adds its work to `record`, a row of the
 * convergence history. A rejected step is no failure, but a lack of memory is. */
Status newton_step(Newton *newton, double goal, double record[], Error *error);

/* newton_step with a matrix from direct_export, and without pseudo-time. */
Status newton_step_stored(Newton *newton, const Triplets *matrix, double record[], Error *error);

/* Completes a row of the history that was begun at the time `start`, except for the step's number.
 */
void newton_complete_record(const Newton *newton, double start, double record[]);

/* adjoint_equations_solve with the exact Jacobian of the state. The present factors are used for as
 * long as they pay. */
Status newton_solve_adjoint(Newton *newton, double right_side[], double tolerance, double adjoint[],
                            double record[], Error *error);

/* The first-order change of a converged state, -J^-1 residual, if the equations change so as to
 * leave the state this residual. */
Status newton_linear_response(Newton *newton, const double residual[], double response[],
                              double record[], Error *error);

/* Frees the factors. This is required after the problem's frequencies have changed. */
void newton_discard_factors(Newton *newton);
