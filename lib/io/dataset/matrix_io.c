/* The condensed Newton matrix in a dataset's file, in coordinate format. */
#include "io/dataset/file_format.h"

typedef struct {
    NetcdfVariable rows, columns, values, right_side;
} MatrixArrays;

static MatrixArrays matrix_arrays(const Triplets *matrix)
{
    NetcdfDimension entry = {"matrix_entry", matrix->count};
    MatrixArrays arrays;
    arrays.rows = (NetcdfVariable){
        {"matrix_row", "1", "row of each entry of the condensed Newton matrix, from 0"},
        NC_INT,
        {entry}};
    arrays.columns =
        (NetcdfVariable){{"matrix_column", "1", "column of each entry, from 0"}, NC_INT, {entry}};
    arrays.values = (NetcdfVariable){
        {"matrix_value", "solver unit", "value of each entry"}, NC_DOUBLE, {entry}};
    arrays.right_side = (NetcdfVariable){
        {"matrix_rhs", "solver unit",
         "right-hand side; the solution is Newton's change of the scaled trace modes"},
        NC_DOUBLE,
        {{"trace_unknown", matrix->size}}};
    return arrays;
}

void matrix_to_netcdf(NetcdfFile *file, const Triplets *matrix)
{
    MatrixArrays arrays = matrix_arrays(matrix);
    file->keeps_empty = true; /* without traces, condensation leaves no matrix */
    netcdf_write(file, arrays.rows, matrix->rows);
    netcdf_write(file, arrays.columns, matrix->columns);
    netcdf_write(file, arrays.values, matrix->values);
    netcdf_write(file, arrays.right_side, matrix->right_side);
    file->keeps_empty = false;
}

Triplets *matrix_from_netcdf(NetcdfFile *file)
{
    Triplets *matrix = NEW(file->pool, Triplets, 1);
    matrix->count = netcdf_read_length(file, "matrix_entry", INT64_MAX);
    matrix->size = (int)netcdf_read_length(file, "trace_unknown", INT32_MAX);
    MatrixArrays arrays = matrix_arrays(matrix);
    matrix->rows = netcdf_read(file, arrays.rows);
    matrix->columns = netcdf_read(file, arrays.columns);
    matrix->values = netcdf_read(file, arrays.values);
    matrix->right_side = netcdf_read(file, arrays.right_side);
    for (int64_t k = 0; k < matrix->count && !file->failed; k++)
        if ((unsigned)matrix->rows[k] >= (unsigned)matrix->size ||
            (unsigned)matrix->columns[k] >= (unsigned)matrix->size)
            netcdf_fail(file, "an index of the matrix is out of range");
    return matrix->count ? matrix : NULL;
}
