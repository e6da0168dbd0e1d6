/* One time step of an implicit scheme. Each stage is a problem on one moment, with du/dt =
 * D u - known, and one Newton's method serves them all with the factors that it keeps. */
#pragma once

#include "driver/band_pass.h"
#include "driver/predictor.h"
#include "driver/run.h"
#include "interface/time_domain_nonreflecting.h"

typedef struct {
    double time, *vector;
} TimeLevel;

typedef struct {
    Run *run;
    const Scheme *scheme;
    TimeGrid *time_grid;
    Problem *problem; /* lies at the time of the last stage that was tried */
    Newton *newton;
    NonreflectingState nonreflecting;
    BandPass band_pass;
    TimeLevel now, before; /* the latter's time is NaN while there is none */
    int most_newton_steps; /* the most Newton steps that a stage of the last step took */

    double *known, *stages[MAX_STAGES], *rates[MAX_STAGES];
    Predictor predictors[MAX_STAGES]; /* of each stage's change from the one before, per time */
    double last_step, initial_norms[MAX_STAGES];
} Stepper;

/* Takes over the vectors of the two moments. */
Status stepper_new(Pool *pool, Run *run, const Space *space, TimeLevel now, TimeLevel before,
                   Stepper **stepper, Error *error);

/* Tries to step to a time, and adds its work to a row of the history. If Newton's method does not
 * converge, `now` stays where it was; that is no failure. */
Status stepper_advance(Stepper *stepper, double time, double record[], Error *error);
