/* Wall distances against exact ones, and manufactured turbulent flows.
 *
 * The sources come from differences of NASA's equations as they are written here, in k and omega
 * and with their maxima and minima. They share neither code nor variables with the solver's. */
#include "support.h"

#include "base/vec3.h"
#include "hdg/mesh_data.h"
#include "hdg/quadrature_block.h"
#include "output/sample.h"

#include <stdlib.h>
#include <string.h>

enum { DENSITY, VELOCITY, PRESSURE = VELOCITY + 3, FIRST, SECOND, TEMPERATURE };
static const double GAMMA = 1.4, VISCOSITY = 1e-3;
static int dim;
static bool is_sst;

/* The first variable is k, or else nu tilde, and the second omega. The mean shear keeps the
 * vorticity off zero. */
static const struct {
    double mean, shear, wave[3], phase;
} fields[] = {{1, 0, {2, 1.5, 1}, 0.3},    {0.3, 0.6, {1, -2, 1.5}, 1}, {0.3, 0, {-1.5, 1, 2}, 2},
              {0.2, 0, {1, 2, -1}, 3},     {1, 0, {1.5, 2, 1}, 4},      {0.3, 0, {2, -1, 1}, 5},
              {4, 0, {1.5, -1.5, -1}, 5.5}};

static double size_of(int k)
{
    return k == VELOCITY + 2 && dim == 2 ? 0 : fields[k].mean * (k == FIRST && !is_sst ? 0.05 : 1);
}

static double field(int k, int unused, const double x[3])
{
    if (k == TEMPERATURE)
        return field(PRESSURE, 0, x) / field(DENSITY, 0, x);
    return size_of(k) * (1 + 0.1 * sin(fields[k].phase + vec3_dot(fields[k].wave, x))) +
           fields[k].shear * x[1];
}

static const char *formula(Pool *pool, int k)
{
    const double *wave = fields[k].wave;
    return pool_format(pool, "(%g*(1 + 0.1*sin(%g + %g*x + %g*y + %g*z)) + %g*y)", size_of(k),
                       fields[k].phase, wave[0], wave[1], wave[2], fields[k].shear);
}

/* A made-up wall distance, which puts F1 of SST and r of SA in the middle of their ranges. */
static double distance(const double x[3])
{
    return (is_sst ? 1.6 : 0.35) * (1 + 0.3 * x[1]);
}

/* The derivative of f along an axis, by central differences of sixth order. */
static double derivative(double (*f)(int, int, const double[3]), int a, int b, const double at[3],
                         int axis)
{
    static const double weights[] = {3.0 / 4, -3.0 / 20, 1.0 / 60};
    double h = 0.01, sum = 0, x[3] = {at[0], at[1], at[2]};
    for (int k = -3; k <= 3 && axis < dim; k++) {
        x[axis] = at[axis] + k * h;
        sum += k ? copysign(1, k) * weights[abs(k) - 1] * f(a, b, x) : 0;
    }
    return sum / h;
}

static double gradient_product(int a, int b, const double x[3])
{
    double sum = 0;
    for (int d = 0; d < dim; d++)
        sum += derivative(field, a, 0, x, d) * derivative(field, b, 0, x, d);
    return sum;
}

typedef struct {
    double eddy, diffusion[2], source[2]; /* per volume */
} Terms;

static Terms spalart_allmaras_terms(const double x[3], double vorticity)
{
    double rho = field(DENSITY, 0, x), nu = field(FIRST, 0, x), chi = rho * nu / VISCOSITY;
    double fv1 = pow(chi, 3) / (pow(chi, 3) + pow(7.1, 3)), length = 0.41 * distance(x);
    double s = vorticity + nu / (length * length) * (1 - chi / (1 + chi * fv1));
    double r = fmin(10, nu / (s * length * length)), g = r + 0.3 * (pow(r, 6) - r);
    double fw = g * pow(65 / (pow(g, 6) + 64), 1.0 / 6), cw1 = 0.1355 / (0.41 * 0.41) + 1.622 * 1.5;
    double diffusion = 1.5 * (VISCOSITY + rho * nu);
    return (Terms){rho * nu * fv1,
                   {diffusion},
                   {rho * (0.1355 * s * nu - cw1 * fw * pow(nu / distance(x), 2) +
                           1.5 * 0.622 * gradient_product(FIRST, FIRST, x)) -
                    diffusion / rho * gradient_product(DENSITY, FIRST, x)}};
}

