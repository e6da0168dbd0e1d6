/* One time step of an implicit scheme, DIRK or BDF2. Each stage is a problem at one instant, with
 * du/dt = D u - stage_rhs for a number D. One Newton solver serves all stages, and keeps its
 * factors between them. */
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
    const MarchingScheme *scheme;
    TimeGrid *time_grid;
    Problem *problem; /* at the time of the last stage that was tried */
    Newton *newton;
    NonreflectingState nonreflecting;
    BandPass band_pass;
    TimeLevel now, before; /* before.time is NaN in the first step */
    int most_newton_steps; /* the most that any stage of the last step took */

    double *stage_rhs;
    double *stages[MAX_STAGES], *rates[MAX_STAGES]; /* each stage's u and du/dt */
    Predictor predictors[MAX_STAGES]; /* of each stage's change from the one before, per time */
    double last_step;
    double initial_norms[MAX_STAGES]; /* the residual of each stage's last guess */
} Stepper;

/* Takes over the vectors of the two time levels. */
Status stepper_new(Pool *pool, Run *run, const Space *space, TimeLevel now, TimeLevel before,
                   Stepper **stepper, Error *error);

/* Tries to step to a time, and adds its work to a row of the history. If Newton's method does not
 * converge, `now` stays where it was; that is no failure. */
Status stepper_advance(Stepper *stepper, double time, double record[], Error *error);
