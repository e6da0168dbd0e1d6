/* The polynomials of each triangle.
 *
 * The smooth entropy is Zenisek's C2 element (Numer. Math. 15, 1970) of degree 9. It
 * interpolates all derivatives up to the fourth at the corners; on each edge, the normal
 * derivative at the middle and the second normal derivative at the thirds; and the value at the
 * centroid. The data on an edge fix the polynomial and two of its derivatives there, so
 * neighbours join without a jump in the speed of sound. Every other property is interpolated on
 * a lattice, and is continuous. */
#include "fit.h"

#include "thermo/flash.h"
#include "thermo/transport.h"

#include <lapacke.h>
#include <string.h>

enum { CORNER_DEGREE = 4, MAX_CONDITIONS = (ENTROPY_DEGREE + 1) * (ENTROPY_DEGREE + 2) / 2 };

/* d[i][j] is the derivative of order i in x = ln(density) and of order j in y = energy. */
typedef struct {
    double d[CORNER_DEGREE + 1][CORNER_DEGREE + 1];
} Derivatives;

/* The equation's state at (x, energy), by Newton's method from a nearby temperature. */
static Properties exact_near(const TableSpec *spec, double x, double energy, double temperature)
{
    ThermalState thermal;
    if (!flash_near(&spec->substance->equation, exp(x), energy, temperature, &thermal))
        thermal = equation_evaluate(&spec->substance->equation, NAN, NAN);
    Properties state = thermal_properties(&thermal);
    /* The error that Newton's method leaves in the energy would show in high derivatives. */
    state.entropy += (energy - state.energy) / thermal.temperature;
    state.energy = energy;
    return state;
}

Properties fit_exact_state(const TableSpec *spec, const Lookup *table, int triangle,
                           const double point[2])
{
    double weights[3], temperature = 0;
    lookup_barycentric(table, triangle, point[0], point[1], weights);
    for (int k = 0; k < 3; k++)
        temperature += weights[k] * table->nodes[NODE_TEMPERATURE][table->triangles[triangle][k]];
    return exact_near(spec, point[0], point[1], temperature);
}

/* The entropy's derivatives up to the third, from Gibbs's relation: ds/dy = 1 / T, and ds/dx =
 * -p / (density T). */
static Derivatives entropy_derivatives(Properties state)
{
    Expansion y = expansion_inverse(state.temperature);
    Expansion x = expansion_times(
        expansion_times(expansion_exponential(-1 / state.density, -1, 0), state.pressure), y);
    return (Derivatives){
        {{state.entropy, y.value, y.y, y.yy}, {x.value, x.y, x.yy}, {x.x, x.xy}, {x.xx}}};
}

/* The entropy's derivatives up to the fourth, at a node. The fourth derivatives are central
 * differences of the third. Any values would keep the table smooth, and these are finite even
 * where the equation has no fourth derivative, as CO2's on the critical isochore. */
static Derivatives corner_derivatives(const TableSpec *spec, const Lookup *table, int node,
                                      double step)
{
    const double *at = table->planes[PAIR_DENSITY_ENERGY][node];
    double temperature = table->nodes[NODE_TEMPERATURE][node];
    double energy_step = step * spec->energy_scale;
    Derivatives own = entropy_derivatives(exact_near(spec, at[0], at[1], temperature));
    for (int side = -1; side <= 1; side += 2) {
        Derivatives beside =
            entropy_derivatives(exact_near(spec, at[0] + side * step, at[1], temperature));
        Derivatives above =
            entropy_derivatives(exact_near(spec, at[0], at[1] + side * energy_step, temperature));
        for (int i = 1; i <= CORNER_DEGREE; i++)
            own.d[i][CORNER_DEGREE - i] += side * beside.d[i - 1][CORNER_DEGREE - i] / (2 * step);
        own.d[0][CORNER_DEGREE] += side * above.d[0][CORNER_DEGREE - 1] / (2 * energy_step);
    }
    return own;
}

/* The linear system of a polynomial's interpolation conditions, in coordinates that span about 1
 * over its triangle. */
typedef struct {
    int degree, count;
    double centroid[2], spans[2];
    double rows[MAX_CONDITIONS][MAX_CONDITIONS], values[MAX_CONDITIONS];
} Conditions;

