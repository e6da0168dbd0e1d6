/* What every way of solving shares: the user's limits, the convergence history and checkpoints. */
#pragma once

#include "io/dataset/dataset.h"
#include "nonlinear/newton.h"

typedef struct {
    LinearMethod linear;
    double tolerance;          /* 0 for the case's usual one */
    int steps;                 /* the most Newton steps; negative for only the policy's limits */
    bool accepts_thick_walls;  /* unresolved wall layers are only a warning */
    const char *checkpoint;    /* a file, or null */
    bool (*interrupted)(void); /* may be null */
} SolveOptions;

/* One call of solve_dataset. */
typedef struct {
    Dataset *dataset;
    const SolveOptions *options;
    Pool *pool;       /* ends with the run */
    Pool *state_pool; /* owns the dataset's state */
    Space *spaces[MAX_ORDER + 1];
    int steps_before, steps; /* of Newton's method, in earlier runs and in this one */
    double next_checkpoint;
    bool left_fluid_range;      /* it has failed at the edge of the fluid's range */
    bool has_stagnated;         /* it has failed because its steps make no progress */
    bool is_testing_warm_start; /* it is on the first stage of a warm start, and gives up early */
    double peak_mach;           /* of the stages that have converged, if shocks are not captured */
    Error wall_error;           /* the reason, if the dataset's wall layers are unresolved */
} Run;

/* This rank's space of an order, with its pattern ordered for elimination. The run keeps it. */
Status run_get_space(Run *run, int order, const Space **space, Error *error);

/* Whether the user has interrupted the run, or its allowed steps are used up. */
bool run_is_stopped(const Run *run);

/* Fails with STATUS_UNCONVERGED if the run is stopped. */
Status run_check_stop(const Run *run, const Newton *newton, Error *error);

/* Completes a row of the history that was begun at the time `start`. */
void run_close_record(const Run *run, const Newton *newton, double start, double record[]);

/* If a checkpoint is due, has `store` put the latest state in the dataset, and writes the
 * dataset. */
void run_checkpoint(Run *run, void (*store)(Run *run, const void *context), const void *context);

/* The end of a message, ", and is largest at (x, y)", for the element with the largest residual;
 * empty on a point. */
Position run_worst_position(const Newton *newton);
