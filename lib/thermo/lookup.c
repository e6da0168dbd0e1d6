/* Finding and interpolating states in a table. */
#include "thermo/lookup.h"

#include "base/machine.h"

#include <string.h>

/* The affine map from a point to its barycentric coordinates in one triangle. */
typedef struct BarycentricMap {
    double centroid[2];
    double gradients[2][2]; /* of the first two barycentric coordinates */
} BarycentricMap;

int lookup_field_degree(Interpolation interpolation, LookupField field)
{
    if (interpolation == INTERPOLATION_LINEAR)
        return 1;
    if (field == LOOKUP_ENTROPY)
        return ENTROPY_DEGREE;
    return field <= LOOKUP_CONDUCTIVITY ? TRANSPORT_DEGREE : 0;
}

/* Densities and pressures span decades, and are mapped by their logarithms. */
static void pair_coordinates(PropertyPair pair, double first, double second, double point[2])
{
    point[0] = pair == PAIR_ENTHALPY_ENTROPY ? first : log(first);
    point[1] = pair == PAIR_DENSITY_PRESSURE ? log(second) : second;
}

static void node_coordinates(const Lookup *table, PropertyPair pair, int node, double point[2])
{
    static const NodeColumn columns[PAIR_COUNT][2] = {
        [PAIR_DENSITY_ENERGY] = {NODE_DENSITY, NODE_ENERGY},
        [PAIR_DENSITY_PRESSURE] = {NODE_DENSITY, NODE_PRESSURE},
        [PAIR_DENSITY_TEMPERATURE] = {NODE_DENSITY, NODE_TEMPERATURE},
        [PAIR_PRESSURE_TEMPERATURE] = {NODE_PRESSURE, NODE_TEMPERATURE},
        [PAIR_PRESSURE_ENTROPY] = {NODE_PRESSURE, NODE_ENTROPY},
        [PAIR_ENTHALPY_ENTROPY] = {NODE_ENERGY, NODE_ENTROPY}};
    double *const *nodes = table->nodes;
    double work =
        pair == PAIR_ENTHALPY_ENTROPY ? nodes[NODE_PRESSURE][node] / nodes[NODE_DENSITY][node] : 0;
    pair_coordinates(pair, nodes[columns[pair][0]][node] + work, nodes[columns[pair][1]][node],
                     point);
}

