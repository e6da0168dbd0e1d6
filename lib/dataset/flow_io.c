/* The instants, the state, the Newton matrix and the convergence history in a dataset's file. */
#include "dataset/parts.h"

static Array state_array(Pool *pool, const Case *setup, const State *state, int c, bool on_faces)
{
    Component component = setup->physics.model->component(setup->physics.dim, c);
    return (Array){
        {pool_format(pool, "%s%s", component.name, on_faces ? "_trace" : ""),
         case_units(setup, component.units),
         pool_format(pool, "%s, at the lattice points of one %s after another", component.meaning,
                     on_faces ? "face" : "element")},
        NC_DOUBLE,
        {{"instant", state->timeline->count},
         on_faces ? (Axis){"face_point", state->faces.points}
                  : (Axis){"element_point", state->elements.points}},
    };
}

void state_put(Store *store, const Case *setup, const State *state)
{
    const Timeline *line = state->timeline;
    const char *rate = case_units(setup, "s-1");
    Axis instant = {"instant", line->count};
    store_put_integer(store, "order", state->order);
    store_put(store,
              (Array){{"frequency", rate, "frequencies resolved, in cycles per unit time"},
                      NC_DOUBLE,
                      {{"frequency", line->harmonics + 1}}},
              line->frequencies);
    store_put(
        store,
        (Array){{"time", case_units(setup, "s"), "time of each instant"}, NC_DOUBLE, {instant}},
        line->times);
    store_put(store,
              (Array){{"time_derivative", rate,
                       "matrix that takes values at the instants to their time derivatives"},
                      NC_DOUBLE,
                      {instant, {"source_instant", line->count}}},
              line->derivative);
    for (int c = 0; c < state->components; c++) {
        store_put(store, state_array(store->pool, setup, state, c, false),
                  state_values(state, &state->elements, c, 0));
        store_put(store, state_array(store->pool, setup, state, c, true),
                  state_values(state, &state->faces, c, 0));
    }
}

/* An unconverged state may have a lower order and fewer harmonics than its case. */
State *state_get(Store *store, const Case *setup)
{
    const Timeline *full = setup->timeline;
    const Mesh *mesh = setup->mesh;
    int order = store_get_integer(store, "order", 1, setup->order);
    int instants = (int)store_get_length(store, "instant", full->count);
    if (instants % 2 == 0 || (full->held && instants != full->count))
        store_fail(store, "the instants do not match the case");
    double points = (double)mesh->element_count * lattice_count(mesh->shapes[0], order);
    if (!store_can_hold(store, points * instants * setup->physics.components * sizeof(double),
                        "the state"))
        return NULL;
    State *state = state_new(store->pool, mesh, order, setup->physics.components,
                             timeline_truncate(store->pool, full, instants / 2));
    for (int c = 0; c < state->components; c++) {
        store_get_into(store, state_array(store->pool, setup, state, c, false),
                       state_values(state, &state->elements, c, 0));
        store_get_into(store, state_array(store->pool, setup, state, c, true),
                       state_values(state, &state->faces, c, 0));
    }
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

Table *dataset_new_steps(Pool *pool)
{
    static const Column columns[] = {
        [STEP_NUMBER] = {"step", "1",
                         "Newton steps so far; it repeats where a level of continuation starts"},
        [STEP_ORDER] = {"order", "1", "polynomial order of the level"},
        [STEP_HARMONICS] = {"harmonics", "1", "harmonics of the level"},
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
    };
    Table *steps = table_new(pool, NULL);
    for (int c = 0; c < LENGTH(columns); c++)
        table_add_column(steps, columns[c]);
    return steps;
}

static Array step_array(Pool *pool, Column column, int64_t rows)
{
    column.name = pool_format(pool, "convergence_%s", column.name);
    return (Array){column, NC_DOUBLE, {{"convergence_row", rows}}};
}

void steps_put(Store *store, const Table *steps)
{
    double *values = NEW(store->pool, double, steps->row_count);
    for (int c = 0; c < steps->column_count; c++) {
        for (int r = 0; r < steps->row_count; r++)
            values[r] = steps->rows[r][c];
        store_put(store, step_array(store->pool, steps->columns[c], steps->row_count), values);
    }
}

Table *steps_get(Store *store)
{
    Table *steps = dataset_new_steps(store->pool);
    int rows = (int)store_get_length(store, "convergence_row", INT32_MAX);
    for (int c = 0; c < steps->column_count; c++) {
        const double *values = store_get(store, step_array(store->pool, steps->columns[c], rows));
        for (int r = 0; r < rows && !store->failed; r++)
            (c ? steps->rows[r] : table_add_row(steps, NULL))[c] = values[r];
    }
    return steps;
}
