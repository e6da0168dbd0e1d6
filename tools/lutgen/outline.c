/* The boundary of a table: isotherms, isochores and the saturation line. */
#include "build.h"

/* How far an arc may stand off its chord, over the chord's length or the region's thickness. */
static const double BULGE = 0.02, BULGE_IN_NARROWS = 0.1;

Thermal arc_state(const Plan *plan, Arc arc, double share)
{
    double x = arc.x[0] + share * (arc.x[1] - arc.x[0]);
    double temperature = arc.temperature[0] + share * (arc.temperature[1] - arc.temperature[0]);
    return equation_evaluate(&plan->substance->equation, exp(x),
                             fmax(temperature, dome_floor(&plan->substance->dome, x)));
}

/* The stretches of ln(density) over which the hottest isotherm is outside the dome. */
static int find_spans(const Plan *plan, Range spans[2])
{
    DomePoint edges[MAX_CROSSINGS];
    int crossings = dome_cross(&plan->substance->dome, DOME_TEMPERATURE,
                               plan->goal.temperature.high, edges),
        count = 0;
    double low = log(plan->goal.density.low), high = log(plan->goal.density.high);
    Range parts[] = {
        {low, crossings ? fmin(high, edges[0].at[DOME_LOG_DENSITY]) : high},
        {crossings ? fmax(low, edges[crossings - 1].at[DOME_LOG_DENSITY]) : high, high}};
    for (int k = 0; k < LENGTH(parts); k++)
        if (parts[k].high - parts[k].low > 1e-4)
            spans[count++] = parts[k];
    return count;
}

Status outline_check(const Plan *plan, Error *error)
{
    const Substance *substance = plan->substance;
    Range t = plan->goal.temperature, d = plan->goal.density, spans[2];
    if (t.low < substance->dome.coldest)
        return FAIL(error, "%s has no states below %.6g K; raise the lower end of --temperature",
                    substance->equation.name, substance->dome.coldest);
    double pressure = 0;
    for (int k = 0; k < 4; k++) {
        Thermal corner;
        double density = k / 2 ? d.high : d.low, temperature = k % 2 ? t.high : t.low;
        FlashResult result = flash(&substance->equation, &substance->dome, PAIR_DENSITY_TEMPERATURE,
                                   density, temperature, &corner);
        bool is_all_solid =
            k == 1 && result == FLASH_FOUND && /* the hottest and thinnest */
            substance_is_solid(substance, density, temperature, corner.pressure.value);
        if (result == FLASH_OUT_OF_RANGE || is_all_solid) {
            substance_refuse(substance, PAIR_DENSITY_TEMPERATURE, density, temperature, (Extent){0},
                             error);
            return FAIL_AT(error, "at a corner of the ranges");
        }
        pressure = fmax(pressure, result == FLASH_FOUND ? corner.pressure.value : 0);
    }
    if (!find_spans(plan, spans))
        return FAIL(error,
                    "these ranges lie inside the two-phase dome of %s; raise the temperature, or "
                    "lower the density",
                    substance->equation.name);
    substance_doubt(substance, t.high, pressure);
    return STATUS_OK;
}

typedef struct {
    Pool *pool;
    const Plan *plan;
    const Sizing *sizing;
    Outline outline;
} Drawing;

double sizing_at(const Sizing *sizing, const double point[2])
{
    const Lookup *table = sizing->table;
    int triangle =
        table ? trapezoids_find(&table->maps[PAIR_DENSITY_ENERGY], point[0], point[1]) : -1;
    if (triangle < 0)
        return sizing->largest;
    double weights[3], size = 0, sum = 0;
    lookup_barycentric(table, triangle, point[0], point[1], weights);
    for (int k = 0; k < 3; k++) {
        size += fmax(0, weights[k]) * sizing->sizes[table->triangles[triangle][k]];
        sum += fmax(0, weights[k]);
    }
    return size / sum;
}

