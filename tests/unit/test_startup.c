/* The sequences of start-up stages, and the simplified models that they pose. */
#include "support.h"

#include "driver/startup.h"
#include "hdg/residual.h"
#include "interface/coupled_problem.h"
#include "physics/boundary_types.h"
#include "precond/solver_policy.h"

#include <string.h>

/* Each stage as "order/harmonics", with a letter for each simplification: s for slip walls, u for a
 * uniform eddy viscosity, r for the robust closure and t for throttled outlets. A + marks the stage
 * that adds boundary layers. */
static void assert_plan(StartupTraits traits, ContinuationProgress start, const char *expected)
{
    SCRATCH_POOL(pool);
    StartupStage stages[MAX_STARTUP_STAGES];
    int count = startup_plan(&traits, start, stages);
    const char *text = "";
    for (const StartupStage *s = stages; s < stages + count; s++)
        text = pool_format(pool, "%s %d/%d%s%s%s%s%s", text, s->resolution.order,
                           s->resolution.harmonics, s->model & MODEL_SLIP_WALLS ? "s" : "",
                           s->model & MODEL_UNIFORM_EDDY_VISCOSITY ? "u" : "",
                           s->model & MODEL_ROBUST_CLOSURE ? "r" : "",
                           s->model & MODEL_THROTTLED_OUTLETS ? "t" : "",
                           s->adds_boundary_layers ? "+" : "");
    assert_string_equal(text + 1, expected);
}

static const ContinuationProgress COLD = {0};

static StartupTraits laminar(int order, int harmonics)
{
    return (StartupTraits){
        .resolution = {order, harmonics}, .is_flow = true, .has_harmonics = true};
}

static StartupTraits turbulent(int order, int harmonics, bool is_sst)
{
    StartupTraits traits = laminar(order, harmonics);
    traits.is_turbulent = traits.is_impulsive = true;
    traits.has_robust_closure = is_sst;
    return traits;
}

static StartupTraits transonic_compressor(int order, bool is_sst)
{
    StartupTraits traits = turbulent(order, 0, is_sst);
    traits.is_compressor = traits.captures_shocks = true;
    return traits;
}

static void harmonics_come_in_at_order_one(void **unused)
{
    assert_plan(laminar(1, 0), COLD, "1/0");
    assert_plan(laminar(3, 5), COLD, "1/0 1/1 1/2 1/5 3/5");
    assert_plan(laminar(3, 10), COLD, "1/0 1/1 1/2 1/4 3/4 3/10");
    assert_plan(laminar(5, 0), COLD, "1/0 3/0 5/0");
    StartupTraits shocked = laminar(3, 10);
    shocked.captures_shocks = shocked.is_impulsive = true;
    assert_plan(shocked, COLD, "0/0 1/0 1/1 1/2 1/4 1/10 3/10");
}

static void other_sets_come_in_whole(void **unused)
{
    StartupTraits traits = laminar(3, 7);
    traits.has_harmonics = false;
    assert_plan(traits, COLD, "1/0 1/7 3/7");
    assert_plan(traits, (ContinuationProgress){.order = 2, .harmonics = 2}, "2/7 3/7");
    traits.has_fixed_instant = traits.is_impulsive = true;
    assert_plan(traits, COLD, "1/7 3/7");
    assert_plan((StartupTraits){.resolution = {5, 10}}, COLD, "5/10");
}

static void a_turbulent_flow_changes_its_order_as_a_steady_one(void **unused)
{
    assert_plan(turbulent(1, 0, false), COLD, "0/0 1/0");
    assert_plan(turbulent(3, 3, false), COLD, "0/0 1/0 3/0 3/3");
    assert_plan(turbulent(3, 3, true), COLD, "0/0r 1/0r 3/0 3/3");
    assert_plan(turbulent(4, 3, true), (ContinuationProgress){.order = 3, .harmonics = 3},
                "3/0 4/0 4/3");
    assert_plan(turbulent(3, 9, true), (ContinuationProgress){.order = 3, .harmonics = 3},
                "3/3 3/9");
}

