/* Finding a field by its name, and sampling it. */
#include "field_sampler.h"

#include "columns.h"
#include "units.h"

#include "hdg/local.h"

Status field_find(const Request *request, Field *field, Error *error)
{
    const Dataset *dataset = request->dataset;
    const Physics *physics = &dataset->setup->physics;
    NameSearch search = {.wanted = request->arguments.items[0]};
    for (const OutputType *output = physics->equations->outputs; output->name; output++)
        if (output->kind == OUTPUT_FIELD && output_is_listed(output, physics) &&
            name_search_offer(&search, output->name)) {
            *field = (Field){
                {output->name, display_units(request->pool, dataset->setup, output->units), ""},
                .output = output};
            return STATUS_OK;
        }
    int objectives = dataset->adjoint ? dataset->adjoint->count : 0;
    for (int j = 0; j < objectives; j++)
        for (int c = 0; c < physics->components; c++) {
            const char *name = adjoint_field_name(request->pool, physics, j, c);
            *field =
                (Field){{name, "1", ""}, .adjoint = dataset->adjoint->fields[j], .component = c};
            if (name_search_offer(&search, name))
                return STATUS_OK;
        }
    return name_search_fail(&search, "field", error);
}

FieldSampler field_sampler_new(Pool *pool, const Request *request, Field *field,
                               const Solution *solution, int sector_offset)
{
    const Dataset *dataset = request->dataset;
    const TimeGrid *time_grid = solution->problem->time_grid;
    FieldSampler field_sampler = {.cache_pool = request->pool,
                                  .field = field,
                                  .solution = *solution,
                                  .adjoint = field->adjoint,
                                  .local = local_new(pool, solution->problem, dataset->mesh->dim)};
    if (field->adjoint && time_grid != dataset->state->time_grid)
        field_sampler.adjoint = state_at(pool, dataset->setup, field->adjoint, time_grid,
                                         *time_grid->times, sector_offset);
    return field_sampler;
}

void field_sampler_select(FieldSampler *field_sampler, int element, int instant, int level)
{
    const Space *space = field_sampler->solution.space;
    Shape shape = space->setup->mesh->shapes[element];
    Sampler *sampler = &field_sampler->field->samplers[shape][level];
    Tabulation *nodal = &field_sampler->field->adjoint_bases[shape][level];
    if (!sampler->points.count)
        *sampler = sampler_new(field_sampler->cache_pool, space, shape,
                               points_lattice(field_sampler->cache_pool, shape, 1 << level));
    sampler->skips_mesh_data =
        field_sampler->adjoint || !field_sampler->field->output->restricted_to;
    if (field_sampler->adjoint && !nodal->value)
        *nodal = basis_nodal(field_sampler->cache_pool, shape, field_sampler->adjoint->order,
                             sampler->points);
    field_sampler->sampler = sampler;
    field_sampler->adjoint_basis = nodal;
    local_select(&field_sampler->local, element, instant);
    local_interpolate(&field_sampler->local, field_sampler->solution.vector);
}

static double adjoint_value(const FieldSampler *field_sampler, int component, int point)
{
    const State *adjoint = field_sampler->adjoint;
    const double *values =
        state_values(adjoint, &adjoint->elements, component, field_sampler->local.instant) +
        adjoint->elements.start[field_sampler->local.element];
    double sum = 0;
    const Tabulation *basis = field_sampler->adjoint_basis;
    for (int n = 0; n < basis->functions; n++)
        sum += basis->value[n * basis->points + point] * values[n];
    return sum;
}

double field_sampler_value(const FieldSampler *field_sampler, int point,
                           PeriodicTransform transform, double position[3])
{
    const Physics *physics = field_sampler->solution.space->physics;
    int component = field_sampler->field->component;
    RealPoint at;
    sampler_point(field_sampler->sampler, &field_sampler->local, point, &at);
    transform_point(transform, at.position, position);
    if (!field_sampler->adjoint)
        return output_transformed_value(physics, field_sampler->field->output, &at, transform);
    if (component < 1 || component > physics->dim)
        return adjoint_value(field_sampler, component, point);
    double momentum[3] = {0};
    for (int d = 0; d < physics->dim; d++)
        momentum[d] = adjoint_value(field_sampler, 1 + d, point);
    transform_vector(transform, momentum, momentum);
    return momentum[component - 1];
}
