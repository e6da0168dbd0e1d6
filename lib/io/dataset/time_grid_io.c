/* The instants and frequencies in a dataset's file, of the whole case and of each blade row. */
#include "io/dataset/file_format.h"

#include "model/rows.h"
#include "time/sampled_grid.h"

static NetcdfVariable time_array(const char *units, int64_t count)
{
    return (NetcdfVariable){
        {"time", units, "time of each instant"}, NC_DOUBLE, {{"instant", count}}};
}

typedef struct {
    NetcdfVariable counts, times;
} RowArrays;

static RowArrays row_arrays(const char *units, int64_t rows, int instants)
{
    RowArrays arrays;
    arrays.counts =
        (NetcdfVariable){{"row_instants", "1",
                          "how many of the instants each blade row uses; the rest repeat its last"},
                         NC_INT,
                         {{"row", rows}}};
    arrays.times = (NetcdfVariable){{"row_time", units, "time of each instant in each blade row"},
                                    NC_DOUBLE,
                                    {{"row", rows}, {"instant", instants}}};
    return arrays;
}

static NetcdfVariable row_frequency_array(const char *units, int64_t rows, int width)
{
    return (NetcdfVariable){{"row_frequency", units,
                             "frequencies of each blade row, in its own frame; 0 after its last"},
                            NC_DOUBLE,
                            {{"row", rows}, {"frequency", width}}};
}

static void write_blade_rows(NetcdfFile *file, const Case *setup, const TimeGrid *grid)
{
    int rows = setup->row_count;
    int width = 1 + grid->set.count; /* the mean comes first */
    int *counts = NEW(file->pool, int, rows);
    double *times = NEW(file->pool, double, (rows * grid->count));
    double *frequencies = NEW(file->pool, double, (rows * width));
    double *wavenumbers = NEW(file->pool, double, (rows * width));
    const char **names = NEW(file->pool, const char *, rows);
    for (int r = 0; r < rows; r++) {
        const TimeGrid *part = time_grid_part(grid, r);
        names[r] = setup->rows[r].name;
        counts[r] = part->count;
        for (int n = 0; n < grid->count; n++)
            times[r * grid->count + n] = time_grid_time(part, n);
        for (int k = 0; k < part->set.count; k++) {
            frequencies[r * width + 1 + k] = part->set.values[k];
            wavenumbers[r * width + 1 + k] = row_wavenumber(&setup->rows[r], part->set.values[k]);
        }
    }
    RowArrays arrays = row_arrays(case_units(setup, "s"), rows, grid->count);
    netcdf_write_names(file, "rows", rows, names);
    netcdf_write(file,
                 (NetcdfVariable){{"element_row", "1", "blade row of each element, from 0"},
                                  NC_INT,
                                  {{"element", setup->mesh->element_count}}},
                 setup->element_rows);
    if (setup->marching)
        return;
    netcdf_write(file, arrays.counts, counts);
    netcdf_write(file, arrays.times, times);
    netcdf_write(file, row_frequency_array(case_units(setup, "s-1"), rows, width), frequencies);
    netcdf_write(
        file,
        (NetcdfVariable){{"row_wavenumber",
                          setup->periodicity.is_rotational ? "rad-1" : case_units(setup, "m-1"),
                          "cycles per unit length along the pitch that go with each of those"},
                         NC_DOUBLE,
                         {{"row", rows}, {"frequency", width}}},
        wavenumbers);
}

static void write_frequencies(NetcdfFile *file, const Case *setup, const TimeGrid *grid)
{
    const char *frequency_units = case_units(setup, "s-1");
    double *frequencies = NEW(file->pool, double, 1 + grid->set.count);
    for (int k = 0; k < grid->set.count; k++)
        frequencies[1 + k] = grid->set.values[k];
    netcdf_write(file,
                 (NetcdfVariable){{"frequency", frequency_units,
                                   "frequencies resolved, in cycles per unit time"},
                                  NC_DOUBLE,
                                  {{"frequency", 1 + grid->set.count}}},
                 frequencies);
    netcdf_write(
        file,
        (NetcdfVariable){{"time_derivative", frequency_units,
                          "matrix that takes values at the instants to their time derivatives"},
                         NC_DOUBLE,
                         {{"instant", grid->count}, {"source_instant", grid->count}}},
        grid->derivative);
}

void time_grid_to_netcdf(NetcdfFile *file, const Case *setup, const TimeGrid *grid)
{
    netcdf_write(file, time_array(case_units(setup, "s"), grid->count), grid->times);
    if (!setup->marching)
        write_frequencies(file, setup, grid);
    if (setup->row_count > 1 || setup->rows->pitch > 0)
        write_blade_rows(file, setup, grid);
}

static Instants check_instants(NetcdfFile *file, int count, const double times[])
{
    bool is_increasing = !file->failed && count > 0 && times[0] >= 0;
    for (int n = 1; is_increasing && n < count; n++)
        is_increasing = times[n] > times[n - 1];
    if (!is_increasing)
        netcdf_fail(file, "the instants do not rise from 0");
    return (Instants){count, .times = times};
}

Instants instants_from_netcdf(NetcdfFile *file)
{
    int count = (int)netcdf_read_length(file, "instant", INT32_MAX);
    Instants instants = check_instants(file, count, netcdf_read(file, time_array("", count)));
    int width = (int)netcdf_read_length(file, "frequency", 1 + MAX_HARMONICS);
    instants.frequency_count = width - 1;
    instants.row_count = (int)netcdf_read_length(file, "row", INT32_MAX);
    RowArrays arrays = row_arrays("", instants.row_count, count);
    const int *counts = netcdf_read(file, arrays.counts);
    const double *times = netcdf_read(file, arrays.times);
    Instants *rows = NEW(file->pool, Instants, instants.row_count);
    const double *frequencies =
        netcdf_read(file, row_frequency_array("", instants.row_count, width));
    for (int r = 0; r < instants.row_count && !file->failed; r++) {
        rows[r] =
            check_instants(file, counts[r] <= count ? counts[r] : 0, &times[(size_t)r * count]);
        for (int k = 0; k < width; k++)
            rows[r].frequency_count += frequencies[(size_t)r * width + k] > 0;
    }
    instants.rows = rows;
    return instants;
}

const TimeGrid *time_grid_from_netcdf(NetcdfFile *file, const Case *setup, Instants instants)
{
    const TimeGrid *full = setup->time_grid;
    if (setup->marching)
        return sampled_grid_new(file->pool, instants.count, instants.times, setup->marching->step);
    int harmonics = (int)netcdf_read_length(file, "frequency", 1 + full->set.count) - 1;
    bool is_continuation_level = harmonics == 0 || (harmonics > 0 && time_grid_has_harmonics(full));
    const TimeGrid *grid = full;
    if (is_continuation_level && harmonics < full->set.count && !full->fixed_count)
        grid = time_grid_truncate(file->pool, full, harmonics);
    if (grid->count != instants.count)
        netcdf_fail(file, "the instants do not match the case");
    return grid;
}
