/* tsadjoint: gradients of a solution, their check, and optimisation. */
#include "check.h"
#include "optimize.h"

#include "base/file.h"
#include "base/machine.h"
#include "base/report.h"
#include "base/tool.h"
#include "base/vec3.h"
#include "hdg/transfer.h"
#include "interface/coupled_problem.h"
#include "io/case/read.h"
#include "io/dataset/destination.h"

#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>

static const double DEFAULT_TOLERANCE = 1e-9, DEFAULT_STEP = 1e-2, MAX_CHECK_ERROR = 1e-4,
                    TIGHT_RESIDUAL = 3e-12, LOOSE_RESIDUAL = 1e-7;

static Words overrides, variables;
static int linear = LINEAR_AUTO;
static double tolerance, step, memory = INFINITY;
static const char *checkpoint;
static bool frozen;

static const Option options[] = {
    {"set", 's', "SECTION.KEY=VALUE", "override a key of a [design] or of [optimize]",
     .list = &overrides},
    {"linear", 0, "auto|direct|spectral", "the linear solver (auto)", .choice = &linear},
    {"memory", 0, "MB", "use at most this on each rank (what is free)", .positive = &memory},
    {"tolerance", 0, "R", "for solve: lower each adjoint's residual by this (1e-9)",
     .positive = &tolerance},
    {"frozen-turbulence", 0, NULL, "for solve: hold the eddy viscosity, to see what that costs",
     .flag = &frozen},
    {"variable", 0, "NAME", "for check: only this variable or design; may be repeated",
     .list = &variables},
    {"step", 0, "FRACTION",
     "for check: of each variable's typical change (0.01; 0.001 with turbulence or shocks)",
     .positive = &step},
    {"checkpoint", 0, "FILE", "for optimize: keep the progress here; resume with -i FILE",
     .text = &checkpoint},
    {0},
};

static void describe(FILE *stream)
{
    fputs(
        "Commands:\n"
        "  solve OBJECTIVE...       the solution, plus adjoint fields, surface sensitivity and "
        "gradients\n"
        "  check OBJECTIVE          table of the gradient against central differences\n"
        "  optimize                 solution of the best design by the case's [optimize], with the "
        "history\n"
        "  evaluate [OBJECTIVE]...  table of their values; without any, those of [optimize]\n\n",
        stream);
    objective_describe(stream);
    fputs("\nThe variables are those of the case's [design] sections; see tsassemble --help.\n\n",
          stream);
}

/* Refuses an override that would change the flow. Clears `keeps_history` if the override changes
 * the course of an optimisation. */
static Status apply_override(Document *document, const char *assignment, bool *keeps_history,
                             Error *error)
{
    SCRATCH_POOL(scratch);
    TRY(document_set(document, assignment, error));
    const char *path =
        text_trim(pool_format(scratch, "%.*s", (int)strcspn(assignment, "="), assignment));
    *keeps_history &=
        !strcasecmp(path, "optimize.evaluations") || !strcasecmp(path, "optimize.tolerance");
    if ((strncasecmp(path, "design.", 7) != 0 && strncasecmp(path, "optimize.", 9) != 0) ||
        !strcasecmp(strrchr(path, '.'), ".values"))
        return FAIL_AS(STATUS_USAGE, error,
                       "-s %.200s would change the flow; give it to tsassemble, and solve again",
                       assignment);
    return STATUS_OK;
}

static bool have_same_nodes(const Mesh *a, const Mesh *b)
{
    double max_distance = 1e-12 * mesh_extent(a, NULL);
    for (int n = 0; n < a->node_count; n++)
        if (vec3_distance(a->nodes[n], b->nodes[n]) > max_distance)
            return false;
    return true;
}

static Status apply_overrides(Pool *pool, Dataset *solution, Error *error)
{
    Document *document = NEW(pool, Document, 1);

    bool keeps_history = true;
    Case *setup;
    TRY(document_parse(pool, "its case", solution->setup->text, document, error));
    for (int k = 0; k < overrides.count; k++)
        TRY(apply_override(document, overrides.items[k], &keeps_history, error));
    TRY(case_read(pool, document, solution->mesh,
                  case_restart_context(pool, solution->setup, false), &setup, error));
    if (!have_same_nodes(setup->mesh, solution->mesh))
        return FAIL(
            error,
            "-s changes the shape that has been solved; give it to tsassemble, and solve again");
    setup->mesh = solution->mesh;
    solution->setup = setup;
    solution->optimization = keeps_history ? solution->optimization : NULL;
    return STATUS_OK;
}

static Status read_solution(const Invocation *call, bool needs_variables, Dataset *solution,
                            Error *error)
{
    TRY(dataset_read(call->pool, call->input, DATASET_SOLUTION, solution, error));
    dataset_add_history(call->pool, solution, call->command_line);
    solution->adjoint = NULL;
    if (study_check(solution, error) != STATUS_OK)
        return FAIL_AT(error, "%s", solution->name);
    if (overrides.count)
        TRY(apply_overrides(call->pool, solution, error));
    if (needs_variables && !solution->setup->variable_count)
        return FAIL(
            error,
            "%s: the case has no variables; give it a [design] section, in its file or with -s",
            solution->name);
    return STATUS_OK;
}

