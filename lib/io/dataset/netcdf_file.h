/* Variables and attributes in a netCDF file.
 *
 * The first failure is recorded, and later calls do nothing. A caller checks `failed` before it
 * uses an array that it has read. */
#pragma once

#include "base/table.h"

#include <netcdf.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    Pool *pool;
    int id;           /* netCDF's */
    size_t file_size; /* in bytes; it bounds what a damaged header can make a reader allocate */
    bool failed;
    Error *error;
    const char *prefix;     /* of the names of variables and dimensions; may be null */
    bool allows_non_finite; /* while this is set, the reals of a variable need not be finite */
} Store;

typedef struct {
    const char *name;
    int64_t length;
} NetcdfDimension;

/* The description of a variable. Its dimensions end at the first that has no name. */
typedef struct {
    Column description; /* the name, and the attributes units and long_name */
    nc_type type;
    NetcdfDimension dimensions[3];
} Array;

/* Opens a netCDF-4 file, of either data model, for reading. The older formats are refused,
 * because a truncated file of those would read as zeros. */
bool store_open(Store *file, const char *path);

/* After a failure the file is left open, because HDF5 may crash in closing it. */
void store_close(Store *file);

/* Records a failure, unless there is one already. */
void store_fail(Store *file, const char *format, ...) PRINTF_LIKE(2);

/* Records a netCDF status that is an error. Returns true if the file has not failed. */
bool store_check(Store *file, int status, const char *subject);

/* Records a failure if `bytes` is more than a file of its size could hold. Returns true if the file
 * has not failed. */
bool store_can_hold(Store *file, double bytes, const char *subject);

/* Writes an attribute of the named variable, or a global attribute if `variable` is null. */
void store_put_text(Store *file, const char *variable, const char *name, const char *text);

/* All other attributes are global. */
void store_put_integer(Store *file, const char *name, int value);
void store_put_real(Store *file, const char *name, double value);
bool store_has_attribute(const Store *file, const char *name);
const char *store_get_text(Store *file, const char *name);
int store_get_integer(Store *file, const char *name, int least, int most);
double store_get_real(Store *file, const char *name);

/* Reads an attribute that is 0 or 1. A missing attribute is false. */
bool store_get_flag(Store *file, const char *name);

/* A list of names is a text attribute with one name on each line. */
void store_put_names(Store *file, const char *attribute, int count, const char *const names[]);
const char **store_get_names(Store *file, const char *attribute, int count);

/* Returns the length of a dimension, or 0 if the file lacks it. A length above `most` fails. */
int64_t store_get_length(Store *file, const char *dimension, int64_t most);

/* Defines and writes a variable, with a checksum. A variable without entries is left out. */
void store_put(Store *file, Array variable, const void *values);

/* These read a variable, into the file's pool or into `values`. The stored variable must have
 * the described type and lengths, and its reals must be finite unless `allows_non_finite` is
 * set. */
void *store_get(Store *file, Array variable);
void store_get_into(Store *file, Array variable, void *values);

/* These define, write and read a variable of two or three dimensions in pieces. A row runs along
 * the last dimension, and `first` counts rows through the whole variable. The rows of one call
 * must differ only in the last index but one. */
void store_define(Store *file, Array variable);
void store_put_rows(Store *file, Array variable, size_t first, size_t count, const void *values);
void store_get_rows(Store *file, Array variable, size_t first, size_t count, double values[]);
