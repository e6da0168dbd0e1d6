/* The tuned numbers of start-up, of the stopping test and of time marching, each with its
 * reason. */
#pragma once

typedef struct {
    double cold_cfl, warm_cfl, exit_cfl;
    double reduction;
    int steps, steady_steps, final_steps;
    int early_harmonics;
    int max_order_jump, order_step;
} StartupPolicy;

typedef struct {
    double reduction, min_cfl;
    double short_step;
    int max_short_steps;
} WarmStartPolicy;

typedef struct {
    double usual, tightest;
    double pressure_round_off, real_fluid_round_off;
    double min_reduction;
    double loose, loose_reduction;
} TolerancePolicy;

typedef struct {
    int max_newton_steps, max_halvings, easy_newton_steps;
    double suspect_prediction, stage_reduction;
    double round_off;
    int wall_samples;
    double report_seconds;
} MarchingPolicy;

typedef struct {
    StartupPolicy startup; /* see the table in startup.c */
    WarmStartPolicy warm_start;
    TolerancePolicy tolerance;
    MarchingPolicy marching;
    double checkpoint_spacing;
} DriverPolicy;

// clang-format off
static const DriverPolicy DRIVER_POLICY = {
    .startup = {
        /* The first CFL number from a guess. The flow's transient is then followed in
         * pseudo-time. */
        .cold_cfl = 10,
        /* The first CFL number from the solution of an easier problem, which is nearly Newton's
         * method. */
        .warm_cfl = 1e5,
        /* A stage before the last must also reach this CFL number, ten times the next stage's
         * first. Until then its slow modes, such as heat conduction, are far from converged,
         * whatever the residual says. */
        .exit_cfl = 1e6,
        /* A stage before the last aims to lower its residual by this factor. Its solution is only a
         * first state for a different problem, so more would be wasted. */
        .reduction = 1e-2,
        /* After so many Newton steps such a stage hands on whatever state it has. A coarse problem
         * need not have a solution that Newton's method can find. */
        .steps = 40,
        /* The limit of steps for the steady flow at the full order. A step there costs far less
         * than one with all the harmonics, which comes next. */
        .steady_steps = 150,
        /* The last stage fails after so many steps, unless the user allows more. */
        .final_steps = 300,
        /* In a smooth flow the harmonics beyond these matter only at the full order. */
        .early_harmonics = 4,
        /* The order rises by at most so much at once, and towards a goal further away in steps of
         * the second number. From order 1 a piston's wave does not converge at order 5. */
        .max_order_jump = 3,
        .order_step = 2,
    },
    .warm_start = {
        /* A warm start has proved itself once its residual has fallen by this factor. */
        .reduction = 0.1,
        /* Before that, it is abandoned if the CFL number falls below this. */
        .min_cfl = 100,
        /* It is also abandoned if the line search cuts so many steps to less than this fraction of
         * Newton's step. */
        .max_short_steps = 5,
        .short_step = 0.5,
    },
    .tolerance = {
        /* The default tolerance of the scaled residual. */
        .usual = 1e-10,
        /* That of a steady or periodic turbulent flow, and the floor of the default at low Mach
         * numbers. A residual that stays below it has reached round-off. */
        .tightest = 1e-12,
        /* The relative round-off in the pressure of an ideal gas. */
        .pressure_round_off = 5e-16,
        /* A real fluid's pressure is a long sum, with this many times the round-off. */
        .real_fluid_round_off = 10,
        /* The tolerance is in the units of the free stream, so a faint forcing may meet it long
         * before its response is found. The last stage therefore also lowers its residual by this
         * factor. */
        .min_reduction = 1e-4,
        /* A tolerance above this shows that the user wants no such accuracy. The residual then need
         * only fall by the second factor, which gives the forcing one step. */
        .loose = 1e-9,
        .loose_reduction = 0.5,
    },
    .marching = {
        /* A stage of a time step that needs more Newton steps is tried again with half the step. */
        .max_newton_steps = 12,
        /* The march fails if the step has been halved so often: the cause is then not its
         * length. */
        .max_halvings = 12,
        /* A halved step may double again once no stage needs more Newton steps than this. */
        .easy_newton_steps = 4,
        /* A prediction whose residual is this many times the last step's is suspect, and is
         * compared with the previous stage's state. */
        .suspect_prediction = 4,
        /* A stage lowers its residual by this factor, or takes one Newton step, even if its guess
         * meets the tolerance. Otherwise a slow change would never begin. */
        .stage_reduction = 0.1,
        /* The relative round-off of the time derivative's terms: about ten units in the last
         * place. */
        .round_off = 2e-15,
        /* The wall layers change with the phase of an oscillation, and are measured at so many
         * snapshots. */
        .wall_samples = 7,
        /* The least time between two lines of progress, since a time step may take a
         * millisecond. */
        .report_seconds = 0.5,
    },
    /* The time from one checkpoint to the next, in units of the time that writing one takes. So
     * checkpoints cost at most a twentieth of a run. */
    .checkpoint_spacing = 20,
};
// clang-format on