/* An objective that has no value at this solution is bad input. */
static Status open_study(const Invocation *call, const Dataset *solution, int count,
                         const Objective objectives[], Study **study, Error *error)
{
    TRY(study_open(call->pool, solution, (LinearMethod)linear, count, study, error));
    for (int j = 0; j < count; j++)
        if (objective_value(&objectives[j], &(*study)->problem, (*study)->state, &(double){0},
                            error) != STATUS_OK)
            return STATUS_FAILED;
    return STATUS_OK;
}

static Status run_solve(const Invocation *call, Error *error)
{
    Dataset solution;
    Study *study;
    AdjointSolution adjoint;
    int count = call->operands.count - 1;
    Objective *objectives = NEW(call->pool, Objective, count);
    TRY(destination_check(call->output, FILE_SOLUTION, call->input, error));
    TRY(read_solution(call, false, &solution, error));
    double start = machine_seconds(), record[STEP_COLUMNS] = {0};
    for (int j = 0; j < count; j++)
        TRY(objective_parse(call->pool, solution.setup, call->operands.items[1 + j], &objectives[j],
                            error));
    TRY(open_study(call, &solution, count, objectives, &study, error));
    if (tolerance <= DEFAULT_TOLERANCE && study->newton->norm > TIGHT_RESIDUAL &&
        study->newton->norm <= LOOSE_RESIDUAL)
        study_refine(study, record); /* a gradient may be off by 1e5 times the flow's residual */
    if (frozen)
        TRY(study_freeze_turbulence(study, error));
    if (study->newton->norm > LOOSE_RESIDUAL)
        report_warning("the flow's residual is %.1e, and the gradients are no more exact than the "
                       "flow; resume it with tssolve",
                       study->newton->norm);
    TRY(gradient_compute(call->pool, study, count, objectives,
                         tolerance ? tolerance : DEFAULT_TOLERANCE, record, &adjoint, error));
    for (int j = 0; j < count; j++)
        report_note("%.100s = %.12g", adjoint.names[j], adjoint.values[j]);
    report_note("%d variables in %.1f s and %.0f MB: %.0f iterations, %.0f factorisations",
                solution.setup->variable_count, machine_seconds() - start,
                machine_peak_memory() / 1e6, record[STEP_ITERATIONS], record[STEP_FACTORIZATIONS]);
    solution.adjoint = &adjoint;
    newton_discard_factors(study->newton); /* to make room for the writing */
    return dataset_write(&solution, call->output, error);
}

static Status run_check(const Invocation *call, Error *error)
{
    Dataset solution;
    Objective objective;
    Study *study;
    Table *table;
    bool *chosen;
    TRY(destination_check(call->output, FILE_TABLE, call->input, error));
    TRY(read_solution(call, true, &solution, error));
    TRY(objective_parse(call->pool, solution.setup, call->operands.items[1], &objective, error));
    TRY(check_choose(call->pool, solution.setup, variables, &chosen, error));
    TRY(open_study(call, &solution, 1, &objective, &study, error));
    /* The switches of turbulence models and shock capturing have only one continuous derivative, so
     * the difference needs a shorter step. */
    double default_step =
        physics_mesh_data(&solution.setup->physics) ? DEFAULT_STEP / 10 : DEFAULT_STEP;
    TRY(check_gradient(call->pool, study, &objective, chosen, step ? step : default_step, &table,
                       error));
    TRY(table_write(table, call->output, error));
    int worst = 0;
    for (int r = 1; r < table->row_count; r++)
        worst = table->rows[r][CHECK_ERROR] > table->rows[worst][CHECK_ERROR] ? r : worst;
    error_set(error, "the largest error is %.1e, for %s", table->rows[worst][CHECK_ERROR],
              table->labels[worst]);
    Error summary = *error;
    if (table->rows[worst][CHECK_ERROR] > MAX_CHECK_ERROR)
        return FAIL_AS(STATUS_UNCONVERGED, error,
                       "%s; try another --step, and check that the objective has no kink here",
                       summary.message);
    report_note("%s", summary.message);
    return STATUS_OK;
}

static Status run_evaluate(const Invocation *call, Error *error)
{
    Dataset solution;
    NonlinearProgram program = {call->operands.count - 1,
                                .functions = NEW(call->pool, Objective, call->operands.count)};
    Space *space;
    Problem *problem;
    TRY(destination_check(call->output, FILE_TABLE, call->input, error));
    TRY(read_solution(call, false, &solution, error));
    for (int j = 0; j < program.count; j++)
        TRY(objective_parse(call->pool, solution.setup, call->operands.items[1 + j],
                            &program.functions[j], error));
    if (!program.count &&
        nonlinear_program_parse(call->pool, solution.setup, &program, error) != STATUS_OK)
        return FAIL_AT(error, "%s", solution.name);
    TRY(space_of_rank(call->pool, solution.setup, solution.state->partition, solution.setup->order,
                      &space, error));
    TRY(coupled_problem_new(call->pool, space, solution.setup->time_grid, &problem, error));
    const double *state = transfer_import(call->pool, space, solution.state);
    Table *table = table_new(call->pool, "objective");
    table_add_column(table, (Column){"value", "", "value"});
    for (const Objective *f = program.functions; f < program.functions + program.count; f++)
        if (objective_value(f, problem, state, table_add_row(table, f->text), error) != STATUS_OK)
            return STATUS_FAILED;
    return table_write(table, call->output, error);
}

