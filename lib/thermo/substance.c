/* The states of a real fluid, and the reasons for which it lacks some. */
#include "thermo/substance.h"

#include "base/report.h"
#include "thermo/chung.h"
#include "thermo/flash.h"
#include "thermo/transport.h"

#include <stdatomic.h>
#include <stdio.h>

/* A table's state this far inside the dome, as a share of its temperature, is saturated. */
static const double SATURATED = 1e-6;

static atomic_long serials;

/* The hottest point of the dome over a triangle's densities, and a little beyond them. */
static double dome_over(const Dome *dome, const Lookup *table, int triangle)
{
    double low = INFINITY, high = -INFINITY;
    for (int k = 0; k < 3; k++) {
        double x = table->planes[PAIR_DENSITY_ENERGY][table->triangles[triangle][k]][0];
        low = fmin(low, x - 2 * table->tolerance);
        high = fmax(high, x + 2 * table->tolerance);
    }
    return dome_floor(dome, fmax(low, fmin(dome->nodes[dome->top].at[DOME_LOG_DENSITY], high)));
}

static void take_table(Pool *pool, Substance *substance, Lookup *table)
{
    for (Pair pair = 0; pair < PAIR_COUNT; pair++)
        lookup_prepare(pool, table, pair);
    substance->table = table;
    substance->least_solid_pressure = melting_pressure(
        &substance->equation.melting, (1 - table->tolerance) * table->temperature.low);
    substance->clear_above = NEW(pool, double, table->triangle_count);
    for (int t = 0; t < table->triangle_count; t++)
        substance->clear_above[t] = dome_over(&substance->dome, table, t);
}

Status substance_new(Pool *pool, const Equation *equation, Lookup *table, Substance **result,
                     Error *error)
{
    Substance *substance = *result = NEW(pool, Substance, 1);
    *substance = (Substance){*equation, .serial = ++serials};
    TRY(dome_trace(pool, equation, &substance->dome, error));
    DomePoint critical = dome_interpolate(&substance->dome, 0);
    substance->corresponding = equation->species_count
                                   ? chung_mix(equation->species_count, equation->species)
                                   : (Species){1,
                                               equation->molar_mass,
                                               critical.at[DOME_TEMPERATURE],
                                               exp(critical.at[DOME_LOG_PRESSURE]),
                                               exp(critical.at[DOME_LOG_DENSITY]),
                                               equation->acentric};
    if (table)
        take_table(pool, substance, table);
    return STATUS_OK;
}

Substance substance_without_table(const Substance *substance)
{
    Substance bare = *substance;
    bare.table = NULL;
    bare.least_solid_pressure = 0;
    bare.serial = ++serials;
    return bare;
}

void extent_add(Extent *extent, double density, double temperature)
{
    if (extent->density.high == 0)
        *extent = (Extent){{density, density}, {temperature, temperature}};
    *extent = (Extent){
        {fmin(extent->density.low, density), fmax(extent->density.high, density)},
        {fmin(extent->temperature.low, temperature), fmax(extent->temperature.high, temperature)}};
}

static bool range_holds(Range range, double value, double slack)
{
    return value >= range.low * (1 - slack) && value <= range.high * (1 + slack);
}

static bool table_covers(const Lookup *table, double density, double temperature, double slack)
{
    return range_holds(table->density, density, slack) &&
           range_holds(table->temperature, temperature, slack);
}

static bool solve(const Substance *substance, Pair pair, double first, double second, Site *site)
{
    Thermal state;
    if (flash(&substance->equation, &substance->dome, pair, first, second, &state) != FLASH_FOUND)
        return false;
    *site = (Site){thermal_properties(&state), log(state.density), -1};
    return true;
}

