/* Sampling a mesh, a flow and its adjoints at the points of VTK's cells. */
#include "vtk_grid.h"

#include "columns.h"
#include "surface_sensitivity.h"

#include "base/report.h"
#include "base/vec3.h"
#include "element/numbering.h"
#include "hdg/local.h"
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

static void sample_mesh(Pool *pool, VtkGrid *grid)
{
    const Mesh *mesh = grid->mesh;
    const int *positions[SHAPE_COUNT] = {0};
    for (int e = 0; e < mesh->element_count; e++) {
        Shape shape = mesh->shapes[e];
        if (!positions[shape])
            positions[shape] = numbering_positions(pool, NUMBERING_VTK, shape, mesh->order);
        for (int k = 0; k < lattice_count(shape, mesh->order); k++)
            memcpy(grid->positions[mesh->node_start[e] + k],
                   mesh->nodes[mesh_element_nodes(mesh, e)[positions[shape][k]]],
                   sizeof(double[3]));
    }
}

/* This function and the next three fill in a sector's points, which start at index `next` of the
 * grid. */
static void sample_flow(const Solution *solution, const SectorCopy *sector, double time,
                        int64_t next, VtkGrid *grid)
{
    SCRATCH_POOL(scratch);
    const OutputType *outputs = grid->physics->equations->outputs;
    Local local = local_new(scratch, solution->problem, grid->mesh->dim);
    Sampler samplers[SHAPE_COUNT] = {0};
    for (const ElementCopy *copy = sector->copies; copy < sector->copies + sector->count; copy++) {
        Shape shape = grid->mesh->shapes[copy->element];
        if (!samplers[shape].points.count)
            samplers[shape] = sampler_new(scratch, solution->space, shape,
                                          cell_points(scratch, shape, grid->order));
        PeriodicTransform transform = element_copy_transform(solution->space->setup, copy, time);
        local_select(&local, copy->element, 0);
        local_interpolate(&local, solution->vector);
        for (int p = 0; p < samplers[shape].points.count; p++, next++) {
            RealPoint point;
            sampler_point(&samplers[shape], &local, p, &point);
            transform_point(transform, point.position, grid->positions[next]);
            for (int k = 0; k < grid->output_count; k++)
                if (outputs[k].kind == OUTPUT_FIELD && output_is_listed(&outputs[k], grid->physics))
                    grid->fields[next * grid->output_count + k] =
                        output_transformed_value(grid->physics, &outputs[k], &point, transform);
        }
    }
}

/* Interpolates nodal values of the given order. Node n of element e has the index start[e] + n in
 * `source`; or, if there are `indices`, the index indices[start[e] + n]. */
