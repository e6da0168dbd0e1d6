/* The interface conditions between blade rows: exact Jacobians and transposes, conservation, and
 * the order of a mortar. */
#include "support.h"

#include "../../tools/mesh2hdg/raw_mesh.h"
#include "model/rows.h"
#include "output/quantity.h"
#include "output/sample.h"

#include <string.h>

static void add_element(Pool *pool, RawMesh *draft, Shape shape, int group, const int nodes[4])
{
    RawElement element = {shape, 1, group, draft->element_count + 1,
                          pool_copy(pool, nodes, 4, sizeof(int))};
    *APPEND(pool, draft->elements, draft->element_count) = element;
}

/* Rows a and b, each half a unit long and `cells` elements, with one more across the pitch in b.
 * Their sides are a0 to a3 and b0 to b3: low x, high x, low y and high y. */
static Mesh *rows_mesh(Pool *pool, int cells, double pitch, double shift)
{
    static const char *const names[] = {"a0", "a1", "a2", "a3", "a", "b0", "b1", "b2", "b3", "b"};
    RawMesh draft = {0};
    for (int k = 0; k < LENGTH(names); k++)
        *APPEND(pool, draft.names, draft.name_count) =
            (RawGroupName){k % 5 == 4 ? 2 : 1, k + 1, names[k]};
    for (int row = 0; row < 2; row++) {
        int first = draft.node_count, across = 2 * cells + row, width = cells + 1,
            group = 5 * row + 1;
        for (int n = 0; n < width * (across + 1); n++) {
            int j = n / width;
            double *x = *APPEND(pool, draft.nodes, draft.node_count), s = (double)j / across;
            x[0] = 0.5 * (row + (double)(n % width) / cells);
            x[1] = row * shift + (row ? pitch : 1) * (s + 0.03 * sin(2 * M_PI * s));
        }
        for (int k = 0; k < cells * across; k++) {
            int i = k % cells, j = k / cells, n = first + j * width + i;
            const int sides[4][4] = {
                {n, n + width}, {n + 1, n + 1 + width}, {n, n + 1}, {n + width, n + width + 1}};
            const bool is_outer[] = {i == 0, i == cells - 1, j == 0, j == across - 1};
            add_element(pool, &draft, SHAPE_QUADRILATERAL, group + 4,
                        (int[]){n, n + 1, n + width, n + width + 1});
            for (int s = 0; s < 4; s++)
                if (is_outer[s])
                    add_element(pool, &draft, SHAPE_LINE, group + s, sides[s]);
        }
    }
    Mesh *mesh = NULL;
    assert_ok(raw_mesh_assemble(pool, &draft, &mesh, &test_error));
    return mesh;
}

static const char air[] =
    "mach = 0.5\nalpha = 20\nreynolds = 50\nviscosity_ratio = 9\nturbulence_intensity = 0.5\n"
    "[initial]\ndensity = 1 + 0.1*cos(6*y + t)\nvelocity = 1 + 0.2*sin(5*y - x), 0.3\n";

/* The type of the interface, the second row's pitch, and the keys of the two zones and of the time.
 */
static const struct {
    const char *type;
    double pitch;
    const char *keys;
} kinds[] = {
    {"sliding", 0.7, "[zone b]\nvelocity = 0, 0.6\nharmonics = 2\n[time]\nharmonics = 1\n"},
    {"sliding", 0.7,
     "[zone b]\nvelocity = 0, -0.6\nfrequencies = a, 3*a\n[time]\nharmonics = 1\noversampling = "
     "1.4\n"},
    {"mixing-plane", 0.7, "[zone b]\nvelocity = 0, 0.6\n[zone a]\nfrequencies = 0.9\n"},
    {"sliding", 1, "[time]\nfrequency = 0.4\nharmonics = 1\n[boundary a2]\nphase_angle = 70\n"},
};

static const char *rows_case(Pool *pool, const Equations *model, const char *flow, int kind)
{
    return pool_format(pool,
                       "[flow]\nequations = %s\n%s[space]\norder = 1\n[boundary a0]\ntype = "
                       "%s\n[boundary b1]\ntype = %s\n"
                       "[boundary a1]\ntype = %s\npartner = b0\n[boundary a2]\ntype = "
                       "periodic\npartner = a3\n[boundary b3]\ntype = periodic\npartner = b2\n%s",
                       model->name,
                       model->is_flow ? flow
                                      : "velocity = 1 + 0.1*sin(2*pi*x), 0.2\ndiffusivity = 0.1\n",
                       model->is_flow ? "inlet" : "dirichlet",
                       model->is_flow ? "outlet" : "neumann", kinds[kind].type, kinds[kind].keys);
}

