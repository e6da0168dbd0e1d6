/* The columns of a convergence history. */
#pragma once

typedef enum {
    STEP_NUMBER,
    STEP_ORDER,
    STEP_HARMONICS,
    STEP_RESIDUAL,
    STEP_CFL,
    STEP_LENGTH,
    STEP_ITERATIONS,
    STEP_FACTORIZATIONS,
    STEP_SECONDS,
    STEP_SECONDS_RESIDUAL,
    STEP_SECONDS_LINEARIZE,
    STEP_SECONDS_FACTOR,
    STEP_SECONDS_KRYLOV,
    STEP_MEMORY,
    STEP_TIME, /* only a march has the last two columns; it has a row for each time step */
    STEP_TIME_STEP,
    STEP_COLUMNS
} StepColumn;
