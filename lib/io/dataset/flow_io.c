/* The instants, the state and the Newton matrix in a dataset's file. */
#include "io/dataset/parts.h"

#include "model/element_partition.h"
#include "model/rows.h"
#include "time/sampled_grid.h"

static Array state_array(Pool *pool, const Case *setup, const State *state, int c, bool on_faces)
{
    Component component = setup->physics.equations->component(&setup->physics, c);
    return (Array){
        {pool_format(pool, "%s%s", component.name, on_faces ? "_trace" : ""),
         case_units(setup, component.units),
         pool_format(pool, "%s, at the lattice points of one %s after another", component.meaning,
                     on_faces ? "face" : "element")},
        NC_DOUBLE,
        {{"instant", state->time_grid->count}, samples_axis(setup->mesh, state, on_faces)},
    };
}

static void state_move(Store *store, const Case *setup, const State *state, bool puts)
{
    for (int k = 0; k < 2 * state->components; k++)
        samples_move(store, state_array(store->pool, setup, state, k / 2, k % 2), setup->mesh, 1,
                     &state, k / 2, k % 2, puts);
}

static Array time_array(const char *units, int64_t count)
{
    return (Array){{"time", units, "time of each instant"}, NC_DOUBLE, {{"instant", count}}};
}

typedef struct {
    Array counts, times;
} RowArrays;

static RowArrays row_arrays(const char *units, int64_t rows, int instants)
{
    return (RowArrays){{{"row_instants", "1",
                         "how many of the instants each blade row uses; the rest repeat its last"},
                        NC_INT,
                        {{"row", rows}}},
                       {{"row_time", units, "time of each instant in each blade row"},
                        NC_DOUBLE,
                        {{"row", rows}, {"instant", instants}}}};
}

static Array row_frequency_array(const char *units, int64_t rows, int width)
{
    return (Array){{"row_frequency", units,
                    "frequencies of each blade row, in its own frame; 0 after its last"},
                   NC_DOUBLE,
                   {{"row", rows}, {"frequency", width}}};
}

static void rows_put(Store *store, const Case *setup, const TimeGrid *line)
{
    int rows = setup->row_count, width = 1 + line->set.count, *counts = NEW(store->pool, int, rows);
    double *times = NEW(store->pool, double, (rows * line->count)),
           *waves = NEW(store->pool, double, 2 * rows * width);
    const char **names = NEW(store->pool, const char *, rows);
    for (int r = 0; r < rows; r++) {
        const TimeGrid *part = time_grid_part(line, r);
        names[r] = setup->rows[r].name;
        counts[r] = part->count;
        for (int n = 0; n < line->count; n++)
            times[r * line->count + n] = time_grid_time(part, n);
        for (int k = 0; k < part->set.count; k++) {
            waves[r * width + 1 + k] = part->set.values[k];
            waves[(rows + r) * width + 1 + k] =
                row_wavenumber(&setup->rows[r], part->set.values[k]);
        }
    }
    RowArrays arrays = row_arrays(case_units(setup, "s"), rows, line->count);
    store_put_names(store, "rows", rows, names);
    store_put(store,
              (Array){{"element_row", "1", "blade row of each element, from 0"},
                      NC_INT,
                      {{"element", setup->mesh->element_count}}},
              setup->element_rows);
    if (setup->marching)
        return;
    store_put(store, arrays.counts, counts);
    store_put(store, arrays.times, times);
    store_put(store, row_frequency_array(case_units(setup, "s-1"), rows, width), waves);
    store_put(
        store,
        (Array){{"row_wavenumber", setup->periodicity.turns ? "rad-1" : case_units(setup, "m-1"),
                 "cycles per unit length along the pitch that go with each of those"},
                NC_DOUBLE,
                {{"row", rows}, {"frequency", width}}},
        waves + rows * width);
}

static void time_grid_put(Store *store, const Case *setup, const TimeGrid *line)
{
    const char *rate = case_units(setup, "s-1");
    store_put(store, time_array(case_units(setup, "s"), line->count), line->times);
    if (setup->marching)
        return;
    double *frequencies = NEW(store->pool, double, 1 + line->set.count);
    for (int k = 0; k < line->set.count; k++)
        frequencies[1 + k] = line->set.values[k];
    store_put(store,
              (Array){{"frequency", rate, "frequencies resolved, in cycles per unit time"},
                      NC_DOUBLE,
                      {{"frequency", 1 + line->set.count}}},
              frequencies);
    store_put(store,
              (Array){{"time_derivative", rate,
                       "matrix that takes values at the instants to their time derivatives"},
                      NC_DOUBLE,
                      {{"instant", line->count}, {"source_instant", line->count}}},
              line->derivative);
}

static Instants check_instants(Store *store, int count, const double times[])
{
    bool rise = !store->failed && count > 0 && times[0] >= 0;
    for (int n = 1; rise && n < count; n++)
        rise = times[n] > times[n - 1];
    if (!rise)
        store_fail(store, "the instants do not rise from 0");
    return (Instants){count, .times = times};
}

