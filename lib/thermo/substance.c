/* Finding the states of a real fluid, and explaining why it lacks some. */
#include "thermo/substance.h"

#include "base/report.h"
#include "thermo/chung.h"
#include "thermo/flash.h"
#include "thermo/transport.h"

#include <stdatomic.h>
#include <stdio.h>

/* A table's state that lies inside the dome by less than this fraction of its temperature counts as
 * saturated. */
static const double SATURATED = 1e-6;

static atomic_long serials;

/* The highest saturation temperature over a triangle's densities, and a little beyond them. */
static double max_saturation_over(const Dome *dome, const Lookup *table, int triangle)
{
    double low = INFINITY, high = -INFINITY;
    for (int k = 0; k < 3; k++) {
        double x = table->planes[PAIR_DENSITY_ENERGY][table->triangles[triangle][k]][0];
        low = fmin(low, x - 2 * table->tolerance);
        high = fmax(high, x + 2 * table->tolerance);
    }
    return dome_min_temperature(dome,
                                fmax(low, fmin(dome->nodes[dome->top].at[DOME_LOG_DENSITY], high)));
}

static void attach_table(Pool *pool, Substance *substance, Lookup *table)
{
    for (PropertyPair pair = 0; pair < PAIR_COUNT; pair++)
        lookup_prepare(pool, table, pair);
    substance->table = table;
    substance->min_melting_pressure = melting_pressure(
        &substance->equation.melting, (1 - table->tolerance) * table->temperature.low);
    substance->max_saturation_temperature = NEW(pool, double, table->triangle_count);
    for (int t = 0; t < table->triangle_count; t++)
        substance->max_saturation_temperature[t] = max_saturation_over(&substance->dome, table, t);
}

Status substance_new(Pool *pool, const EquationOfState *equation, Lookup *table, Substance **result,
                     Error *error)
{
    Substance *substance = *result = NEW(pool, Substance, 1);
    *substance = (Substance){*equation, .serial = ++serials};
    TRY(dome_trace(pool, equation, &substance->dome, error));
    DomePoint critical = dome_interpolate(&substance->dome, 0);
    substance->critical_constants =
        equation->species_count
            ? chung_mix(equation->species_count, equation->species)
            : (Species){.fraction = 1,
                        .molar_mass = equation->molar_mass,
                        .critical_temperature = critical.at[DOME_TEMPERATURE],
                        .critical_pressure = exp(critical.at[DOME_LOG_PRESSURE]),
                        .critical_density = exp(critical.at[DOME_LOG_DENSITY]),
                        .acentric = equation->acentric};
    if (table)
        attach_table(pool, substance, table);
    return STATUS_OK;
}

Substance substance_without_table(const Substance *substance)
{
    Substance untabulated = *substance;
    untabulated.table = NULL;
    untabulated.min_melting_pressure = 0;
    untabulated.serial = ++serials;
    return untabulated;
}

void state_range_add(StateRange *range, double density, double temperature)
{
    if (range->density.high == 0)
        *range = (StateRange){{density, density}, {temperature, temperature}};
    *range = (StateRange){
        {fmin(range->density.low, density), fmax(range->density.high, density)},
        {fmin(range->temperature.low, temperature), fmax(range->temperature.high, temperature)}};
}

static bool range_contains(Range range, double value, double tolerance)
{
    return value >= range.low * (1 - tolerance) && value <= range.high * (1 + tolerance);
}

static bool table_covers(const Lookup *table, double density, double temperature, double tolerance)
{
    return range_contains(table->density, density, tolerance) &&
           range_contains(table->temperature, temperature, tolerance);
}

static bool flash_state(const Substance *substance, PropertyPair pair, double first, double second,
                        SubstanceState *found_state)
{
    ThermalState state;
    if (flash(&substance->equation, &substance->dome, pair, first, second, &state) != FLASH_FOUND)
        return false;
    *found_state = (SubstanceState){thermal_properties(&state), log(state.density), -1};
    return true;
}

