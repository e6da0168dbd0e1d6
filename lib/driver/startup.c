/* Which levels there are, and in which order. */
#include "driver/startup.h"

#include "model/rows.h"

enum { ENOUGH_HARMONICS = 4 };

static int larger(int a, int b)
{
    return a > b ? a : b;
}

/* A uniform flow that is let into a duct, or meets a body at speed, sends out shocks that only
 * order 0 can bear. */
static bool starts_violently(const Case *setup)
{
    bool has_inlet = false;
    for (int b = 0; b < setup->boundary_count; b++)
        has_inlet |=
            prescribed_has(&setup->boundaries[b].prescribed_data, PRESCRIBED_TOTAL_PRESSURE);
    return (has_inlet || setup->physics.captures_shocks) && prescribed_is_uniform(&setup->initial);
}

/* The harmonics come in at order 1, where they are cheap, and then the order rises. In a smooth
 * flow, those beyond the first few matter only at the full order, and wait for it. In a turbulent
 * flow all wait: its layers take many short steps to settle at each order, and one instant can take
 * those for all. Other sets come in whole, since their lowest members need not be those that are
 * forced. */
static Level next_level(const Case *setup, Level level, Level goal)
{
    bool by_halves = time_grid_has_harmonics(setup->time_grid);
    bool is_turbulent = setup->physics.equations->turbulence.count > 0;
    bool has_enough = by_halves && !setup->physics.captures_shocks &&
                      level.harmonics >= ENOUGH_HARMONICS && 2 * level.harmonics < goal.harmonics;
    if (level.harmonics == goal.harmonics ||
        (level.order < goal.order && (is_turbulent || has_enough)))
        level.order = level.order + 3 < goal.order ? level.order + 2 : goal.order;
    else if (by_halves && !is_turbulent &&
             (level.order == 1 || level.harmonics < ENOUGH_HARMONICS) &&
             3 * level.harmonics < goal.harmonics)
        level.harmonics = larger(1, 2 * level.harmonics);
    else
        level.harmonics = goal.harmonics;
    return level;
}

/* No level is coarser than the one that the first state was solved on, but that a turbulent flow
 * changes its order as a steady one. Order 1 is eased. So is each later order at first, if the
 * turbulence model has a sturdier stand-in: the flow behind a round trailing edge changes its whole
 * pattern with the order.
 *
 * At orders 0 and 1 the boundary layers of a transonic compressor are thick enough to spill its
 * shock and stall it for good. So those levels are blurred, and the layers are laid afterwards. */
int levels_plan(const Case *setup, Progress start, Level levels[MAX_LEVELS])
{
    const Equations *model = setup->physics.equations;
    Level goal = {setup->order, .harmonics = setup->time_grid->set.count};
    bool is_whole = setup->time_grid->fixed_count ||
                    (start.harmonics && !time_grid_has_harmonics(setup->time_grid));
    bool is_turbulent = model->turbulence.count > 0, compresses = case_throttle_speed(setup) > 0;
    if (is_turbulent && start.harmonics && start.order < goal.order &&
        !setup->time_grid->fixed_count)
        return levels_plan(setup, (Progress){.order = start.order}, levels);
    Level level = {larger(start.order, 1),
                   .harmonics = is_whole ? goal.harmonics : start.harmonics};
    bool blurs = is_turbulent && compresses && setup->physics.captures_shocks &&
                 (!start.order || start.is_blurred);
    bool eases = blurs || ((is_turbulent || compresses) &&
                           (!start.order || (start.order == 1 && goal.order > 1)));
    int count = 0;
    if (!start.order && !level.harmonics && starts_violently(setup))
        levels[count++] = (Level){0, .is_eased = eases, .is_blurred = blurs};
    for (bool is_blurred = blurs; eases; is_blurred = false) {
        levels[count++] = (Level){level.order, level.harmonics, true, .is_blurred = is_blurred};
        eases = (level.order < goal.order || is_blurred) && model->turbulence.has_stand_in;
        if (level.order < goal.order)
            level = next_level(setup, level, goal);
    }
    while (model->is_flow && (level.order < goal.order || level.harmonics < goal.harmonics)) {
        levels[count++] = level;
        level = next_level(setup, level, goal);
    }
    levels[count++] = goal;
    for (int k = 0; k < count && is_turbulent; k++)
        levels[k].takes_layers =
            (k ? levels[k - 1].is_blurred : start.is_blurred) && !levels[k].is_blurred;
    return count;
}
