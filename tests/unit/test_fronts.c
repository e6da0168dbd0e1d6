/* The factors of random hybridised systems, on each vector unit, by each trace solver and in each
 * precision. */
#include "support.h"

#include "linear/factors.h"
#include "linear/simd.h"

#include <string.h>

typedef struct {
    Pattern pattern;
    int size;         /* of every element's matrix */
    double *matrices; /* complex */
    Factors *factors;
} System;

/* Squares on a torus, each with a block on its lower side and one on its left. */
static Pattern torus(Pool *pool, int side, int interior, int block)
{
    int count = side * side;
    Pattern p = {.element_count = count,
                 .block_count = 2 * count,
                 .interior_start = NEW(pool, int, count + 1),
                 .block_start = NEW(pool, int, 2 * count + 1),
                 .link_start = NEW(pool, int, count + 1),
                 .links = NEW(pool, int, 4 * count * block)};
    for (int e = 0; e <= count; e++)
        p.interior_start[e] = e * interior, p.link_start[e] = 4 * e * block;
    for (int b = 0; b <= 2 * count; b++)
        p.block_start[b] = count * interior + b * block;
    for (int e = 0; e < count; e++) {
        int blocks[] = {2 * e, 2 * e + 1, 2 * ((e + side) % count),
                        2 * (e - e % side + (e + 1) % side) + 1};
        for (int k = 0; k < 4 * block; k++)
            p.links[p.link_start[e] + k] = p.block_start[blocks[k % 4]] + k / 4;
    }
    pattern_order(pool, &p);
    return p;
}

/* The large entries lie off the diagonal, so rows must be exchanged. */
static System random_system(Pool *pool, int side, int interior, int block)
{
    int size = interior + 4 * block;
    System s = {torus(pool, side, interior, block), size,
                .matrices =
                    random_vector(pool, (size_t)2 * side * side * size * size, 0.5 / sqrt(size))};
    for (size_t k = 0; k < (size_t)side * side * size; k++) {
        int i = (int)(k % size),
            j = i < interior ? (i + 1) % interior : interior + (i - interior + 4) % (4 * block);
        s.matrices[2 * (k * size + j)] += 2;
    }
    return s;
}

static void *share_system(Pool *pool, void *system)
{
    return system;
}

static void supply(void *system, int element)
{
    const System *s = system;
    factors_add_element(
        s->factors, element,
        &(ElementMatrix){s->matrices + (size_t)2 * element * s->size * s->size, .parts = 2});
}

static const FactorOptions kinds[] = {
    {.trace_method = TRACE_MULTIFRONTAL, .precision = PRECISION_INT16},
    {.trace_method = TRACE_MULTIFRONTAL, .precision = PRECISION_SINGLE},
    {.trace_method = TRACE_MULTIFRONTAL, .precision = PRECISION_DOUBLE},
    {.trace_method = TRACE_MUMPS, .precision = PRECISION_DOUBLE},
    {.trace_method = TRACE_MUMPS, .precision = PRECISION_INT16},
};

static Status factor(Pool *pool, System *s, FactorOptions options, bool is_complex)
{
    s->factors = factors_new(pool, factor_plan_new(pool, &s->pattern, options), is_complex);
    return factors_compute(1, &s->factors, (MatrixSupplier){s, share_system, supply}, &test_error);
}

static double solution_error(const System *s, bool is_complex, bool transposed)
{
    SCRATCH_POOL(pool);
    size_t count = (size_t)pattern_size(&s->pattern);
    double *x = random_vector(pool, 2 * count, 1), *b = NEW(pool, double, 2 * count);
    const double *entry = s->matrices;
    for (int e = 0; e < s->pattern.element_count; e++)
        for (int k = 0; k < s->size * s->size; k++, entry += 2) {
            int i = pattern_unknown(&s->pattern, e, transposed ? k % s->size : k / s->size),
                j = pattern_unknown(&s->pattern, e, transposed ? k / s->size : k % s->size);
            b[i] += entry[0] * x[j] - (is_complex ? entry[1] * x[count + j] : 0);
            b[count + i] += entry[0] * x[count + j] + entry[1] * x[j];
        }
    assert_ok(factors_solve(s->factors, transposed, b, &test_error));
    return largest_difference((1 + is_complex) * count, x, b);
}

