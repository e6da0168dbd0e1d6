/* The columns and rows of a march's record. */
#include "output/record.h"

#include "base/machine.h"

#include <string.h>

static void add_column(Table *record, const char *name)
{
    table_add_column(record, (Column){name, "", ""});
}

/* Adds the default columns. Names that do not parse, as on a boundary inside the mesh or in a case
 * without walls, are left out. */
static void add_defaults(Pool *pool, const Case *setup, Table *record)
{
    const Groups *groups = &setup->mesh->boundaries;
    for (int g = -1; g < groups->count; g++)
        for (const OutputType *output = setup->physics.equations->outputs; output->name; output++) {
            SCRATCH_POOL(scratch);
            const char *name =
                g < 0 ? output->name
                      : pool_format(scratch, "%s:%s", output->name, groups->items[g].name);
            if ((output->kind == OUTPUT_INTEGRAL || setup->mesh->dim == 0) &&
                output_is_listed(output, &setup->physics) &&
                quantity_parse(scratch, setup, name, &(Quantity){0}, &(Error){{0}}) == STATUS_OK)
                add_column(record, pool_format(pool, "%s", name));
        }
}

/* Cuts the next name off a list. Spaces separate the names, except beside a comma. */
static char *cut_name(char **rest)
{
    char *name = *rest + strspn(*rest, " \t"), *end = name + strcspn(name, " \t");
    while (*end && (end[-1] == ',' || end[strspn(end, " \t")] == ',')) {
        end += strspn(end, " \t");
        end += strcspn(end, " \t");
    }
    *rest = end + (*end != '\0');
    *end = '\0';
    return name;
}

Status record_new(Pool *pool, const Case *setup, Table **record, Error *error)
{
    *record = table_new(pool, NULL);
    add_column(*record, "time");
    add_defaults(pool, setup, *record);
    char *rest = pool_format(pool, "%s", setup->marching->record);
    for (const char *name = cut_name(&rest); *name; name = cut_name(&rest)) {
        if (quantity_parse(pool, setup, name, &(Quantity){0}, error) != STATUS_OK)
            return FAIL_AT(error, "%s: record, whose names have spaces between them",
                           setup->marching->record_location);
        add_column(*record, name);
    }
    return STATUS_OK;
}

Status recorder_open(Pool *pool, const Case *setup, Table *record, Recorder *recorder, Error *error)
{
    int count = record->column_count - 1;
    Quantity *all = NEW(pool, Quantity, count + 1);
    *recorder = (Recorder){record, all, .run_starts = NEW(pool, int, count + 1)};
    for (int k = 0; k < count; k++) {
        TRY(quantity_parse(pool, setup, record->columns[1 + k].name, &all[k], error));
        recorder->run_count += !k || !quantity_shares_sums(&all[k - 1], &all[k]);
        recorder->run_starts[recorder->run_count] = k + 1;
    }
    return STATUS_OK;
}

typedef struct {
    const Recorder *recorder;
    const Problem *problem;
    const double *vector;
    double *values;
} RowContext;

static void record_run(void *context, int run)
{
    SCRATCH_POOL(own);
    const RowContext *m = context;
    int first = m->recorder->run_starts[run], count = m->recorder->run_starts[run + 1] - first;
    memcpy(&m->values[first],
           quantities_values(own, count, &m->recorder->quantities[first], m->problem, m->vector),
           count * sizeof *m->values);
}

void recorder_add(const Recorder *recorder, const Problem *problem, const double vector[])
{
    double *row = table_add_row(recorder->record, NULL);
    row[0] = problem->time_grid->times[0];
    RowContext context = {recorder, problem, vector, &row[1]};
    if (!space_comm(problem->space))
        machine_run_jobs(recorder->run_count, record_run, &context);
    else /* ranks must take their sums in one order */
        for (int run = 0; run < recorder->run_count; run++)
            record_run(&context, run);
}

int recorder_find(const Recorder *recorder, const Quantity *quantity)
{
    for (int c = 1; c < recorder->record->column_count; c++)
        if (quantity_is_same(quantity, &recorder->quantities[c - 1]))
            return c;
    return NONE;
}