static void conditions_start(Conditions *c, const TableSpec *spec, const Lookup *table,
                             int triangle, int degree)
{
    double size = triangle_perimeter(spec, table, triangle);
    *c = (Conditions){.degree = degree, .spans = {size / 6, size / 6 * spec->energy_scale}};
    lookup_centroid(table, triangle, c->centroid);
}

/* Adds a term to the condition that is being built: `weight` times a derivative of the
 * polynomial on the left, and the same derivative of the function on the right. */
static void add_derivative(Conditions *c, const double point[2], int by_x, int by_y, double weight,
                           const Derivatives *function)
{
    double factors[2][ENTROPY_DEGREE + 1] = {{0}};
    double *row = c->rows[c->count];
    for (int d = 0; d < 2; d++) {
        int times = d ? by_y : by_x;
        factors[d][times] = tgamma(times + 1);
        for (int k = times + 1; k <= c->degree; k++)
            factors[d][k] =
                factors[d][k - 1] * k / (k - times) * (point[d] - c->centroid[d]) / c->spans[d];
    }
    for (int i = 0; i <= c->degree; i++)
        for (int j = 0; i + j <= c->degree; j++)
            *row++ += weight * factors[0][i] * factors[1][j];
    c->values[c->count] +=
        weight * function->d[by_x][by_y] * pow(c->spans[0], by_x) * pow(c->spans[1], by_y);
}

static void add_condition(Conditions *c, const double point[2], int by_x, int by_y,
                          const Derivatives *function)
{
    add_derivative(c, point, by_x, by_y, 1, function);
    c->count++;
}

/* Solves by LU factors with one step of iterative refinement, which keeps the round-off of the
 * large constant term out of the derivatives. A singular system gives zeros, which the error
 * estimate then rejects. */
static void conditions_solve(const Conditions *c, double coefficients[])
{
    double factors[MAX_CONDITIONS][MAX_CONDITIONS];
    double solution[MAX_CONDITIONS] = {0}, residual[MAX_CONDITIONS];
    int pivots[MAX_CONDITIONS], n = c->count;
    memcpy(factors, c->rows, (size_t)n * sizeof *factors);
    bool is_regular =
        LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, *factors, MAX_CONDITIONS, pivots) == 0;
    int rounds = is_regular ? 2 : 0;
    for (int round = 0; round < rounds; round++) {
        for (int k = 0; k < n; k++) {
            residual[k] = c->values[k];
            for (int m = 0; m < n; m++)
                residual[k] -= c->rows[k][m] * solution[m];
        }
        LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'T', n, 1, *factors, MAX_CONDITIONS, pivots, residual,
                            n);
        for (int k = 0; k < n; k++)
            solution[k] += residual[k];
    }
    for (int i = 0, k = 0; i <= c->degree; i++)
        for (int j = 0; i + j <= c->degree; j++, k++)
            coefficients[k] = isfinite(solution[k])
                                  ? solution[k] / (pow(c->spans[0], i) * pow(c->spans[1], j))
                                  : 0;
}

/* Adds the conditions on the normal derivatives along the edge from a to b. */
static void add_edge_conditions(Conditions *c, const TableSpec *spec, const Lookup *table,
                                int triangle, const double a[2], const double b[2])
{
    static const struct {
        double fraction;
        int order;
    } stations[] = {{1.0 / 2, 1}, {1.0 / 3, 2}, {2.0 / 3, 2}};
    double normal[2] = {(a[1] - b[1]) / c->spans[1], (b[0] - a[0]) / c->spans[0]};
    for (int k = 0; k < LENGTH(stations); k++, c->count++) {
        double fraction = stations[k].fraction,
               point[2] = {a[0] + fraction * (b[0] - a[0]), a[1] + fraction * (b[1] - a[1])};
        Derivatives s = entropy_derivatives(fit_exact_state(spec, table, triangle, point));
        for (int i = 0, order = stations[k].order; i <= order; i++)
            add_derivative(c, point, i, order - i,
                           (i == 1 ? order : 1) * pow(normal[0], i) * pow(normal[1], order - i),
                           &s);
    }
}

