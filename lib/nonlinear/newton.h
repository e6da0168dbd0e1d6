/* Newton's method with pseudo-time, on one problem. Chaurasia (2014), section 2.4. */
#pragma once

#include "nonlinear/cfl_control.h"
#include "precond/preconditioner.h"

typedef enum { LINEAR_AUTO, LINEAR_DIRECT, LINEAR_SPECTRAL } LinearMethod;

/* A residual below this may be round-off alone. */
static const double RESIDUAL_ROUND_OFF = 1e-13;

typedef struct {
    const Problem *problem;
    double *state; /* always the last one accepted */
    double *residual, norm;
    double cfl;   /* the lowest of any element */
    bool stalled; /* no step that it can find lowers the residual */
    struct NewtonWork *work;
} Newton;

/* Takes over the state, which must be physical. */
Newton *newton_new(Pool *pool, const Problem *problem, double state[], LinearMethod linear,
                   double cfl);

/* Starts again from a guess, without pseudo-time, after the problem has changed a little. The
 * factors stay for as long as they serve. Gives the new norm. */
double newton_restart(Newton *newton, const double guess[]);

/* Sets the error, if the last step was cut short by a state that the fluid lacks. */
bool newton_explain_fluid_failure(const Newton *newton, Error *error);

/* The error for a first residual that is not finite. */
Status newton_refuse_start(const Newton *newton, Error *error);

/* Roughly the bytes that a problem and its Newton's method take on this rank: without the factors,
 * and with the leanest that can be had. All ranks ask for the latter together. */
double newton_memory_unfactored(const Space *space, const TimeGrid *time_grid, LinearMethod linear);
double newton_memory(const Space *space, const TimeGrid *time_grid, LinearMethod linear);

/* One step towards a residual of `goal`, added to a row of the convergence history. A step that
 * has to be rejected is no failure; a lack of memory is. */
Status newton_step(Newton *newton, double goal, double record[], Error *error);

/* Completes such a row, begun at the time `start`, but for the step's number. */
void newton_close_record(const Newton *newton, double start, double record[]);

/* Solves A' adjoint = right, where A is the exact Jacobian at the state, until the residual has
 * fallen by `tolerance`. Factors at hand are used for as long as they serve. `right` is left with
 * that residual, and with the terms that fall on a held instant. */
Status newton_solve_adjoint(Newton *newton, double right[], double tolerance, double adjoint[],
                            double record[], Error *error);

/* For a problem whose frequencies have changed. */
void newton_discard_factors(Newton *newton);

/* newton_step, by a stored matrix and without pseudo-time. */
Status newton_step_stored(Newton *newton, const Triplets *matrix, double record[], Error *error);

/* The first-order change of a converged state, if the equations change so as to leave it this
 * residual. */
Status newton_respond(Newton *newton, const double residual[], double response[], double record[],
                      Error *error);