Instants instants_get(Store *store)
{
    int count = (int)store_get_length(store, "instant", INT32_MAX);
    Instants instants = check_instants(store, count, store_get(store, time_array("", count)));
    int width = (int)store_get_length(store, "frequency", 1 + MAX_HARMONICS);
    instants.frequency_count = width - 1;
    instants.row_count = (int)store_get_length(store, "row", INT32_MAX);
    RowArrays arrays = row_arrays("", instants.row_count, count);
    const int *counts = store_get(store, arrays.counts);
    const double *times = store_get(store, arrays.times);
    Instants *rows = NEW(store->pool, Instants, instants.row_count);
    const double *frequencies =
        store_get(store, row_frequency_array("", instants.row_count, width));
    for (int r = 0; r < instants.row_count && !store->failed; r++) {
        rows[r] =
            check_instants(store, counts[r] <= count ? counts[r] : 0, &times[(size_t)r * count]);
        for (int k = 0; k < width; k++)
            rows[r].frequency_count += frequencies[(size_t)r * width + k] > 0;
    }
    instants.rows = rows;
    return instants;
}

/* An unconverged state may have fewer frequencies than its case. */
static const TimeGrid *time_grid_get(Store *store, const Case *setup, Instants instants)
{
    const TimeGrid *full = setup->time_grid;
    if (setup->marching)
        return sampled_new(store->pool, instants.count, instants.times, setup->marching->step);
    int harmonics = (int)store_get_length(store, "frequency", 1 + full->set.count) - 1;
    bool is_level = harmonics == 0 || (harmonics > 0 && time_grid_has_harmonics(full));
    const TimeGrid *line = harmonics < full->set.count && is_level && !full->fixed_count
                               ? time_grid_truncate(store->pool, full, harmonics)
                               : full;
    if (line->count != instants.count)
        store_fail(store, "the instants do not match the case");
    return line;
}

void state_put(Store *store, const Case *setup, const State *state)
{
    store_put_integer(store, "order", state->order);
    time_grid_put(store, setup, state->time_grid);
    if (setup->row_count > 1 || setup->rows->pitch > 0)
        rows_put(store, setup, state->time_grid);
    state_move(store, setup, state, true);
}

State *state_get(Store *store, const Case *setup, Instants instants)
{
    const Mesh *mesh = setup->mesh;
    int order = store_get_integer(store, "order", 0, setup->order);
    const TimeGrid *time_grid = time_grid_get(store, setup, instants);
    double points = (double)mesh->element_count * lattice_count(mesh->shapes[0], order);
    if (!store_can_hold(store, points * instants.count * setup->physics.components * sizeof(double),
                        "the state"))
        return NULL;
    State *state = state_of_rank(store->pool, mesh, partition_new(store->pool, setup, ranks_all()),
                                 order, setup->physics.components, time_grid);
    state_move(store, setup, state, false);
    return state;
}

typedef struct {
    Array rows, columns, values, right_side;
} MatrixArrays;

static MatrixArrays matrix_arrays(const Triplets *matrix)
{
    Axis entry = {"matrix_entry", matrix->count};
    return (MatrixArrays){
        {{"matrix_row", "1", "row of each entry of the condensed Newton matrix, from 0"},
         NC_INT,
         {entry}},
        {{"matrix_column", "1", "column of each entry, from 0"}, NC_INT, {entry}},
        {{"matrix_value", "solver unit", "value of each entry"}, NC_DOUBLE, {entry}},
        {{"matrix_rhs", "solver unit",
          "right-hand side; the solution is Newton's change of the scaled trace modes"},
         NC_DOUBLE,
         {{"trace_unknown", matrix->size}}},
    };
}

void matrix_put(Store *store, const Triplets *matrix)
{
    MatrixArrays arrays = matrix_arrays(matrix);
    store_put(store, arrays.rows, matrix->rows);
    store_put(store, arrays.columns, matrix->columns);
    store_put(store, arrays.values, matrix->values);
    store_put(store, arrays.right_side, matrix->right_side);
}

Triplets *matrix_get(Store *store)
{
    Triplets *matrix = NEW(store->pool, Triplets, 1);
    matrix->count = store_get_length(store, "matrix_entry", INT64_MAX);
    matrix->size = (int)store_get_length(store, "trace_unknown", INT32_MAX);
    MatrixArrays arrays = matrix_arrays(matrix);
    matrix->rows = store_get(store, arrays.rows);
    matrix->columns = store_get(store, arrays.columns);
    matrix->values = store_get(store, arrays.values);
    matrix->right_side = store_get(store, arrays.right_side);
    for (int64_t k = 0; k < matrix->count && !store->failed; k++)
        if ((unsigned)matrix->rows[k] >= (unsigned)matrix->size ||
            (unsigned)matrix->columns[k] >= (unsigned)matrix->size)
            store_fail(store, "an index of the matrix is out of range");
    return matrix->count ? matrix : NULL;
}