static Terms menter_sst_terms(const double x[3], double vorticity, double strain)
{
    double rho = field(DENSITY, 0, x), k = field(FIRST, 0, x), omega = field(SECOND, 0, x),
           d = distance(x);
    double cross = 2 * rho * 0.856 / omega * gradient_product(FIRST, SECOND, x);
    double length = sqrt(k) / (0.09 * omega * d), viscous = 500 * VISCOSITY / (rho * d * d * omega);
    double f1 = tanh(
        pow(fmin(fmax(length, viscous), 4 * rho * 0.856 * k / (fmax(cross, 1e-20) * d * d)), 4));
    double eddy =
        rho * 0.31 * k / fmax(0.31 * omega, strain * tanh(pow(fmax(2 * length, viscous), 2)));
    eddy += 0.05 * (rho * k / omega - eddy);
    double gamma = f1 * (0.075 / 0.09 - 0.5 * 0.41 * 0.41 / 0.3) +
                   (1 - f1) * (0.0828 / 0.09 - 0.856 * 0.41 * 0.41 / 0.3);
    return (Terms){
        eddy,
        {VISCOSITY + (f1 * 0.85 + (1 - f1)) * eddy,
         VISCOSITY + (f1 * 0.5 + (1 - f1) * 0.856) * eddy},
        {fmin(eddy * vorticity * vorticity, 20 * 0.09 * rho * omega * k) - 0.09 * rho * omega * k,
         rho * (gamma * vorticity * vorticity - (f1 * 0.075 + (1 - f1) * 0.0828) * omega * omega) +
             (1 - f1) * cross}};
}

static Terms terms(const double x[3])
{
    double vorticity = 0, strain = 0;
    for (int i = 0; i < dim; i++)
        for (int j = 0; j < dim; j++) {
            double a = derivative(field, VELOCITY + i, 0, x, j),
                   b = derivative(field, VELOCITY + j, 0, x, i);
            vorticity += pow(a - b, 2) / 2;
            strain += pow(a + b, 2) / 2;
        }
    return is_sst ? menter_sst_terms(x, sqrt(vorticity), sqrt(strain))
                  : spalart_allmaras_terms(x, sqrt(vorticity));
}

static double stress(int i, int j, double viscosity, const double x[3])
{
    double strain =
        derivative(field, VELOCITY + i, 0, x, j) + derivative(field, VELOCITY + j, 0, x, i);
    for (int d = 0; i == j && d < dim; d++)
        strain -= 2.0 / 3 * derivative(field, VELOCITY + d, 0, x, d);
    return viscosity * strain - (i == j) * field(PRESSURE, 0, x);
}

static double flux(int c, int d, const double x[3])
{
    double mass = field(DENSITY, 0, x) * field(VELOCITY + d, 0, x);
    if (c == 0)
        return mass;
    Terms t = terms(x);
    if (c <= dim)
        return mass * field(c, 0, x) - stress(c - 1, d, VISCOSITY + t.eddy, x);
    if (c > dim + 1)
        return mass * field(FIRST + c - dim - 2, 0, x) -
               t.diffusion[c - dim - 2] * derivative(field, FIRST + c - dim - 2, 0, x, d);
    double value = (mass * field(TEMPERATURE, 0, x) - GAMMA * (VISCOSITY / 0.72 + t.eddy / 0.9) *
                                                          derivative(field, TEMPERATURE, 0, x, d)) /
                   (GAMMA - 1);
    for (int k = 0; k < dim; k++)
        value += field(VELOCITY + k, 0, x) *
                 (mass * field(VELOCITY + k, 0, x) / 2 - stress(k, d, VISCOSITY + t.eddy, x));
    return value;
}

/* The manufactured sources. For SST, the chain rule takes those of k and omega to those of k /
 * omega and ln omega. */
