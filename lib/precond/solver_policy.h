/* The solver's policy: every tuned number of start-up, marching, Newton's method and the linear
 * solver, with its reason. The stages of start-up are the table in driver/startup.c.
 *
 * These numbers decide how fast and how surely a solution is reached, and never what it is. Numbers
 * that tune a kernel to the hardware stand beside that kernel, in lib/linear. */
#pragma once

#include "linear/gmres.h"

/* A residual below this may be round-off alone. */
static const double RESIDUAL_ROUND_OFF = 1e-13;

/* From this CFL number on there is no pseudo-time term. */
static const double CFL_UNLIMITED = 1e12;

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

/* Each member is explained at its value, below. */
typedef struct {
    StartupPolicy startup;
    WarmStartPolicy warm_start;
    TolerancePolicy tolerance;
    struct {
        int max_newton_steps, max_halvings, easy_newton_steps;
        double suspect_prediction, stage_reduction;
        double round_off;
        int wall_samples;
        double report_seconds;
    } marching;
    double checkpoint_spacing;
    struct {
        double terminal_cfl, linear_contraction, linear_ratio;
        double stall_cfl, round_off_stall_ratio, linear_stall_ratio;
        double mass_defect_factor, response_tolerance;
        double neutral_mode_cfl, neutral_mode_frequency_fraction;
    } newton;
    struct {
        double loosest, initial, tightest, goal_margin, nonlinearity_margin;
    } forcing;
    struct {
        int max_halvings, max_chord_steps;
        double sufficient_decrease, untested_ratio, untested_linear_ratio;
        double chord_target, damped_chord_length;
        double correction_tolerance, max_preconditioner_error;
    } line_search;
    struct {
        double target_contraction, min_growth, max_growth, ser_factor, max_ser_growth;
        double cut_per_length, deepest_cut, max_before_cut;
        double critical_fraction, others_after_full, others_after_damped, others_after_rejected;
        double neighbour_ratio;
        int grading_layers;
    } cfl;
    struct {
        double short_length, critical_fraction, reach, max_mesh_fraction;
        double initial_cfl, final_cfl, reduction;
        int max_steps, max_attempts, pause_after_failure;
    } elimination;
    struct {
        double jacobian_margin, steady_progress_ratio, factorization_iterations;
    } lagging;
    struct {
        int usual_iterations, max_iterations, max_iterations_if_fast, exact_iterations;
        double usable_residual, memory_fraction, negligible_bytes;
        GmresStopping stopping;
    } gmres;
    struct {
        int max_cycles;
        double cycle_reduction, last_cycle_stretch, last_cycle_margin, stall_ratio, round_off;
    } adjoint;
    struct {
        double slow_cost, switch_gain, causal_decay, causal_scale, uneven_shift;
        int max_plane_unknowns_2d, max_plane_unknowns_3d;
    } preconditioner;
    struct {
        int few_iterations;
        double exact_cost, approximate_cost, max_rounding_error;
    } precision;
} SolverPolicy;

/* A *ratio* is the norm of the residual after a step over the norm before it. A *contraction* is
 * the same for the Newton correction: see line_search.h. A *cost* is in GMRES iterations for each
 * decade of the residual. */