static Status write_best_design(const Invocation *call, const Dataset *best, Status status,
                                Error *error)
{
    Error cause = *error;
    report_warnings(NULL, best->warnings.solution);
    const char *path =
        status == STATUS_OK
            ? call->output
            : destination_of_unfinished(call->pool, call->output, FILE_UNFINISHED_OPTIMIZATION);
    checkpoint_write(best, checkpoint, call->output);
    TRY(dataset_write_with_fallback(call->pool, best, &path, checkpoint, "tsadjoint", error));
    if (status == STATUS_OK)
        return path == call->output
                   ? STATUS_OK
                   : FAIL(error, "the pipeline was interrupted; the best design is in %s", path);
    return FAIL_AS(status, error,
                   "%s; the best design so far is in %s, from which tsadjoint optimize resumes",
                   cause.message, file_is_standard(path) ? "the output" : path);
}

static Status run_optimize(const Invocation *call, Error *error)
{
    Dataset solution;
    NonlinearProgram program;
    Study *study;
    Trials trials;
    TRY(destination_check(call->output, FILE_SOLUTION, call->input, error));
    TRY(checkpoint_check(&checkpoint, FILE_UNFINISHED_OPTIMIZATION, call->input, call->output,
                         error));
    TRY(read_solution(call, true, &solution, error));
    if (nonlinear_program_parse(call->pool, solution.setup, &program, error) != STATUS_OK)
        return FAIL_AT(error, "%s", solution.name);
    TRY(open_study(call, &solution, program.count, program.functions, &study, error));
    if (nonlinear_program_check_frequencies(solution.setup, study->typical_changes, error) !=
        STATUS_OK)
        return FAIL_AT(error, "%s", solution.name);
    TRY(trials_open(call->pool, &solution, study, &program, checkpoint, &trials, error));
    tool_defer_interrupts();
    return write_best_design(call, &solution, optimize(&trials, error), error);
}

enum { SOLVE, CHECK, OPTIMIZE, EVALUATE };

/* The first option that has been given and that the command does not use, or null. */
static const char *find_unused_option(int command)
{
    if (tolerance && command != SOLVE)
        return "tolerance";
    if (frozen && command != SOLVE)
        return "frozen-turbulence";
    if (variables.count && command != CHECK)
        return "variable";
    if (step && command != CHECK)
        return "step";
    if (checkpoint && command != OPTIMIZE)
        return "checkpoint";
    return NULL;
}

static Status run(const Invocation *call, Error *error)
{

    const char *name = call->operands.items[0];
    int command, count = call->operands.count - 1;
    if (text_choose(call->pool, name, "solve|check|optimize|evaluate", &command, error) !=
        STATUS_OK)
        return STATUS_USAGE;
    if (command <= CHECK && !count)
        return FAIL_AS(STATUS_USAGE, error, "%s needs an objective, as in tsadjoint %s 'mean(cd)'",
                       name, name);
    if ((command == CHECK || command == OPTIMIZE) && count > (command == CHECK))
        return FAIL_AS(STATUS_USAGE, error,
                       "unexpected argument '%s'; %s, and name a dataset with -i",
                       call->operands.items[count],
                       command == CHECK ? "check one objective at a time"
                                        : "give the objective in [optimize]");
    const char *unused = find_unused_option(command);
    if (unused)
        return FAIL_AS(STATUS_USAGE, error, "%s has no use for --%s; leave it out", name, unused);
    if (tolerance >= 1)
        return FAIL_AS(STATUS_USAGE, error, "--tolerance must be below 1");
    static Status (*const runs[])(const Invocation *, Error *) = {run_solve, run_check,
                                                                  run_optimize, run_evaluate};
    machine_limit_memory(1e6 * memory);
    SCRATCH_POOL(pool); /* it is freed even after a failure, which removes any files of factors */
    Invocation own = *call;
    own.pool = pool;
    return runs[command](&own, error);
}

int main(int argc, char *argv[])
{
    static const Tool tool = {
        .name = "tsadjoint",
        .operands = "COMMAND [OBJECTIVE]...",
        .summary = "Differentiate a solution with respect to its design, and optimise that.",
        .example = "tsadjoint solve 'mean(cd)' 'amplitude(cl,0.2)' -i flow.nc | post gradient",
        .describe = describe,
        .options = options,
        .min_operands = 1,
        .max_operands = INT_MAX,
        .run = run,
    };
    return tool_main(&tool, argc, argv);
}
