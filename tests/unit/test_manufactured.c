/* Manufactured solutions on curved, deforming meshes.
 *
 * The source comes from differences of the equations as they are written here, which share no code
 * with the solver's. With the argument "full", every order is tried, on finer meshes. */
#include "support.h"

#include "hdg/admissibility.h"
#include "hdg/quadrature_block.h"
#include "hdg/transfer.h"
#include "output/sample.h"

#include <stdlib.h>
#include <string.h>

enum { TIME = 3, SCALAR = 0, EULER = 1, VISCOUS = 2 };
static const char *const equation_names[] = {"convection-diffusion", "euler", "navier-stokes"};
static const double GAMMA = 1.4, VISCOSITY = 0.02, PRANDTL = 0.72, DIFFUSIVITY = 0.05,
                    CARRIER[] = {1, 0.6, 0.3};
static bool full, captures_shocks;

/* Density, three velocities and pressure, with a gas constant of 1. The scalar is the density. */
static const struct {
    double mean, amplitude, wave[3], phase;
} fields[] = {{1, 0.1, {2, 1.5, 1}, 0.3},
              {0.5, 0.1, {1, -2, 1.5}, 1},
              {0.3, 0.1, {-1.5, 1, 2}, 2},
              {0.2, 0.1, {1, 2, -1}, 3},
              {1, 0.1, {1.5, 2, 1}, 4}};

typedef struct {
    int equations, dim;
    double waviness; /* the amplitude of the variation in space */
    double pulse;    /* 0 gives one harmonic in time, and more gives all */
} Solution;

static const Solution *current;

static double field(int k, int unused, const double at[4])
{
    double angle = fields[k].phase + at[TIME];
    for (int d = 0; d < current->dim; d++)
        angle += current->waviness * fields[k].wave[d] * at[d];
    bool absent = k == 3 && current->dim == 2;
    return absent ? 0
                  : fields[k].mean +
                        fields[k].amplitude * sin(angle) * exp(current->pulse * cos(at[TIME]));
}

static const char *field_formula(Pool *pool, int k)
{
    const double *wave = fields[k].wave;
    return pool_format(pool, "%g + %g*sin(%g + t + %g*(%g*x + (%g)*y + (%g)*z))*exp(%g*cos(t))",
                       fields[k].mean, fields[k].amplitude, fields[k].phase, current->waviness,
                       wave[0], wave[1], wave[2], current->pulse);
}

