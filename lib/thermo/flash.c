/* Every flash is reduced to finding roots of increasing functions, inside brackets that the dome
 * gives.
 *
 * Along an isochore the energy, entropy and pressure rise with temperature. Along an isotherm or an
 * isentrope the pressure rises with density, and along an isentrope so does the enthalpy. None of
 * this fails at the critical point, where Newton's method in two variables is singular. */
#include "thermo/flash.h"

/* A state within this fraction of its temperature from a limit lies on the limit. */
static const double LIMIT_TOLERANCE = 1e-8;
static const double MIN_LOG_DENSITY = -70;

double flash_max_temperature(const EquationOfState *equation)
{
    return 3 * equation->max_temperature;
}

double flash_max_density(const EquationOfState *equation, const Dome *dome)
{
    const Term *last = &equation->terms[equation->term_count - 1];
    if (last->kind == TERM_CUBIC)
        return 0.999 * equation->reducing_density / last->c[0];
    return 4 * exp(dome->nodes[dome->count - 1].at[DOME_LOG_DENSITY]);
}

/* A dimensionless residual and its derivative. An infinite residual only tells the side of the
 * root. */
typedef struct {
    double value, derivative;
} FlashResidual;

typedef struct Search {
    const EquationOfState *equation;
    const Dome *dome;
    FlashResidual (*residual)(struct Search *search, double at);
    DomeColumn sought; /* DOME_PARAMETER stands for the energy */
    double target, density, entropy;
    bool is_isentrope;   /* the path is an isentrope; else an isotherm */
    ThermalState *state; /* the last state that was tried */
} Search;

/* Newton's method, with bisection whenever it would leave the bracket or makes slow progress. */
static bool find_root(Search *search, double low, double high, double at, double max_step)
{
    at = fmax(low, fmin(at, high));
    for (int k = 0; k < 300; k++) {
        FlashResidual residual = search->residual(search, at);
        double step = residual.derivative > 0 ? -residual.value / residual.derivative
                                              : -residual.value * INFINITY;
        if (fabs(step) < 2e-14)
            return true;
        if (residual.value > 0)
            high = at;
        else
            low = at;
        if (high - low < 2e-14)
            return fabs(residual.value) < 1e-8;
        at += fmax(-max_step, fmin(step, max_step));
        if (at <= low || at >= high || (k > 40 && k % 2))
            at = (low + high) / 2;
    }
    return false;
}

/* The derivative has Halley's correction, which saves an iteration. */
static FlashResidual isochore_residual(Search *search, double log_temperature)
{
    const ThermalState *state = search->state;
    *search->state = equation_evaluate(search->equation, search->density, exp(log_temperature));
    Expansion f = state->energy;
    if (search->sought == DOME_ENTROPY)
        f = state->entropy;
    else if (search->sought == DOME_LOG_PRESSURE)
        f = state->pressure;
    if (!(state->energy.y > 0))
        return (FlashResidual){INFINITY, 1};
    double residual = f.value - search->target, scale = 1 / fabs(f.y);
    return (FlashResidual){scale * residual,
                           scale * f.y *
                               fmax(0.5, fmin(2, 1 - residual * f.yy * scale * scale / 2))};
}

static FlashResult along_isochore(Search search, double guess)
{
    double lowest = dome_min_temperature_bound(search.dome, log(search.density));
    search.residual = isochore_residual;
    if (find_root(&search, log(lowest), log(flash_max_temperature(search.equation)), log(guess), 1))
        return FLASH_FOUND;
    return search.state->temperature < 1.001 * lowest && lowest > search.dome->min_temperature
               ? FLASH_TWO_PHASES
               : FLASH_OUT_OF_RANGE;
}

bool flash_near(const EquationOfState *equation, double density, double energy, double temperature,
                ThermalState *state)
{
    Search search = {equation, .residual = isochore_residual, .target = energy, .density = density,
                     .state = state};
    return find_root(&search, log(temperature) - 1, log(temperature) + 1, log(temperature), 0.02);
}

/* The residual along an isotherm or an isentrope. A gas's pressure is nearly exponential in
 * ln(density), so its logarithm is used. */
static FlashResidual path_residual(Search *search, double log_density)
{
    ThermalState *state = search->state;
    double density = exp(log_density);
    Search inner = {search->equation,          search->dome,       .sought = DOME_ENTROPY,
                    .target = search->entropy, .density = density, .state = state};
    if (!search->is_isentrope)
        *state = equation_evaluate(search->equation, density, state->temperature);
    else if (along_isochore(inner, state->temperature) != FLASH_FOUND)
        return (FlashResidual){
            state->temperature < 1.001 * dome_min_temperature_bound(search->dome, log_density) &&
                    state->energy.y > 0
                ? -INFINITY
                : INFINITY,
            1};
    const Expansion *p = &state->pressure;
    double dp_dx = p->x - (search->is_isentrope ? p->y * state->entropy.x / state->entropy.y : 0);
    double scale = 1 / (density * search->equation->gas_constant * state->temperature);
    if (density > 2 * search->equation->reducing_density && !(dp_dx > 0))
        return (FlashResidual){INFINITY, 1};
    if (search->sought == DOME_ENTHALPY)
        return (FlashResidual){
            scale * (density * (state->energy.value - search->target) + p->value), scale * dp_dx};
    if (density < search->equation->reducing_density)
        return (FlashResidual){log(p->value / search->target), dp_dx / p->value};
    return (FlashResidual){scale * (p->value - search->target), scale * dp_dx};
}

