/* The two time series in a dataset's file: the convergence history, and the record of a march. */
#include "io/dataset/file_format.h"

#include <string.h>

Table *convergence_history_new(Pool *pool, const Case *setup)
{
    static const Column columns[] = {
        [STEP_NUMBER] = {"step", "1",
                         "Newton steps so far; it repeats where a level of continuation starts"},
        [STEP_ORDER] = {"order", "1", "polynomial order of the level"},
        [STEP_HARMONICS] = {"harmonics", "1", "frequencies of the level, above zero"},
        [STEP_RESIDUAL] = {"residual", "1",
                           "root mean square of the scaled residual after the step"},
        [STEP_CFL] = {"cfl", "1", "CFL number of the pseudo-time step"},
        [STEP_LENGTH] = {"length", "1", "share of the Newton step that was taken"},
        [STEP_ITERATIONS] = {"iterations", "1", "GMRES iterations"},
        [STEP_FACTORIZATIONS] = {"factorizations", "1",
                                 "times that the preconditioner was factored"},
        [STEP_SECONDS] = {"seconds", "s", "wall time of the step, or of setting the level up"},
        [STEP_SECONDS_RESIDUAL] = {"seconds_residual", "s", "of which in residuals"},
        [STEP_SECONDS_LINEARIZE] = {"seconds_linearize", "s", "of which in pointwise derivatives"},
        [STEP_SECONDS_FACTOR] = {"seconds_factor", "s",
                                 "of which in condensation and sparse factors"},
        [STEP_SECONDS_KRYLOV] = {"seconds_krylov", "s", "of which in GMRES"},
        [STEP_MEMORY] = {"megabytes", "MB", "peak memory of the process so far"},
        [STEP_TIME] = {"time", "1", "the time that the march has reached, in the case's unit"},
        [STEP_TIME_STEP] = {"time_step", "1", "the shortest part in which the step was tried"},
    };
    Table *history = table_new(pool, NULL);
    int column_count = setup->marching ? STEP_COLUMNS : STEP_TIME;
    for (int c = 0; c < column_count; c++)
        table_add_column(history, columns[c]);
    return history;
}

static NetcdfVariable convergence_array(Pool *pool, Column column, int64_t rows)
{
    column.name = pool_format(pool, "convergence_%s", column.name);
    return (NetcdfVariable){column, NC_DOUBLE, {{"convergence_row", rows}}};
}

void convergence_to_netcdf(NetcdfFile *file, const Table *history)
{
    double *values = NEW(file->pool, double, history->row_count);
    for (int c = 0; c < history->column_count; c++) {
        for (int r = 0; r < history->row_count; r++)
            values[r] = history->rows[r][c];
        netcdf_write(file, convergence_array(file->pool, history->columns[c], history->row_count),
                     values);
    }
}

Table *convergence_from_netcdf(NetcdfFile *file, const Case *setup)
{
    Table *history = convergence_history_new(file->pool, setup);
    int rows = (int)netcdf_read_length(file, "convergence_row", INT32_MAX);
    for (int c = 0; c < history->column_count; c++) {
        const double *values =
            netcdf_read(file, convergence_array(file->pool, history->columns[c], rows));
        for (int r = 0; r < rows && !file->failed; r++) {
            double *row = c == 0 ? table_add_row(history, NULL) : history->rows[r];
            row[c] = values[r];
        }
    }
    return history;
}

typedef struct {
    NetcdfVariable times, values;
} RecordArrays;

static RecordArrays record_arrays(const Case *setup, int64_t rows, int64_t quantities)
{
    NetcdfDimension row = {"record_row", rows};
    RecordArrays arrays;
    arrays.times = (NetcdfVariable){{"record_time", case_units(setup, "s"),
                                     "time at the start and after each step of the march"},
                                    NC_DOUBLE,
                                    {row}};
    arrays.values = (NetcdfVariable){{"record", case_units(setup, "SI unit of each quantity"),
                                      "each of the attribute record_quantities at those times"},
                                     NC_DOUBLE,
                                     {row, {"record_quantity", quantities}}};
    return arrays;
}

void record_to_netcdf(NetcdfFile *file, const Case *setup, const Table *record)
{
    size_t count = (size_t)record->column_count - 1;
    double *times = NEW(file->pool, double, record->row_count);
    double *values = NEW(file->pool, double, (record->row_count * count));
    for (int r = 0; r < record->row_count; r++) {
        times[r] = record->rows[r][0];
        memcpy(&values[r * count], record->rows[r] + 1, count * sizeof *values);
    }
    const char **names = NEW(file->pool, const char *, count);
    for (size_t c = 0; c < count; c++)
        names[c] = record->columns[1 + c].name;
    RecordArrays arrays = record_arrays(setup, record->row_count, (int64_t)count);
    netcdf_write_names(file, "record_quantities", (int)count, names);
    netcdf_write(file, arrays.times, times);
    netcdf_write(file, arrays.values, values);
}

Table *record_from_netcdf(NetcdfFile *file, const Case *setup)
{
    int rows = (int)netcdf_read_length(file, "record_row", setup->marching ? INT32_MAX : 0);
    if (!rows)
        return NULL;
    Table *record = table_new(file->pool, NULL);
    table_add_column(record, (Column){"time", "", ""});
    char *names = pool_format(file->pool, "%s", netcdf_read_text(file, "record_quantities"));
    for (const char *name; (name = strsep(&names, "\n")) && *name;)
        table_add_column(record, (Column){name, "", ""});
    size_t count = (size_t)record->column_count - 1;
    RecordArrays arrays = record_arrays(setup, rows, (int64_t)count);
    const double *times = netcdf_read(file, arrays.times);
    file->allows_non_finite = true;
    const double *values = netcdf_read(file, arrays.values);
    file->allows_non_finite = false;
    for (int r = 0; r < rows && !file->failed; r++) {
        double *row = table_add_row(record, NULL);
        row[0] = times[r];
        memcpy(row + 1, &values[r * count], count * sizeof *values);
        if (r && times[r] <= times[r - 1])
            netcdf_fail(file, "the times of the record do not rise");
    }
    return record;
}