static void a_compressor_starts_throttled(void **unused)
{
    StartupTraits subsonic = turbulent(2, 2, false);
    subsonic.is_compressor = true;
    assert_plan(subsonic, COLD, "0/0t 1/0t 2/0 2/2");
    assert_plan(transonic_compressor(1, false), COLD, "0/0sut 1/0sut 1/0+");
    assert_plan(transonic_compressor(2, false), COLD, "0/0sut 1/0sut 2/0+");
    assert_plan(transonic_compressor(2, true), COLD, "0/0surt 1/0sut 2/0rt+ 2/0");
}

static void a_resumed_run_goes_on_with_its_model(void **unused)
{
    ContinuationProgress slipping = {.order = 1, .has_slip_walls = true};
    assert_plan(transonic_compressor(2, false), slipping, "1/0sut 2/0+");
    assert_plan(transonic_compressor(2, false), (ContinuationProgress){.order = 2}, "2/0");
    assert_plan(turbulent(2, 0, false), slipping, "1/0+ 2/0");
    assert_plan(turbulent(2, 0, true), (ContinuationProgress){.order = 1}, "1/0r 2/0");
}

static void each_stage_has_the_limits_of_its_row(void **unused)
{
    const StartupPolicy *policy = &POLICY.startup;
    StartupTraits traits = turbulent(3, 3, false);
    StartupStage stages[MAX_STARTUP_STAGES];
    assert_int_equal(startup_plan(&traits, COLD, stages), 4);
    const double cfls[] = {policy->cold_cfl, policy->cold_cfl, policy->warm_cfl, policy->warm_cfl};
    const int steps[] = {policy->steps, policy->steps, policy->steady_steps, policy->final_steps};
    for (int k = 0; k < 4; k++) {
        assert_true(stages[k].first_cfl == cfls[k]);
        assert_int_equal(stages[k].max_steps, steps[k]);
        assert_true(stages[k].reduction == (k < 3 ? policy->reduction : 0));
    }
    traits = transonic_compressor(2, false);
    assert_int_equal(startup_plan(&traits, COLD, stages), 3);
    assert_true(stages[2].first_cfl == policy->cold_cfl);
}

static void assert_ends_at_goal(const StartupTraits *traits, ContinuationProgress start)
{
    StartupStage stages[MAX_STARTUP_STAGES];
    int count = startup_plan(traits, start, stages);
    assert_in_range(count, 1, MAX_STARTUP_STAGES / 2);
    const StartupStage *last = &stages[count - 1];
    assert_true(last->kind == STARTUP_FINAL && !last->model);
    assert_memory_equal(&last->resolution, &traits->resolution, sizeof(Resolution));
    for (int k = 1; k < count; k++) {
        assert_true(stages[k].resolution.order >= stages[k - 1].resolution.order);
        assert_true(stages[k].resolution.harmonics >= stages[k - 1].resolution.harmonics);
    }
}

static void every_plan_rises_to_the_case_itself(void **unused)
{
    static const int sets[] = {0, 1, 3, 9, 200};
    for (int bits = 0; bits < 256; bits++)
        for (int order = 1; order <= MAX_ORDER; order++)
            for (int k = 0; k < LENGTH(sets); k++) {
                StartupTraits traits = {
                    .resolution = {order, sets[k]},
                    .is_flow = true,
                    .is_turbulent = bits & 3,
                    .has_robust_closure = bits & 2,
                    .captures_shocks = bits & 4,
                    .is_compressor = bits & 8,
                    .is_impulsive = bits & 16,
                    .has_harmonics = bits & 32,
                    .has_fixed_instant = bits & 64,
                };
                for (int from = 0; from <= order; from++)
                    assert_ends_at_goal(&traits,
                                        (ContinuationProgress){.order = from,
                                                               .harmonics = from ? sets[k] / 2 : 0,
                                                               .has_slip_walls = bits & 128});
            }
}

