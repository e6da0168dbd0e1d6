/* Reference shapes, against exact integrals and the divergence theorem. */
#include "support.h"

#include "element/numbering.h"

/* Dirichlet's integral over the simplex, times those over the intervals. */
static double monomial_integral(Shape shape, const int power[3])
{
    double value = 1, total = 0;
    for (int d = 0; d < shapes[shape].dim; d++) {
        bool in_simplex = d < shapes[shape].simplex_dim;
        value *= in_simplex ? tgamma(power[d] + 1) : 1.0 / (power[d] + 1);
        total += in_simplex ? power[d] + 1 : 0;
    }
    return value / tgamma(total + 1);
}

static void quadrature_is_exact_to_its_degree(void **unused)
{
    SCRATCH_POOL(pool);
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++)
        for (int degree = 0; degree <= 13; degree++) {
            Points rule = points_quadrature(pool, shape, degree);
            Lattice powers = lattice_new(pool, shape, degree);
            for (int k = 0; k < powers.count; k++) {
                const int *power = powers.index[k];
                double sum = 0;
                for (int p = 0; p < rule.count; p++)
                    sum += rule.weights[p] * pow(rule.at[p][0], power[0]) *
                           pow(rule.at[p][1], power[1]) * pow(rule.at[p][2], power[2]);
                assert_below(fabs(sum / monomial_integral(shape, power) - 1), 1e-12);
                assert_int_equal(lattice_position(shape, degree, power), k);
            }
        }
}

static void modes_are_orthonormal(void **unused)
{
    SCRATCH_POOL(pool);
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
        Points rule = points_quadrature(pool, shape, 2 * MAX_ORDER);
        Tabulation modes = basis_modal(pool, shape, MAX_ORDER, rule);
        for (int i = 0; i < modes.functions; i++)
            for (int j = 0; j <= i; j++) {
                double sum = 0;
                for (int p = 0; p < rule.count; p++)
                    sum += rule.weights[p] * modes.value[i * rule.count + p] *
                           modes.value[j * rule.count + p];
                assert_below(fabs(sum - (i == j)), 1e-12);
            }
    }
}

static void derivatives_and_normals_obey_the_divergence_theorem(void **unused)
{
    SCRATCH_POOL(pool);
    for (Shape shape = SHAPE_TRIANGLE; shape <= SHAPE_HEXAHEDRON; shape++) {
        const Reference *r = reference_new(pool, shape, 4, 1, MESH_AT_REST, 0);
        for (int k = 0; k < r->modes * r->dim; k++) {
            int row = k / r->dim * r->points.count, d = k % r->dim;
            double balance = 0;
            for (int p = 0; p < r->volume_points; p++)
                balance += r->points.weights[p] * r->basis.derivative[d][row + p];
            for (const ReferenceSide *side = r->sides; side < r->sides + r->side_count; side++)
                for (int p = side->first_point; p < side->first_point + side->points; p++)
                    balance -= r->points.weights[p] * side->normal[d] * r->basis.value[row + p];
            assert_below(fabs(balance), 1e-11);
        }
    }
}

static void nodal_functions_interpolate(void **unused)
{
    SCRATCH_POOL(pool);
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
        Tabulation nodal = basis_nodal(pool, shape, 5, points_lattice(pool, shape, 5));
        for (int k = 0; k < nodal.functions * nodal.points; k++)
            assert_below(fabs(nodal.value[k] - (k / nodal.points == k % nodal.points)), 1e-12);
    }
}

static void numberings_are_permutations_that_start_at_the_vertices(void **unused)
{
    SCRATCH_POOL(pool);
    const int shape_count = SHAPE_HEXAHEDRON + 1; /* no mesh file holds a point */
    for (int k = 0; k < 2 * shape_count * MAX_ORDER; k++) {
        Shape shape = k / 2 % shape_count;
        int order = 1 + k / (2 * shape_count), count = lattice_count(shape, order),
            *seen = NEW(pool, int, count);
        const int *positions =
            numbering_positions(pool, k % 2 ? NUMBERING_VTK : NUMBERING_GMSH, shape, order);
        for (int n = 0; n < count; n++)
            assert_int_equal(seen[positions[n]]++, 0);
        for (int v = 0; v < shapes[shape].vertex_count; v++)
            assert_int_equal(positions[v], lattice_vertex(shape, order, v));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quadrature_is_exact_to_its_degree),
        cmocka_unit_test(modes_are_orthonormal),
        cmocka_unit_test(derivatives_and_normals_obey_the_divergence_theorem),
        cmocka_unit_test(nodal_functions_interpolate),
        cmocka_unit_test(numberings_are_permutations_that_start_at_the_vertices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
