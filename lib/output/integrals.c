/* Quadrature on a boundary, and its reverse mode. */
#include "output/integrals.h"

#include "model/rows.h"

#include <math.h>
#include <string.h>

void sums_add(Sums *sums, double factor, const Sums *more)
{
    if (factor == 0) /* `more` may then hold NaN */
        return;
    for (int k = 0; k < MAX_KERNEL_OUTPUTS; k++)
        sums->values[k] += factor * more->values[k];
    sums->weight += factor * more->weight;
    sums->absolute_weight += factor * more->absolute_weight;
    sums->mass_flow += factor * more->mass_flow;
}

/* A gas at rest has a mass flux of round-off, which may all be of one sign. The floor in the
 * absolute weight makes sums_mean see that as no flow. */
void sums_add_point(Sums *sums, const Physics *physics, Integrand integrand, const RealPoint *point,
                    double area, double mass_flux)
{
    const double FLUX_FLOOR = 1e-4; /* a fraction of the signal speed */
    bool by_mass = integrand.weighting == WEIGHT_MASS;
    Sums own = {.weight = 1};
    integrand.kernel.real(physics, point, own.values);
    sums_add(sums, by_mass ? area * mass_flux : area, &own);
    sums->absolute_weight +=
        fabs(area) *
        (by_mass ? fabs(mass_flux) + FLUX_FLOOR * physics->scale[0] * physics->speed_scale : 1);
    sums->mass_flow += area * mass_flux;
}

double sums_mean(const Sums *sums, int index)
{
    const double NO_FLOW = 1e-8; /* a fraction of what crosses in either direction */
    return fabs(sums->weight) > NO_FLOW * sums->absolute_weight ? sums->values[index] / sums->weight
                                                                : NAN;
}

void sums_mean_reverse(const Sums *sums, int index, double seed, Sums *adjoints)
{
    adjoints->values[index] += seed / sums->weight;
    adjoints->weight -= seed / sums->weight * sums_mean(sums, index);
}

QuadratureBlock local_select_face(Local *local, int face, int instant, const double vector[])
{
    const Face *f = &local->space->mesh->faces[face];
    local_select(local, space_cell(local->space, f->element[0]), instant);
    local_interpolate(local, vector);
    return problem_quadrature_block(local->problem, local->element, instant, 1 + f->side[0]);
}

void local_face_point(const Local *local, const QuadratureBlock *block, int index, RealPoint *point)
{
    double out[MAX_KERNEL_OUTPUTS];
    local_point(local, block, index, point);
    block->kernel.real(local->physics, point, out);
    memcpy(point->flux, out, local->components * sizeof *out);
}