static bool look_up(const Substance *substance, double density, double energy, Site *site)
{
    const Lookup *table = substance->table;
    Properties *state = &site->properties;
    state->density = density;
    state->energy = energy;
    site->log_density = log(density);
    site->triangle = lookup_locate(table, site->log_density, energy);
    if (site->triangle < 0)
        return false;
    double clear = substance->clear_above[site->triangle];
    if (!lookup_defers(table, site->triangle))
        lookup_evaluate(table, site->triangle, site->log_density, state);
    else if (!solve(substance, PAIR_DENSITY_ENERGY, density, energy, site))
        return false;
    return table_covers(table, density, state->temperature.value, table->tolerance) &&
           (state->temperature.value > clear ||
            !dome_contains(&substance->dome, site->log_density,
                           (1 + SATURATED) * state->temperature.value));
}

/* Succeeds only on the table's own polynomials. */
static bool look_up_from(const Substance *substance, Pair pair, double first, double second,
                         double point[2], Site *site)
{
    return lookup_invert(substance->table, pair, first, second, point) &&
           look_up(substance, pair <= PAIR_DENSITY_TEMPERATURE ? first : exp(point[0]), point[1],
                   site) &&
           site->triangle >= 0;
}

/* The equation decides where the table's error could: on which side of the saturation line a pair
 * lies, and whether within the ranges. It also gives the start where a map has none, as triangles
 * can fold over in the plane of another pair. */
static bool look_up_pair(const Substance *substance, Pair pair, double first, double second,
                         Site *site)
{
    const Lookup *table = substance->table;
    double point[2], doubt = SATURATED + 10 * table->tolerance;
    if (lookup_guess(table, pair, first, second, point) &&
        look_up_from(substance, pair, first, second, point, site) &&
        table_covers(table, site->properties.density, site->properties.temperature.value, 0) &&
        !dome_contains(&substance->dome, site->log_density,
                       (1 - doubt) * site->properties.temperature.value))
        return true;
    Site exact;
    if (!solve(substance, pair, first, second, &exact) ||
        !table_covers(table, exact.properties.density, exact.properties.temperature.value, 1e-9))
        return false;
    if (!look_up_from(substance, pair, first, second,
                      (double[]){exact.log_density, exact.properties.energy}, site) ||
        fabs(site->log_density - exact.log_density) > doubt)
        *site = exact;
    return true;
}

/* The margin keeps the liquid at the triple point, whose pressure the line and the equation give a
 * little differently. */
bool substance_is_solid(const Substance *substance, double density, double temperature,
                        double pressure)
{
    return pressure > substance->least_solid_pressure &&
           density > substance->equation.reducing_density &&
           pressure > melting_pressure(&substance->equation.melting, (1 + SATURATED) * temperature);
}

static bool find_state(const Substance *substance, Pair pair, double first, double second,
                       Site *site)
{
    if (!substance->table)
        return solve(substance, pair, first, second, site);
    return pair == PAIR_DENSITY_ENERGY ? look_up(substance, first, second, site)
                                       : look_up_pair(substance, pair, first, second, site);
}

bool substance_find(const Substance *substance, Pair pair, double first, double second, Site *site)
{
    const Properties *state = &site->properties;
    return find_state(substance, pair, first, second, site) &&
           !substance_is_solid(substance, state->density, state->temperature.value,
                               state->pressure.value);
}

Transport substance_transport(const Substance *substance, const Site *site)
{
    return site->triangle >= 0 ? lookup_transport(substance->table, site->triangle,
                                                  site->log_density, &site->properties)
                               : transport_evaluate(&substance->equation, &substance->corresponding,
                                                    &site->properties);
}

/* Three digits, rounded down or up. */
static double rounded(double value, double direction(double))
{
    double unit = pow(10, floor(log10(value)) - 2);
    return unit * direction(value / unit);
}

/* A gas's density may have much room, and a liquid's little. */
static double density_room(const Substance *substance, double density)
{
    double delta = density / substance->corresponding.critical_density;
    return delta < 0.25 ? 2 : delta < 2 ? 1.3 : 1.04;
}

static Range widen(Range range, double low, double high)
{
    return (Range){fmin(range.low, rounded(low, floor)), fmax(range.high, rounded(high, ceil))};
}