static bool is_fine(const Drawing *d, Arc arc)
{
    const Plan *plan = d->plan;
    double y[5], middle = (arc.x[0] + arc.x[1]) / 2, width = fabs(arc.x[1] - arc.x[0]), rise = 0;
    for (int k = 0; k < LENGTH(y); k++)
        y[k] = arc_state(plan, arc, k / 4.0).energy.value / plan->unit;
    double length = hypot(width, y[4] - y[0]);
    if (length < LEAST_SIZE || (width > 0 && width < 1e-7))
        return true;
    for (int k = 1; k < 4 && width > 0; k++)
        rise = fmax(rise, fabs(y[k] - y[0] - (y[4] - y[0]) * k / 4));
    Arc across = {{middle, middle}, {plan->goal.temperature.low, plan->goal.temperature.high}};
    double thickness =
        (arc_state(plan, across, 1).energy.value - arc_state(plan, across, 0).energy.value) /
        plan->unit;
    return length <= 1.3 * sizing_at(d->sizing, (double[]){middle, y[2] * plan->unit}) &&
           rise * width <= BULGE * length * length && rise <= BULGE_IN_NARROWS * thickness &&
           length <= fmax(4 * thickness, 0.02);
}

// NOLINTNEXTLINE(misc-no-recursion): halving ends at the least size
static void add_arc(Drawing *d, Arc arc)
{
    if (is_fine(d, arc)) {
        *APPEND(d->pool, d->outline.arcs, d->outline.count) = arc;
        return;
    }
    double x = (arc.x[0] + arc.x[1]) / 2, t = (arc.temperature[0] + arc.temperature[1]) / 2;
    add_arc(d, (Arc){{arc.x[0], x}, {arc.temperature[0], t}});
    add_arc(d, (Arc){{x, arc.x[1]}, {t, arc.temperature[1]}});
}

/* A side has no length where the hottest isotherm meets the dome. */
static void add_side(Drawing *d, double x, bool upwards)
{
    Range t = d->plan->goal.temperature;
    t.low = fmax(t.low, dome_floor(&d->plan->substance->dome, x));
    if (t.high > (1 + 1e-7) * t.low)
        add_arc(d, (Arc){{x, x}, {upwards ? t.low : t.high, upwards ? t.high : t.low}});
}

static void add_loop(Drawing *d, Range span)
{
    Range t = d->plan->goal.temperature;
    DomePoint corners[MAX_CROSSINGS];
    int count = dome_cross(&d->plan->substance->dome, DOME_TEMPERATURE, t.low, corners);
    double from = span.low;
    for (int k = 0; k <= count; k++) {
        double to = k < count ? corners[k].at[DOME_LOG_DENSITY] : span.high;
        if (k < count && (to < from + 1e-5 || to > span.high - 1e-5))
            continue;
        add_arc(d, (Arc){{from, to}, {t.low, t.low}});
        from = to;
    }
    add_side(d, span.high, true);
    add_arc(d, (Arc){{span.high, span.low}, {t.high, t.high}});
    add_side(d, span.low, false);
    d->outline.loop_ends[d->outline.loop_count++] = d->outline.count;
}

Outline outline_new(Pool *pool, const Plan *plan, const Sizing *sizing)
{
    Drawing drawing = {pool, plan, sizing, {0}};
    Range spans[2];
    for (int k = 0, count = find_spans(plan, spans); k < count; k++)
        add_loop(&drawing, spans[k]);
    return drawing.outline;
}

double outline_area(const Plan *plan, const Outline *outline)
{
    double area = 0;
    for (const Arc *arc = outline->arcs; arc < outline->arcs + outline->count; arc++)
        area += (arc->x[0] - arc->x[1]) *
                (arc_state(plan, *arc, 0).energy.value + arc_state(plan, *arc, 1).energy.value) / 2;
    return area / plan->unit;
}
