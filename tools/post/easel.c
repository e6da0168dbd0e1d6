/* Finding a field by its name, and sampling it. */
#include "easel.h"

Status field_find(const Request *request, Field *field, Error *error)
{
    const Dataset *dataset = request->dataset;
    const Physics *physics = &dataset->setup->physics;
    Guess guess = {.wanted = request->arguments.items[0]};
    for (const OutputType *output = physics->equations->outputs; output->name; output++)
        if (output->kind == OUTPUT_FIELD && output_is_listed(output, physics) &&
            guess_offer(&guess, output->name)) {
            *field = (Field){
                {output->name, shown_units(request->pool, dataset->setup, output->units), ""},
                .output = output};
            return STATUS_OK;
        }
    for (int j = 0; dataset->adjoint && j < dataset->adjoint->count; j++)
        for (int c = 0; c < physics->components; c++) {
            const char *name = adjoint_name(request->pool, physics, j, c);
            *field =
                (Field){{name, "1", ""}, .adjoint = dataset->adjoint->fields[j], .component = c};
            if (guess_offer(&guess, name))
                return STATUS_OK;
        }
    return guess_fail(&guess, "field", error);
}

Easel easel_new(Pool *pool, const Request *request, Field *field, const View *view, int spans)
{
    const Dataset *dataset = request->dataset;
    const TimeGrid *line = view->problem->time_grid;
    Easel easel = {request->pool, field, *view, field->adjoint,
                   .local = local_new(pool, view->problem, dataset->mesh->dim)};
    if (field->adjoint && line != dataset->state->time_grid)
        easel.adjoint = state_at(pool, dataset->setup, field->adjoint, line, *line->times, spans);
    return easel;
}

void easel_select(Easel *easel, int element, int instant, int level)
{
    const Space *space = easel->view.space;
    Shape shape = space->setup->mesh->shapes[element];
    Sampler *sampler = &easel->field->samplers[shape][level];
    Tabulation *nodal = &easel->field->adjoints[shape][level];
    if (!sampler->points.count)
        *sampler = sampler_new(easel->lasting, space, shape,
                               points_lattice(easel->lasting, shape, 1 << level));
    sampler->skips_measures = easel->adjoint || !easel->field->output->only;
    if (easel->adjoint && !nodal->value)
        *nodal = basis_nodal(easel->lasting, shape, easel->adjoint->order, sampler->points);
    easel->sampler = sampler;
    easel->nodal = nodal;
    local_select(&easel->local, element, instant);
    local_interpolate(&easel->local, easel->view.vector);
}

static double adjoint_value(const Easel *easel, int component, int point)
{
    const State *adjoint = easel->adjoint;
    const double *values =
        state_values(adjoint, &adjoint->elements, component, easel->local.instant) +
        adjoint->elements.start[easel->local.element];
    double sum = 0;
    for (int n = 0; n < easel->nodal->functions; n++)
        sum += easel->nodal->value[n * easel->nodal->points + point] * values[n];
    return sum;
}

double easel_value(const Easel *easel, int point, PeriodicTransform shift, double position[3])
{
    const Physics *physics = easel->view.space->physics;
    int component = easel->field->component;
    RealPoint at;
    sampler_point(easel->sampler, &easel->local, point, &at);
    transform_point(shift, at.position, position);
    if (!easel->adjoint)
        return output_shifted_value(physics, easel->field->output, &at, shift);
    if (component < 1 || component > physics->dim)
        return adjoint_value(easel, component, point);
    double momentum[3] = {0};
    for (int d = 0; d < physics->dim; d++)
        momentum[d] = adjoint_value(easel, 1 + d, point);
    transform_vector(shift, momentum, momentum);
    return momentum[component - 1];
}