/* A central difference of eighth order. */
static double derivative(double (*f)(int, int, const double[4]), int a, int b, const double at[4],
                         int axis)
{
    static const double weights[] = {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
    double h = 0.01, sum = 0, x[4];
    memcpy(x, at, sizeof x);
    for (int k = -4; k <= 4; k++) {
        x[axis] = at[axis] + k * h;
        sum += k ? copysign(1, k) * weights[abs(k) - 1] * f(a, b, x) : 0;
    }
    return sum / h;
}

static double temperature(int unused, int also_unused, const double at[4])
{
    return field(4, 0, at) / field(0, 0, at);
}

static double conserved(int c, int unused, const double at[4])
{
    double density = field(0, 0, at), square = 0;
    if (c <= current->dim)
        return c ? density * field(c, 0, at) : density;
    for (int d = 0; d < 3; d++)
        square += pow(field(1 + d, 0, at), 2);
    return field(4, 0, at) / (GAMMA - 1) + density * square / 2;
}

static double stress(int i, int j, const double at[4])
{
    double value = -(i == j) * field(4, 0, at);
    if (current->equations != VISCOUS)
        return value;
    for (int d = 0; i == j && d < current->dim; d++)
        value -= 2.0 / 3 * VISCOSITY * derivative(field, 1 + d, 0, at, d);
    return value +
           VISCOSITY * (derivative(field, 1 + i, 0, at, j) + derivative(field, 1 + j, 0, at, i));
}

static double flux(int c, int d, const double at[4])
{
    if (current->equations == SCALAR)
        return CARRIER[d] * field(0, 0, at) - DIFFUSIVITY * derivative(field, 0, 0, at, d);
    double value = conserved(c, 0, at) * field(1 + d, 0, at);
    if (c <= current->dim)
        return c ? value - stress(c - 1, d, at) : value;
    for (int k = 0; k < current->dim; k++)
        value -= stress(k, d, at) * field(1 + k, 0, at);
    double conductivity =
        current->equations == VISCOUS ? VISCOSITY * GAMMA / ((GAMMA - 1) * PRANDTL) : 0;
    return value - conductivity * derivative(temperature, 0, 0, at, d);
}

/* The source's slots are the last of each point's prescribed values, except for the mesh data. */
static void set_sources(const Problem *problem)
{
    int m = problem->space->components, instants = problem->time_grid->count;
#pragma omp parallel for
    for (int k = 0; k < problem->space->cell_count * instants; k++) {
        QuadratureBlock block =
            problem_quadrature_block(problem, k / instants, k % instants, VOLUME);
        for (int p = 0; p < block.end; p++) {
            double at[4] = {[TIME] = problem->time_grid->times[k % instants]};
            memcpy(at, problem->element_instants[k].geometry->position[p], sizeof(double[3]));
            double *source = (double *)block.prescribed +
                             (p + 1) * __builtin_popcountll(block.has) - m -
                             __builtin_popcountll(physics_mesh_data(problem->space->physics));
            for (int c = 0; c < m; c++) {
                source[c] = derivative(conserved, c, 0, at, TIME);
                for (int d = 0; d < current->dim; d++)
                    source[c] += derivative(flux, c, d, at, d);
            }
        }
    }
}

static const char *case_text(Pool *pool, int order, int harmonics, double motion)
{
    bool deep = current->dim == 3, scalar = current->equations == SCALAR;
    const char *state =
        scalar ? pool_format(pool, "value = %s\n", field_formula(pool, 0))
               : pool_format(pool, "density = %s\npressure = %s\nvelocity = %s, %s%s%s\n",
                             field_formula(pool, 0), field_formula(pool, 4), field_formula(pool, 1),
                             field_formula(pool, 2), deep ? ", " : "",
                             deep ? field_formula(pool, 3) : "");
    const char *flow =
        scalar ? pool_format(pool, "velocity = 1, 0.6%s\ndiffusivity = %g\nsource = 0\n",
                             deep ? ", 0.3" : "", DIFFUSIVITY)
               : pool_format(pool,
                             "shock_capturing = %s\nviscosity = %g\nsource = 0, 0, 0, "
                             "0%s\n[fluid]\ngas_constant = 1\n",
                             captures_shocks ? "on" : "off", VISCOSITY, deep ? ", 0" : "");
    const char *boundary = pool_format(
        pool, "type = %s\n%s", current->equations == EULER ? "farfield" : "dirichlet", state);
    return pool_format(pool,
                       "[flow]\nequations = %s\n%s[space]\norder = %d\n[time]\nfrequency = "
                       "0.5/pi\nharmonics = %d\n"
                       "[motion]\nsurge = %g*sin(2*y+z+t)\nheave = "
                       "%g*cos(2*x-t)\n[initial]\n%s[exact]\n%s%s",
                       equation_names[current->equations], flow, order, harmonics, motion, motion,
                       state, state, on_all_sides(pool, current->dim, boundary));
}

static double solution_error(Solution solution, Shape shape, int cells, int order, int harmonics,
                             double motion)
{
    SCRATCH_POOL(pool);
    current = &solution;
    const Mesh *mesh = box_mesh(pool, shape, shape, cells,
                                order < 2   ? 2
                                : order > 3 ? 3
                                            : order,
                                0.01);
    const Problem *problem = problem_of(pool, mesh, case_text(pool, order, harmonics, motion));
    set_sources(problem);
    double *state = initial_state(pool, problem), errors[MAX_COMPONENTS] = {0},
           norms[MAX_COMPONENTS] = {0}, sum = 0;
    /* This drops the frequencies that the set lacks, which the solver would leave as they are. */
    assert_ok(problem_make_admissible(problem, state, &test_error));
    solve_in_place(problem, state, LINEAR_SPECTRAL);
    for (int n = 0; n < problem->time_grid->count; n++)
        assert_ok(sample_add_errors(problem, state, n, NONE, errors, norms, &test_error));
    for (int c = 0; c < MAX_COMPONENTS; c++)
        sum += errors[c] / problem->time_grid->count;
    current = NULL;
    return sqrt(sum);
}

static double observed_order(int equations, Shape shape, int order)
{
    int dim = shapes[shape].dim;
    int coarse = dim == 2 ? (full && order < 4 ? 8 : 4) : (full && order == 1 ? 4 : 3),
        fine = dim == 2 || coarse == 4 ? 2 * coarse : 4;
    /* The harmonics resolve the products of density, velocities and the mesh's motion. */
    int harmonics = dim == 2 ? 4 + order / 2 : 2 + order / 2 + order / 3;
    Solution solution = {equations, dim, order > 3 ? 2 : 1, 0};
    double motion = dim == 2 ? 0.02 : 0.01;
    double errors[] = {solution_error(solution, shape, coarse, order, harmonics, motion),
                       solution_error(solution, shape, fine, order, harmonics, motion)};
    double observed = log(errors[0] / errors[1]) / log((double)fine / coarse);
    print_message("%-21s %-14s order %d: errors %.2e and %.2e, rate %.2f\n",
                  equation_names[equations], shapes[shape].name, order, errors[0], errors[1],
                  observed);
    return observed;
}

static void errors_fall_at_the_order_plus_one(void **unused)
{
    double shortfall = 0;
    for (int equations = SCALAR; equations <= VISCOUS; equations++)
        for (Shape shape = SHAPE_TRIANGLE; shape <= SHAPE_HEXAHEDRON; shape++) {
            int highest = shapes[shape].dim == 2 ? (full ? MAX_ORDER : 3) : (full ? 3 : 1);
            for (int order = 1; order <= highest; order++)
                shortfall = worse(shortfall, order + 1 - observed_order(equations, shape, order));
        }
    assert_below(shortfall, 0.35);
}

static void shock_capturing_keeps_the_order(void **unused)
{
    captures_shocks = true;
    double observed = observed_order(EULER, SHAPE_QUADRILATERAL, 3);
    captures_shocks = false;
    assert_below(4 - observed, 0.35);
}

/* Each two more harmonics gain a larger factor than the two before, which no power law does. */
static void errors_fall_exponentially_with_the_harmonics(void **unused)
{
    for (int equations = SCALAR; equations <= VISCOUS; equations++) {
        double errors[3];
        for (int k = 0; k < 3; k++)
            errors[k] = solution_error((Solution){equations, 2, 0.3, 0.5}, SHAPE_QUADRILATERAL, 2,
                                       6, 2 + 2 * k, 0.02);
        print_message("%-21s 2, 4 and 6 harmonics: errors %.2e, %.2e and %.2e\n",
                      equation_names[equations], errors[0], errors[1], errors[2]);
        assert_below(errors[1] / errors[0], 0.1);
        assert_below(errors[2] / errors[1], errors[1] / errors[0]);
    }
}

int main(int argc, char *argv[])
{
    full = argc > 1 && !strcmp(argv[1], "full");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(errors_fall_at_the_order_plus_one),
        cmocka_unit_test(shock_capturing_keeps_the_order),
        cmocka_unit_test(errors_fall_exponentially_with_the_harmonics),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
