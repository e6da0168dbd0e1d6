/* The spaces, the stopping test, the history and the checkpoints of a run. */
#include "driver/run.h"

#include "base/machine.h"
#include "base/report.h"
#include "hdg/norm.h"
#include "precond/solver_policy.h"

Status run_get_space(Run *run, int order, const Space **space, Error *error)
{
    if (!run->spaces[order]) {
        TRY(space_of_rank(run->pool, run->dataset->setup, run->dataset->state->partition, order,
                          &run->spaces[order], error));
        pattern_order(run->pool, &run->spaces[order]->pattern);
    }
    *space = run->spaces[order];
    return STATUS_OK;
}

bool run_is_stopped(const Run *run)
{
    return (run->options->interrupted && run->options->interrupted()) ||
           run->steps == run->options->steps;
}

Status run_check_stop(const Run *run, const Newton *newton, Error *error)
{
    if (!run_is_stopped(run))
        return STATUS_OK;
    if (run->steps != run->options->steps)
        return FAIL_AS(STATUS_UNCONVERGED, error, "interrupted at a residual of %.2e",
                       newton->norm);
    return FAIL_AS(STATUS_UNCONVERGED, error,
                   "not converged in the %d steps allowed, at a residual of %.2e", run->steps,
                   newton->norm);
}

void run_close_record(const Run *run, const Newton *newton, double start, double record[])
{
    record[STEP_NUMBER] = run->steps_before + run->steps;
    newton_complete_record(newton, start, record);
}

/* A checkpoint that cannot be written does not end the solve. */
void run_checkpoint(Run *run, void (*store)(Run *run, const void *context), const void *context)
{
    double start = machine_seconds();
    if (!run->options->checkpoint || comm_any(ranks_all(), start < run->next_checkpoint))
        return;
    Error error;
    store(run, context);
    if (dataset_write(run->dataset, run->options->checkpoint, &error) != STATUS_OK)
        report_warning("%s", error.message);
    run->next_checkpoint = start + POLICY.checkpoint_spacing * (machine_seconds() - start);
}

Position run_worst_position(const Newton *newton)
{
    const Case *setup = newton->problem->space->setup;
    int worst = problem_worst_element(newton->problem, newton->residual);
    Position position = {""};
    if (setup->mesh->dim > 0)
        snprintf(position.text, sizeof position.text, ", and is largest at %.70s",
                 mesh_element_position(setup->mesh, worst).text);
    return position;
}
