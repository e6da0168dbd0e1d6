/* The weak gradient of a gust, and its exact value at sample points. */
#include "hdg/gust.h"

#include "base/vec3.h"
#include "linear/dense.h"

#include <string.h>

/* The gradient G of the gust g solves (G, phi) = <g n, phi> - (g, grad phi). */
void gust_differentiate(const Reference *r, const Geometry *g, PointData prescribed[])
{
    SCRATCH_POOL(scratch);
    int dim = r->dim, volume = r->volume_points, points = r->points.count, rows = dim * dim;
    int count = dim * volume + points;
    double *integrands = NEW(scratch, double, (rows * count));
    double *modes = NEW(scratch, double, (rows * r->modes));
    for (int row = 0; row < rows; row++) {
        int slot = PRESCRIBED_GUST + row / dim, j = row % dim;
        double *integrand = &integrands[row * count];
        for (int p = 0; p < volume; p++)
            for (int k = 0; k < dim; k++)
                integrand[k * volume + p] =
                    -g->metric[(p * dim + k) * dim + j] * prescribed[p][slot];
        for (int p = volume; p < points; p++)
            integrand[dim * volume + p] =
                g->weight[p] * g->normal[p - volume][j] * prescribed[p][slot];
    }
    dense_product(rows, r->modes, count, by_rows(integrands, count), r->test, r->modes, modes,
                  r->modes);
    geometry_solve_mass(g, r->modes, rows, modes);
    const double *values = evaluate_modes(scratch, r, r->basis.value, rows, modes);
    for (int row = 0; row < rows; row++)
        for (int p = 0; p < points; p++)
            prescribed[p][gust_slot(row / dim, row % dim)] = values[row * points + p];
}

void gust_remove_side_flux(Local *local, const QuadratureBlock *block)
{
    const Reference *r = local->reference;
    const Physics *physics = local->physics;
    RealPoint point = {0};
    for (int p = block->first; p < block->end; p++) {
        quadrature_block_point(block, r, local->geometry, p, &point);
        double outflow =
            local->geometry->weight[p] * vec3_dot(&point.prescribed[PRESCRIBED_GUST], point.normal);
        for (int c = 0; c < local->components; c++)
            local->equations[c * r->side_points + p - r->volume_points] -=
                outflow * physics->stream.conserved[c] / physics->scale[c];
    }
}

/* The length over which formulas are taken to be smooth, as in reverse_add_prescribed. */
static double smooth_length(const Local *local)
{
    return local->geometry->size / 10;
}

/* Sets the gust and its gradient from the formulas. */
static void evaluate(const Local *local, const double x[3], double prescribed[PRESCRIBED_COUNT])
{
    const Case *setup = local->space->setup;
    double time = time_grid_time(problem_time_grid(local->problem, local->element), local->instant);
    for (int i = 0; i < setup->physics.dim; i++) {
        Formula *formula = setup->volume_data.formulas[PRESCRIBED_GUST + i];
        prescribed[PRESCRIBED_GUST + i] = formula_value(formula, x, time);
        for (int j = 0; j < setup->physics.dim; j++)
            prescribed[gust_slot(i, j)] =
                formula_space_derivative(formula, x, time, j, smooth_length(local));
    }
}

void gust_sample(const Local *local, RealPoint *point)
{
    const Physics *physics = local->physics;
    evaluate(local, point->position, point->prescribed);
    vec3_add(point->grid_velocity, -1, &point->prescribed[PRESCRIBED_GUST]);
    point->has |= physics_gust_gradient(physics) | (PRESCRIBED_BIT(PRESCRIBED_GUST + physics->dim) -
                                                    PRESCRIBED_BIT(PRESCRIBED_GUST));
}

/* The gust's second derivatives are central differences of its first derivatives. */
void gust_sample_reverse(const Local *local, const double position[3], const RealPoint *adjoint,
                         double position_adjoint[3])
{
    int dim = local->reference->dim;
    double step = smooth_length(local) / 100, here[PRESCRIBED_COUNT] = {0};
    evaluate(local, position, here);
    for (int j = 0; j < dim; j++) {
        for (int i = 0; i < dim; i++)
            position_adjoint[j] +=
                (adjoint->prescribed[PRESCRIBED_GUST + i] - adjoint->grid_velocity[i]) *
                here[gust_slot(i, j)];
        for (int sign = -1; sign <= 1; sign += 2) {
            double x[3], there[PRESCRIBED_COUNT] = {0};
            memcpy(x, position, sizeof x);
            x[j] += sign * step;
            evaluate(local, x, there);
            for (int slot = PRESCRIBED_GUST_GRADIENT; slot < PRESCRIBED_WALL_DISTANCE; slot++)
                position_adjoint[j] += adjoint->prescribed[slot] * there[slot] * sign / (2 * step);
        }
    }
}