static const Problem *channel(Pool *pool)
{
    return problem_of(
        pool, box_mesh(pool, SHAPE_QUADRILATERAL, SHAPE_QUADRILATERAL, 2, 1, 0),
        "[flow]\nequations = rans-sst\nmach = 0.3\nreynolds = 1000\n[space]\norder = 2\n"
        "[boundary x0]\ntype = inlet\n[boundary x1]\ntype = outlet\n"
        "[boundary y0]\ntype = wall\n[boundary y1]\ntype = wall\n");
}

static const double *residual_with(Pool *pool, const Problem *original, Simplifications model,
                                   const double state[])
{
    Problem *problem;
    assert_ok(coupled_problem_new(pool, simplified_space(pool, original->space, model),
                                  original->time_grid, &problem, &test_error));
    double *residual = NEW(pool, double, problem->size);
    problem_residual(problem, state, residual);
    return residual;
}

static void a_simplified_model_leaves_the_case_alone(void **unused)
{
    SCRATCH_POOL(pool);
    const Problem *problem = channel(pool);
    StartupTraits traits = startup_traits(problem->space->setup);
    assert_plan(traits, COLD, "0/0r 1/0r 2/0");

    const double *state = disturbed_state(pool, problem),
                 *own = residual_with(pool, problem, 0, state);
    static const Simplifications models[] = {MODEL_SLIP_WALLS, MODEL_UNIFORM_EDDY_VISCOSITY,
                                             MODEL_ROBUST_CLOSURE};
    for (int k = 0; k < LENGTH(models); k++)
        assert_below(1e-6, largest_difference(problem->size, own,
                                              residual_with(pool, problem, models[k], state)));
    assert_memory_equal(own, residual_with(pool, problem, 0, state), problem->size * sizeof *own);
}

/* Below the throttle speed the outlet is an ordinary one at a lower pressure. */
static void a_throttle_lowers_the_back_pressure_of_a_slow_flow(void **unused)
{
    SCRATCH_POOL(pool);
    const Physics *physics = channel(pool)->space->physics;
    const FreeStream *stream = &physics->stream;
    for (int is_slow = 0; is_slow < 2; is_slow++) {
        RealPoint point = {.normal = {1}, .size = 1, .order = 1};
        memcpy(point.state, stream->conserved, sizeof point.state);
        memcpy(point.trace, stream->conserved, sizeof point.trace);
        point.prescribed[PRESCRIBED_WALL_DISTANCE] = 1;
        point.prescribed[PRESCRIBED_PRESSURE] = stream->pressure;
        point.prescribed[PRESCRIBED_VALUE] = (is_slow ? 1.5 : 0.5) * stream->speed;
        double throttled[MAX_KERNEL_OUTPUTS], plain[MAX_KERNEL_OUTPUTS];
        throttled_outlet.kernel.real(physics, &point, throttled);
        if (is_slow)
            point.prescribed[PRESCRIBED_PRESSURE] -=
                stream->density * stream->sound_speed * 0.5 * stream->speed;
        flow_boundary_type("outlet")->kernel.real(physics, &point, plain);
        assert_below(largest_difference(2 * (size_t)physics->components, throttled, plain), 1e-12);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(harmonics_come_in_at_order_one),
        cmocka_unit_test(other_sets_come_in_whole),
        cmocka_unit_test(a_turbulent_flow_changes_its_order_as_a_steady_one),
        cmocka_unit_test(a_compressor_starts_throttled),
        cmocka_unit_test(a_resumed_run_goes_on_with_its_model),
        cmocka_unit_test(each_stage_has_the_limits_of_its_row),
        cmocka_unit_test(every_plan_rises_to_the_case_itself),
        cmocka_unit_test(a_simplified_model_leaves_the_case_alone),
        cmocka_unit_test(a_throttle_lowers_the_back_pressure_of_a_slow_flow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