static void fit_entropy(const TableSpec *spec, Lookup *table, int triangle,
                        const Derivatives corners[])
{
    double(*nodes)[2] = table->planes[PAIR_DENSITY_ENERGY];
    const int *n = table->triangles[triangle];
    Conditions c;
    conditions_start(&c, spec, table, triangle, ENTROPY_DEGREE);
    for (int k = 0; k < 3; k++) {
        for (int i = 0; i <= CORNER_DEGREE; i++)
            for (int j = 0; i + j <= CORNER_DEGREE; j++)
                add_condition(&c, nodes[n[k]], i, j, &corners[n[k]]);
        add_edge_conditions(&c, spec, table, triangle, nodes[n[k]], nodes[n[(k + 1) % 3]]);
    }
    Derivatives middle = entropy_derivatives(fit_exact_state(spec, table, triangle, c.centroid));
    add_condition(&c, c.centroid, 0, 0, &middle);
    conditions_solve(&c, table->coefficients[LOOKUP_ENTROPY] + (size_t)triangle * MAX_CONDITIONS);
}

static void sheet_values(const Substance *substance, Properties state, double values[LOOKUP_FIELDS])
{
    Transport transport =
        transport_evaluate(&substance->equation, &substance->critical_constants, &state);
    values[LOOKUP_ENTROPY] = state.entropy;
    values[LOOKUP_VISCOSITY] = transport.viscosity.value;
    values[LOOKUP_CONDUCTIVITY] = transport.conductivity.value;
    values[LOOKUP_TEMPERATURE] = state.temperature.value;
    values[LOOKUP_FLOW_WORK] = state.pressure.value / state.density;
    values[LOOKUP_DP_DRHO] = state.pressure.x / state.density;
    values[LOOKUP_GRUENEISEN] = state.pressure.y / state.density;
    values[LOOKUP_HEAT_CAPACITY] = 1 / state.temperature.y;
}

/* Fits every property whose polynomial has the viscosity's degree, by interpolation on a
 * lattice. */
static void fit_lattice(const TableSpec *spec, Lookup *table, int triangle)
{
    int degree = lookup_field_degree(table->interpolation, LOOKUP_VISCOSITY), count = 0;
    double points[MAX_CONDITIONS][2], values[MAX_CONDITIONS][LOOKUP_FIELDS];
    for (int i = 0; i <= degree; i++)
        for (int j = 0; i + j <= degree; j++, count++) {
            triangle_point(table, triangle, (double)i / degree, (double)j / degree, points[count]);
            sheet_values(spec->substance, fit_exact_state(spec, table, triangle, points[count]),
                         values[count]);
        }
    for (LookupField field = 0; field < LOOKUP_FIELDS; field++) {
        if (lookup_field_degree(table->interpolation, field) != degree)
            continue;
        Conditions c;
        conditions_start(&c, spec, table, triangle, degree);
        for (int k = 0; k < count; k++)
            add_condition(&c, points[k], 0, 0, &(Derivatives){{{values[k][field]}}});
        conditions_solve(&c, table->coefficients[field] + (size_t)triangle * count);
    }
}

void fit_polynomials(Pool *pool, const TableSpec *spec, Lookup *table)
{
    SCRATCH_POOL(scratch);
    bool is_smooth = table->interpolation == INTERPOLATION_SMOOTH;
    for (LookupField field = 0; field < LOOKUP_FIELDS; field++)
        table->coefficients[field] =
            NEW(pool, double,
                (table->triangle_count *
                 polynomial_size(lookup_field_degree(table->interpolation, field))));
    double *sizes = NEW(scratch, double, table->node_count);
    for (int k = 0; k < 3 * table->triangle_count; k++)
        sizes[table->triangles[k / 3][k % 3]] = triangle_edge_length(spec, table, k / 3, k % 3);
    Derivatives *corners = NEW(scratch, Derivatives, table->node_count);
#pragma omp parallel for
    for (int n = 0; n < table->node_count; n++)
        if (is_smooth)
            corners[n] = corner_derivatives(spec, table, n, 2e-3 * sizes[n]);
#pragma omp parallel for schedule(dynamic, 16)
    for (int t = 0; t < table->triangle_count; t++) {
        if (is_smooth)
            fit_entropy(spec, table, t, corners);
        fit_lattice(spec, table, t);
    }
}
