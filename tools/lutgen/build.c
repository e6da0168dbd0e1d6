/* Meshing, fitting and auditing a table, again and again until it meets its tolerance. */
#include "build.h"

#include "base/report.h"
#include "thermo/transport.h"

enum { PATIENT_PASSES = 8, MOST_PASSES = 20 };

/* Shares of the tolerance. Between its samples a triangle's error may be a little larger. */
static const double ACCEPTED = 0.8, AIMED_AT = 0.35;

/* The equations of CO2 and water are singular at the critical point and rough along its isochore.
 * No mesh resolves that, so small triangles that miss the tolerance are left to the equation. */
static const double FINEST = 5e-3; /* the least size, over the root of the area */
static const double LITTLE_DEFERRED = 0.005, MOST_DEFERRED = 0.1;

static const double LARGEST_SIZE = 1, GRADING = 0.6;
static const double EQUILATERAL_AREA = 0.433;

static double triangle_size(const Plan *plan, const Lookup *table, int t)
{
    return (mesher_edge(plan, table, t, 0) + mesher_edge(plan, table, t, 1) +
            mesher_edge(plan, table, t, 2)) /
           3;
}

/* Whether every triangle is good enough, or too small to refine. */
static bool is_settled(const Plan *plan, const Lookup *table)
{
    for (int t = 0; t < table->triangle_count; t++)
        if (table->errors[t] > ACCEPTED * table->tolerance &&
            triangle_size(plan, table, t) > 1.5 * plan->least_size)
            return false;
    return true;
}

/* The share of the area in which the table defers to its equation. */
static double deferred_share(const Lookup *table)
{
    double areas[2] = {0};
    for (int t = 0; t < table->triangle_count; t++)
        areas[lookup_defers(table, t)] += lookup_area(table, t);
    return areas[true] / (areas[false] + areas[true]);
}

static void grade(const Plan *plan, const Lookup *table, double sizes[])
{
    for (bool changed = true; changed;) {
        changed = false;
        for (int k = 0; k < 3 * table->triangle_count; k++) {
            double *a = &sizes[table->triangles[k / 3][k % 3]],
                   *b = &sizes[table->triangles[k / 3][(k + 1) % 3]];
            double most = fmin(*a, *b) + GRADING * mesher_edge(plan, table, k / 3, k % 3);
            changed |= fmax(*a, *b) > 1.01 * most;
            *a = fmin(*a, most);
            *b = fmin(*b, most);
        }
    }
}

/* Sizes never grow, so the passes cannot cycle. Gives the number of triangles to expect. */
static double resize(Pool *pool, const Plan *plan, const Lookup *table, Sizing *sizing)
{
    double order = table->interpolation == INTERPOLATION_LINEAR ? 2 : 5, expected = 0;
    double *sizes = NEW(pool, double, table->node_count);
    for (int n = 0; n < table->node_count; n++)
        sizes[n] = sizing_at(sizing, table->planes[PAIR_DENSITY_ENERGY][n]);
    for (int t = 0; t < table->triangle_count; t++) {
        double factor = pow(AIMED_AT * table->tolerance / table->errors[t], 1 / order);
        double size =
            fmax(plan->least_size, triangle_size(plan, table, t) * fmax(0.3, fmin(factor, 3)));
        for (int k = 0; k < 3; k++)
            sizes[table->triangles[t][k]] = fmin(sizes[table->triangles[t][k]], size);
    }
    grade(plan, table, sizes);
    for (int k = 0; k < 3 * table->triangle_count; k++)
        expected +=
            pow(triangle_size(plan, table, k / 3) / sizes[table->triangles[k / 3][k % 3]], 2) / 3;
    *sizing = (Sizing){table, sizes, sizing->largest};
    return expected;
}

static Status give_up(const Lookup *table, Error *error)
{
    return FAIL_AS(STATUS_UNCONVERGED, error,
                   "the tolerance is out of reach: %d triangles miss it on %.3g%% of the area, and "
                   "a table may "
                   "have %d; raise --tolerance, or narrow the ranges",
                   table->triangle_count, 100 * deferred_share(table), MAX_TRIANGLES);
}

static double energy_unit(const Plan *plan)
{
    double temperature = sqrt(plan->goal.temperature.low * plan->goal.temperature.high);
    return equation_evaluate(&plan->substance->equation, 1e-9, temperature).energy.y / 4;
}

static Status refine(Pool *pool, const Plan *plan, Sizing sizing, Lookup **result, Error *error)
{
    Pool *pools[2] = {pool_new(pool), pool_new(pool)}; /* a pass needs the one before */
    for (int pass = 1;; pass++) {
        Pool *own = pools[pass % 2];
        pool_clear(own);
        Lookup *table = *result = pool_copy(own, &plan->goal, 1, sizeof plan->goal);
        table->transport = transport_describe(own, &plan->substance->equation);
        Outline outline = outline_new(own, plan, &sizing);
        TRY(mesher_fill(own, plan, &outline, &sizing, table, error));
        fit_sheets(own, plan, table);
        audit_table(own, plan, &outline, table);
        double missed = deferred_share(table);
        report_progress("pass %d: %d triangles, %.3g%% of the area above the tolerance", pass,
                        table->triangle_count, 100 * missed);
        if (is_settled(plan, table) || (pass >= PATIENT_PASSES && missed < LITTLE_DEFERRED) ||
            pass == MOST_PASSES || resize(own, plan, table, &sizing) > 0.8 * MAX_TRIANGLES)
            return missed <= MOST_DEFERRED && table->triangle_count <= MAX_TRIANGLES
                       ? STATUS_OK
                       : give_up(table, error);
    }
}

Status build_table(Pool *pool, Plan plan, Lookup **result, Error *error)
{
    TRY(outline_check(&plan, error));
    plan.unit = energy_unit(&plan);
    Sizing sizing = {.largest = LARGEST_SIZE};
    Outline outline = outline_new(pool, &plan, &sizing);
    double area = outline_area(&plan, &outline);
    sizing.largest =
        fmin(LARGEST_SIZE, sqrt(area / (EQUILATERAL_AREA * fmax(8, plan.least_triangles))));
    plan.least_size = fmax(LEAST_SIZE, FINEST * sqrt(fmin(area, 2)));
    TRY(refine(pool, &plan, sizing, result, error));
    Lookup *table = *result;
    if (deferred_share(table) > 0)
        table->report = pool_format(
            pool,
            "%s\non %.2g%% of the area no polynomial is that good, and the equation itself answers",
            table->report, 100 * deferred_share(table));
    report_note("%d triangles; %s", table->triangle_count, table->report);
    return STATUS_OK;
}
