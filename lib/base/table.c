/* Tables of numbers, and their tab-separated text. */
#include "base/table.h"

#include "base/file.h"
#include "parallel/communicator.h"

#include <math.h>

Table *table_new(Pool *pool, const char *heading)
{
    Table *table = NEW(pool, Table, 1);
    *table = (Table){.pool = pool, .heading = heading};
    return table;
}

void table_add_column(Table *table, Column column)
{
    *APPEND(table->pool, table->columns, table->column_count) = column;
}

double *table_add_row(Table *table, const char *label)
{
    int count = table->row_count;
    *APPEND(table->pool, table->labels, count) = label;
    double *row = NEW(table->pool, double, table->column_count);
    *APPEND(table->pool, table->rows, table->row_count) = row;
    return row;
}

void table_print(const Table *table, FILE *stream)
{
    int last = table->column_count - 1;
    if (table->heading)
        fprintf(stream, "%s\t", table->heading);
    for (int c = 0; c <= last; c++)
        fprintf(stream, "%s%c", table->columns[c].name, c < last ? '\t' : '\n');
    for (int r = 0; r < table->row_count; r++) {
        if (table->heading)
            fprintf(stream, "%s\t", table->labels[r]);
        for (int c = 0; c <= last; c++) /* adding zero turns -0 into 0 */
            fprintf(stream, "%.15g%c", table->rows[r][c] + 0.0, c < last ? '\t' : '\n');
    }
}

static Status write_file(const Table *table, const char *path, Error *error)
{
    SCRATCH_POOL(scratch);
    Output output;
    TRY(output_open(scratch, path, &output, error));
    table_print(table, output.stream);
    return output_commit(&output, error);
}

Status table_write(const Table *table, const char *path, Error *error)
{
    for (int r = 0; r < table->row_count; r++)
        for (int c = 0; c < table->column_count; c++)
            if (!isfinite(table->rows[r][c]))
                return FAIL(error,
                            "%s is not finite in row %d; check the case's values and units, and "
                            "that the solution has converged",
                            table->columns[c].name, r + 1);
    return comm_agree(ranks_all(), comm_is_root() ? write_file(table, path, error) : STATUS_OK,
                      error);
}
