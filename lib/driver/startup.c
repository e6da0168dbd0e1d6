/* The table of start-up stages, and the order in which the resolution rises. */
#include "driver/startup.h"

#include "model/rows.h"
#include "precond/solver_policy.h"

/* What decides the next stage. */
typedef struct {
    const StartupTraits *traits;
    ContinuationProgress start;
    Resolution next, goal;
    const StartupStage *previous; /* null before the first stage */
} Planner;

static bool follows(const Planner *p, StartupKind kind)
{
    return p->previous && p->previous->kind == kind;
}

static bool is_first_above_order_zero(const Planner *p)
{
    return !p->previous || follows(p, STARTUP_ORDER_ZERO);
}

static bool is_transonic_turbulent_compressor(const StartupTraits *traits)
{
    return traits->is_compressor && traits->is_turbulent && traits->captures_shocks;
}

/* An impulsive start creates shocks, which only order 0 survives without limiting. */
static bool starts_impulsively(const Planner *p)
{
    return !p->previous && !p->start.order && !p->next.harmonics && p->traits->is_impulsive;
}

/* At orders 0 and 1 the boundary layers of a transonic compressor are thick enough to push its
 * shock out of the passage, and it stays stalled at higher orders. So its walls slip at first. */
static bool needs_slip_walls(const Planner *p)
{
    return is_first_above_order_zero(p) && is_transonic_turbulent_compressor(p->traits) &&
           (!p->start.order || p->start.has_slip_walls);
}

/* At order 1 a compressor has such losses that it would stall without a throttle, and SST may not
 * converge. */
static bool needs_robust_model(const Planner *p)
{
    if (is_first_above_order_zero(p))
        return (p->traits->is_compressor || p->traits->has_robust_closure) &&
               (!p->start.order || (p->start.order == 1 && p->goal.order > 1));
    return p->traits->has_robust_closure && follows(p, STARTUP_SLIP_WALLS);
}

/* Other equations than a flow's are linear or small, and need no continuation. */
static bool is_below_goal(const Planner *p)
{
    return p->traits->is_flow &&
           (p->next.order < p->goal.order || p->next.harmonics < p->goal.harmonics);
}

static bool lacks_only_harmonics(const Planner *p)
{
    return is_below_goal(p) && p->next.order == p->goal.order && p->next.order > 1 &&
           !p->next.harmonics;
}

/* The table of stages. The next stage is the first row that applies.
 *
 * A stage takes those of its row's simplifications that the case has a use for. It ends when its
 * residual has fallen by `reduction` and its CFL number has reached the policy's exit_cfl, or at
 * the tolerance, or after `steps` Newton steps. The final stage goes on to the tolerance, and it
 * alone fails if it runs out of steps. precond/solver_policy.h has the numbers. */
static StartupStage next_stage(const Planner *p)
{
    enum {
        SLIP = MODEL_SLIP_WALLS | MODEL_UNIFORM_EDDY_VISCOSITY,
        ROBUST = MODEL_ROBUST_CLOSURE,
        THROTTLE = MODEL_THROTTLED_OUTLETS,
    };
    const StartupPolicy *n = &POLICY.startup;
    const Resolution order_0 = {0, 0};
    const struct {
        bool applies;
        Resolution resolution;
        Simplifications model;
        double first_cfl, reduction;
        int steps;
    } table[] = {
        // clang-format off
        /*                        applies                  at       model                     first CFL    reduction     steps */
        [STARTUP_ORDER_ZERO]   = {starts_impulsively(p),   order_0, SLIP | ROBUST | THROTTLE, n->cold_cfl, n->reduction, n->steps},
        [STARTUP_SLIP_WALLS]   = {needs_slip_walls(p),     p->next, SLIP | THROTTLE,          n->cold_cfl, n->reduction, n->steps},
        [STARTUP_ROBUST_MODEL] = {needs_robust_model(p),   p->next, ROBUST | THROTTLE,        n->warm_cfl, n->reduction, n->steps},
        [STARTUP_STEADY]       = {lacks_only_harmonics(p), p->next, 0,                        n->warm_cfl, n->reduction, n->steady_steps},
        [STARTUP_COARSE]       = {is_below_goal(p),        p->next, 0,                        n->warm_cfl, n->reduction, n->steps},
        [STARTUP_FINAL]        = {true,                    p->goal, 0,                        n->warm_cfl, 0,            n->final_steps},
        // clang-format on
    };
    StartupKind kind = 0;
    while (!table[kind].applies)
        kind++;
    Simplifications useful = (is_transonic_turbulent_compressor(p->traits) ? SLIP : 0) |
                             (p->traits->has_robust_closure ? ROBUST : 0) |
                             (p->traits->is_compressor ? THROTTLE : 0);
    return (StartupStage){
        .kind = kind,
        .resolution = table[kind].resolution,
        .model = table[kind].model & useful,
        .first_cfl = table[kind].first_cfl,
        .reduction = table[kind].reduction,
        .max_steps = table[kind].steps,
    };
}

