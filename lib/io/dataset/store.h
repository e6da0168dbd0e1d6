/* Arrays and attributes in a netCDF file.
 *
 * The first fault sticks, and later calls do nothing. A caller checks `failed` before it touches an
 * array that it has read. */
#pragma once

#include "base/table.h"

#include <netcdf.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    Pool *pool;
    int id;
    size_t file_size;
    bool failed;
    Error *error;
    const char *prefix; /* of the names of arrays and axes; may be null */
    bool allows_gaps;   /* while set, the reals of an array need not be finite */
} Store;

typedef struct {
    const char *name;
    int64_t length;
} Axis;

/* The axes end at the first without a name. */
typedef struct {
    Column about;
    nc_type type;
    Axis axes[3];
} Array;

/* Opens a netCDF-4 file, of either data model, for reading. It does not open the older formats,
 * because a truncated file of those would read as zeros. */
bool store_open(Store *store, const char *path);

/* After a fault the file stays open, because HDF5 may crash in closing it. */
void store_close(Store *store);

void store_fail(Store *store, const char *format, ...) PRINTF_LIKE(2);

/* Records a netCDF status. Returns whether all is still well. */
bool store_check(Store *store, int status, const char *subject);

/* Attributes of the file; or of an array, if one is named. */
void store_put_text(Store *store, const char *array, const char *name, const char *text);
/* A global attribute, with one name a line. */
void store_put_names(Store *store, const char *attribute, int count, const char *const names[]);
void store_put_integer(Store *store, const char *name, int value);
void store_put_real(Store *store, const char *name, double value);
bool store_has_attribute(const Store *store, const char *name);
const char *store_get_text(Store *store, const char *name);
int store_get_integer(Store *store, const char *name, int least, int most);
bool store_get_flag(Store *store, const char *name); /* 0 or 1; false if it is not there */
double store_get_real(Store *store, const char *name);

/* It is a fault if a header claims more bytes than the file can hold. */
bool store_can_hold(Store *store, double bytes, const char *subject);

/* 0 if there is no such axis. */
int64_t store_get_length(Store *store, const char *axis, int64_t most);

/* With a checksum. An array without entries is left out. */
void store_put(Store *store, Array array, const void *values);

/* The file's array must have these lengths. Reals must be finite, unless it allows gaps. */
void *store_get(Store *store, Array array);
void store_get_into(Store *store, Array array, void *values);

/* An array in pieces. A row runs along its last axis, and those of one call along the one before.
 */
void store_define(Store *store, Array array);
void store_put_rows(Store *store, Array array, size_t first, size_t count, const void *values);
void store_get_rows(Store *store, Array array, size_t first, size_t count, double values[]);
