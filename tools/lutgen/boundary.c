/* Checking the ranges of a table, and dividing its boundary into segments. */
#include "boundary.h"

#include "thermo/flash.h"

/* How far a segment may deviate from its chord: as a fraction of the chord's length, and as a
 * fraction of the region's local thickness. */
static const double MAX_DEVIATION = 0.02, MAX_DEVIATION_OF_THICKNESS = 0.1;

ThermalState segment_state(const TableSpec *spec, BoundarySegment segment, double fraction)
{
    double x = segment.x[0] + fraction * (segment.x[1] - segment.x[0]);
    double temperature =
        segment.temperature[0] + fraction * (segment.temperature[1] - segment.temperature[0]);
    return equation_evaluate(&spec->substance->equation, exp(x),
                             fmax(temperature, dome_min_temperature(&spec->substance->dome, x)));
}

/* Finds the intervals of ln(density) over which the hottest isotherm is outside the dome, and
 * returns their count. */
static int find_intervals(const TableSpec *spec, Range intervals[2])
{
    DomePoint edges[MAX_CROSSINGS];
    int crossings = dome_cross(&spec->substance->dome, DOME_TEMPERATURE,
                               spec->requested.temperature.high, edges);
    int count = 0;
    double low = log(spec->requested.density.low), high = log(spec->requested.density.high);
    Range parts[] = {
        {low, crossings ? fmin(high, edges[0].at[DOME_LOG_DENSITY]) : high},
        {crossings ? fmax(low, edges[crossings - 1].at[DOME_LOG_DENSITY]) : high, high}};
    for (int k = 0; k < LENGTH(parts); k++)
        if (parts[k].high - parts[k].low > 1e-4)
            intervals[count++] = parts[k];
    return count;
}

Status table_boundary_check_ranges(const TableSpec *spec, Error *error)
{
    const Substance *substance = spec->substance;
    Range temperatures = spec->requested.temperature, densities = spec->requested.density,
          intervals[2];
    if (temperatures.low < substance->dome.min_temperature)
        return FAIL(error, "%s has no states below %.6g K; raise the lower end of --temperature",
                    substance->equation.name, substance->dome.min_temperature);
    double pressure = 0;
    for (int k = 0; k < 4; k++) {
        ThermalState corner;
        double density = k / 2 ? densities.high : densities.low,
               temperature = k % 2 ? temperatures.high : temperatures.low;
        FlashResult result = flash(&substance->equation, &substance->dome, PAIR_DENSITY_TEMPERATURE,
                                   density, temperature, &corner);
        bool is_all_solid =
            k == 1 && result == FLASH_FOUND && /* the hottest, least dense corner */
            substance_is_solid(substance, density, temperature, corner.pressure.value);
        if (result == FLASH_OUT_OF_RANGE || is_all_solid) {
            substance_explain_failure(substance, PAIR_DENSITY_TEMPERATURE, density, temperature,
                                      (StateRange){0}, error);
            return FAIL_AT(error, "at a corner of the ranges");
        }
        pressure = fmax(pressure, result == FLASH_FOUND ? corner.pressure.value : 0);
    }
    if (!find_intervals(spec, intervals))
        return FAIL(error,
                    "these ranges lie inside the two-phase dome of %s; raise the temperature, or "
                    "lower the density",
                    substance->equation.name);
    substance_warn_if_extrapolated(substance, temperatures.high, pressure);
    return STATUS_OK;
}

typedef struct {
    Pool *pool;
    const TableSpec *spec;
    const SizeField *size_field;
    TableBoundary boundary;
} BoundaryBuilder;