static void refuse_by_table(const Substance *substance, const Thermal *state, Extent others,
                            Error *error)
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
    extent_add(&others, state->density, state->temperature);
    Range t = widen(table->temperature,
                    fmax(others.temperature.low / 1.05, 1.01 * substance->dome.coldest),
                    1.05 * others.temperature.high),
          d = widen(table->density,
                    others.density.low / density_room(substance, others.density.low),
                    others.density.high * density_room(substance, others.density.high));
    error_set(error,
              "is outside the table of %s, which covers %.6g to %.6g K and %.6g to %.6g kg/m3; "
              "rebuild it with --temperature %.6g:%.6g --density %.6g:%.6g",
              name, table->temperature.low, table->temperature.high, table->density.low,
              table->density.high, fmin(t.low, state->temperature), t.high, d.low, d.high);
}

Status substance_refuse(const Substance *substance, Pair pair, double first, double second,
                        Extent others, Error *error)
{
    static const char *const names[PAIR_COUNT][2] = {
        [PAIR_DENSITY_ENERGY] = {"rho", "e"},      [PAIR_DENSITY_PRESSURE] = {"rho", "p"},
        [PAIR_DENSITY_TEMPERATURE] = {"rho", "T"}, [PAIR_PRESSURE_TEMPERATURE] = {"p", "T"},
        [PAIR_PRESSURE_ENTROPY] = {"p", "s"},      [PAIR_ENTHALPY_ENTROPY] = {"h", "s"}};
    const Equation *equation = &substance->equation;
    Substance bare = substance_without_table(substance);
    Thermal state;
    char found[100] = "";
    FlashResult result = flash(equation, &substance->dome, pair, first, second, &state);
    if (result == FLASH_TWO_PHASES)
        error_set(error,
                  "is inside the two-phase dome of %s, and only single phases are modelled; "
                  "raise the temperature, or lower the pressure",
                  equation->name);
    else if (result == FLASH_FOUND &&
             substance_is_solid(&bare, state.density, state.temperature, state.pressure.value))
        error_set(error,
                  "is solid: at %.6g K, %s melts at %.6g Pa, and only fluids are modelled; raise "
                  "the temperature, or lower the pressure",
                  state.temperature, equation->name,
                  melting_pressure(&equation->melting, state.temperature));
    else if (result == FLASH_OUT_OF_RANGE || !substance->table)
        error_set(error,
                  "is no stable state of %s between %.6g%s and %.6g K; check the values, "
                  "which are in SI",
                  equation->name, substance->dome.coldest,
                  substance->dome.coldest > 1.01 * equation->least_temperature
                      ? " K, below which its saturation line cannot be traced,"
                      : "",
                  flash_hottest(equation));
    else
        refuse_by_table(substance, &state, others, error);
    if (result == FLASH_FOUND && pair != PAIR_DENSITY_TEMPERATURE)
        snprintf(found, sizeof found, " (%.6g K and %.6g kg/m3)", state.temperature, state.density);
    if (result == FLASH_TWO_PHASES && pair <= PAIR_DENSITY_TEMPERATURE)
        snprintf(found, sizeof found, " (below the %.6g K that saturate this density)",
                 dome_floor(&substance->dome, log(first)));
    Error reason = *error;
    return FAIL(error, "the state %s = %.9g, %s = %.9g%s %s", names[pair][0], first, names[pair][1],
                second, found, reason.message);
}

bool substance_doubt(const Substance *substance, double temperature, double pressure)
{
    const Equation *equation = &substance->equation;
    bool is_hot = temperature > (1 + 1e-9) * equation->most_temperature;
    if (!is_hot && pressure <= equation->most_pressure)
        return false;
    const char *unit = is_hot ? "K" : "Pa";
    report_warning(
        "%.6g %s is above the %.6g %s to which the equation of %s was fitted; it is extrapolated",
        is_hot ? temperature : pressure, unit,
        is_hot ? equation->most_temperature : equation->most_pressure, unit, equation->name);
    return true;
}
