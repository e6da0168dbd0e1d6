/* Parsing and evaluation of quantities. */
#include "hdg/quantity.h"

#include "case/rows.h"
#include "mesh/locate.h"

#include <math.h>
#include <string.h>

static bool is_modelled(const OutputType *output, const Physics *physics)
{
    if (output->only && !strcmp(output->only, "shock_capturing"))
        return physics->captures_shocks;
    return !output->only || !strncmp(physics->model->name, output->only, strlen(output->only));
}

static bool is_defined(const OutputType *output, const Physics *physics)
{
    return is_modelled(output, physics) && (!output->needs_stream || physics->stream.speed > 0);
}

bool output_is_listed(const OutputType *output, const Physics *physics)
{
    return is_defined(output, physics) && (!output->needs_depth || physics->dim == 3);
}

static Status find_output(const Physics *physics, const char *name, OutputKind kind,
                          const OutputType **output, Error *error)
{
    Guess guess = {.wanted = name};
    for (*output = physics->model->outputs; (*output)->name; ++*output) {
        if ((*output)->kind == OUTPUT_SURFACE && !strcmp(name, (*output)->name))
            return FAIL(error, "%s is a column of post surface, and no quantity", name);
        if ((*output)->kind == OUTPUT_SURFACE || !guess_offer(&guess, (*output)->name))
            continue;
        if ((*output)->kind == OUTPUT_FIELD && kind != OUTPUT_FIELD)
            return FAIL(error, "a field needs a point, as in %s@1.5,0.2", name);
        if ((*output)->kind != kind)
            return FAIL(error, "%s belongs to a boundary, as in %s:GROUP, and not to a point", name,
                        name);
        if (!is_modelled(*output, physics))
            return FAIL(error, "only a case with %s has it", (*output)->only);
        if (!is_defined(*output, physics))
            return FAIL(
                error,
                "it needs a free stream that moves; give the case mach, or [initial] a velocity");
        return STATUS_OK;
    }
    return guess_fail(&guess, "quantity", error);
}

static Status parse_point(Pool *pool, const Mesh *mesh, const char *text, Quantity *quantity,
                          Error *error)
{
    char **parts;
    double x[3] = {0};
    if (text_split(pool, text, ',', &parts) != mesh->dim)
        return FAIL(error, "a point of this mesh has %d coordinates, separated by commas",
                    mesh->dim);
    for (int d = 0; d < mesh->dim; d++)
        TRY(formula_number(parts[d], &x[d], error));
    return mesh_locate(mesh, x, &quantity->element, quantity->at, error);
}

static Status parse(Pool *pool, const Case *setup, char *name, Quantity *quantity, Error *error)
{
    char *mark = name + strcspn(name, ":@"), kind = *mark;
    *mark = '\0';
    bool is_lumped = setup->physics.model->is_lumped;
    if (is_lumped && kind)
        return FAIL(error, "an ode has no points or boundaries; its quantity is plain u");
    TRY(find_output(&setup->physics, name,
                    kind == '@' || is_lumped ? OUTPUT_FIELD : OUTPUT_INTEGRAL, &quantity->output,
                    error));
    if (is_lumped)
        return STATUS_OK;
    if (kind == '@')
        return parse_point(pool, setup->baseline, mark + 1, quantity, error);
    if (kind == ':') {
        const Group *group;
        TRY(mesh_find_outer_boundary(setup->mesh, mark + 1, &group, error));
        quantity->faces = *group;
        return STATUS_OK;
    }
    for (int f = 0; f < setup->mesh->face_count; f++)
        if (setup->face_boundaries[f] && setup->face_boundaries[f]->type->is_wall)
            *APPEND(pool, quantity->faces.members, quantity->faces.count) = f;
    return quantity->faces.count
               ? STATUS_OK
               : FAIL(error, "the case has no walls; name a boundary, as in %s:GROUP", name);
}

Status quantity_parse(Pool *pool, const Case *setup, const char *text, Quantity *quantity,
                      Error *error)
{
    *quantity = (Quantity){.text = text};
    if (parse(pool, setup, pool_format(pool, "%s", text), quantity, error) != STATUS_OK)
        return FAIL_AT(error, "%.200s", text);
    return STATUS_OK;
}

bool quantity_is_same(const Quantity *a, const Quantity *b)
{
    bool same =
        a->output == b->output && a->element == b->element && a->faces.count == b->faces.count;
    for (int d = 0; d < 3; d++)
        same &= fabs(a->at[d] - b->at[d]) < 1e-12;
    for (int k = 0; same && k < a->faces.count; k++)
        same = a->faces.members[k] == b->faces.members[k];
    return same;
}

Patch local_select_face(Local *local, int face, int instant, const double vector[])
{
    const Face *f = &local->problem->space->setup->mesh->faces[face];
    local_select(local, f->element[0], instant);
    local_interpolate(local, vector);
    return problem_patch(local->problem, f->element[0], instant, 1 + f->side[0]);
}

void local_face_point(const Local *local, const Patch *patch, int index, RealPoint *point)
{
    double out[MAX_KERNEL_OUTPUTS];
    local_point(local, patch, index, point);
    patch->kernel.real(local->problem->space->physics, point, out);
    memcpy(point->flux, out, local->components * sizeof *out);
}

static bool groups_meet(const Mesh *mesh, const Group *a, const Group *b)
{
    SCRATCH_POOL(scratch);
    bool *in_a = NEW(scratch, bool, mesh->face_count), meet = false;
    for (int k = 0; k < a->count; k++)
        in_a[a->members[k]] = true;
    for (int k = 0; k < b->count; k++)
        meet |= in_a[b->members[k]];
    return meet;
}

