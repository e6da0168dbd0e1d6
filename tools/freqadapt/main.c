/* freqadapt: which frequency to add next, and the instants for a set. */
#include "refine.h"

#include "base/file.h"
#include "base/tool.h"
#include "io/dataset/destination.h"
#include "time/instants.h"

#include <limits.h>

static double oversampling;
static bool force;

static const Option options[] = {
    {"oversampling", 0, "FACTOR", "for times: this many times 2K + 1 instants (1)",
     .positive = &oversampling},
    {"force", 0, NULL, "use even an unconverged solution", .flag = &force},
    {0},
};

static void describe(FILE *stream)
{
    fputs(
        "Commands:\n"
        "  indicate     table of the frequencies that a solution lacks, and its residual at each\n"
        "  refine       system with the best of them in each zone, started from the solution\n"
        "  times F...   table of the instants for a set, and their condition number\n\n",
        stream);
}

static Status tabulate_times(const Invocation *call, Error *error)
{
    Pool *pool = call->pool;
    const char *list = call->operands.items[1];
    for (int k = 2; k < call->operands.count; k++)
        list = pool_format(pool, text_ends_with(list, ",") ? "%s %s" : "%s, %s", list,
                           call->operands.items[k]);
    Frequencies set;
    TRY(destination_check(call->output, FILE_TABLE, call->input, error));
    TRY(frequencies_parse(pool, list, &set, error));
    frequencies_warn_if_close(set, "times");
    int count;
    if (instants_count(set, oversampling ? oversampling : 1, &count, error) != STATUS_OK)
        return STATUS_USAGE;
    const double *times = instants_choose(pool, set, count);
    TRY(instants_check(set, count, times, "times", error));

    Table *table = table_new(pool, NULL);
    table_add_column(table, (Column){"instant", "1", "number, from 0"});
    table_add_column(table, (Column){"time", "1", "time"});
    table_add_column(table, (Column){"condition", "1", "of the transform"});
    double condition = instants_condition(set, count, times);
    for (int n = 0; n < count; n++) {
        double *row = table_add_row(table, NULL);
        row[0] = n;
        row[1] = times[n];
        row[2] = condition;
    }
    return table_write(table, call->output, error);
}

static Status read_and_indicate(const Invocation *call, Dataset *solution,
                                FrequencyIndicators *indicators, Error *error)
{
    TRY(dataset_read(call->pool, call->input, DATASET_SOLUTION, solution, error));
    TRY(dataset_require_converged(solution, force, error));
    return indicators_measure(call->pool, solution, indicators, error) == STATUS_OK
               ? STATUS_OK
               : FAIL_AT(error, "%s", solution->name);
}

static Status tabulate_indicator(const Invocation *call, Error *error)
{
    Dataset solution;
    FrequencyIndicators indicators;
    TRY(destination_check(call->output, FILE_TABLE, call->input, error));
    TRY(read_and_indicate(call, &solution, &indicators, error));
    return table_write(indicators_table(call->pool, &indicators), call->output, error);
}

static Status write_refined(const Invocation *call, Error *error)
{
    Dataset solution, system;
    FrequencyIndicators indicators;
    TRY(destination_check(call->output, FILE_SYSTEM, call->input, error));
    TRY(read_and_indicate(call, &solution, &indicators, error));
    if (refine_system(call->pool, &solution, &indicators, &system, error) != STATUS_OK)
        return FAIL_AT(error, "%s", solution.name);
    dataset_add_history(call->pool, &system, call->command_line);
    return dataset_write(&system, call->output, error);
}

static Status run(const Invocation *call, Error *error)
{
    enum { INDICATE, REFINE, TIMES };
    int command;
    if (text_choose(call->pool, call->operands.items[0], "indicate|refine|times", &command,
                    error) != STATUS_OK)
        return STATUS_USAGE;
    if (command == TIMES)
        return call->operands.count > 1
                   ? tabulate_times(call, error)
                   : FAIL_AS(STATUS_USAGE, error, "times needs frequencies, as in times 1 2.6");
    if (call->operands.count > 1)
        return FAIL_AS(STATUS_USAGE, error, "unexpected argument '%s'; name a dataset with -i",
                       call->operands.items[1]);
    if (oversampling)
        return FAIL_AS(STATUS_USAGE, error,
                       "--oversampling is for times; a solution has its own, in [time]");
    return (command == INDICATE ? tabulate_indicator : write_refined)(call, error);
}

int main(int argc, char *argv[])
{
    static const Tool tool = {
        .name = "freqadapt",
        .operands = "COMMAND [FREQUENCY]...",
        .summary = "Choose the frequencies of a periodic flow, and their instants.",
        .example = "freqadapt refine -i flow.nc | tssolve -o finer.nc",
        .describe = describe,
        .options = options,
        .min_operands = 1,
        .max_operands = INT_MAX,
        .run = run,
    };
    return tool_main(&tool, argc, argv);
}
