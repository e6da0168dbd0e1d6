/* Adaptive refinement: meshing, fitting and estimating errors until a table meets its tolerance. */
#include "build.h"

#include "boundary.h"
#include "error_estimate.h"
#include "fit.h"
#include "mesher.h"

#include "base/report.h"
#include "thermo/transport.h"

/* After PATIENT_PASSES, a table is accepted if it defers to its equation on less than
 * SMALL_DEFERRED_FRACTION of its area. */
enum { PATIENT_PASSES = 8, MAX_PASSES = 20 };

/* The errors that are accepted and that refinement aims at, as fractions of the tolerance.
 * Between its test points a triangle's error may be a little larger than the estimate. */
static const double ACCEPTED_ERROR = 0.8, TARGET_ERROR = 0.35;

/* The equations of CO2 and water are singular at the critical point and not smooth along its
 * isochore. No mesh resolves that, so small triangles that miss the tolerance defer to the
 * equation. */
static const double MIN_RELATIVE_SIZE =
    5e-3; /* the least size, over the square root of the table's area */
static const double SMALL_DEFERRED_FRACTION = 0.005, MAX_DEFERRED_FRACTION = 0.1;

static const double MAX_SIZE = 1;
static const double GRADING = 0.6;            /* the largest gradient of the size field */
static const double EQUILATERAL_AREA = 0.433; /* for edges of length 1 */

static double triangle_size(const TableSpec *spec, const Lookup *table, int t)
{
    return triangle_perimeter(spec, table, t) / 3;
}

/* Whether every triangle is accurate enough, or too small to refine. */
static bool is_converged(const TableSpec *spec, const Lookup *table)
{
    for (int t = 0; t < table->triangle_count; t++)
        if (table->errors[t] > ACCEPTED_ERROR * table->tolerance &&
            triangle_size(spec, table, t) > 1.5 * spec->least_size)
            return false;
    return true;
}

/* The fraction of the area in which the table defers to its equation. */
static double deferred_fraction(const Lookup *table)
{
    double areas[2] = {0};
    for (int t = 0; t < table->triangle_count; t++)
        areas[lookup_uses_equation(table, t)] += lookup_area(table, t);
    return areas[true] / (areas[false] + areas[true]);
}

/* Lowers sizes until they grow by no more than GRADING per unit length along any edge. */
static void grade(const TableSpec *spec, const Lookup *table, double sizes[])
{
    for (bool changed = true; changed;) {
        changed = false;
        for (int k = 0; k < 3 * table->triangle_count; k++) {
            double *a = &sizes[table->triangles[k / 3][k % 3]],
                   *b = &sizes[table->triangles[k / 3][(k + 1) % 3]];
            double most = fmin(*a, *b) + GRADING * triangle_edge_length(spec, table, k / 3, k % 3);
            changed |= fmax(*a, *b) > 1.01 * most;
            *a = fmin(*a, most);
            *b = fmin(*b, most);
        }
    }
}

/* Makes the size field of the next pass, from error ~ size^order. Sizes never grow, so the
 * passes cannot cycle. Returns the number of triangles to expect. */
static double update_size_field(Pool *pool, const TableSpec *spec, const Lookup *table,
                                SizeField *size_field)
{
    double order = table->interpolation == INTERPOLATION_LINEAR ? 2 : 5;
    double *sizes = NEW(pool, double, table->node_count);
    for (int n = 0; n < table->node_count; n++)
        sizes[n] = size_field_at(size_field, table->planes[PAIR_DENSITY_ENERGY][n]);
    for (int t = 0; t < table->triangle_count; t++) {
        double factor = pow(TARGET_ERROR * table->tolerance / table->errors[t], 1 / order);
        double size =
            fmax(spec->least_size, triangle_size(spec, table, t) * fmax(0.3, fmin(factor, 3)));
        for (int k = 0; k < 3; k++)
            sizes[table->triangles[t][k]] = fmin(sizes[table->triangles[t][k]], size);
    }
    grade(spec, table, sizes);
    double expected = 0;
    for (int k = 0; k < 3 * table->triangle_count; k++)
        expected +=
            pow(triangle_size(spec, table, k / 3) / sizes[table->triangles[k / 3][k % 3]], 2) / 3;
    *size_field = (SizeField){.table = table, .sizes = sizes, .largest = size_field->largest};
    return expected;
}

static Status fail_tolerance(const Lookup *table, Error *error)
{
    return FAIL_AS(STATUS_UNCONVERGED, error,
                   "the tolerance is out of reach: %d triangles miss it on %.3g%% of the area, and "
                   "a table may have %d; raise --tolerance, or narrow the ranges",
                   table->triangle_count, 100 * deferred_fraction(table), MAX_TRIANGLES);
}

/* A quarter of the ideal gas's de/d(ln T), at the geometric mean of the range of temperatures. */
static double choose_energy_scale(const TableSpec *spec)
{
    double temperature = sqrt(spec->requested.temperature.low * spec->requested.temperature.high);
    return equation_evaluate(&spec->substance->equation, 1e-9, temperature).energy.y / 4;
}

static Status refine(Pool *pool, const TableSpec *spec, SizeField size_field, Lookup **result,
                     Error *error)
{
    Pool *pools[2] = {pool_new(pool), pool_new(pool)}; /* a pass needs the one before */
    for (int pass = 1;; pass++) {
        Pool *own = pools[pass % 2];
        pool_clear(own);
        Lookup *table = *result = pool_copy(own, &spec->requested, 1, sizeof spec->requested);
        table->transport = transport_describe(own, &spec->substance->equation);
        TableBoundary boundary = table_boundary_new(own, spec, &size_field);
        TRY(mesher_triangulate(own, spec, &boundary, &size_field, table, error));
        fit_polynomials(own, spec, table);
        estimate_errors(own, spec, &boundary, table);
        double deferred = deferred_fraction(table);
        report_progress("pass %d: %d triangles, %.3g%% of the area above the tolerance", pass,
                        table->triangle_count, 100 * deferred);
        bool is_done = is_converged(spec, table) ||
                       (pass >= PATIENT_PASSES && deferred < SMALL_DEFERRED_FRACTION) ||
                       pass == MAX_PASSES;
        if (!is_done)
            is_done = update_size_field(own, spec, table, &size_field) > 0.8 * MAX_TRIANGLES;
        if (is_done)
            return deferred <= MAX_DEFERRED_FRACTION && table->triangle_count <= MAX_TRIANGLES
                       ? STATUS_OK
                       : fail_tolerance(table, error);
    }
}

Status build_table(Pool *pool, TableSpec spec, Lookup **result, Error *error)
{
    TRY(table_boundary_check_ranges(&spec, error));
    spec.energy_scale = choose_energy_scale(&spec);
    SizeField size_field = {.largest = MAX_SIZE};
    TableBoundary boundary = table_boundary_new(pool, &spec, &size_field);
    double area = table_boundary_area(&spec, &boundary);
    size_field.largest =
        fmin(MAX_SIZE, sqrt(area / (EQUILATERAL_AREA * fmax(8, spec.least_triangles))));
    spec.least_size = fmax(MIN_TRIANGLE_SIZE, MIN_RELATIVE_SIZE * sqrt(fmin(area, 2)));
    TRY(refine(pool, &spec, size_field, result, error));
    Lookup *table = *result;
    if (deferred_fraction(table) > 0)
        table->report = pool_format(
            pool,
            "%s\non %.2g%% of the area no polynomial is that good, and the equation itself answers",
            table->report, 100 * deferred_fraction(table));
    report_note("%d triangles; %s", table->triangle_count, table->report);
    return STATUS_OK;
}