static BarycentricMap barycentric_map(const Lookup *table, PropertyPair pair, int triangle)
{
    const int *corners = table->triangles[triangle];
    const double *a = table->planes[pair][corners[0]], *b = table->planes[pair][corners[1]],
                 *c = table->planes[pair][corners[2]];
    double r = 1 / ((a[0] - c[0]) * (b[1] - c[1]) - (b[0] - c[0]) * (a[1] - c[1]));
    return (BarycentricMap){
        {(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3},
        {{r * (b[1] - c[1]), r * (c[0] - b[0])}, {r * (c[1] - a[1]), r * (a[0] - c[0])}}};
}

static inline void barycentric_coordinates(const BarycentricMap *map, double x, double y,
                                           double weights[3])
{
    for (int k = 0; k < 2; k++)
        weights[k] = 1.0 / 3 + map->gradients[k][0] * (x - map->centroid[0]) +
                     map->gradients[k][1] * (y - map->centroid[1]);
    weights[2] = 1 - weights[0] - weights[1];
}

void lookup_prepare(Pool *pool, Lookup *table, PropertyPair pair)
{
    table->planes[pair] = pool_allocate(pool, (size_t)table->node_count, sizeof(double[2]));
    for (int n = 0; n < table->node_count; n++)
        node_coordinates(table, pair, n, table->planes[pair][n]);
    table->maps[pair] =
        trapezoidal_map_new(pool, table->planes[pair], table->triangle_count, table->triangles);
    if (pair != PAIR_DENSITY_ENERGY)
        return;
    table->barycentric_maps = NEW(pool, BarycentricMap, table->triangle_count);
    for (int t = 0; t < table->triangle_count; t++)
        table->barycentric_maps[t] = barycentric_map(table, pair, t);
}

void lookup_centroid(const Lookup *table, int triangle, double centroid[2])
{
    memcpy(centroid, table->barycentric_maps[triangle].centroid, sizeof(double[2]));
}

void lookup_barycentric(const Lookup *table, int triangle, double x, double y, double weights[3])
{
    barycentric_coordinates(&table->barycentric_maps[triangle], x, y, weights);
}

double lookup_area(const Lookup *table, int triangle)
{
    double(*gradients)[2] = table->barycentric_maps[triangle].gradients;
    return 0.5 / fabs(gradients[0][0] * gradients[1][1] - gradients[0][1] * gradients[1][0]);
}

static inline bool triangle_contains(const BarycentricMap *map, double x, double y,
                                     double min_weight)
{
    double w[3];
    barycentric_coordinates(map, x, y, w);
    return (w[0] >= min_weight) & (w[1] >= min_weight) & (w[2] >= min_weight);
}

/* A flow's next state usually lies in the same triangle as the last, which is therefore tried
 * first. Well inside that triangle, the trapezoidal map would give the same answer. */
int lookup_locate(const Lookup *table, double x, double y)
{
    static _Thread_local int last;
    if (last < table->triangle_count &&
        triangle_contains(&table->barycentric_maps[last], x, y, 1e-9))
        return last;
    int triangle = trapezoidal_map_find(&table->maps[PAIR_DENSITY_ENERGY], x, y);
    if (triangle < 0 ||
        !triangle_contains(&table->barycentric_maps[triangle], x, y, -table->margins[triangle]))
        return -1;
    return last = triangle;
}

/* The Taylor coefficients in y of one power of x. */
typedef double Row __attribute__((vector_size((TAYLOR_DEGREE + 1) * sizeof(double))));

static inline __attribute__((always_inline)) void
polynomial_evaluate(int degree, const double coefficients[], double dx, double dy, Taylor *f)
{
    double powers[ENTROPY_DEGREE + 1] = {1, dy, dy * dy};
    Row monomials[ENTROPY_DEGREE + 1] = {{1}, {dy, 1}, {powers[2], 2 * dy, 1}},
                                   sums[TAYLOR_DEGREE + 1] = {{0}};
    Row lowest = {powers[2] * dy, powers[2], dy, 1};
#pragma GCC unroll 10
    for (int j = 3; j <= degree; j++) {
        powers[j] = powers[j / 2] * powers[j - j / 2];
        monomials[j] =
            (Row){1, j, j * (j - 1) / 2.0, j * (j - 1) * (j - 2) / 6.0} * lowest * powers[j - 3];
    }
#pragma GCC unroll 10
    for (int i = degree; i >= 0; i--) { /* Horner's rule in x */
        const double *c = coefficients + i * (2 * degree + 3 - i) / 2;
        Row row = c[0] * monomials[0];
#pragma GCC unroll 10
        for (int j = 1; i + j <= degree; j++)
            row += c[j] * monomials[j];
#pragma GCC unroll 10
        for (int k = TAYLOR_DEGREE; k >= 0; k--)
            sums[k] = k > degree - i ? sums[k] : sums[k] * dx + (k ? sums[k - 1] : row);
    }
    memcpy(f->c, sums, sizeof sums);
}

static inline Expansion linear_field(const Lookup *table, LookupField field, int triangle,
                                     double dx, double dy)
{
    const double *c = table->coefficients[field] + 3 * (size_t)triangle;
    return (Expansion){c[0] + c[1] * dy + c[2] * dx, .x = c[2], .y = c[1]};
}

/* In a linear table the derivatives are tabulated too, and differ slightly from the derivatives of
 * the tabulated values. */
static void evaluate_linear(const Lookup *table, int triangle, double dx, double dy,
                            Properties *state)
{
    Expansion f[LOOKUP_FIELDS], density = expansion_exponential(state->density, 1, 0);
    for (LookupField field = 0; field < LOOKUP_FIELDS; field++)
        f[field] = linear_field(table, field, triangle, dx, dy);
    Expansion p_x = expansion_times(density, f[LOOKUP_DP_DRHO]),
              p_y = expansion_times(density, f[LOOKUP_GRUENEISEN]);
    Expansion t_y = expansion_inverse(f[LOOKUP_HEAT_CAPACITY]);
    Expansion t_x =
        expansion_sum(1, expansion_times(f[LOOKUP_TEMPERATURE], f[LOOKUP_GRUENEISEN]), -1,
                      expansion_times(f[LOOKUP_FLOW_WORK], t_y)); /* a Maxwell relation */
    state->entropy = f[LOOKUP_ENTROPY].value;
    state->pressure = (Expansion){
        state->density * f[LOOKUP_FLOW_WORK].value, p_x.value, p_y.value, p_x.x, p_x.y, p_y.y};
    state->temperature =
        (Expansion){f[LOOKUP_TEMPERATURE].value, t_x.value, t_y.value, t_x.x, t_x.y, t_y.y};
}

/* The temperature and the pressure follow from Gibbs's relation, T ds = de - (p / density) dx. */
VECTORIZED void lookup_evaluate(const Lookup *table, int triangle, double x, Properties *state)
{
    const double *centroid = table->barycentric_maps[triangle].centroid;
    double dx = x - centroid[0], dy = state->energy - centroid[1];
    if (table->interpolation == INTERPOLATION_LINEAR) {
        evaluate_linear(table, triangle, dx, dy, state);
        return;
    }
    Taylor s;
    polynomial_evaluate(ENTROPY_DEGREE,
                        table->coefficients[LOOKUP_ENTROPY] +
                            (size_t)triangle * polynomial_size(ENTROPY_DEGREE),
                        dx, dy, &s);
    state->entropy = s.c[0][0];
    state->temperature = expansion_inverse(taylor_derivative_y(&s));
    state->pressure = expansion_times(
        expansion_times(expansion_exponential(-state->density, 1, 0), taylor_derivative_x(&s)),
        state->temperature);
}

VECTORIZED Transport lookup_transport(const Lookup *table, int triangle, double x,
                                      const Properties *state)
{
    const double *centroid = table->barycentric_maps[triangle].centroid;
    double dx = x - centroid[0], dy = state->energy - centroid[1];
    Tangent both[2];
    for (int k = 0; k < 2; k++) {
        LookupField field = k ? LOOKUP_CONDUCTIVITY : LOOKUP_VISCOSITY;
        Expansion f;
        if (table->interpolation == INTERPOLATION_LINEAR)
            f = linear_field(table, field, triangle, dx, dy);
        else {
            Taylor full;
            polynomial_evaluate(TRANSPORT_DEGREE,
                                table->coefficients[field] +
                                    (size_t)triangle * polynomial_size(TRANSPORT_DEGREE),
                                dx, dy, &full);
            f = taylor_truncate(&full);
        }
        both[k] = (Tangent){f.value, f.x / state->density, f.y};
    }
    return (Transport){both[0], both[1]};
}

/* The pair's barycentric coordinates in its own plane are applied to the same triangle in the plane
 * of x and y: Rubino's equation 4.5. */
bool lookup_guess(const Lookup *table, PropertyPair pair, double first, double second,
                  double point[2])
{
    double coordinates[2], weights[3], sum = 0;
    pair_coordinates(pair, first, second, coordinates);
    int triangle = trapezoidal_map_find(&table->maps[pair], coordinates[0], coordinates[1]);
    if (triangle < 0)
        return false;
    BarycentricMap map = barycentric_map(table, pair, triangle);
    barycentric_coordinates(&map, coordinates[0], coordinates[1], weights);
    for (int k = 0; k < 3; k++)
        sum += weights[k] = fmax(weights[k], 0);
    point[0] = point[1] = 0;
    for (int k = 0; k < 3; k++)
        for (int d = 0; d < 2; d++)
            point[d] += weights[k] / sum *
                        table->planes[PAIR_DENSITY_ENERGY][table->triangles[triangle][k]][d];
    return isfinite(point[0] + point[1]);
}

static void pair_of(const Properties *state, PropertyPair pair, Expansion *first, Expansion *second)
{
    Expansion density = expansion_exponential(state->density, 1, 0),
              energy = {state->energy, .y = 1};
    Expansion work = expansion_times(state->pressure, expansion_inverse(density));
    double inverse_temperature = 1 / state->temperature.value;
    Expansion entropy = {state->entropy, .x = -work.value * inverse_temperature,
                         .y = inverse_temperature};
    const Expansion pairs[PAIR_COUNT][2] = {
        [PAIR_DENSITY_ENERGY] = {density, energy},
        [PAIR_DENSITY_PRESSURE] = {density, state->pressure},
        [PAIR_DENSITY_TEMPERATURE] = {density, state->temperature},
        [PAIR_PRESSURE_TEMPERATURE] = {state->pressure, state->temperature},
        [PAIR_PRESSURE_ENTROPY] = {state->pressure, entropy},
        [PAIR_ENTHALPY_ENTROPY] = {expansion_sum(1, energy, 1, work), entropy}};
    *first = pairs[pair][0];
    *second = pairs[pair][1];
}

bool lookup_invert(const Lookup *table, PropertyPair pair, double first, double second,
                   double point[2])
{
    double tolerance = table->interpolation == INTERPOLATION_LINEAR ? 1e-12 : 1e-9;
    for (int k = 0; k < 60; k++) {
        int triangle = trapezoidal_map_find(&table->maps[PAIR_DENSITY_ENERGY], point[0], point[1]);
        if (triangle < 0)
            return false;
        Properties state = {exp(point[0]), .energy = point[1]};
        Expansion a, b;
        lookup_evaluate(table, triangle, point[0], &state);
        pair_of(&state, pair, &a, &b);
        double determinant = a.x * b.y - a.y * b.x;
        double dx = (b.y * (first - a.value) - a.y * (second - b.value)) / determinant,
               dy = (a.x * (second - b.value) - b.x * (first - a.value)) / determinant;
        double size = fabs(dx) + fabs(dy * state.temperature.y / state.temperature.value);
        if (!isfinite(size))
            return false;
        point[0] += dx * fmin(1, 0.3 / size);
        point[1] += dy * fmin(1, 0.3 / size);
        if (size < tolerance)
            return true;
    }
    return false;
}
