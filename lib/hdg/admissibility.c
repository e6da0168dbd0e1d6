/* Finding inadmissible states, and repairing an initial condition that has them. */
#include "hdg/admissibility.h"

#include "hdg/local.h"
#include "hdg/transfer.h"

#include <string.h>

/* Each try of the repair moves the state this fraction of the way to the free stream. */
static const double REPAIR_FRACTION = 0.3;
enum { MAX_REPAIR_TRIES = 30 };

/* Checks the states at which fluxes are evaluated: u in the volume, and the trace on the sides. */
static bool allows_change(const Local *before, const Local *after)
{
    const Physics *physics = before->physics;
    int m = before->components, points = before->reference->points.count;
    for (int p = 0; p < points; p++) {
        double old[MAX_COMPONENTS], new[MAX_COMPONENTS];
        for (int c = 0, row = p < before->reference->volume_points ? 0 : m; c < m; c++, row++) {
            old[c] = physics->scale[c] * before->values[row * points + p];
            new[c] = physics->scale[c] * after->values[row * points + p];
        }
        if (!physics->equations->allows_change(physics, old, new))
            return false;
    }
    return true;
}

ElementLocation problem_find_inadmissible_change(const Problem *problem, const double before[],
                                                 const double after[])
{
    int64_t instants = problem->time_grid->count, none = instants * problem->space->cell_count,
            found = none;
    if (!problem->space->physics->equations->allows_change)
        return (ElementLocation){NONE, 0};
#pragma omp parallel reduction(min : found)
    {
        SCRATCH_POOL(own);
        Local old = local_new(own, problem, 0), new = local_new(own, problem, 0);
#pragma omp for
        for (int64_t k = 0; k < none; k++) {
            if (found < none ||
                k % instants >= problem_time_grid(problem, (int)(k / instants))->count)
                continue;
            local_select(&old, (int)(k / instants), (int)(k % instants));
            local_select(&new, old.element, old.instant);
            local_interpolate(&old, before);
            local_interpolate(&new, after);
            found = allows_change(&old, &new) ? found : k;
        }
    }
    ElementLocation own = {NONE, 0};
    if (found < none)
        own = (ElementLocation){problem->space->cells[found / instants].element,
                                (int)(found % instants)};
    return problem_agree_on(problem, own, 0);
}

bool problem_explain_fluid_failure(const Problem *problem, Error *error)
{
    const Fluid *fluid = &problem->space->physics->fluid;
    Status status = fluid_has_failed(fluid) ? fluid_explain_failure(fluid, error) : STATUS_OK;
    return comm_agree(space_comm(problem->space), status, error) != STATUS_OK;
}

/* On an oversampled time grid, keeps only the resolved frequencies. problem_filter acts on changes,
 * which are measured from the fixed instant if there is one. */
static void project_on_harmonics(const Problem *problem, double vector[])
{
    SCRATCH_POOL(scratch);
    size_t size = (size_t)problem->space->size;
    if (!time_grid_is_oversampled(problem->time_grid))
        return;
    double *origin = NEW(scratch, double, size);
    memcpy(origin, vector, sizeof *vector * problem->time_grid->fixed_count * size);
    for (size_t i = 0; i < problem->size; i++)
        vector[i] -= origin[i % size];
    problem_filter(problem, vector);
    for (size_t i = 0; i < problem->size; i++)
        vector[i] += origin[i % size];
}

Status problem_make_admissible(const Problem *problem, double vector[], Error *error)
{
    SCRATCH_POOL(scratch);
    const Physics *physics = problem->space->physics;
    project_on_harmonics(problem, vector);
    ElementLocation inadmissible = problem_find_inadmissible_change(problem, vector, vector);
    if (inadmissible.element == NONE)
        return STATUS_OK;
    State *uniform = state_of_rank(scratch, problem->space->mesh, problem->space->partition, 0,
                                   physics->components, time_grid_new(scratch, 0, 0, 0));
    for (int c = 0; c < physics->components; c++) {
        for (int64_t i = 0; i < uniform->elements.points; i++)
            state_values(uniform, &uniform->elements, c, 0)[i] = physics->stream.axial[c];
        for (int64_t i = 0; i < uniform->faces.points; i++)
            state_values(uniform, &uniform->faces, c, 0)[i] = physics->stream.axial[c];
    }
    const double *stream = transfer_project(scratch, problem, uniform);
    for (int tries = 0; tries < MAX_REPAIR_TRIES && inadmissible.element != NONE; tries++) {
        for (size_t i = (size_t)problem->time_grid->fixed_count * problem->space->size;
             i < problem->size; i++)
            vector[i] += REPAIR_FRACTION * (stream[i] - vector[i]);
        project_on_harmonics(problem, vector);
        inadmissible = problem_find_inadmissible_change(problem, vector, vector);
    }
    if (inadmissible.element == NONE)
        return STATUS_OK;
    return FAIL(error,
                "the first state is not physical at %s, t = %g; make [initial] smoother there, or "
                "the mesh finer",
                mesh_element_position(problem->space->mesh, inadmissible.element).text,
                time_grid_part(problem->time_grid,
                               problem->space->setup->element_rows[inadmissible.element])
                    ->times[inadmissible.instant]);
}