static void find_sources(const Physics *physics, const double x[3], double source[])
{
    for (int c = 0; c < physics->components; c++) {
        source[c] = c > dim + 1 ? -terms(x).source[c - dim - 2] : 0;
        for (int d = 0; d < dim; d++)
            source[c] += derivative(flux, c, d, x, d);
    }
    if (!is_sst)
        return;
    double k = field(FIRST, 0, x), omega = field(SECOND, 0, x), *own = source + dim + 2;
    double of_k = (own[0] - k * source[0]) / k, of_omega = (own[1] - omega * source[0]) / omega;
    own[0] = k / omega * (of_k - of_omega + source[0]);
    own[1] = of_omega + log(omega / physics->omega_unit) * source[0];
}

/* Each point's prescribed values end with the source and the wall distance. */
static void set_sources(const Problem *problem)
{
#pragma omp parallel for
    for (int e = 0; e < problem->space->cell_count; e++)
        for (int index = 0; index <= problem->space->cells[e].reference->side_count; index++) {
            QuadratureBlock block = problem_quadrature_block(problem, e, 0, index);
            for (int p = block.first; p < block.end; p++) {
                const double *x = problem->element_instants[e].geometry->position[p];
                double *last = (double *)block.prescribed +
                               (p - block.first + 1) * __builtin_popcountll(block.has) - 1;
                *last = distance(x);
                if (index == VOLUME)
                    find_sources(problem->space->physics, x, last - problem->space->components);
            }
        }
}

static const char *case_text(Pool *pool, int order)
{
    const char *rho = formula(pool, DENSITY), *first = formula(pool, FIRST), *v[3];
    for (int d = 0; d < 3; d++)
        v[d] = formula(pool, VELOCITY + d);
    const char *chi = pool_format(pool, "(%s*%s/%g)", rho, first, VISCOSITY);
    const char *turbulence =
        is_sst ? pool_format(pool,
                             "viscosity_ratio = %s/%s\nturbulence_intensity = sqrt(%s/1.5/(%s^2 + "
                             "%s^2 + %s^2 + 1.4e-6))\n",
                             chi, formula(pool, SECOND), first, v[0], v[1], v[2])
               : pool_format(pool, "viscosity_ratio = %s^4/(%s^3 + 7.1^3)\n", chi, chi);
    const char *state = pool_format(pool, "density = %s\npressure = %s\nvelocity = %s, %s%s%s\n%s",
                                    rho, formula(pool, PRESSURE), v[0], v[1], dim == 3 ? ", " : "",
                                    dim == 3 ? v[2] : "", turbulence);
    return pool_format(pool,
                       "[flow]\nequations = %s\nviscosity = %g\nsource = 0, 0, 0, 0, "
                       "0%s%s\n[fluid]\ngas_constant = 1\n"
                       "[space]\norder = %d\n[initial]\n%s[exact]\n%s%s",
                       is_sst ? "rans-sst" : "rans-sa", VISCOSITY, is_sst ? ", 0" : "",
                       dim == 3 ? ", 0" : "", order, state, state,
                       on_all_sides(pool, dim, pool_format(pool, "type = dirichlet\n%s", state)));
}

/* The largest relative error of any variable. */
static double solution_error(Shape shape, int cells, int order)
{
    SCRATCH_POOL(pool);
    dim = shapes[shape].dim;
    const Problem *problem =
        problem_of(pool, box_mesh(pool, shape, shape, cells, 2, 0.01), case_text(pool, order));
    set_sources(problem);
    double *state = initial_state(pool, problem), errors[MAX_COMPONENTS] = {0},
           norms[MAX_COMPONENTS] = {0}, worst = 0;
    solve_in_place(problem, state, LINEAR_SPECTRAL);
    assert_ok(sample_add_errors(problem, state, 0, NONE, errors, norms, &test_error));
    for (int c = 0; c < problem->space->components; c++)
        worst = worse(worst, sqrt(errors[c] / norms[c]));
    return worst;
}

/* The orders are odd: diffusion dominates these elements, which costs the density an order at even
 * ones. */