/* The centre of moments moves with the whole mesh, and with the first body among the faces. */
static void place_center(const Case *setup, const Group *faces, double time, double center[3])
{
    bool carried = false;
    memcpy(center, setup->moment_center, sizeof setup->moment_center);
    for (int k = 0; k < setup->motion_count; k++) {
        const Motion *motion = &setup->motions[k];
        if (motion->group && (carried || !groups_meet(setup->mesh, motion->group, faces)))
            continue;
        carried |= motion->group != NULL;
        motion_displace(motion, setup->moment_center, time, center);
    }
    row_carry(&setup->rows[case_face_row(setup, faces->members[0])], center, time, center);
}

static double integrate(const Quantity *quantity, Local *local, int instant, const double vector[])
{
    const Space *space = local->problem->space;
    double center[3], sum = 0;
    place_center(
        space->setup, &quantity->faces,
        timeline_time(
            problem_timeline(local->problem,
                             space->setup->mesh->faces[quantity->faces.members[0]].element[0]),
            instant),
        center);
    for (int k = 0; k < quantity->faces.count; k++) {
        Patch patch = local_select_face(local, quantity->faces.members[k], instant, vector);
        RealPoint point = {0};
        memcpy(&point.given[GIVEN_CENTER], center, sizeof center);
        for (int p = patch.first; p < patch.end; p++) {
            local_face_point(local, &patch, p, &point);
            sum += local->frame->geometry->weight[p] *
                   output_value(space->physics, quantity->output, &point);
        }
    }
    return sum;
}

static Sampler probe_sampler(Pool *pool, const Quantity *quantity, const Space *space)
{
    Points place = points_new(pool, 1);
    memcpy(place.at[0], quantity->at, sizeof quantity->at);
    return sampler_new(pool, space, space->cells[quantity->element].reference->shape, place);
}

static double probe(const Quantity *quantity, Local *local, int instant, const double vector[])
{
    SCRATCH_POOL(scratch);
    const Space *space = local->problem->space;
    local_select(local, quantity->element, instant);
    local_interpolate(local, vector);
    Sampler sampler = probe_sampler(scratch, quantity, space);
    RealPoint point;
    sampler_point(&sampler, local, 0, &point);
    return output_value(space->physics, quantity->output, &point);
}

double *quantity_values(Pool *pool, const Quantity *quantity, const Problem *problem,
                        const double vector[])
{
    SCRATCH_POOL(scratch);
    Local local = local_new(scratch, problem, problem->space->physics->dim);
    double *values = NEW(pool, double, problem->timeline->count);
    for (int n = 0; n < problem->timeline->count; n++)
        values[n] = (quantity->output->kind == OUTPUT_FIELD ? probe : integrate)(quantity, &local,
                                                                                 n, vector);
    return values;
}

static void pull_output(const Physics *physics, const OutputType *output, const RealPoint *point,
                        unsigned members, double seed, RealPoint *pull)
{
    double seeds[MAX_KERNEL_OUTPUTS] = {0};
    seeds[output->index] = seed;
    physics_pull_back(physics, output->kernel, point, members, output->index + 1, seeds, pull);
}

static void pull_face(const Quantity *quantity, Reverse *reverse, int side, double seed)
{
    const unsigned members = PULL_STATE | PULL_GRADIENT | PULL_TRACE | PULL_PLACE;
    const Local *local = &reverse->local;
    const Space *space = local->problem->space;
    Patch patch = problem_patch(local->problem, local->element, local->instant, 1 + side);
    RealPoint point = {0};
    place_center(space->setup, &quantity->faces, patch.time, &point.given[GIVEN_CENTER]);
    for (int p = patch.first; p < patch.end; p++) {
        RealPoint pull = {0};
        local_face_point(local, &patch, p, &point);
        reverse->geometry->weight[p] +=
            seed * output_value(space->physics, quantity->output, &point);
        pull_output(space->physics, quantity->output, &point, members | PULL_FLUX,
                    seed * local->frame->geometry->weight[p], &pull);
        physics_pull_back(space->physics, patch.kernel, &point, members, space->components,
                          pull.flux, &pull);
        reverse_add_point(reverse, &patch, p, &pull);
    }
    reverse_collect(reverse);
}

static void pull_probe(const Quantity *quantity, Reverse *reverse, double seed, const Pulls *sums)
{
    SCRATCH_POOL(scratch);
    const Local *local = &reverse->local;
    const Space *space = local->problem->space;
    Sampler sampler = probe_sampler(scratch, quantity, space);
    RealPoint point, pull = {0};
    sampler_point(&sampler, local, 0, &point);
    pull_output(space->physics, quantity->output, &point, PULL_STATE | PULL_GRADIENT | PULL_PLACE,
                seed, &pull);
    reverse_collect(reverse);
    sampler_pull_back(&sampler, reverse, 0, &pull, sums);
}

void quantity_pull_back(const Quantity *quantity, const Problem *problem, const double vector[],
                        const double weights[], const Pulls *sums)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = problem->space->setup->mesh;
    Reverse reverse = reverse_new(scratch, problem, mesh->dim);
    for (int n = 0; n < problem->timeline->count; n++) {
        if (quantity->output->kind == OUTPUT_FIELD) {
            reverse_open(&reverse, quantity->element, n, vector);
            pull_probe(quantity, &reverse, weights[n], sums);
            reverse_close(&reverse, sums);
        }
        for (int k = 0; k < quantity->faces.count; k++) {
            const Face *face = &mesh->faces[quantity->faces.members[k]];
            reverse_open(&reverse, face->element[0], n, vector);
            pull_face(quantity, &reverse, face->side[0], weights[n]);
            reverse_close(&reverse, sums);
        }
    }
}