/* The sizes leave every kind of remainder in the kernels. The last two systems have fronts that
 * threads share. The last has chains of fronts that are large enough for BLAS, and is for the
 * widest unit alone. */
static void every_unit_and_precision_solves(void **unused)
{
    static const int sizes[][3] = {{1, 5, 3},   {2, 1, 1},  {5, 13, 7},
                                   {4, 40, 16}, {7, 3, 22}, {4, 2, 70}};
    /* MUMPS accepts pivots far below the best, and these matrices are full of them. */
    static const double limits[LENGTH(kinds)] = {1e-3, 3e-7, 1e-14, 1e-9, 1e-3};
    const VectorUnit *units;
    for (int count = simd_units(&units), u = 0; u < count; u++)
        for (int k = 0; k < LENGTH(sizes) - (u + 1 < count); k++) {
            SCRATCH_POOL(pool);
            System s = random_system(pool, sizes[k][0], sizes[k][1], sizes[k][2]);
            simd = &units[u];
            for (int way = 0; way < 2 * LENGTH(kinds); way++) {
                assert_ok(factor(pool, &s, kinds[way / 2], way % 2));
                assert_below(solution_error(&s, way % 2, false), limits[way / 2]);
                assert_below(solution_error(&s, way % 2, true), limits[way / 2]);
            }
        }
}

/* Each block's equations have only the other block's unknowns. */
static void mumps_finds_the_pivots_that_a_front_lacks(void **unused)
{
    SCRATCH_POOL(pool);
    System s = random_system(pool, 1, 2, 50);
    memset(s.matrices, 0, sizeof *s.matrices * 2 * s.size * s.size);
    for (int i = 0; i < s.size; i++)
        s.matrices[2 * (i * s.size + (i ^ 1))] = 1;
    assert_int_equal(
        factor(pool, &s,
               (FactorOptions){.trace_method = TRACE_MULTIFRONTAL, .precision = PRECISION_DOUBLE},
               false),
        STATUS_UNCONVERGED);
    assert_ok(factor(pool, &s,
                     (FactorOptions){.trace_method = TRACE_MUMPS, .precision = PRECISION_DOUBLE},
                     false));
    assert_below(solution_error(&s, false, false), 1e-14);
}

static void small_products_match_their_definition(void **unused)
{
    SCRATCH_POOL(pool);
    enum { ROOM = 80 };
    const double *a = random_vector(pool, ROOM * ROOM, 1), *b = random_vector(pool, ROOM * ROOM, 1);
    const VectorUnit *units;
    for (int count = simd_units(&units), u = 0; u < count; u++)
        for (int n = 1; n < ROOM; n++) {
            int m = 1 + n % 7, k = 1 + n % 5;
            double c[8][ROOM] = {{0}}, exact[8][ROOM] = {{0}};
            simd = &units[u];
            dense_products(1, (BatchStrides){0}, m, n, k, by_columns(a, ROOM), b, ROOM, c[0], ROOM);
            dense_add_product(m, n, k, by_rows(a, ROOM), b, ROOM, c[0], ROOM);
            dense_contract(n, k, a, ROOM, b, ROOM, c[7]);
            for (int j = 0; j < n * k; j++) {
                int l = j / n;
                exact[7][j % n] += a[l * ROOM + j % n] * b[l * ROOM + j % n];
                for (int i = 0; i < m; i++)
                    exact[i][j % n] += (a[l * ROOM + i] + a[i * ROOM + l]) * b[l * ROOM + j % n];
            }
            assert_below(largest_difference(8 * ROOM, (double *)c, (double *)exact), 1e-14);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_unit_and_precision_solves),
        cmocka_unit_test(mumps_finds_the_pivots_that_a_front_lacks),
        cmocka_unit_test(small_products_match_their_definition),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
