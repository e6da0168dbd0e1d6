/* Datasets whose checksums are right and whose contents are not. Changed bytes would only
 * exercise HDF5's checksums, so the input is a list of edits, which are made through netCDF to
 * one of the fixtures. */
#include "fuzz.h"

#include <math.h>
#include <netcdf.h>
#include <stdint.h>
#include <string.h>

enum { EDIT_BYTES = 6, MAX_EDITS = 8 };

/* One code in four gives an extreme value, and the others a small whole number or sixteenth. */
static double value_of(const uint8_t code[2])
{
    static const double extremes[] = {NAN,    INFINITY,  1e300,     -1e300,
                                      1e-300, INT32_MAX, INT32_MIN, 1e6};
    if (code[0] % 4 == 0)
        return extremes[code[1] % LENGTH(extremes)];
    return (int8_t)code[1] / (code[0] % 4 == 1 ? 16.0 : 1);
}

static void edit_attribute(Pool *pool, int file, int number, size_t position, const uint8_t code[2])
{
    char name[NC_MAX_NAME + 1];
    nc_type type;
    size_t length;
    nc_inq_attname(file, NC_GLOBAL, number, name);
    nc_inq_att(file, NC_GLOBAL, name, &type, &length);
    char *text = NEW(pool, char, length + 1);
    if (code[0] == UINT8_MAX) {
        nc_del_att(file, NC_GLOBAL, name);
    } else if (nc_get_att_text(file, NC_GLOBAL, name, text) == NC_NOERR && length) {
        text[position % length] = (char)code[1];
        nc_put_att_text(file, NC_GLOBAL, name, length, text);
    } else {
        nc_put_att_double(file, NC_GLOBAL, name, NC_DOUBLE, 1, &(double){value_of(code)});
    }
}

static void edit_variable(int file, int variable, size_t position, const uint8_t code[2])
{
    int rank, dimensions[NC_MAX_VAR_DIMS];
    size_t index[NC_MAX_VAR_DIMS], length;
    nc_type type;
    nc_inq_var(file, variable, NULL, &type, &rank, dimensions, NULL);
    for (int k = rank; k--; position /= length) {
        nc_inq_dimlen(file, dimensions[k], &length);
        index[k] = position % length;
    }
    if (type == NC_CHAR)
        nc_put_var1_text(file, variable, index, (const char *)&code[1]);
    else
        nc_put_var1_double(file, variable, index, &(double){value_of(code)});
}

static void edit(Pool *pool, int file, const uint8_t code[EDIT_BYTES])
{
    int variables, attributes;
    size_t position = 256 * code[3] + code[2];
    nc_inq(file, NULL, &variables, &attributes, NULL);
    if (code[0] % 2)
        edit_attribute(pool, file, code[1] % attributes, position, code + 4);
    else
        edit_variable(file, code[1] % variables, position, code + 4);
}

Status fuzz_read(Pool *pool, const Bytes *input, Error *error)
{
    static const char *const fixtures[] = {
        "format-6-slow.nc",   "format-6-marched.nc",   "format-6-uneven.nc", "format-6-table.nc",
        "format-6-design.nc", "format-6-turbulent.nc", "format-6.nc",        "box.nc"};
    const uint8_t *data = (const uint8_t *)input->data;
    Bytes original;
    int file;
    TRY(file_read(pool, fixtures[*data % LENGTH(fixtures)], 1 << 24, &original, error));
    FILE *copy = fopen("edited.nc", "wb");
    if (!copy)
        return FAIL(error, "cannot write edited.nc");
    fwrite(original.data, 1, original.size, copy);
    fclose(copy);
    nc_open("edited.nc", NC_WRITE, &file);
    for (size_t k = 0; k < MAX_EDITS && (k + 1) * EDIT_BYTES < input->size; k++)
        edit(pool, file, data + 1 + k * EDIT_BYTES);
    /* This edit comes last, since netCDF may crash in writing to a renamed variable. */
    if (input->size % EDIT_BYTES == 0)
        nc_rename_var(file, data[input->size / 2] / 4, "gone");
    nc_close(file);
    Status status = dataset_read(pool, "edited.nc", DATASET_ANY, &(Dataset){0}, error);
    nc_close(file); /* a reader that fails leaves the file open, under the same id */
    return status;
}
