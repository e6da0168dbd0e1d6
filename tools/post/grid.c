/* Sampling a mesh, a flow and its adjoints. */
#include "grid.h"

#include "base/report.h"
#include "case/shaping.h"
#include "element/numbering.h"

#include <math.h>
#include <string.h>

static Points cell_points(Pool *pool, Shape shape, int order)
{
    Points lattice = points_lattice(pool, shape, order), points = points_new(pool, lattice.count);
    const int *positions = numbering_positions(pool, NUMBERING_VTK, shape, order);
    for (int k = 0; k < points.count; k++)
        memcpy(points.at[k], lattice.at[positions[k]], sizeof(double[3]));
    return points;
}

static void sample_mesh(Pool *pool, Grid *grid)
{
    const Mesh *mesh = grid->mesh;
    const int *positions[SHAPE_COUNT] = {0};
    for (int e = 0; e < mesh->element_count; e++) {
        Shape shape = mesh->shapes[e];
        positions[shape] = positions[shape]
                               ? positions[shape]
                               : numbering_positions(pool, NUMBERING_VTK, shape, mesh->order);
        for (int k = 0; k < lattice_count(shape, mesh->order); k++)
            memcpy(grid->positions[mesh->node_start[e] + k],
                   mesh->nodes[mesh_element_nodes(mesh, e)[positions[shape][k]]],
                   sizeof(double[3]));
    }
}

static void sample_flow(Pool *pool, const View *view, Grid *grid)
{
    const OutputType *outputs = grid->physics->model->outputs;
    while (outputs[grid->output_count].name)
        grid->output_count++;
    grid->fields = NEW(pool, double, grid->count * grid->output_count);
    Local local = local_new(pool, view->problem, grid->mesh->dim);
    Sampler samplers[SHAPE_COUNT] = {0};
    int64_t next = 0;
    for (int e = 0; e < grid->mesh->element_count; e++) {
        Shape shape = grid->mesh->shapes[e];
        if (!samplers[shape].points.count)
            samplers[shape] =
                sampler_new(pool, view->space, shape, cell_points(pool, shape, grid->order));
        local_select(&local, e, 0);
        local_interpolate(&local, view->vector);
        for (int p = 0; p < samplers[shape].points.count; p++, next++) {
            RealPoint point;
            sampler_point(&samplers[shape], &local, p, &point);
            memcpy(grid->positions[next], point.position, sizeof point.position);
            for (int k = 0; k < grid->output_count; k++)
                if (outputs[k].kind == OUTPUT_FIELD && output_is_listed(&outputs[k], grid->physics))
                    grid->fields[next * grid->output_count + k] =
                        output_value(grid->physics, &outputs[k], &point);
        }
    }
}

static double *add_extra(Pool *pool, Grid *grid, const char *name, int objective, int width)
{
    Extra *extra = APPEND(pool, grid->extras, grid->extra_count);
    *extra = (Extra){objective ? pool_format(pool, "%s_%d", name, objective + 1) : name, width,
                     NEW(pool, double, grid->count *width)};
    return extra->values;
}

/* Interpolates values at each element's lattice of some order. They lie from `start` on, or
 * `indices` there say where. */
static void sample_lattice(const Grid *grid, int order, const int64_t start[], const int indices[],
                           const double source[], int width, double values[])
{
    SCRATCH_POOL(scratch);
    Tabulation tables[SHAPE_COUNT] = {0};
    for (int e = 0; e < grid->mesh->element_count; e++) {
        Shape shape = grid->mesh->shapes[e];
        Tabulation *table = &tables[shape];
        if (!table->value)
            *table = basis_nodal(scratch, shape, order, cell_points(scratch, shape, grid->order));
        for (int p = 0; p < table->points; p++, values += width)
            for (int n = 0; n < table->functions; n++)
                for (int k = 0; k < width; k++)
                    values[k] +=
                        table->value[n * table->points + p] *
                        source[(indices ? indices[start[e] + n] : start[e] + n) * width + k];
    }
}

static void sample_adjoint(Pool *pool, const Dataset *dataset, int objective, double time,
                           Grid *grid)
{
    const State *field = dataset->adjoint->fields[objective];
    const Mesh *mesh = grid->mesh;
    field = state_at(pool, dataset->setup, field, timeline_moment(pool, time, 0), time, 0);
    for (int c = 0; c < field->components; c++) {
        const char *name =
            pool_format(pool, "adjoint_%s", grid->physics->model->component(grid->physics, c).name);
        sample_lattice(grid, field->order, field->elements.start, NULL,
                       state_values(field, &field->elements, c, 0), 1,
                       add_extra(pool, grid, name, objective, 1));
    }
    Body body = shaping_body(pool, dataset->setup);
    const double *vectors = sensitivity_vectors(pool, dataset, objective, &body.faces);
    sample_lattice(grid, mesh->order, mesh->node_start, mesh->element_nodes, vectors, 3,
                   add_extra(pool, grid, "sensitivity", objective, 3));
}

/* A state that the fluid lacks would otherwise be a silent zero. */
static void doubt_gaps(const Grid *grid)
{
    static bool has_warned;
    for (int64_t k = 0; k < grid->count * grid->output_count && !has_warned; k++) {
        const OutputType *output = &grid->physics->model->outputs[k % grid->output_count];
        has_warned = isnan(grid->fields[k]) && output_is_listed(output, grid->physics) &&
                     fluid_has_refused(&grid->physics->fluid);
        Error reason;
        if (has_warned && fluid_refuse(&grid->physics->fluid, &reason) != STATUS_OK)
            report_warning("%s is written as 0 where it has no value: %s", output->name,
                           reason.message);
    }
}

Status grid_sample(Pool *pool, const Request *request, View *view, double time, Grid *grid,
                   Error *error)
{
    const Dataset *dataset = request->dataset;
    const Mesh *mesh = dataset->mesh;
    *grid = (Grid){mesh, dataset->setup ? &dataset->setup->physics : NULL,
                   .order = dataset->state && dataset->state->order > mesh->order
                                ? dataset->state->order
                                : mesh->order};
    for (int e = 0; e < mesh->element_count; e++)
        grid->count += lattice_count(mesh->shapes[e], grid->order);
    grid->positions = pool_allocate(pool, (size_t)grid->count, sizeof *grid->positions);
    if (dataset->setup) {
        TRY(view_open(request, pool, time, view, error));
        sample_flow(pool, view, grid);
        doubt_gaps(grid);
        for (int j = 0; dataset->adjoint && j < dataset->adjoint->count; j++)
            sample_adjoint(pool, dataset, j, time, grid);
    } else {
        sample_mesh(pool, grid);
    }
    return STATUS_OK;
}
