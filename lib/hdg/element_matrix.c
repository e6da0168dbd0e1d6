/* Element matrices from pointwise derivatives: test functions times derivatives times trial
 * functions. */
#include "hdg/element_matrix.h"

#include "linear/dense.h"

#include <string.h>

/* The number of an element's modes and trace modes, rounded up to whole SIMD vectors. */
static int padded_modes(const Reference *r)
{
    return (r->modes + r->trace_modes + 3) / 4 * 4;
}

Assembler assembler_new(Pool *pool, const Jacobian *jacobian)
{
    const Space *space = jacobian->problem->space;
    size_t modes = 0, size = 0, m = (size_t)space->components;
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
        const Reference *r = space->references[shape];
        modes += r ? (size_t)padded_modes(r) : 0;
        size += r ? (size_t)padded_modes(r) * r->points.count : 0;
    }
    return (Assembler){.jacobian = jacobian,
                       .trial = NEW(pool, double, 5 * size),
                       .integrand = NEW(pool, double, 4 * size * m),
                       .rows = NEW(pool, double, (modes * modes * m))};
}

/* The trial functions: what each mode of the element and of its traces contributes to u, q and uhat
 * at each point. */
static void tabulate_trials(const Assembler *assembler, const Cell *cell, const Geometry *geometry,
                            int gradients)
{
    const Reference *r = cell->reference;
    int all = r->modes + r->trace_modes, width = padded_modes(r), stride = (2 + gradients) * width;
    double *trial = assembler->trial, *gradient_modes = assembler->integrand;
    memset(trial, 0, sizeof *trial * r->points.count * stride);
    for (int p = 0; p < r->points.count; p++)
        memcpy(&trial[p * stride], &reference_values(r)[p * r->modes], r->modes * sizeof *trial);
    for (int i = 0; i < r->modes; i++)
        for (int d = 0; d < gradients; d++)
            for (int j = 0; j < width; j++)
                gradient_modes[(i * gradients + d) * width + j] =
                    j < all ? geometry->gradient[(d * all + j) * r->modes + i] : 0;
    dense_product(r->points.count, gradients * width, r->modes,
                  by_rows(reference_values(r), r->modes), gradient_modes, gradients * width,
                  trial + width, stride);
    for (int s = 0; s < r->side_count; s++) {
        const ReferenceSide *side = &r->sides[s];
        for (int p = 0; p < side->points; p++)
            memcpy(
                &trial[(side->first_point + p + 1) * stride - width + r->modes + side->first_mode],
                &side->trace_test[cell->sides[s].symmetry][p * side->modes],
                side->modes * sizeof *trial);
    }
}

/* The derivative of one output at each of a table's points with respect to each of the element's
 * unknowns, [points][components][width]. `trial` starts at the table's first point. */
static void chain_rule(int m, int width, DerivativeTable table, int output, const double trial[],
                       int stride, double result[])
{
    const double *derivatives = table.values + output * table.inputs * table.points;
    dense_products(table.points, (BatchStrides){1, stride, m * width}, m, width, table.inputs / m,
                   (StridedMatrix){derivatives, table.points, m * table.points}, trial, width,
                   result, width);
}

/* Copies rows from the assembler's padded column order to the matrix's. */
static void copy_rows(const Reference *r, int m, int count, const double rows[], double matrix[])
{
    int width = padded_modes(r), size = m * (r->modes + r->trace_modes);
    for (int i = 0; i < count; i++, matrix += size)
        for (int c = 0; c < m; c++, rows += width) {
            memcpy(&matrix[c * r->modes], rows, r->modes * sizeof *rows);
            memcpy(&matrix[m * r->modes + c * r->trace_modes], rows + r->modes,
                   r->trace_modes * sizeof *rows);
        }
}

/* Sets the rows of one component's element and trace equations. */
static void integrate(const Assembler *assembler, const Cell *cell, Derivatives derivatives, int c,
                      double matrix[])
{
    const Reference *r = cell->reference;
    int m = assembler->jacobian->problem->space->components;
    int width = padded_modes(r);
    int columns = m * width;
    int volume = r->volume_points;
    int axes = derivatives.volume.outputs / m;
    int stride = derivatives.sides.inputs / m * width;
    size_t size = (size_t)m * (r->modes + r->trace_modes);
    const double *side_trial = assembler->trial + volume * stride;
    double *integrand = assembler->integrand, *rows = assembler->rows;
    for (int k = 0; k < axes; k++)
        chain_rule(m, width, derivatives.volume, k * m + c, assembler->trial, stride,
                   integrand + k * volume * columns);
    dense_product(r->modes, columns, axes * volume, by_columns(r->test, r->modes), integrand,
                  columns, rows, columns);
    chain_rule(m, width, derivatives.sides, c, side_trial, stride, integrand);
    dense_add_product(r->modes, columns, r->side_points,
                      by_columns(reference_values(r) + volume * r->modes, r->modes), integrand,
                      columns, rows, columns);
    copy_rows(r, m, r->modes, rows, &matrix[size * c * r->modes]);
    if (cell->on_boundary)
        chain_rule(m, width, derivatives.sides, m + c, side_trial, stride, integrand);
    for (int s = 0; s < r->side_count; s++) {
        const ReferenceSide *side = &r->sides[s];
        dense_product(side->modes, columns, side->points,
                      by_rows(side->trace[cell->sides[s].symmetry], side->points),
                      integrand + (side->first_point - volume) * columns, columns,
                      rows + side->first_mode * columns, columns);
    }
    copy_rows(r, m, r->trace_modes, rows, &matrix[size * (m * r->modes + c * r->trace_modes)]);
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
               problem_element_instant(problem, element, instant)->geometry->mass, matrix, row,
               column);
}

int assembler_matrix(const Assembler *assembler, int element, int instant, double matrix[])
{
    const Problem *problem = assembler->jacobian->problem;
    const Cell *cell = &problem->space->cells[element];
    const Reference *r = cell->reference;
    const ElementInstant *data = problem_element_instant(problem, element, instant);
    int m = problem->space->components, size = m * (r->modes + r->trace_modes);
    tabulate_trials(assembler, cell, data->geometry,
                    physics_gradient_count(problem->space->physics));
    for (int c = 0; c < m; c++)
        integrate(assembler, cell, jacobian_derivatives(assembler->jacobian, element, instant), c,
                  matrix);
    size_t first_trace = (size_t)m * r->modes, width = (size_t)size;
    for (size_t i = 0; i < width; i++)
        cell_rotate_traces(cell, true, &matrix[i * width + first_trace],
                           (Strides){(size_t)r->trace_modes, 1});
    for (size_t j = 0; j < width; j++)
        cell_rotate_traces(cell, true, &matrix[first_trace * width + j],
                           (Strides){r->trace_modes * width, width});
    if (data->gcl_source)
        add_blocks(m, r->modes, 1, data->gcl_source, matrix, (size_t)size, 1);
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
