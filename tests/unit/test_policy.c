/* The parts of the solver's policy: lagging, the forcing term and the CFL controller. */
#include "support.h"

#include "nonlinear/forcing_term.h"
#include "precond/lagging.h"

#define assert_near(value, expected) assert_below(fabs((value) / (expected)-1), 1e-12)

static void a_jacobian_serves_one_more_step_at_most(void **unused)
{
    Lagging lagging = {0};
    assert_true(lagging_needs_linearization(&lagging, true));
    lagging_linearized(&lagging);
    assert_false(lagging_needs_linearization(&lagging, false));
    lagging_step_accepted(&lagging);
    assert_true(lagging_needs_linearization(&lagging, false));
    assert_false(lagging_needs_linearization(&lagging, true));
    lagging_step_accepted(&lagging);
    assert_true(lagging_needs_linearization(&lagging, true));
    lagging_linearized(&lagging);
    lagging_state_replaced(&lagging);
    assert_true(lagging_needs_linearization(&lagging, true));
}

/* What a Lagging must summarise, kept as version numbers. */
typedef struct {
    int steps_since_linearization; /* 2 for more, or after a replacement of the state */
    double cfl, factored_cfl;
    int matrix, factored_matrix; /* factored_matrix is 0 without factors */
} History;

enum { EVENT_COUNT = 9 };

static void happen(int event, Lagging *lagging, History *history)
{
    const double cfls[] = {10, POLICY.newton.terminal_cfl, CFL_UNLIMITED};
    switch (event) {
    case 0:
    case 1:
    case 2:
        lagging_pseudo_time_set(lagging, cfls[event]);
        history->matrix += history->cfl < CFL_UNLIMITED || cfls[event] < CFL_UNLIMITED;
        history->cfl = cfls[event];
        break;
    case 3:
        lagging_linearized(lagging);
        history->steps_since_linearization = 0;
        history->matrix++;
        break;
    case 4:
        lagging_step_accepted(lagging);
        history->steps_since_linearization++;
        break;
    case 5:
        lagging_state_replaced(lagging);
        history->steps_since_linearization = 2;
        break;
    case 6:
        lagging_factored(lagging, true);
        history->factored_matrix = history->matrix;
        history->factored_cfl = history->cfl;
        break;
    case 7:
        if (!lagging_allows_partial_factorization(lagging))
            break;
        lagging_factored(lagging, false);
        history->factored_matrix = history->matrix;
        break;
    default:
        lagging_factors_discarded(lagging);
        history->factored_matrix = 0;
    }
}

static void check_sequences(Lagging lagging, History history, int length)
{
    int age = history.steps_since_linearization;
    bool has_factors = history.factored_matrix > 0;
    bool is_terminal = fmin(history.cfl, history.factored_cfl) >= POLICY.newton.terminal_cfl;
    assert_int_equal(lagging_needs_linearization(&lagging, false), age > 0);
    assert_int_equal(lagging_needs_linearization(&lagging, true), age > 1);
    assert_int_equal(lagging_matrix_is_exact(&lagging), age == 0 && history.cfl == CFL_UNLIMITED);
    assert_int_equal(lagging_has_factors(&lagging), has_factors);
    assert_int_equal(lagging_factors_are_fresh(&lagging),
                     history.factored_matrix == history.matrix);
    assert_int_equal(lagging_allows_partial_factorization(&lagging), has_factors && is_terminal);
    if (!length)
        return;
    for (int event = 0; event < EVENT_COUNT; event++) {
        Lagging next = lagging;
        History longer = history;
        happen(event, &next, &longer);
        check_sequences(next, longer, length - 1);
    }
}

static void the_invariants_hold_after_every_sequence_of_six_events(void **unused)
{
    check_sequences((Lagging){0}, (History){.steps_since_linearization = 2, .matrix = 1}, 6);
}

