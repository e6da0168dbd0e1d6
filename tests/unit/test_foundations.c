/* Formulas, text, the ideal gas, mesh searches and sparse factors, each against a known result. */
#include "support.h"

#include "base/vec3.h"
#include "linear/sparse.h"
#include "mesh/locate.h"
#include "mesh/nearest.h"

#include <string.h>

static void formulas_read_as_people_write_them(void **unused)
{
    static const struct {
        const char *text;
        double value;
    } good[] = {{"1/3", 1.0 / 3}, {"5*PI/18", 5 * M_PI / 18}, {"1.0D-3", 1e-3}, {"-2^2", -4},
                {"2**3^2", 512},  {"log(exp(2))", 2},         {".5e1", 5}};
    for (int k = 0; k < LENGTH(good); k++) {
        double value;
        assert_ok(formula_number(good[k].text, &value, &test_error));
        assert_below(fabs(value - good[k].value), 1e-15);
    }
    static const char *const bad[] = {"0,2",   "",     "1/0",  "2 3",  "x",
                                      "t = 1", "sin(", "mach", "\"a\""};
    for (int k = 0; k < LENGTH(bad); k++)
        assert_int_equal(formula_number(bad[k], &(double){0}, &test_error), STATUS_FAILED);
}

static void time_derivatives_of_formulas_have_twelve_digits(void **unused)
{
    SCRATCH_POOL(pool);
    Formula *formula;
    assert_ok(formula_parse(pool, "x*sin(2*pi*t/5)", "", &formula, &test_error));
    assert_below(fabs(formula_time_derivative(formula, (double[]){2, 0, 0}, 1, 5) -
                      0.8 * M_PI * cos(0.4 * M_PI)),
                 1e-12);
}

static void text_is_utf8_and_is_never_converted(void **unused)
{
    SCRATCH_POOL(pool);
    char *text;
    static const char saved[] = "\xef\xbb\xbfx = \xe2\x88\x92 1\r\n; caf\xe9\ry";
    assert_ok(text_decode(pool, saved, strlen(saved), &text, &test_error));
    assert_string_equal(text, "x = - 1\n; caf\xe9\ny");

    static const char utf16[][4] = {"\xff\xfex\0", "\xfe\xff\0x", "x\0y\0", "\0x\0y"};
    for (int k = 0; k < LENGTH(utf16); k++) {
        assert_int_equal(text_decode(pool, utf16[k], 4, &text, &test_error), STATUS_FAILED);
        assert_non_null(strstr(test_error.message, "iconv -f UTF-16 -t UTF-8"));
    }

    assert_ok(text_check_name("caf\xc3\xa9", &test_error));
    assert_int_equal(text_check_name("caf\xe9", &test_error), STATUS_FAILED);
}

static void the_ideal_gas_inverts_every_pair(void **unused)
{
    Fluid gas = fluid_ideal(1.3, 250);
    double density = 2, temperature = 400, pressure = 2e5, energy = 250 * temperature / 0.3;
    double entropy = gas.model->entropy(&gas, density, energy);
    double pairs[PAIR_COUNT][2] = {[PAIR_DENSITY_ENERGY] = {density, energy},
                                   [PAIR_DENSITY_PRESSURE] = {density, pressure},
                                   [PAIR_DENSITY_TEMPERATURE] = {density, temperature},
                                   [PAIR_PRESSURE_TEMPERATURE] = {pressure, temperature},
                                   [PAIR_PRESSURE_ENTROPY] = {pressure, entropy},
                                   [PAIR_ENTHALPY_ENTROPY] = {1.3 * energy, entropy}};
    for (PropertyPair pair = 0; pair < PAIR_COUNT; pair++) {
        double r, e;
        gas.model->invert(&gas, pair, pairs[pair][0], pairs[pair][1], &r, &e);
        assert_below(fabs(r / density - 1) + fabs(e / energy - 1), 1e-13);
    }
    assert_below(fabs(gas.model->entropy(&gas, 3 * density, pow(3, 0.3) * energy) - entropy),
                 1e-10);
}