/* Searches the isotherm or isentrope on which the column `fixed` has this value. The path crosses
 * the saturation line up to three times, and the crossings bracket the target. */
static FlashResult along_path(Search search, DomeColumn fixed, double value)
{
    const Dome *dome = search.dome;
    DomePoint crossings[MAX_CROSSINGS];
    int count = dome_cross(dome, fixed, value, crossings);
    bool by_pressure = search.sought == DOME_LOG_PRESSURE;
    bool is_inside = value < dome->nodes[0].at[fixed];
    double target = by_pressure ? log(search.target) : search.target;
    double low = MIN_LOG_DENSITY, high = log(flash_max_density(search.equation, dome));
    for (int k = 0; k < count; k++, is_inside = !is_inside) {
        const double *at = crossings[k].at;
        double unit = by_pressure ? 1 : search.equation->gas_constant * at[DOME_TEMPERATURE];
        if (target < at[search.sought] + (is_inside ? -1e-9 : 1e-9) * unit) {
            high = at[DOME_LOG_DENSITY] + 1e-7;
            break;
        }
        low = at[DOME_LOG_DENSITY] - 1e-7;
    }
    if (is_inside && count)
        return FLASH_TWO_PHASES;
    if (is_inside) /* only a compressed liquid has so little entropy */
        low = dome->nodes[dome->count - 1].at[DOME_LOG_DENSITY];
    search.residual = path_residual;
    search.is_isentrope = fixed == DOME_ENTROPY;
    search.entropy = value;
    search.state->temperature = search.is_isentrope ? search.equation->reducing_temperature : value;
    return find_root(&search, low, high, log(search.equation->reducing_density / 4), 1)
               ? FLASH_FOUND
               : FLASH_OUT_OF_RANGE;
}

static FlashResult search_pair(Search search, PropertyPair pair, double first, double second)
{
    const EquationOfState *equation = search.equation;
    if (pair == PAIR_DENSITY_ENERGY)
        search.sought = DOME_PARAMETER;
    else if (pair == PAIR_ENTHALPY_ENTROPY)
        search.sought = DOME_ENTHALPY;
    else
        search.sought = DOME_LOG_PRESSURE;
    if (pair == PAIR_PRESSURE_TEMPERATURE || pair == PAIR_PRESSURE_ENTROPY ||
        pair == PAIR_ENTHALPY_ENTROPY) {
        search.target = first;
        return along_path(
            search, pair == PAIR_PRESSURE_TEMPERATURE ? DOME_TEMPERATURE : DOME_ENTROPY, second);
    }
    if (first > flash_max_density(equation, search.dome))
        return FLASH_OUT_OF_RANGE;
    search.density = first;
    search.target = second;
    if (pair != PAIR_DENSITY_TEMPERATURE)
        return along_isochore(search, equation->reducing_temperature);
    *search.state = equation_evaluate(equation, first, second);
    return FLASH_FOUND;
}

static bool is_in_range(const EquationOfState *equation, const Dome *dome, double temperature)
{
    return temperature >= (1 - LIMIT_TOLERANCE) * dome->min_temperature &&
           temperature <= flash_max_temperature(equation);
}

FlashResult flash(const EquationOfState *equation, const Dome *dome, PropertyPair pair,
                  double first, double second, ThermalState *state)
{
    bool has_temperature = pair == PAIR_DENSITY_TEMPERATURE || pair == PAIR_PRESSURE_TEMPERATURE;
    if (!isfinite(first) || !isfinite(second) || (pair != PAIR_ENTHALPY_ENTROPY && first <= 0) ||
        (has_temperature && !is_in_range(equation, dome, second)))
        return FLASH_OUT_OF_RANGE;
    FlashResult result = search_pair((Search){equation, dome, .state = state}, pair, first, second);
    if (result != FLASH_FOUND)
        return result;
    if (!is_in_range(equation, dome, state->temperature))
        return FLASH_OUT_OF_RANGE;
    if (dome_contains(dome, log(state->density), (1 + LIMIT_TOLERANCE) * state->temperature))
        return FLASH_TWO_PHASES;
    /* Far from its data an equation may be unstable. The tolerances admit the critical point, which
     * is unstable to round-off. */
    double ideal = state->density * equation->gas_constant * state->temperature;
    return state->energy.y > 0 && state->pressure.x > -1e-6 * ideal &&
                   state->pressure.value > -1e-9 * ideal
               ? FLASH_FOUND
               : FLASH_OUT_OF_RANGE;
}