static bool look_up(const Substance *substance, double density, double energy,
                    SubstanceState *found_state)
{
    const Lookup *table = substance->table;
    Properties *state = &found_state->properties;
    state->density = density;
    state->energy = energy;
    found_state->log_density = log(density);
    found_state->triangle = lookup_locate(table, found_state->log_density, energy);
    if (found_state->triangle < 0)
        return false;
    double max_saturation = substance->max_saturation_temperature[found_state->triangle];
    if (!lookup_uses_equation(table, found_state->triangle))
        lookup_evaluate(table, found_state->triangle, found_state->log_density, state);
    else if (!flash_state(substance, PAIR_DENSITY_ENERGY, density, energy, found_state))
        return false;
    return table_covers(table, density, state->temperature.value, table->tolerance) &&
           (state->temperature.value > max_saturation ||
            !dome_contains(&substance->dome, found_state->log_density,
                           (1 + SATURATED) * state->temperature.value));
}

/* Inverts the table from an initial point. Fails in a triangle that uses the equation of state. */
static bool look_up_from(const Substance *substance, PropertyPair pair, double first, double second,
                         double point[2], SubstanceState *found_state)
{
    return lookup_invert(substance->table, pair, first, second, point) &&
           look_up(substance, pair <= PAIR_DENSITY_TEMPERATURE ? first : exp(point[0]), point[1],
                   found_state) &&
           found_state->triangle >= 0;
}

/* The equation of state decides whatever the table's error could get wrong: on which side of the
 * saturation line a state lies, and whether it is within the table's ranges. The equation also
 * gives the initial guess where a map has none, since triangles can fold over in the plane of
 * another pair. */
static bool look_up_pair(const Substance *substance, PropertyPair pair, double first, double second,
                         SubstanceState *found_state)
{
    const Lookup *table = substance->table;
    double point[2];
    double uncertainty = SATURATED + 10 * table->tolerance;
    if (lookup_guess(table, pair, first, second, point) &&
        look_up_from(substance, pair, first, second, point, found_state) &&
        table_covers(table, found_state->properties.density,
                     found_state->properties.temperature.value, 0) &&
        !dome_contains(&substance->dome, found_state->log_density,
                       (1 - uncertainty) * found_state->properties.temperature.value))
        return true;
    SubstanceState exact;
    if (!flash_state(substance, pair, first, second, &exact) ||
        !table_covers(table, exact.properties.density, exact.properties.temperature.value, 1e-9))
        return false;
    if (!look_up_from(substance, pair, first, second,
                      (double[]){exact.log_density, exact.properties.energy}, found_state) ||
        fabs(found_state->log_density - exact.log_density) > uncertainty)
        *found_state = exact;
    return true;
}

/* The margin admits the liquid at the triple point, whose pressure differs slightly between the
 * melting line and the equation of state. */
bool substance_is_solid(const Substance *substance, double density, double temperature,
                        double pressure)
{
    return pressure > substance->min_melting_pressure &&
           density > substance->equation.reducing_density &&
           pressure > melting_pressure(&substance->equation.melting, (1 + SATURATED) * temperature);
}

static bool find_state(const Substance *substance, PropertyPair pair, double first, double second,
                       SubstanceState *found_state)
{
    if (!substance->table)
        return flash_state(substance, pair, first, second, found_state);
    return pair == PAIR_DENSITY_ENERGY ? look_up(substance, first, second, found_state)
                                       : look_up_pair(substance, pair, first, second, found_state);
}

bool substance_find(const Substance *substance, PropertyPair pair, double first, double second,
                    SubstanceState *found_state)
{
    const Properties *state = &found_state->properties;
    return find_state(substance, pair, first, second, found_state) &&
           !substance_is_solid(substance, state->density, state->temperature.value,
                               state->pressure.value);
}

Transport substance_transport(const Substance *substance, const SubstanceState *found_state)
{
    return found_state->triangle >= 0
               ? lookup_transport(substance->table, found_state->triangle, found_state->log_density,
                                  &found_state->properties)
               : transport_evaluate(&substance->equation, &substance->critical_constants,
                                    &found_state->properties);
}

/* Rounds to three digits, down or up. */
static double rounded(double value, double direction(double))
{
    double unit = pow(10, floor(log10(value)) - 2);
    return unit * direction(value / unit);
}

/* The factor by which a suggested table extends beyond a density: much for a gas, and little for a
 * liquid. */
static double density_margin(const Substance *substance, double density)
{
    double delta = density / substance->critical_constants.critical_density;
    if (delta < 0.25)
        return 2;
    return delta < 2 ? 1.3 : 1.04;
}

static Range widen(Range range, double low, double high)
{
    return (Range){fmin(range.low, rounded(low, floor)), fmax(range.high, rounded(high, ceil))};
}