RealPoint point_on_trace(const RealPoint *point)
{
    RealPoint on_trace = *point;
    memcpy(on_trace.state, point->trace, sizeof point->trace);
    return on_trace;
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

/* A point with only the centre of moments set. The centre moves with the row, with the whole mesh,
 * and with the first moving body among the faces. */
static RealPoint blank_point(const Problem *problem, const Group *faces, int instant)
{
    const Case *setup = problem->space->setup;
    int row = case_face_row(setup, faces->members[0]);
    RealPoint point = {0};
    double time = time_grid_time(time_grid_part(problem->time_grid, row), instant);
    double *center = &point.prescribed[PRESCRIBED_CENTER];
    bool has_body_motion = false;
    memcpy(center, setup->moment_center, sizeof setup->moment_center);
    for (int k = 0; k < setup->motion_count; k++) {
        const Motion *motion = &setup->motions[k];
        if (motion->group && (has_body_motion || !groups_meet(setup->mesh, motion->group, faces)))
            continue;
        has_body_motion |= motion->group != NULL;
        motion_displace(motion, setup->moment_center, time, center);
    }
    row_locate(&setup->rows[row], center, time, &point);
    memcpy(center, point.position, sizeof point.position);
    return point;
}

/* The point as the kernel sees it. */
static RealPoint point_for(Integrand integrand, const RealPoint *point)
{
    return integrand.weighting == WEIGHT_NONE ? *point : point_on_trace(point);
}

static double weight_per_area(Integrand integrand, const RealPoint *point)
{
    return integrand.weighting == WEIGHT_MASS ? point->flux[0] : 1;
}

Sums faces_integrate(Local *local, const Group *faces, Integrand integrand, int instant,
                     const double vector[])
{
    const Physics *physics = local->physics;
    const RealPoint blank = blank_point(local->problem, faces, instant);
    Sums sums = {0};
    for (int k = 0; k < faces->count; k++) {
        if (!space_has_face(local->space, faces->members[k]))
            continue;
        QuadratureBlock block = local_select_face(local, faces->members[k], instant, vector);
        for (int p = block.first; p < block.end; p++) {
            RealPoint point = blank;
            local_face_point(local, &block, p, &point);
            point = point_for(integrand, &point);
            sums_add_point(&sums, physics, integrand, &point, local->geometry->weight[p],
                           point.flux[0]);
        }
    }
    comm_allreduce(space_comm(local->space), REDUCE_SUM, sizeof sums / sizeof(double),
                   (double *)&sums);
    return sums;
}

static void point_reverse(ReverseSweep *sweep, const QuadratureBlock *block, int index,
                          Integrand integrand, RealPoint point, const Sums *seeds)
{
    const unsigned members = MEMBER_STATE | MEMBER_GRADIENT | MEMBER_TRACE | MEMBER_GEOMETRY;
    const Physics *physics = sweep->local.physics;
    local_face_point(&sweep->local, block, index, &point);
    RealPoint seen = point_for(integrand, &point), adjoint = {0};
    double area = sweep->local.geometry->weight[index];
    double per_area = weight_per_area(integrand, &point);
    double out[MAX_KERNEL_OUTPUTS] = {0};
    double weighted[MAX_KERNEL_OUTPUTS];
    double weight_adjoint = seeds->weight;
    integrand.kernel.real(physics, &seen, out);
    for (int k = 0; k < MAX_KERNEL_OUTPUTS; k++) {
        weight_adjoint += seeds->values[k] != 0 ? seeds->values[k] * out[k] : 0;
        weighted[k] = seeds->values[k] * area * per_area;
    }
    physics_reverse(physics, integrand.kernel, &seen, members | MEMBER_FLUX, MAX_KERNEL_OUTPUTS,
                    weighted, &adjoint);
    if (integrand.weighting != WEIGHT_NONE) /* the kernel saw the trace */
        for (int c = 0; c < physics->components; c++) {
            adjoint.trace[c] += adjoint.state[c];
            adjoint.state[c] = 0;
        }
    sweep->geometry_adjoint->weight[index] += weight_adjoint * per_area;
    adjoint.flux[0] += integrand.weighting == WEIGHT_MASS ? weight_adjoint * area : 0;
    physics_reverse(physics, block->kernel, &point, members, physics->components, adjoint.flux,
                    &adjoint);
    reverse_add_point(sweep, block, index, &adjoint);
}

void faces_reverse(ReverseSweep *sweep, const Group *faces, Integrand integrand, int instant,
                   const double vector[], const Sums *seeds, const AdjointVariables *adjoints)
{
    const Problem *problem = sweep->local.problem;
    const RealPoint blank = blank_point(problem, faces, instant);
    for (int k = 0; k < faces->count; k++) {
        const Face *face = &problem->space->mesh->faces[faces->members[k]];
        int cell = space_cell(problem->space, face->element[0]);
        if (cell == NONE)
            continue;
        reverse_begin(sweep, cell, instant, vector);
        QuadratureBlock block = problem_quadrature_block(problem, cell, instant, 1 + face->side[0]);
        for (int p = block.first; p < block.end; p++)
            point_reverse(sweep, &block, p, integrand, blank, seeds);
        reverse_to_modes(sweep);
        reverse_finish(sweep, adjoints);
    }
}
