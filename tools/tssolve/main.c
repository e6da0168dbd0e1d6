/* tssolve: a system becomes a solution, and an unfinished one is kept for resuming. */
#include "base/file.h"
#include "base/machine.h"
#include "base/report.h"
#include "base/tool.h"
#include "driver/estimate.h"
#include "driver/solve.h"
#include "io/dataset/destination.h"

#include <math.h>

static SolveOptions settings = {.steps = -1, .interrupted = tool_interrupted};
static int linear = LINEAR_AUTO, estimate;
static double memory = INFINITY;

static const Option options[] = {
    {"linear", 0, "auto|direct|spectral", "the linear solver (auto)", .choice = &linear},
    {"tolerance", 0, "R",
     "stop at this scaled residual (1e-10; 1e-12 if turbulent and not marched)",
     .positive = &settings.tolerance},
    {"steps", 0, "N", "take at most N Newton steps", .count = &settings.steps},
    {"checkpoint", 0, "FILE", "keep the latest state here; resume with -i FILE",
     .text = &settings.checkpoint},
    {"force", 0, NULL, "accept wall elements that are too thick to give the friction",
     .flag = &settings.accepts_thick_walls},
    {"memory", 0, "MB", "use at most this on each rank (what is free)", .positive = &memory},
    {"estimate", 0, "RANKS", "do not solve; table of memory and work on 1, 2, 4 ... RANKS ranks",
     .count = &estimate, .minimum = 1},
    {0},
};

static Status keep_unfinished(const Invocation *call, const Dataset *dataset, Error *error)
{
    Error cause = *error;
    const char *path = destination_of_unfinished(call->pool, call->output, FILE_UNCONVERGED);
    TRY(dataset_write_with_fallback(call->pool, dataset, &path, settings.checkpoint, "tssolve",
                                    error));
    if (dataset->progress.has_unresolved_walls)
        return FAIL_AS(STATUS_UNCONVERGED, error,
                       "%s; the solution is in %s, and tssolve --force accepts it", cause.message,
                       file_is_standard(path) ? "the output" : path);
    return FAIL_AS(STATUS_UNCONVERGED, error,
                   "%s; the last state is in %s: tssolve resumes from it, and tsassemble --force "
                   "starts a changed case from it",
                   cause.message, file_is_standard(path) ? "the output" : path);
}

static Status run_estimate(const Invocation *call, Error *error)
{
    Dataset dataset;
    Table *table;
    if (ranks_all())
        return FAIL_AS(STATUS_USAGE, error, "--estimate needs one rank; run it without mpirun");
    TRY(destination_check(call->output, FILE_TABLE, call->input, error));
    TRY(dataset_read(call->pool, call->input, DATASET_SYSTEM | DATASET_SOLUTION, &dataset, error));
    if (estimate_table(call->pool, dataset.setup, (LinearMethod)linear, estimate, &table, error) !=
        STATUS_OK)
        return FAIL_AT(error, "%s", dataset.name);
    return table_write(table, call->output, error);
}

static Status run(const Invocation *call, Error *error)
{
    Dataset dataset;
    if (estimate)
        return run_estimate(call, error);
    machine_limit_memory(1e6 * memory);
    TRY(destination_check(call->output, FILE_SOLUTION, call->input, error));
    TRY(checkpoint_check(&settings.checkpoint, FILE_UNCONVERGED, call->input, call->output, error));
    TRY(dataset_read(call->pool, call->input, DATASET_SYSTEM | DATASET_SOLUTION, &dataset, error));
    dataset_add_history(call->pool, &dataset, call->command_line);

    double start = machine_seconds();
    settings.linear = (LinearMethod)linear;
    tool_defer_interrupts();
    Status status = solve_dataset(call->pool, &dataset, &settings, error);
    if (status == STATUS_FAILED)
        return FAIL_AT(error, "%s", dataset.name);
    checkpoint_write(&dataset, settings.checkpoint, call->output);
    if (status == STATUS_UNCONVERGED)
        return keep_unfinished(call, &dataset, error);
    report_note("%s in %.1f s", dataset.setup->marching ? "marched" : "converged",
                machine_seconds() - start);
    const char *path = call->output;
    TRY(dataset_write_with_fallback(call->pool, &dataset, &path, settings.checkpoint, "tssolve",
                                    error));
    return path == call->output
               ? STATUS_OK
               : FAIL(error, "the pipeline was interrupted; the solution is in %s", path);
}

int main(int argc, char *argv[])
{
    static const Tool tool = {
        .name = "tssolve",
        .operands = "",
        .summary = "Solve a system, or resume an unfinished solution.",
        .example = "tssolve -i system.nc --checkpoint latest.nc -o flow.nc",
        .options = options,
        .run = run,
    };
    return tool_main(&tool, argc, argv);
}
