/* Sampling a mesh, a flow and its adjoints. */
#include "grid.h"

#include "base/report.h"
#include "base/vec3.h"
#include "element/numbering.h"
#include "model/shaping.h"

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

/* These fill in a layer's points, which are the grid's from `next` on. */
static void sample_flow(const View *view, const Layer *layer, double time, int64_t next, Grid *grid)
{
    SCRATCH_POOL(scratch);
    const OutputType *outputs = grid->physics->equations->outputs;
    Local local = local_new(scratch, view->problem, grid->mesh->dim);
    Sampler samplers[SHAPE_COUNT] = {0};
    for (const Copy *copy = layer->copies; copy < layer->copies + layer->count; copy++) {
        Shape shape = grid->mesh->shapes[copy->element];
        if (!samplers[shape].points.count)
            samplers[shape] =
                sampler_new(scratch, view->space, shape, cell_points(scratch, shape, grid->order));
        PeriodicTransform shift = copy_shift(view->space->setup, copy, time);
        local_select(&local, copy->element, 0);
        local_interpolate(&local, view->vector);
        for (int p = 0; p < samplers[shape].points.count; p++, next++) {
            RealPoint point;
            sampler_point(&samplers[shape], &local, p, &point);
            transform_point(shift, point.position, grid->positions[next]);
            for (int k = 0; k < grid->output_count; k++)
                if (outputs[k].kind == OUTPUT_FIELD && output_is_listed(&outputs[k], grid->physics))
                    grid->fields[next * grid->output_count + k] =
                        output_shifted_value(grid->physics, &outputs[k], &point, shift);
        }
    }
}

/* Interpolates values at each element's lattice of some order. They lie from `start` on, or
 * `indices` there say where. */
static void sample_lattice(const Grid *grid, const Layer *layer, int64_t next, int order,
                           const int64_t start[], const int indices[], const double source[],
                           const Extra *extra)
{
    SCRATCH_POOL(scratch);
    Tabulation tables[SHAPE_COUNT] = {0};
    int width = extra->width;
    double *values = extra->values + next * width;
    for (const Copy *copy = layer->copies; copy < layer->copies + layer->count; copy++) {
        int e = copy->element;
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

/* Each part of the vectors lies `stride` apart from one point to the next. */
static void turn_vectors(const Case *setup, const Layer *layer, double time, int64_t next,
                         const Grid *grid, double *const parts[3], int stride)
{
    for (const Copy *copy = layer->copies; copy < layer->copies + layer->count; copy++)
        for (int p = lattice_count(grid->mesh->shapes[copy->element], grid->order); p--; next++)
            transform_components(copy_shift(setup, copy, time), grid->mesh->dim, parts,
                                 next * stride);
}

/* An adjoint lags as the flow does, since the transpose of a lag undoes it. */
static void sample_adjoints(const Dataset *dataset, double time, const Layer *layer, int64_t next,
                            Grid *grid)
{
    const Mesh *mesh = grid->mesh;
    const Extra *extra = grid->extras;
    for (int j = 0; dataset->adjoint && j < dataset->adjoint->count; j++) {
        SCRATCH_POOL(scratch);
        const State *field = state_at(scratch, dataset->setup, dataset->adjoint->fields[j],
                                      time_grid_moment(scratch, time, 0), time, layer->spans);
        for (int c = 0; c < field->components; c++)
            sample_lattice(grid, layer, next, field->order, field->elements.start, NULL,
                           state_values(field, &field->elements, c, 0), extra++);
        const Extra *momentum = extra - field->components + 1;
        if (grid->physics->equations->is_flow)
            turn_vectors(dataset->setup, layer, time, next, grid,
                         (double *[]){momentum[0].values, momentum[1].values, momentum[2].values},
                         1);
        Body body = shaping_body(scratch, dataset->setup);
        sample_lattice(grid, layer, next, mesh->order, mesh->node_start, mesh->element_nodes,
                       sensitivity_vectors(scratch, dataset, j, &body.faces), extra);
        turn_vectors(dataset->setup, layer, time, next, grid,
                     (double *[]){extra->values, extra->values + 1, extra->values + 2}, 3);
        extra++;
    }
}

static const char *number_name(Pool *pool, const char *name, int objective)
{
    return objective ? pool_format(pool, "%s_%d", name, objective + 1) : name;
}

const char *adjoint_name(Pool *pool, const Physics *physics, int objective, int component)
{
    return number_name(
        pool,
        pool_format(pool, "adjoint_%s", physics->equations->component(physics, component).name),
        objective);
}

static void add_extra(Pool *pool, Grid *grid, const char *name, int width)
{
    *APPEND(pool, grid->extras, grid->extra_count) =
        (Extra){name, width, NEW(pool, double, (grid->count * width))};
}

static void allocate_fields(Pool *pool, const AdjointSolution *adjoint, Grid *grid)
{
    while (grid->physics->equations->outputs[grid->output_count].name)
        grid->output_count++;
    grid->fields = NEW(pool, double, grid->count * grid->output_count);
    for (int j = 0; adjoint && j < adjoint->count; j++) {
        for (int c = 0; c < adjoint->fields[j]->components; c++)
            add_extra(pool, grid, adjoint_name(pool, grid->physics, j, c), 1);
        add_extra(pool, grid, number_name(pool, "sensitivity", j), 3);
    }
}

/* A state that the fluid lacks would otherwise be a silent zero. */
static void doubt_gaps(const Grid *grid)
{
    static bool has_warned;
    for (int64_t k = 0; k < grid->count * grid->output_count && !has_warned; k++) {
        const OutputType *output = &grid->physics->equations->outputs[k % grid->output_count];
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
    Layout layout;
    TRY(layout_count(pool, dataset, request->passages, time, &layout, error));
    int64_t *starts = NEW(pool, int64_t, layout.count);
    for (int k = 0; k < layout.count; k++) {
        const Layer *layer = &layout.layers[k];
        starts[k] = grid->count;
        for (const Copy *copy = layer->copies; copy < layer->copies + layer->count; copy++) {
            *APPEND(pool, grid->cells, grid->cell_count) = *copy;
            grid->count += lattice_count(mesh->shapes[copy->element], grid->order);
        }
    }
    grid->positions = pool_allocate(pool, (size_t)grid->count, sizeof *grid->positions);
    if (!dataset->setup) {
        sample_mesh(pool, grid);
        return STATUS_OK;
    }
    TRY(view_open(request, pool, time, view, error));
    allocate_fields(pool, dataset->adjoint, grid);
    for (int k = 0; k < layout.count; k++) {
        SCRATCH_POOL(scratch);
        View shifted = *view;
        TRY(view_shift(request, scratch, layout.layers[k].spans, &shifted, error));
        sample_flow(&shifted, &layout.layers[k], time, starts[k], grid);
        sample_adjoints(dataset, time, &layout.layers[k], starts[k], grid);
    }
    doubt_gaps(grid);
    return STATUS_OK;
}
