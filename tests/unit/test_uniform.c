/* Uniform flow stays uniform on curved meshes that deform, across periodic sides too. */
#include "support.h"

#include "hdg/norm.h"
#include "hdg/residual.h"

#include <string.h>

static const Shape meshes[][2] = {
    {SHAPE_TRIANGLE, SHAPE_QUADRILATERAL},
    {SHAPE_TETRAHEDRON, SHAPE_TETRAHEDRON},
    {SHAPE_PRISM, SHAPE_HEXAHEDRON},
};

static double uniform_residual(const Mesh *mesh, const char *flow, int order)
{
    SCRATCH_POOL(pool);
    bool is_scalar = strstr(flow, "diffusivity");
    const char *text = pool_format(
        pool,
        "[flow]\n%s\n[space]\norder = %d\n[time]\nfrequency = 1\nharmonics = 1\n"
        "[motion]\nsurge = 0.02*sin(2*pi*(x+t)+3*y)\nheave = 0.03*cos(2*pi*(z+t)+2*y)\n%s"
        "[boundary x0]\ntype = periodic\npartner = x1\n[boundary y0]\ntype = "
        "dirichlet\n%s[boundary y1]\ntype = %s\n",
        flow, order,
        mesh->dim == 3
            ? "sway = 0.02*sin(2*pi*(x-t))\n[boundary z1]\ntype = periodic\npartner = z0\n"
            : "",
        is_scalar ? "value = 2\n" : "", is_scalar ? "neumann" : "farfield");
    const Problem *problem = problem_of(pool, mesh, text);
    double *residual = NEW(pool, double, problem->size);
    problem_residual(problem, initial_state(pool, problem), residual);
    return problem_norm(problem, residual);
}

static void uniform_flow_has_no_residual(void **unused)
{
    static const int orders[][2] = {{1, 1}, {1, 4}, {2, 3}, {3, 3}, {4, 2}, {6, 1}, {2, 5}};
    double worst = 0;
    for (int m = 0; m < LENGTH(meshes); m++)
        for (int k = 0; k < LENGTH(orders); k++) {
            SCRATCH_POOL(pool);
            const Mesh *mesh = box_mesh(pool, meshes[m][0], meshes[m][1], 2, orders[k][1], 0.02);
            const char *flows[] = {
                "equations = euler\nmach = 0.6\nalpha = 30",
                "equations = navier-stokes\nmach = 0.3\nalpha = -10\nreynolds = 100",
                pool_format(pool,
                            "equations = convection-diffusion\nvelocity = 1, 2%s\ndiffusivity = "
                            "0.1\n[initial]\nu = 2",
                            mesh->dim == 3 ? ", 3" : ""),
            };
            for (int f = 0; f < LENGTH(flows); f++)
                worst = worse(worst, uniform_residual(mesh, flows[f], orders[k][0]));
        }
    print_message("largest residual: %.1e\n", worst);
    assert_below(worst, 1e-13);
}

/* Projection to a higher order and more harmonics, and back, loses nothing. */
static void states_survive_projection(void **unused)
{
    for (int m = 0; m < LENGTH(meshes); m++) {
        SCRATCH_POOL(pool);
        const Mesh *mesh = box_mesh(pool, meshes[m][0], meshes[m][1], 2, 2, 0.02);
        const Problem *problems[2];
        for (int k = 0; k < 2; k++)
            problems[k] = problem_of(
                pool, mesh,
                pool_format(pool,
                            "[flow]\nequations = euler\nmach = 0.5\n[space]\norder = "
                            "%d\n[time]\nfrequency = 1\nharmonics = %d\noversampling = 1\n"
                            "[boundary x0]\ntype = periodic\npartner = x1\n[boundary y1]\ntype = "
                            "periodic\npartner = y0\n%s",
                            2 + k, 1 + k,
                            mesh->dim == 3
                                ? "[boundary z0]\ntype = slip\n[boundary z1]\ntype = slip\n"
                                : ""));
        const double *coarse = random_change(pool, problems[0]);
        const double *fine = transfer_project(
            pool, problems[1],
            transfer_export(pool, problems[0]->space, problems[0]->time_grid, coarse));
        const double *back = transfer_project(
            pool, problems[0],
            transfer_export(pool, problems[1]->space, problems[1]->time_grid, fine));
        assert_below(largest_difference(problems[0]->size, coarse, back), 1e-12);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(uniform_flow_has_no_residual),
        cmocka_unit_test(states_survive_projection),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