static void sample_lattice(const VtkGrid *grid, const SectorCopy *sector, int64_t next, int order,
                           const int64_t start[], const int indices[], const double source[],
                           const PointArray *array)
{
    SCRATCH_POOL(scratch);
    Tabulation tables[SHAPE_COUNT] = {0};
    int width = array->width;
    double *values = array->values + next * width;
    for (const ElementCopy *copy = sector->copies; copy < sector->copies + sector->count; copy++) {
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

/* Applies each copy's periodic transform to vectors. Component d at point p is components[d][p *
 * stride]. */
static void rotate_vectors(const Case *setup, const SectorCopy *sector, double time, int64_t next,
                           const VtkGrid *grid, double *const components[3], int stride)
{
    for (const ElementCopy *copy = sector->copies; copy < sector->copies + sector->count; copy++)
        for (int p = lattice_count(grid->mesh->shapes[copy->element], grid->order); p--; next++)
            transform_components(element_copy_transform(setup, copy, time), grid->mesh->dim,
                                 components, next * stride);
}

/* An adjoint has the same phase lag as the flow, since the transpose of a phase lag is its inverse.
 */
static void sample_adjoints(const Dataset *dataset, double time, const SectorCopy *sector,
                            int64_t next, VtkGrid *grid)
{
    const Mesh *mesh = grid->mesh;
    const PointArray *array = grid->arrays;
    for (int j = 0; j < dataset->adjoint->count; j++) {
        SCRATCH_POOL(scratch);
        const State *field =
            state_at(scratch, dataset->setup, dataset->adjoint->fields[j],
                     time_grid_single_level(scratch, time, 0), time, sector->offset);
        for (int c = 0; c < field->components; c++)
            sample_lattice(grid, sector, next, field->order, field->elements.start, NULL,
                           state_values(field, &field->elements, c, 0), array++);
        const PointArray *momentum = array - field->components + 1;
        if (grid->physics->equations->is_flow)
            rotate_vectors(dataset->setup, sector, time, next, grid,
                           (double *[]){momentum[0].values, momentum[1].values, momentum[2].values},
                           1);
        Body body = shaping_body(scratch, dataset->setup);
        sample_lattice(grid, sector, next, mesh->order, mesh->node_start, mesh->element_nodes,
                       sensitivity_vectors(scratch, dataset, j, &body.faces), array);
        rotate_vectors(dataset->setup, sector, time, next, grid,
                       (double *[]){array->values, array->values + 1, array->values + 2}, 3);
        array++;
    }
}

static void add_array(Pool *pool, VtkGrid *grid, const char *name, int width)
{
    *APPEND(pool, grid->arrays, grid->array_count) =
        (PointArray){name, width, NEW(pool, double, (grid->count * width))};
}

static void allocate_fields(Pool *pool, const AdjointSolution *adjoint, VtkGrid *grid)
{
    while (grid->physics->equations->outputs[grid->output_count].name)
        grid->output_count++;
    grid->fields = NEW(pool, double, grid->count * grid->output_count);
    if (!adjoint)
        return;
    for (int j = 0; j < adjoint->count; j++) {
        for (int c = 0; c < adjoint->fields[j]->components; c++)
            add_array(pool, grid, adjoint_field_name(pool, grid->physics, j, c), 1);
        add_array(pool, grid, objective_field_name(pool, "sensitivity", j), 3);
    }
}

/* A state outside the fluid's range would otherwise be written as zero without a word. */
static void warn_of_missing_states(const VtkGrid *grid)
{
    static bool has_warned;
    for (int64_t k = 0; k < grid->count * grid->output_count && !has_warned; k++) {
        const OutputType *output = &grid->physics->equations->outputs[k % grid->output_count];
        has_warned = isnan(grid->fields[k]) && output_is_listed(output, grid->physics) &&
                     fluid_has_failed(&grid->physics->fluid);
        Error reason;
        if (has_warned && fluid_explain_failure(&grid->physics->fluid, &reason) != STATUS_OK)
            report_warning("%s is written as 0 where it has no value: %s", output->name,
                           reason.message);
    }
}

Status vtk_grid_sample(Pool *pool, const Request *request, Solution *solution, double time,
                       VtkGrid *grid, Error *error)
{
    const Dataset *dataset = request->dataset;
    const Mesh *mesh = dataset->mesh;
    *grid = (VtkGrid){.mesh = mesh,
                      .physics = dataset->setup ? &dataset->setup->physics : NULL,
                      .order = mesh->order};
    if (dataset->state && dataset->state->order > mesh->order)
        grid->order = dataset->state->order;
    PassageLayout layout;
    TRY(passages_by_count(pool, dataset, request->passages, time, &layout, error));
    int64_t *starts = NEW(pool, int64_t, layout.count);
    for (int k = 0; k < layout.count; k++) {
        const SectorCopy *sector = &layout.sectors[k];
        starts[k] = grid->count;
        for (const ElementCopy *copy = sector->copies; copy < sector->copies + sector->count;
             copy++) {
            *APPEND(pool, grid->cells, grid->cell_count) = *copy;
            grid->count += lattice_count(mesh->shapes[copy->element], grid->order);
        }
    }
    grid->positions = pool_allocate(pool, (size_t)grid->count, sizeof *grid->positions);
    if (!dataset->setup) {
        sample_mesh(pool, grid);
        return STATUS_OK;
    }
    TRY(solution_load(request, pool, time, solution, error));
    allocate_fields(pool, dataset->adjoint, grid);
    for (int k = 0; k < layout.count; k++) {
        SCRATCH_POOL(scratch);
        Solution shifted = *solution;
        TRY(solution_shift(request, scratch, layout.sectors[k].offset, &shifted, error));
        sample_flow(&shifted, &layout.sectors[k], time, starts[k], grid);
        if (dataset->adjoint)
            sample_adjoints(dataset, time, &layout.sectors[k], starts[k], grid);
    }
    warn_of_missing_states(grid);
    return STATUS_OK;
}
