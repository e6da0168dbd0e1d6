/* A table against its equation, at points that it was not fitted to. */
#include "build.h"

#include "thermo/transport.h"

#include <gsl/gsl_rng.h>

enum { RANDOM_POINTS = 24, ARC_POINTS = 15 };
static const double HOPELESS = 1e9; /* stands for an error that is not a number */

/* Where the errors of an edge peak; none is a station of the fit. */
static const double EDGE_SHARES[] = {0.08, 0.22, 0.41, 0.51, 0.59, 0.78, 0.92};

typedef struct {
    int count;
    double largest[PROPERTY_COUNT], squares[PROPERTY_COUNT];
} Tally;

static void compare(const Plan *plan, const Lookup *table, int triangle, const double point[2],
                    Tally *tally)
{
    const Substance *substance = plan->substance;
    double gas_constant = substance->equation.gas_constant;
    double exact[PROPERTY_COUNT], tabulated[PROPERTY_COUNT], scales[PROPERTY_COUNT];
    Properties state = fit_exact(plan, table, triangle, point);
    if (dome_contains(&substance->dome, point[0], (1 + 1e-7) * state.temperature.value) ||
        substance_is_solid(substance, state.density,
                           (1 + table->tolerance) * state.temperature.value, state.pressure.value))
        return;
    properties_list(&state,
                    transport_evaluate(&substance->equation, &substance->corresponding, &state),
                    gas_constant, exact);
    properties_scales(exact, gas_constant, scales);
    lookup_evaluate(table, triangle, point[0], &state);
    properties_list(&state, lookup_transport(table, triangle, point[0], &state), gas_constant,
                    tabulated);
    /* Near its pole, cp is compared by its inverse. */
    tabulated[PROPERTY_CP] = exact[PROPERTY_CP] * (2 - exact[PROPERTY_CP] / tabulated[PROPERTY_CP]);
    for (Property k = 0; k < PROPERTY_COUNT; k++) {
        double error = fmin(HOPELESS, fabs(tabulated[k] - exact[k]) / scales[k]);
        tally->largest[k] = fmax(tally->largest[k], error);
        tally->squares[k] += error * error;
    }
    tally->count++;
}

static void audit_triangle(const Plan *plan, const Lookup *table, int triangle, gsl_rng *random,
                           Tally *tally)
{
    double point[2];
    gsl_rng_set(random, 1 + (unsigned long)triangle);
    for (int k = 0; k < RANDOM_POINTS; k++) {
        double a = gsl_rng_uniform(random), b = gsl_rng_uniform(random);
        fit_place(table, triangle, a + b > 1 ? 1 - a : a, a + b > 1 ? 1 - b : b, point);
        compare(plan, table, triangle, point, tally);
    }
    for (int k = 0; k < 3 * LENGTH(EDGE_SHARES); k++) {
        double share = EDGE_SHARES[k / 3], weights[3] = {share, 1 - share, 0};
        fit_place(table, triangle, weights[k % 3], weights[(k + 1) % 3], point);
        compare(plan, table, triangle, point, tally);
    }
}

/* A triangle also serves the sliver between its edge and the true boundary, and as much beyond as
 * the table's own error may put a state of that boundary. */
static void audit_arc(const Plan *plan, Lookup *table, Arc arc, Tally tallies[])
{
    for (int k = 0; k < ARC_POINTS; k++) {
        Thermal state = arc_state(plan, arc, (k + 0.5) / ARC_POINTS);
        double point[2] = {log(state.density), state.energy.value}, weights[3];
        int triangle = trapezoids_find(&table->maps[PAIR_DENSITY_ENERGY], point[0], point[1]);
        if (triangle < 0)
            continue;
        compare(plan, table, triangle, point, &tallies[triangle]);
        lookup_barycentric(table, triangle, point[0], point[1], weights);
        table->margins[triangle] =
            fmax(table->margins[triangle], -1.1 * fmin(weights[0], fmin(weights[1], weights[2])));
    }
}

static double slack_of(const Plan *plan, const Lookup *table, int triangle, const Tally *tally)
{
    double centroid[2], weights[3], slack = 0;
    double error = 1e-9 + 2 * fmin(table->tolerance,
                                   fmax(tally->largest[PROPERTY_T], tally->largest[PROPERTY_P]));
    lookup_centroid(table, triangle, centroid);
    for (int d = 0; d < 2; d++) {
        lookup_barycentric(table, triangle, centroid[0] + !d * error,
                           centroid[1] + d * 4 * error * plan->unit, weights);
        slack += fmax(fabs(3 * weights[0] - 1),
                      fmax(fabs(3 * weights[1] - 1), fabs(3 * weights[2] - 1))) /
                 3;
    }
    return slack;
}

static const char *write_report(Pool *pool, const Tally *all)
{
    const char *report = pool_format(
        pool, "largest and RMS relative errors at %d points that it was not fitted to", all->count);
    for (Property k = 0; k < PROPERTY_COUNT; k++)
        if (all->largest[k] > 0)
            report = pool_format(pool, "%s\n%-9s %.2e  %.2e", report, property_columns[k].name,
                                 all->largest[k], sqrt(all->squares[k] / all->count));
    return report;
}

void audit_table(Pool *pool, const Plan *plan, const Outline *outline, Lookup *table)
{
    SCRATCH_POOL(scratch);
    Tally *tallies = NEW(scratch, Tally, table->triangle_count), all = {0};
    table->errors = NEW(pool, double, table->triangle_count);
    table->margins = NEW(pool, double, table->triangle_count);
#pragma omp parallel
    {
        gsl_rng *random = gsl_rng_alloc(gsl_rng_taus2);
#pragma omp for schedule(dynamic, 16)
        for (int t = 0; t < table->triangle_count; t++)
            audit_triangle(plan, table, t, random, &tallies[t]);
        gsl_rng_free(random);
    }
    for (int k = 0; k < outline->count; k++)
        audit_arc(plan, table, outline->arcs[k], tallies);
    for (int t = 0; t < table->triangle_count; t++) {
        table->margins[t] += slack_of(plan, table, t, &tallies[t]);
        for (Property k = 0; k < PROPERTY_COUNT; k++)
            table->errors[t] = fmax(table->errors[t], tallies[t].largest[k]);
        if (lookup_defers(table, t))
            continue;
        all.count += tallies[t].count;
        for (Property k = 0; k < PROPERTY_COUNT; k++) {
            all.largest[k] = fmax(all.largest[k], tallies[t].largest[k]);
            all.squares[k] += tallies[t].squares[k];
        }
    }
    table->report = write_report(pool, &all);
}