static void the_forcing_term_follows_convergence_and_does_not_oversolve(void **unused)
{
    assert_near(forcing_term(1, 1, 1e-12), POLICY.forcing.initial);
    assert_near(forcing_term(1e-2, 1, 1e-12), 1e-4);
    assert_near(forcing_term(1e-3, 1e-8, 1e-10), POLICY.forcing.goal_margin * 1e-2);
    assert_near(forcing_term(1e-3, 1.1e-10, 1e-10), POLICY.forcing.loosest);
    assert_near(forcing_term(0, 1, 0), POLICY.forcing.tightest);

    assert_near(forcing_term_for_nonlinearity(1e-3), POLICY.forcing.nonlinearity_margin * 1e-3);
    assert_near(forcing_term_for_nonlinearity(5), POLICY.forcing.loosest);
    assert_near(forcing_term_for_nonlinearity(NAN), POLICY.forcing.loosest);
}

static double growth(double length, double ratio, double contraction)
{
    return cfl_growth_factor(step_outcome(length, ratio, contraction));
}

static void the_cfl_number_grows_as_steps_improve(void **unused)
{
    const double from_worst[] = {
        growth(0, 1, NAN),   growth(0.125, 1, 0.9), growth(0.5, 0.8, 0.6), growth(1, 2, 0.85),
        growth(1, 0.5, 0.5), growth(1, 0.5, 0.01),  growth(1, 0.1, 0.01),  growth(1, 1e-9, NAN),
    };
    for (int k = 1; k < LENGTH(from_worst); k++)
        assert_below(from_worst[k - 1], from_worst[k]);
    assert_near(from_worst[0], POLICY.cfl.deepest_cut);
    assert_near(from_worst[2], 1);
    assert_near(from_worst[5], POLICY.cfl.max_growth);
    assert_near(from_worst[7], POLICY.cfl.max_ser_growth);
}

static double *uniform(Pool *pool, const Space *space, double value)
{
    double *values = NEW(pool, double, space->cell_count);
    for (int e = 0; e < space->cell_count; e++)
        values[e] = value;
    return values;
}

static bool are_neighbours(const Space *space, int a, int b)
{
    for (int i = 0; i < space->cells[a].reference->side_count; i++)
        for (int j = 0; j < space->cells[b].reference->side_count; j++)
            if (space->cells[a].sides[i].trace == space->cells[b].sides[j].trace)
                return true;
    return false;
}

static void only_the_nonlinear_region_is_slowed(void **unused)
{
    SCRATCH_POOL(pool);
    const Space *space =
        problem_of(pool, box_mesh(pool, SHAPE_QUADRILATERAL, SHAPE_QUADRILATERAL, 6, 1, 0),
                   pool_format(pool,
                               "[flow]\nequations = convection-diffusion\ndiffusivity = 1\n%s",
                               on_all_sides(pool, 2, "type = dirichlet")))
            ->space;
    double *indicator = uniform(pool, space, 0.01), *cfls = uniform(pool, space, 100), highest = 0;
    indicator[0] = 1;
    assert_near(cfl_adapt(space, step_outcome(0.125, 1, 0.9), indicator, cfls), 25);
    assert_near(cfls[0], 25);
    for (int a = 0; a < space->cell_count; a++) {
        highest = fmax(highest, cfls[a]);
        for (int b = 0; b < space->cell_count; b++)
            assert_true(!are_neighbours(space, a, b) ||
                        cfls[a] <= POLICY.cfl.neighbour_ratio * cfls[b]);
    }
    assert_near(highest, 100 * POLICY.cfl.others_after_damped);

    /* A rejected step brings pseudo-time back everywhere, and linear steps remove it for good. */
    cfls = uniform(pool, space, CFL_UNLIMITED);
    assert_near(cfl_adapt(space, step_outcome(0, 1, NAN), NULL, cfls),
                POLICY.cfl.deepest_cut * POLICY.cfl.max_before_cut);
    for (int step = 0; step < 4; step++)
        cfl_adapt(space, step_outcome(1, 1e-4, NAN), indicator, cfls);
    for (int e = 0; e < space->cell_count; e++)
        assert_near(cfls[e], CFL_UNLIMITED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_jacobian_serves_one_more_step_at_most),
        cmocka_unit_test(the_invariants_hold_after_every_sequence_of_six_events),
        cmocka_unit_test(the_forcing_term_follows_convergence_and_does_not_oversolve),
        cmocka_unit_test(the_cfl_number_grows_as_steps_improve),
        cmocka_unit_test(only_the_nonlinear_region_is_slowed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