/* Whether a segment is short and straight enough to be one edge. */
static bool is_resolved(const BoundaryBuilder *builder, BoundarySegment segment)
{
    const TableSpec *spec = builder->spec;
    double middle = (segment.x[0] + segment.x[1]) / 2, width = fabs(segment.x[1] - segment.x[0]);
    double y[5];          /* the scaled energy at the quarters */
    double deviation = 0; /* from the chord, along y */
    for (int k = 0; k < LENGTH(y); k++)
        y[k] = segment_state(spec, segment, k / 4.0).energy.value / spec->energy_scale;
    double length = hypot(width, y[4] - y[0]);
    if (length < MIN_TRIANGLE_SIZE || (width > 0 && width < 1e-7))
        return true;
    if (width > 0)
        for (int k = 1; k < 4; k++)
            deviation = fmax(deviation, fabs(y[k] - y[0] - (y[4] - y[0]) * k / 4));
    BoundarySegment across = {{middle, middle},
                              {spec->requested.temperature.low, spec->requested.temperature.high}};
    double thickness = (segment_state(spec, across, 1).energy.value -
                        segment_state(spec, across, 0).energy.value) /
                       spec->energy_scale;
    return length <= 1.3 * size_field_at(builder->size_field,
                                         (double[]){middle, y[2] * spec->energy_scale}) &&
           deviation * width <= MAX_DEVIATION * length * length &&
           deviation <= MAX_DEVIATION_OF_THICKNESS * thickness &&
           length <= fmax(4 * thickness, 0.02);
}

// NOLINTNEXTLINE(misc-no-recursion): halving ends at the least size
static void add_segment(BoundaryBuilder *builder, BoundarySegment segment)
{
    if (is_resolved(builder, segment)) {
        *APPEND(builder->pool, builder->boundary.segments, builder->boundary.count) = segment;
        return;
    }
    double x = (segment.x[0] + segment.x[1]) / 2,
           t = (segment.temperature[0] + segment.temperature[1]) / 2;
    add_segment(builder, (BoundarySegment){{segment.x[0], x}, {segment.temperature[0], t}});
    add_segment(builder, (BoundarySegment){{x, segment.x[1]}, {t, segment.temperature[1]}});
}

/* Adds the isochore at x. It has no length where the hottest isotherm meets the dome. */
static void add_isochore(BoundaryBuilder *builder, double x, bool upwards)
{
    Range t = builder->spec->requested.temperature;
    t.low = fmax(t.low, dome_min_temperature(&builder->spec->substance->dome, x));
    if (t.high > (1 + 1e-7) * t.low)
        add_segment(builder, (BoundarySegment){
                                 {x, x}, {upwards ? t.low : t.high, upwards ? t.high : t.low}});
}

static void add_loop(BoundaryBuilder *builder, Range interval)
{
    Range t = builder->spec->requested.temperature;
    DomePoint corners[MAX_CROSSINGS];
    int count = dome_cross(&builder->spec->substance->dome, DOME_TEMPERATURE, t.low, corners);
    double from = interval.low;
    for (int k = 0; k <= count; k++) {
        double to = k < count ? corners[k].at[DOME_LOG_DENSITY] : interval.high;
        if (k < count && (to < from + 1e-5 || to > interval.high - 1e-5))
            continue;
        add_segment(builder, (BoundarySegment){{from, to}, {t.low, t.low}});
        from = to;
    }
    add_isochore(builder, interval.high, true);
    add_segment(builder, (BoundarySegment){{interval.high, interval.low}, {t.high, t.high}});
    add_isochore(builder, interval.low, false);
    builder->boundary.loop_ends[builder->boundary.loop_count++] = builder->boundary.count;
}

TableBoundary table_boundary_new(Pool *pool, const TableSpec *spec, const SizeField *size_field)
{
    BoundaryBuilder builder = {.pool = pool, .spec = spec, .size_field = size_field};
    Range intervals[2];
    int count = find_intervals(spec, intervals);
    for (int k = 0; k < count; k++)
        add_loop(&builder, intervals[k]);
    return builder.boundary;
}

double table_boundary_area(const TableSpec *spec, const TableBoundary *boundary)
{
    double area = 0;
    for (const BoundarySegment *segment = boundary->segments;
         segment < boundary->segments + boundary->count; segment++)
        area += (segment->x[0] - segment->x[1]) *
                (segment_state(spec, *segment, 0).energy.value +
                 segment_state(spec, *segment, 1).energy.value) /
                2;
    return area / spec->energy_scale;
}