/* A stage that follows slip walls adds the boundary layers to its first state. Such a state is no
 * better than a guess, and neither is one of order 0. So these start at the cold CFL number,
 * whatever their row says. */
static void suit_to_first_state(const Planner *p, StartupStage *stage)
{
    int order = p->previous ? p->previous->resolution.order : p->start.order;
    bool had_slip_walls =
        p->previous ? p->previous->model & MODEL_SLIP_WALLS : p->start.has_slip_walls;
    stage->adds_boundary_layers =
        p->traits->is_turbulent && had_slip_walls && !(stage->model & MODEL_SLIP_WALLS);
    if (!order || stage->adds_boundary_layers)
        stage->first_cfl = POLICY.startup.cold_cfl;
}

static int larger(int a, int b)
{
    return a > b ? a : b;
}

/* The order rises to the goal at once, unless that is far. */
static int next_order(int order, int goal)
{
    const StartupPolicy *policy = &POLICY.startup;
    return goal - order > policy->max_order_jump ? order + policy->order_step : goal;
}

/* The harmonics come in at order 1, where they are cheap, by doubling their number. Then the order
 * rises.
 *
 * In a smooth flow, the harmonics beyond the first few wait for the full order. In a turbulent flow
 * all of them wait: its boundary layers take many short steps to converge at each order, and a
 * steady flow takes those steps at the cost of one instant. Other sets than harmonics come in
 * whole, since their lowest members need not be those that are forced. */
static Resolution refine(const StartupTraits *traits, Resolution now, Resolution goal)
{
    int early = POLICY.startup.early_harmonics;
    bool rest_can_wait = traits->has_harmonics && !traits->captures_shocks &&
                         now.harmonics >= early && 2 * now.harmonics < goal.harmonics;
    bool harmonics_wait = now.order < goal.order && (traits->is_turbulent || rest_can_wait);
    if (now.harmonics == goal.harmonics || harmonics_wait)
        return (Resolution){next_order(now.order, goal.order), now.harmonics};
    bool doubles = traits->has_harmonics && !traits->is_turbulent &&
                   (now.order == 1 || now.harmonics < early) && 3 * now.harmonics < goal.harmonics;
    return (Resolution){now.order, doubles ? larger(1, 2 * now.harmonics) : goal.harmonics};
}

/* No stage is coarser than the resolution that the first state was solved at, except that a
 * turbulent flow changes its order as a steady flow. */
static Planner planner_new(const StartupTraits *traits, ContinuationProgress start)
{
    Resolution goal = traits->resolution;
    if (traits->is_turbulent && start.harmonics && start.order < goal.order &&
        !traits->has_fixed_instant)
        start = (ContinuationProgress){.order = start.order};
    bool needs_whole_set = traits->has_fixed_instant || (start.harmonics && !traits->has_harmonics);
    Resolution first = {larger(start.order, 1), needs_whole_set ? goal.harmonics : start.harmonics};
    return (Planner){.traits = traits, .start = start, .next = first, .goal = goal};
}

int startup_plan(const StartupTraits *traits, ContinuationProgress start,
                 StartupStage stages[MAX_STARTUP_STAGES])
{
    Planner p = planner_new(traits, start);
    int count = 0;
    while (!follows(&p, STARTUP_FINAL)) {
        StartupStage *stage = &stages[count++];
        *stage = next_stage(&p);
        suit_to_first_state(&p, stage);
        p.previous = stage;
        /* The case's own model follows a simplified one at the full order before the harmonics come
         * in. */
        bool repeats = stage->model && p.next.order == p.goal.order;
        if (stage->kind != STARTUP_ORDER_ZERO && !repeats)
            p.next = refine(traits, p.next, p.goal);
    }
    return count;
}

StartupTraits startup_traits(const Case *setup)
{
    const Physics *physics = &setup->physics;
    bool has_inlet = false;
    for (int b = 0; b < setup->boundary_count; b++)
        has_inlet |=
            prescribed_has(&setup->boundaries[b].prescribed_data, PRESCRIBED_TOTAL_PRESSURE);
    return (StartupTraits){
        .resolution = {setup->order, setup->time_grid->set.count},
        .is_flow = physics->equations->is_flow,
        .is_turbulent = physics->equations->turbulence.count > 0,
        .has_robust_closure = physics->equations->turbulence.robust_closure.of_real != NULL,
        .captures_shocks = physics->captures_shocks,
        .is_compressor = case_throttle_speed(setup) > 0,
        .is_impulsive =
            (has_inlet || physics->captures_shocks) && prescribed_is_uniform(&setup->initial),
        .has_harmonics = time_grid_has_harmonics(setup->time_grid),
        .has_fixed_instant = setup->time_grid->fixed_count > 0,
    };
}
