/* What every way of solving shares: the user's limits, the convergence history and checkpoints. */
#pragma once

#include "io/dataset/dataset.h"
#include "nonlinear/newton.h"

typedef struct {
    LinearMethod linear;
    double tolerance; /* 0 for the case's usual one */
    int steps;        /* the most Newton steps; negative for no limit but the solver's patience */
    bool accepts_thick_walls;  /* unresolved wall layers are only a warning */
    const char *checkpoint;    /* a file, or null */
    bool (*interrupted)(void); /* may be null */
} SolveOptions;

typedef struct {
    Dataset *dataset;
    const SolveOptions *options;
    Pool *pool;       /* ends with the run */
    Pool *state_pool; /* owns the dataset's state */
    Space *spaces[MAX_ORDER + 1];
    int steps_before, steps; /* of Newton's method, in earlier runs and in this one */
    double next_checkpoint;
    bool left_fluid_range;      /* it has failed at the edge of the fluid's states */
    bool has_stagnated;         /* it has failed because its steps lead nowhere */
    bool is_testing_warm_start; /* it is on the first level of a warm start, and gives up early */
    double peak_mach;           /* of the levels that have converged, if shocks are not captured */
    Error wall_error;           /* if the dataset's progress is unresolved */
} Run;

/* With its pattern ordered. */
Status run_get_space(Run *run, int order, const Space **space, Error *error);

/* Whether the user wants no further step. */
bool run_is_stopped(const Run *run);

/* Fails as unconverged if the user wants no further step. */
Status run_check_stop(const Run *run, const Newton *newton, Error *error);

/* Completes a row of the history that was begun at the time `start`. */
void run_close_record(const Run *run, const Newton *newton, double start, double record[]);

/* If a checkpoint is due, has `keep` put the latest state in the dataset, and writes that. */
void run_checkpoint(Run *run, void (*keep)(Run *run, const void *context), const void *context);

/* ", and is largest at (x, y)" for the element with the largest residual; empty for an ODE. */
Position run_worst_position(const Newton *newton);
