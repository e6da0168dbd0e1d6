/* Element matrices from pointwise derivatives: tests, times derivatives, times trial functions. */
#include "hdg/matrix.h"

#include "linear/dense.h"

#include <cblas.h>
#include <string.h>

Assembler assembler_new(Pool *pool, const Jacobian *jacobian)
{
    const Space *space = jacobian->problem->space;
    size_t size = 0;
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
        const Reference *r = space->references[shape];
        size += r ? (size_t)(r->modes + r->trace_modes) * r->points.count : 0;
    }
    return (Assembler){jacobian, NEW(pool, double, 5 * size),
                       NEW(pool, double, 4 * size * space->components)};
}

/* What each local mode contributes to the state, the gradient and the trace at each point. */
static void tabulate_trials(const Cell *cell, const Geometry *geometry, int gradients,
                            double trial[])
{
    const Reference *r = cell->reference;
    int all = r->modes + r->trace_modes, points = r->points.count, size = all * points;
    double *traces = &trial[(1 + gradients) * size];
    memset(trial, 0, size * sizeof *trial);
    memcpy(trial, r->basis.value, sizeof *trial * r->modes * points);
    dense_product(gradients * all, points, r->modes, by_rows(geometry->gradient, r->modes),
                  r->basis.value, points, trial + size, points);
    memset(traces, 0, size * sizeof *trial);
    for (int s = 0; s < r->side_count; s++) {
        const ReferenceSide *side = &r->sides[s];
        for (int j = 0; j < side->modes; j++)
            memcpy(&traces[(r->modes + side->first_mode + j) * points + side->first_point],
                   &side->trace[cell->sides[s].symmetry][j * side->points],
                   side->points * sizeof *trial);
    }
}

/* The derivative of one output at each of a block's points, by each of the element's unknowns.
 * Unknown k gets result[k * stride] onwards. */
static void chain(const Reference *r, int m, Block block, int output, const double trial[],
                  double result[], int stride)
{
    int all = r->modes + r->trace_modes, points = r->points.count, groups = block.inputs / m,
        count = block.points;
    for (int c = 0; c < m; c++) {
        const double *slope = block.values + (output * block.inputs + c) * count;
        for (int j = 0; j < all; j++) {
            int unknown =
                j < r->modes ? c * r->modes + j : m * r->modes + c * r->trace_modes + j - r->modes;
            dense_contract(count, groups, slope, m * count, &trial[j * points], all * points,
                           &result[unknown * stride]);
        }
    }
}

/* rows = beta rows + test' integrand' */
static void integrate(int tests, int points, const double test[], const double integrand[],
                      int stride, int size, double beta, double rows[])
{
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasTrans, tests, size, points, 1, test, tests,
                integrand, stride, beta, rows, size);
}

static void add_blocks(int m, int modes, double factor, const double block[], double matrix[],
                       size_t row, size_t column)
{
    for (int c = 0; c < m; c++)
        for (int i = 0; i < modes; i++)
            for (int j = 0; j < modes; j++)
                matrix[(size_t)(c * modes + i) * row + (size_t)(c * modes + j) * column] +=
                    factor * block[i * modes + j];
}

void problem_add_mass(const Problem *problem, int element, int instant, double factor,
                      double matrix[], size_t row, size_t column)
{
    add_blocks(problem->space->components, problem->space->cells[element].reference->modes, factor,
               problem_frame(problem, element, instant)->geometry->mass, matrix, row, column);
}

int assembler_matrix(const Assembler *assembler, int element, int instant, double matrix[])
{
    const Problem *problem = assembler->jacobian->problem;
    const Cell *cell = &problem->space->cells[element];
    const Reference *r = cell->reference;
    const Frame *frame = problem_frame(problem, element, instant);
    Derivatives derivatives = jacobian_derivatives(assembler->jacobian, element, instant);
    int m = problem->space->components, size = m * (r->modes + r->trace_modes);
    int volume = r->volume_points, sides = r->side_points, axes = derivatives.volume.outputs / m;
    double *integrand = assembler->integrand;
    tabulate_trials(cell, frame->geometry, physics_gradients(problem->space->physics),
                    assembler->trial);

    for (int c = 0; c < m; c++) {
        double *rows = &matrix[(size_t)c * r->modes * size];
        for (int k = 0; k < axes; k++)
            chain(r, m, derivatives.volume, k * m + c, assembler->trial, integrand + k * volume,
                  axes * volume);
        integrate(r->modes, axes * volume, r->test, integrand, axes * volume, size, 0, rows);
        chain(r, m, derivatives.sides, c, assembler->trial + volume, integrand, sides);
        integrate(r->modes, sides, reference_values(r) + volume * r->modes, integrand, sides, size,
                  1, rows);
        if (cell->on_boundary)
            chain(r, m, derivatives.sides, m + c, assembler->trial + volume, integrand, sides);
        for (int s = 0; s < r->side_count; s++) {
            const ReferenceSide *side = &r->sides[s];
            integrate(
                side->modes, side->points, side->trace_test[cell->sides[s].symmetry],
                integrand + side->first_point - volume, sides, size, 0,
                &matrix[(size_t)(m * r->modes + c * r->trace_modes + side->first_mode) * size]);
        }
    }
    if (frame->defect)
        add_blocks(m, r->modes, 1, frame->defect, matrix, (size_t)size, 1);
    problem_add_mass(problem, element, instant, assembler->jacobian->shift[element], matrix,
                     (size_t)size, 1);
    for (int s = 0; s < r->side_count; s++) {
        double damping = jacobian_trace_damping(assembler->jacobian, element, s);
        for (int c = 0; c < m; c++) {
            int first = m * r->modes + c * r->trace_modes + r->sides[s].first_mode;
            for (int i = first; i < first + r->sides[s].modes; i++)
                matrix[(size_t)i * size + i] += damping;
        }
    }
    return size;
}