static void mesh_searches_agree_with_brute_force(void **unused)
{
    SCRATCH_POOL(pool);
    for (Shape shape = SHAPE_TRIANGLE; shape <= SHAPE_HEXAHEDRON; shape++) {
        const Mesh *mesh = box_mesh(pool, shape, shape, 3, 2, 0.04);
        bool *marks = NEW(pool, bool, mesh->node_count);
        mesh_mark_nodes(mesh, &mesh->boundaries.items[2], marks);
        const double *distances = mesh_node_distances(pool, mesh, marks);
        for (int n = 0; n < mesh->node_count; n++) {
            double nearest = INFINITY;
            for (int k = 0; k < mesh->node_count; k++)
                nearest = marks[k] ? fmin(nearest, vec3_distance(mesh->nodes[n], mesh->nodes[k]))
                                   : nearest;
            assert_below(fabs(distances[n] - nearest), 1e-15);
        }

        int element;
        double x[3] = {0.71, 0.28, 0.4 * (mesh->dim - 2)}, nodes[MAX_ELEMENT_NODES][3];
        Points found = points_new(pool, 1);
        assert_ok(mesh_locate(mesh, x, &element, found.at[0], &test_error));
        mesh_gather(mesh, element, mesh->nodes, nodes);
        Tabulation table = basis_nodal(pool, shape, 2, found);
        assert_below(vec3_distance(basis_map(&table, 0, nodes).position, x) +
                         fmax(0, shape_distance_outside(shape, found.at[0])),
                     1e-12);
        assert_int_equal(
            mesh_locate(mesh, (double[]){1.2, 0.5, 0}, &element, found.at[0], &test_error),
            STATUS_FAILED);
    }
}

/* In [0 I; I D] every pivot of the first half is delayed, and the dense front of D doubles. */
static void sparse_factors_find_the_room_that_pivoting_needs(void **unused)
{
    SCRATCH_POOL(pool);
    enum { HALF = 300, SIZE = 2 * HALF, COUNT = HALF * (HALF + 2) };
    Sparsity saddle = {SIZE, 0, .rows = NEW(pool, int, COUNT), .columns = NEW(pool, int, COUNT),
                       .order = NEW(pool, int, SIZE)};
    double *values = NEW(pool, double, COUNT), vector[SIZE] = {0};
    for (int i = 0; i < SIZE; i++) {
        saddle.order[i] = i + 1;
        for (int j = 0; j < SIZE; j++)
            if (i - j == HALF || j - i == HALF || (i >= HALF && j >= HALF)) {
                saddle.rows[saddle.count] = i + 1;
                saddle.columns[saddle.count] = j + 1;
                values[saddle.count] = 1.0 / (1 + (i + 2 * j) % 3);
                vector[i] += values[saddle.count++] * cos(j);
            }
    }
    SCRATCH_POOL(solver);
    SparseLU *sparse = sparse_new(solver, &saddle, false);
    assert_ok(sparse_factor(sparse, values, &test_error));
    assert_ok(sparse_solve(sparse, false, vector, &test_error));
    for (int i = 0; i < SIZE; i++)
        assert_below(fabs(vector[i] - cos(i)), 1e-9);
    values[0] = 0;
    assert_int_equal(sparse_factor(sparse, values, &test_error), STATUS_UNCONVERGED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formulas_read_as_people_write_them),
        cmocka_unit_test(time_derivatives_of_formulas_have_twelve_digits),
        cmocka_unit_test(text_is_utf8_and_is_never_converted),
        cmocka_unit_test(the_ideal_gas_inverts_every_pair),
        cmocka_unit_test(mesh_searches_agree_with_brute_force),
        cmocka_unit_test(sparse_factors_find_the_room_that_pivoting_needs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