static void both_models_converge_at_the_order_plus_one(void **unused)
{
    static const struct {
        Shape shape;
        int cells, order;
    } studies[] = {{SHAPE_TRIANGLE, 4, 3}, {SHAPE_QUADRILATERAL, 6, 3}, {SHAPE_HEXAHEDRON, 3, 1}};
    double shortfall = 0;
    for (int k = 0; k < 2 * LENGTH(studies); k++) {
        is_sst = k % 2;
        int order = studies[k / 2].order;
        double coarse = solution_error(studies[k / 2].shape, studies[k / 2].cells, order),
               fine = solution_error(studies[k / 2].shape, 2 * studies[k / 2].cells, order);
        double rate = log2(coarse / fine);
        print_message("%-9s %-14s order %d: errors %.2e and %.2e, rate %.2f\n",
                      is_sst ? "rans-sst" : "rans-sa", shapes[studies[k / 2].shape].name, order,
                      coarse, fine, rate);
        shortfall = worse(shortfall, order + 1 - rate);
    }
    assert_below(shortfall, 0.35);
}

static const Problem *walled_problem(Pool *pool, const Mesh *mesh, const char *sides)
{
    return problem_of(
        pool, mesh,
        pool_format(pool,
                    "[flow]\nequations = rans-sa\nmach = 0.3\nreynolds = 100\n[space]\norder = 1\n"
                    "[boundary y0]\ntype = wall\n[boundary y1]\ntype = farfield\n%s%s",
                    sides,
                    mesh->dim == 3 ? "[boundary z0]\ntype = slip\n[boundary z1]\ntype = symmetry\n"
                                   : ""));
}

static const char open_sides[] = "[boundary x0]\ntype = inlet\n[boundary x1]\ntype = outlet\n";

/* The box is bent into a part of the shell between the radii 1 and 3. Its quintic faces follow the
 * sphere to 4e-8. */
static void the_distance_to_a_curved_wall_is_exact(void **unused)
{
    SCRATCH_POOL(pool);
    for (Shape shape = SHAPE_TRIANGLE; shape <= SHAPE_HEXAHEDRON; shape++) {
        Mesh *mesh = box_mesh(pool, shape, shape, 3, 5, 0);
        for (int n = 0; n < mesh->node_count; n++) {
            double *x = mesh->nodes[n], radius = 1 + 2 * x[1], around = x[0], up = x[2];
            memcpy(x,
                   (double[]){radius * sin(around) * cos(up), radius * cos(around) * cos(up),
                              radius * sin(up)},
                   sizeof(double[3]));
        }
        const Problem *problem = walled_problem(pool, mesh, open_sides);
        for (int e = 0; e < mesh->element_count; e++) {
            QuadratureBlock block = problem_quadrature_block(problem, e, 0, VOLUME);
            for (int p = 0; p < block.end; p++)
                assert_below(fabs(block.prescribed[p] + 1 -
                                  vec3_length(problem->element_instants[e].geometry->position[p])),
                             1e-7);
        }
        double beyond[] = {-1, 2, -1.0 * (mesh->dim == 3)}; /* nearest to the wall's corner */
        assert_below(fabs(wall_distance_at(problem, 0, 0, beyond) - sqrt(mesh->dim)), 1e-10);
    }
}

/* The box is sheared, so that the wall below a point belongs to another passage. */
static void the_distance_crosses_periodic_sides(void **unused)
{
    SCRATCH_POOL(pool);
    Mesh *mesh = box_mesh(pool, SHAPE_QUADRILATERAL, SHAPE_QUADRILATERAL, 2, 1, 0);
    for (int n = 0; n < mesh->node_count; n++)
        mesh->nodes[n][0] += 2 * mesh->nodes[n][1];
    const double x[] = {2.5, 0.9, 0};
    assert_below(
        fabs(wall_distance_at(walled_problem(pool, mesh, open_sides), 0, 0, x) - hypot(1.5, 0.9)),
        1e-14);
    assert_below(
        fabs(wall_distance_at(
                 walled_problem(pool, mesh, "[boundary x0]\ntype = periodic\npartner = x1\n"), 0, 0,
                 x) -
             0.9),
        1e-14);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_distance_to_a_curved_wall_is_exact),
        cmocka_unit_test(the_distance_crosses_periodic_sides),
        cmocka_unit_test(both_models_converge_at_the_order_plus_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