static void explain_table_failure(const Substance *substance, const ThermalState *state,
                                  StateRange others, Error *error)
{
    const Lookup *table = substance->table;
    const char *name = substance->equation.name;
    if (table_covers(table, state->density, state->temperature, -2 * table->tolerance)) {
        error_set(error,
                  "is nearer to the saturation line of %s than its table can tell; rebuild it with "
                  "a smaller --tolerance",
                  name);
        return;
    }
    state_range_add(&others, state->density, state->temperature);
    Range t = widen(table->temperature,
                    fmax(others.temperature.low / 1.05, 1.01 * substance->dome.min_temperature),
                    1.05 * others.temperature.high);
    Range d =
        widen(table->density, others.density.low / density_margin(substance, others.density.low),
              others.density.high * density_margin(substance, others.density.high));
    error_set(error,
              "is outside the table of %s, which covers %.6g to %.6g K and %.6g to %.6g kg/m3; "
              "rebuild it with --temperature %.6g:%.6g --density %.6g:%.6g",
              name, table->temperature.low, table->temperature.high, table->density.low,
              table->density.high, fmin(t.low, state->temperature), t.high, d.low, d.high);
}

Status substance_explain_failure(const Substance *substance, PropertyPair pair, double first,
                                 double second, StateRange others, Error *error)
{
    static const char *const names[PAIR_COUNT][2] = {
        [PAIR_DENSITY_ENERGY] = {"rho", "e"},      [PAIR_DENSITY_PRESSURE] = {"rho", "p"},
        [PAIR_DENSITY_TEMPERATURE] = {"rho", "T"}, [PAIR_PRESSURE_TEMPERATURE] = {"p", "T"},
        [PAIR_PRESSURE_ENTROPY] = {"p", "s"},      [PAIR_ENTHALPY_ENTROPY] = {"h", "s"}};
    const EquationOfState *equation = &substance->equation;
    Substance untabulated = substance_without_table(substance);
    ThermalState state;
    char found[100] = "";
    FlashResult result = flash(equation, &substance->dome, pair, first, second, &state);
    if (result == FLASH_TWO_PHASES)
        error_set(error,
                  "is inside the two-phase dome of %s, and only single phases are modelled; "
                  "raise the temperature, or lower the pressure",
                  equation->name);
    else if (result == FLASH_FOUND && substance_is_solid(&untabulated, state.density,
                                                         state.temperature, state.pressure.value))
        error_set(error,
                  "is solid: at %.6g K, %s melts at %.6g Pa, and only fluids are modelled; raise "
                  "the temperature, or lower the pressure",
                  state.temperature, equation->name,
                  melting_pressure(&equation->melting, state.temperature));
    else if (result == FLASH_OUT_OF_RANGE || !substance->table)
        error_set(error,
                  "is no stable state of %s between %.6g%s and %.6g K; check the values, "
                  "which are in SI",
                  equation->name, substance->dome.min_temperature,
                  substance->dome.min_temperature > 1.01 * equation->min_temperature
                      ? " K, below which its saturation line cannot be traced,"
                      : "",
                  flash_max_temperature(equation));
    else
        explain_table_failure(substance, &state, others, error);
    if (result == FLASH_FOUND && pair != PAIR_DENSITY_TEMPERATURE)
        snprintf(found, sizeof found, " (%.6g K and %.6g kg/m3)", state.temperature, state.density);
    if (result == FLASH_TWO_PHASES && pair <= PAIR_DENSITY_TEMPERATURE)
        snprintf(found, sizeof found, " (below the %.6g K that saturate this density)",
                 dome_min_temperature(&substance->dome, log(first)));
    Error reason = *error;
    return FAIL(error, "the state %s = %.9g, %s = %.9g%s %s", names[pair][0], first, names[pair][1],
                second, found, reason.message);
}

bool substance_warn_if_extrapolated(const Substance *substance, double temperature, double pressure)
{
    const EquationOfState *equation = &substance->equation;
    bool is_hot = temperature > (1 + 1e-9) * equation->max_temperature;
    if (!is_hot && pressure <= equation->max_pressure)
        return false;
    const char *unit = is_hot ? "K" : "Pa";
    report_warning(
        "%.6g %s is above the %.6g %s to which the equation of %s was fitted; it is extrapolated",
        is_hot ? temperature : pressure, unit,
        is_hot ? equation->max_temperature : equation->max_pressure, unit, equation->name);
    return true;
}