static void every_interface_has_an_exact_jacobian_and_transpose(void **unused)
{
    SCRATCH_POOL(pool);
    for (int k = 0; k < LENGTH(kinds); k++) {
        const Mesh *mesh = rows_mesh(pool, 1, kinds[k].pitch, 0.3);
        for (const Equations *model = equation_sets; equations_have_flux(model); model++) {
            check_jacobian(mesh, rows_case(pool, model, air, k));
            check_operators(mesh, rows_case(pool, model, air, k),
                            1e-11); /* coupling blocks add small pivots */
        }
        check_jacobian(
            mesh,
            rows_case(
                pool, equation_sets,
                "[fluid]\nmodel = peng-robinson\nsubstance = MM\n[initial]\ndensity = 40 + 5*x\n"
                "temperature = 520 - 8*y\nvelocity = 40, 9\n",
                k));
    }
}

static void a_subdomain_of_a_row_has_its_residual(void **unused)
{
    SCRATCH_POOL(pool);
    for (int k = 0; k < LENGTH(kinds); k++)
        for (const Equations *model = equation_sets; equations_have_flux(model); model++)
            if (model->turbulence.count)
                check_excerpts(rows_mesh(pool, 3, kinds[k].pitch, 0.3),
                               rows_case(pool, model, air, k));
}

static double mean_flow(Pool *pool, const Problem *problem, const double state[], const char *text,
                        int row)
{
    Quantity quantity;
    assert_ok(quantity_parse(pool, problem->space->setup, text, &quantity, &test_error));
    return creal(*time_grid_spectrum(pool, time_grid_part(problem->time_grid, row),
                                     quantity_values(pool, &quantity, problem, state)));
}

static void each_interface_conserves_mass_and_momentum(void **unused)
{
    SCRATCH_POOL(pool);
    static const char wake[] = "mach = 0.4\nreynolds = 100\n[boundary a0]\nangle = 10 + "
                               "5*sin(2*pi*y)\ntotal_pressure = 5 + 0.1*cos(2*pi*y)\n";
    for (int k = 0; k < LENGTH(kinds); k++) {
        const Problem *problem = problem_of(pool, rows_mesh(pool, 2, kinds[k].pitch, 0.3),
                                            rows_case(pool, &equation_sets[1], wake, k));
        double *state = initial_state(pool, problem);
        solve_in_place(problem, state, k % 2 ? LINEAR_DIRECT : LINEAR_SPECTRAL);
        static const char *const names[][2] = {{"mass_flow:a1", "mass_flow:b0"},
                                               {"fy:a1", "fy:b0"}};
        for (int q = 0; q < LENGTH(names); q++)
            assert_below(fabs(1 + mean_flow(pool, problem, state, names[q][1], 1) / kinds[k].pitch /
                                      mean_flow(pool, problem, state, names[q][0], 0)),
                         1e-10);
    }
}

static double poisson_error(int order, int cells)
{
    SCRATCH_POOL(pool);
    const char *text =
        pool_format(pool,
                    "[flow]\nequations = convection-diffusion\ndiffusivity = 1\nsource = "
                    "13*sin(2*x + 3*y)\n[space]\norder = %d\n"
                    "[exact]\nu = sin(2*x + 3*y)\n[boundary a1]\ntype = sliding\npartner = b0\n",
                    order);
    for (const char *side = "a0a2a3b1b2b3"; *side; side += 2)
        text = pool_format(pool, "%s[boundary %.2s]\ntype = dirichlet\nvalue = sin(2*x + 3*y)\n",
                           text, side);
    const Problem *problem = problem_of(pool, rows_mesh(pool, cells, 1, 0), text);
    double *state = initial_state(pool, problem), error = 0, norm = 0;
    solve_in_place(problem, state, LINEAR_SPECTRAL);
    assert_ok(sample_add_errors(problem, state, 0, NONE, &error, &norm, &test_error));
    return sqrt(error / norm);
}

static void poisson_keeps_its_order_across_a_mortar(void **unused)
{
    for (int order = 1; order <= 4; order++) {
        double rate = log2(poisson_error(order, 4) / poisson_error(order, 8));
        print_message("mortar, order %d: rate %.2f\n", order, rate);
        assert_below(order + 0.8, rate);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_interface_has_an_exact_jacobian_and_transpose),
        cmocka_unit_test(a_subdomain_of_a_row_has_its_residual),
        cmocka_unit_test(each_interface_conserves_mass_and_momentum),
        cmocka_unit_test(poisson_keeps_its_order_across_a_mortar),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