// clang-format off
static const SolverPolicy POLICY = {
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
         * the second number. A turbulent airfoil takes twice as long if it jumps from order
         * 1 to 5. */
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
    .newton = {
        /* From this CFL number on, pseudo-time hardly changes the matrix: the terminal phase. */
        .terminal_cfl = 1e5,
        /* A full step below both of these is nearly linear: the Jacobian has hardly changed. */
        .linear_contraction = 0.05,
        .linear_ratio = 0.3,
        /* Newton has stalled if the CFL number is so low that steps hardly move the state, */
        .stall_cfl = 1e-3,
        /* or if a residual at the level of round-off no longer halves, */
        .round_off_stall_ratio = 0.5,
        /* or if a step gains next to nothing on a linear problem, where the next would repeat
         * it. */
        .linear_stall_ratio = 0.95,
        /* The inverse pseudo-time step exceeds the growth rate that a mass defect causes by this
         * factor, so that the linearised equations are stable with a margin. */
        .mass_defect_factor = 2,
        /* Singular mean equations keep the pseudo-time term of this CFL number. At ten times that,
         * the rounding of the factors excites their neutral modes. The term stays below this
         * fraction of the lowest angular frequency, so that the harmonics still converge fast. */
        .neutral_mode_cfl = 1e3,
        .neutral_mode_frequency_fraction = 1e-2,
        /* A first-order response is only a prediction, so three digits are enough. */
        .response_tolerance = 1e-3,
    },
    .forcing = {
        /* A linear solve always gains a decade, so that its result is a descent direction. */
        .loosest = 0.1,
        /* The forcing term while Newton converges slowly, and the ratio tells little. */
        .initial = 0.02,
        /* GMRES cannot be relied on for more digits than this in one solve. */
        .tightest = 1e-10,
        /* The last solve aims below Newton's goal, to leave room for the nonlinear terms, */
        .goal_margin = 0.3,
        /* and any solve may stop at this fraction of what those terms will put back. */
        .nonlinearity_margin = 0.5,
    },
    .line_search = {
        /* A step that needs more halvings is better retried with a lower CFL number. */
        .max_halvings = 5,
        /* Chord steps converge linearly, so after a few a new Jacobian gains more. */
        .max_chord_steps = 3,
        /* Armijo's constant: a step must gain this fraction of what the linear model predicts. */
        .sufficient_decrease = 0.1,
        /* A full step with a ratio below these is accepted without the cost of a correction: in the
         * terminal phase, and on a linear problem. */
        .untested_ratio = 0.2,
        .untested_linear_ratio = 0.95,
        /* Chord steps end at this contraction, which is near the accuracy of the linear solve. */
        .chord_target = 0.03,
        /* After a damped step the Jacobian is a poor model, so chord steps are damped too. */
        .damped_chord_length = 0.5,
        /* Only a correction's size and rough direction matter, so GMRES gains just one decade. */
        .correction_tolerance = 0.1,
        /* One application of incomplete factors stands for that solve if it gave the Newton step
         * itself with no more than this relative error. */
        .max_preconditioner_error = 0.5,
    },
    .cfl = {
        /* After a full step the CFL number grows by the target over the contraction, since the
         * contraction rises with the pseudo-time step. The bounds keep one lucky step from ending
         * the continuation, and many mediocre steps from prolonging it. */
        .target_contraction = 1.5,
        .min_growth = 1.5,
        .max_growth = 4,
        /* After a nearly linear step it grows by this factor over the ratio: switched evolution
         * relaxation (SER), made faster so that pseudo-time is gone within a few steps. */
        .ser_factor = 3,
        .max_ser_growth = 1e3,
        /* After a damped step it is multiplied by this times the step length, so that one halving
         * leaves it as it is. A rejected step takes the deepest cut. */
        .cut_per_length = 2,
        .deepest_cut = 0.1,
        /* A cut starts from no higher than this, since above it pseudo-time would not be felt. */
        .max_before_cut = 1e4,
        /* Those factors are for the elements with this fraction of the largest nonlinearity. */
        .critical_fraction = 0.2,
        /* The other elements did not limit the step, and need not wait. These are their factors;
         * after a full step it is their least. */
        .others_after_full = 3,
        .others_after_damped = 1.5,
        .others_after_rejected = 0.5,
        /* An element's CFL number is at most this times a neighbour's, out to so many layers, since
         * a critical region spreads and moves. */
        .neighbour_ratio = 3,
        .grading_layers = 6,
    },
    .elimination = {
        /* A step below this length is short, and nonlinear elimination is tried after it. */
        .short_length = 0.5,
        /* The subdomain holds the elements with this fraction of the largest nonlinearity, and all
         * within this many element lengths of them, so that its fixed boundary lies in quiet
         * flow. */
        .critical_fraction = 0.2,
        .reach = 2,
        /* A subdomain that holds more of the mesh would save nothing. */
        .max_mesh_fraction = 0.35,
        /* The subdomain starts with pseudo-time, and is solved when that has faded and its residual
         * has fallen by `reduction`. More accuracy would be lost in the next global step. */
        .initial_cfl = 1e3,
        .final_cfl = 1e4,
        .reduction = 1e-2,
        .max_steps = 60,
        /* If more steps in a row than this stay short, the subdomains lie where the nonlinearity
         * shows and not where it comes from, so the CFL number is cut as well. */
        .max_attempts = 3,
        /* After a subdomain has failed, so many short steps are left to pseudo-time. */
        .pause_after_failure = 3,
    },
    .lagging = {
        /* A Jacobian that is one step old gains about half as much as that step did. It is used
         * again if this times the last ratio would still reach the goal. */
        .jacobian_margin = 4,
        /* Factors of several instants are approximate in any case, so in the terminal phase they
         * are kept as soon as the ratio is below this. */
        .steady_progress_ratio = 0.5,
        /* A factorisation takes as long as this many GMRES iterations. Old factors are replaced
         * once they would have wasted as many. */
        .factorization_iterations = 15,
    },
    .gmres = {
        /* The estimate of memory allows for these iterations, so a solve is always granted them:
         * with an approximate preconditioner, and with exact factors. */
        .usual_iterations = 30,
        .exact_iterations = 10,
        /* The limit with a new, approximate preconditioner, for which there is no better remedy. */
        .max_iterations = 400,
        /* The limit with factors that are old or should be exact: past it, new ones are cheaper. */
        .max_iterations_if_fast = 40,
        /* With new factors, a solve that stops at this relative residual still gives a step. */
        .usable_residual = 0.3,
        /* The Krylov space may grow into this fraction of the free memory. */
        .memory_fraction = 0.8,
        /* For fewer bytes, asking the system whether they are free costs more than the solve. */
        .negligible_bytes = 1e6,
        /* The window is long because wave-like problems have plateaus. A review costs a residual
         * and a product with the Jacobian, which is about three iterations. */
        .stopping = {.stagnation_window = 60, .stagnation_ratio = 0.7,
                     .review_residual = 0.3, .review_iterations = 3},
    },
    .adjoint = {
        /* GMRES restarts after this reduction, and so keeps no more vectors than in a Newton
         * step. */
        .cycle_reduction = 1e-4,
        .max_cycles = 12,
        /* A cycle goes up to this much further if that saves another cycle, and then aims a little
         * below the tolerance, since the true residual differs from GMRES's estimate. */
        .last_cycle_stretch = 10,
        .last_cycle_margin = 0.9,
        /* A cycle that does not halve the residual has reached round-off, */
        .stall_ratio = 0.5,
        /* which is no failure below this relative residual. */
        .round_off = 1e-9,
    },
    .preconditioner = {
        /* Above this cost GMRES dominates the time. All factors are then renewed together, and
         * blade rows add or drop the second stage, */
        .slow_cost = 12,
        /* unless the other choice has been tried and was not this many times cheaper. */
        .switch_gain = 2,
        /* The second stage replaces the time derivative by a causal scheme. The trapezoidal rule,
         * with both numbers 1, is the best for slow waves, but has a pole at the fastest. So the
         * scheme is damped a little, and scaled to fit the middle of the band. */
        .causal_decay = 0.85,
        .causal_scale = 0.7,
        /* At uneven instants it is a shift by this fraction of the highest angular frequency, which
         * is the middle of the band. */
        .uneven_shift = 0.5,
        /* The circumferential modes of a plane couple all its unknowns. Past these sizes their
         * dense block costs more than it saves. In 3D the fronts are larger in any case. */
        .max_plane_unknowns_2d = 1200,
        .max_plane_unknowns_3d = 4000,
    },
    .precision = {
        /* The cost of so short a solve tells nothing about its factors. */
        .few_iterations = 3,
        /* Factors that should be exact need a higher precision above this cost. */
        .exact_cost = 2,
        /* Approximate factors are tested above this cost, and need a higher precision if a solve
         * with their own matrix leaves this relative residual. Sound factors leave a hundredth or
         * less, and those that slow GMRES leave nearly all. */
        .approximate_cost = 24,
        .max_rounding_error = 0.1,
    },
};
// clang-format on
