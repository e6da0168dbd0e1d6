/* The condensed Newton matrix in a dataset's file, in coordinate format. */
#include "io/dataset/parts.h"

typedef struct {
    Array rows, columns, values, right_side;
} MatrixArrays;

static MatrixArrays matrix_arrays(const Triplets *matrix)
{
    NetcdfDimension entry = {"matrix_entry", matrix->count};
    MatrixArrays arrays;
    arrays.rows =
        (Array){{"matrix_row", "1", "row of each entry of the condensed Newton matrix, from 0"},
                NC_INT,
                {entry}};
    arrays.columns =
        (Array){{"matrix_column", "1", "column of each entry, from 0"}, NC_INT, {entry}};
    arrays.values =
        (Array){{"matrix_value", "solver unit", "value of each entry"}, NC_DOUBLE, {entry}};
    arrays.right_side =
        (Array){{"matrix_rhs", "solver unit",
                 "right-hand side; the solution is Newton's change of the scaled trace modes"},
                NC_DOUBLE,
                {{"trace_unknown", matrix->size}}};
    return arrays;
}

void matrix_put(Store *file, const Triplets *matrix)
{
    MatrixArrays arrays = matrix_arrays(matrix);
    store_put(file, arrays.rows, matrix->rows);
    store_put(file, arrays.columns, matrix->columns);
    store_put(file, arrays.values, matrix->values);
    store_put(file, arrays.right_side, matrix->right_side);
}

Triplets *matrix_get(Store *file)
{
    Triplets *matrix = NEW(file->pool, Triplets, 1);
    matrix->count = store_get_length(file, "matrix_entry", INT64_MAX);
    matrix->size = (int)store_get_length(file, "trace_unknown", INT32_MAX);
    MatrixArrays arrays = matrix_arrays(matrix);
    matrix->rows = store_get(file, arrays.rows);
    matrix->columns = store_get(file, arrays.columns);
    matrix->values = store_get(file, arrays.values);
    matrix->right_side = store_get(file, arrays.right_side);
    for (int64_t k = 0; k < matrix->count && !file->failed; k++)
        if ((unsigned)matrix->rows[k] >= (unsigned)matrix->size ||
            (unsigned)matrix->columns[k] >= (unsigned)matrix->size)
            store_fail(file, "an index of the matrix is out of range");
    return matrix->count ? matrix : NULL;
}
