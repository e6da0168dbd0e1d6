/* Comparing a table with its equation of state, at points that the table was not fitted to. */
#include "error_estimate.h"

#include "fit.h"
#include "properties.h"

#include "thermo/transport.h"

#include <gsl/gsl_rng.h>

/* Test points inside each triangle, and along each segment of the boundary. */
enum { RANDOM_POINTS = 24, SEGMENT_POINTS = 15 };

/* An error that is not a number counts as this. */
static const double HUGE_ERROR = 1e9;

/* The fractions of an edge near which the errors peak. The fit interpolates at none of them. */
static const double EDGE_FRACTIONS[] = {0.08, 0.22, 0.41, 0.51, 0.59, 0.78, 0.92};

typedef struct {
    int count;
    double largest[PROPERTY_COUNT], squares[PROPERTY_COUNT];
} ErrorSums;

/* Adds the errors at one point to `errors`, unless the point is two-phase or solid. */
static void compare(const TableSpec *spec, const Lookup *table, int triangle, const double point[2],
                    ErrorSums *errors)
{
    const Substance *substance = spec->substance;
    double gas_constant = substance->equation.gas_constant;
    double exact[PROPERTY_COUNT], tabulated[PROPERTY_COUNT], scales[PROPERTY_COUNT];
    Properties state = fit_exact_state(spec, table, triangle, point);
    if (dome_contains(&substance->dome, point[0], (1 + 1e-7) * state.temperature.value) ||
        substance_is_solid(substance, state.density,
                           (1 + table->tolerance) * state.temperature.value, state.pressure.value))
        return;
    properties_list(
        &state, transport_evaluate(&substance->equation, &substance->critical_constants, &state),
        gas_constant, exact);
    properties_scales(exact, gas_constant, scales);
    lookup_evaluate(table, triangle, point[0], &state);
    properties_list(&state, lookup_transport(table, triangle, point[0], &state), gas_constant,
                    tabulated);
    /* cp has a pole at the critical point, so the relative error of 1 / cp is measured. */
    tabulated[PROPERTY_CP] = exact[PROPERTY_CP] * (2 - exact[PROPERTY_CP] / tabulated[PROPERTY_CP]);
    for (Property k = 0; k < PROPERTY_COUNT; k++) {
        double error = fmin(HUGE_ERROR, fabs(tabulated[k] - exact[k]) / scales[k]);
        errors->largest[k] = fmax(errors->largest[k], error);
        errors->squares[k] += error * error;
    }
    errors->count++;
}

static void test_triangle(const TableSpec *spec, const Lookup *table, int triangle, gsl_rng *random,
                          ErrorSums *errors)
{
    double point[2];
    gsl_rng_set(random, 1 + (unsigned long)triangle);
    for (int k = 0; k < RANDOM_POINTS; k++) {
        double a = gsl_rng_uniform(random), b = gsl_rng_uniform(random);
        triangle_point(table, triangle, a + b > 1 ? 1 - a : a, a + b > 1 ? 1 - b : b, point);
        compare(spec, table, triangle, point, errors);
    }
    for (int k = 0; k < 3 * LENGTH(EDGE_FRACTIONS); k++) {
        double fraction = EDGE_FRACTIONS[k / 3], weights[3] = {fraction, 1 - fraction, 0};
        triangle_point(table, triangle, weights[k % 3], weights[(k + 1) % 3], point);
        compare(spec, table, triangle, point, errors);
    }
}

/* A triangle also serves the gap between its edge and the curved boundary. This measures the
 * errors on the boundary, and widens the triangle's margin to reach it. */
static void test_segment(const TableSpec *spec, Lookup *table, BoundarySegment segment,
                         ErrorSums errors[])
{
    for (int k = 0; k < SEGMENT_POINTS; k++) {
        ThermalState state = segment_state(spec, segment, (k + 0.5) / SEGMENT_POINTS);
        double point[2] = {log(state.density), state.energy.value}, weights[3];
        int triangle = trapezoidal_map_find(&table->maps[PAIR_DENSITY_ENERGY], point[0], point[1]);
        if (triangle < 0)
            continue;
        compare(spec, table, triangle, point, &errors[triangle]);
        lookup_barycentric(table, triangle, point[0], point[1], weights);
        table->margins[triangle] =
            fmax(table->margins[triangle], -1.1 * fmin(weights[0], fmin(weights[1], weights[2])));
    }
}

/* The table's own error may put a state of the boundary outside the table. Returns the further
 * margin that this needs, in barycentric coordinates. */
static double error_margin(const TableSpec *spec, const Lookup *table, int triangle,
                           const ErrorSums *errors)
{
    double centroid[2], weights[3];
    double margin = 0;
    double error = 1e-9 + 2 * fmin(table->tolerance,
                                   fmax(errors->largest[PROPERTY_T], errors->largest[PROPERTY_P]));
    lookup_centroid(table, triangle, centroid);
    for (int d = 0; d < 2; d++) {
        lookup_barycentric(table, triangle, centroid[0] + !d * error,
                           centroid[1] + d * 4 * error * spec->energy_scale, weights);
        margin += fmax(fabs(3 * weights[0] - 1),
                       fmax(fabs(3 * weights[1] - 1), fabs(3 * weights[2] - 1))) /
                  3;
    }
    return margin;
}

static const char *write_report(Pool *pool, const ErrorSums *all)
{
    const char *report = pool_format(
        pool, "largest and RMS relative errors at %d points that it was not fitted to", all->count);
    for (Property k = 0; k < PROPERTY_COUNT; k++)
        if (all->largest[k] > 0)
            report = pool_format(pool, "%s\n%-9s %.2e  %.2e", report, property_columns[k].name,
                                 all->largest[k], sqrt(all->squares[k] / all->count));
    return report;
}

void estimate_errors(Pool *pool, const TableSpec *spec, const TableBoundary *boundary,
                     Lookup *table)
{
    SCRATCH_POOL(scratch);
    ErrorSums *errors = NEW(scratch, ErrorSums, table->triangle_count);
    ErrorSums all = {0};
    table->errors = NEW(pool, double, table->triangle_count);
    table->margins = NEW(pool, double, table->triangle_count);
#pragma omp parallel
    {
        gsl_rng *random = gsl_rng_alloc(gsl_rng_taus2);
#pragma omp for schedule(dynamic, 16)
        for (int t = 0; t < table->triangle_count; t++)
            test_triangle(spec, table, t, random, &errors[t]);
        gsl_rng_free(random);
    }
    for (int k = 0; k < boundary->count; k++)
        test_segment(spec, table, boundary->segments[k], errors);
    for (int t = 0; t < table->triangle_count; t++) {
        table->margins[t] += error_margin(spec, table, t, &errors[t]);
        for (Property k = 0; k < PROPERTY_COUNT; k++)
            table->errors[t] = fmax(table->errors[t], errors[t].largest[k]);
        if (lookup_uses_equation(table, t))
            continue;
        all.count += errors[t].count;
        for (Property k = 0; k < PROPERTY_COUNT; k++) {
            all.largest[k] = fmax(all.largest[k], errors[t].largest[k]);
            all.squares[k] += errors[t].squares[k];
        }
    }
    table->report = write_report(pool, &all);
}
