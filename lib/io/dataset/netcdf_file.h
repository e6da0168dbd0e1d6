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
    bool keeps_empty;       /* while this is set, a variable without entries is not left out */
} NetcdfFile;

typedef struct {
    const char *name;
    int64_t length;
} NetcdfDimension;

/* The description of a variable. Its dimensions end at the first that has no name. */
typedef struct {
    Column description; /* the name, and the attributes units and long_name */
    nc_type type;
    NetcdfDimension dimensions[3];
} NetcdfVariable;

/* Opens a netCDF-4 file, of either data model, for reading. The older formats are refused,
 * because a truncated file of those would read as zeros. */
bool netcdf_open(NetcdfFile *file, const char *path);

/* After a failure the file is left open, because HDF5 may crash in closing it. */
void netcdf_close(NetcdfFile *file);

/* Records a failure, unless there is one already. */
void netcdf_fail(NetcdfFile *file, const char *format, ...) PRINTF_LIKE(2);

/* Records a netCDF status that is an error. Returns true if the file has not failed. */
bool netcdf_check(NetcdfFile *file, int status, const char *subject);

/* Records a failure if `bytes` is more than a file of its size could hold. Returns true if the file
 * has not failed. */
bool netcdf_can_hold(NetcdfFile *file, double bytes, const char *subject);

/* Writes an attribute of the named variable, or a global attribute if `variable` is null. */
void netcdf_write_text(NetcdfFile *file, const char *variable, const char *name, const char *text);

/* All other attributes are global. */
void netcdf_write_integer(NetcdfFile *file, const char *name, int value);
void netcdf_write_real(NetcdfFile *file, const char *name, double value);
bool netcdf_has_attribute(const NetcdfFile *file, const char *name);
const char *netcdf_read_text(NetcdfFile *file, const char *name);
int netcdf_read_integer(NetcdfFile *file, const char *name, int least, int most);
double netcdf_read_real(NetcdfFile *file, const char *name);

/* Reads an attribute that is 0 or 1. A missing attribute is false. */
bool netcdf_read_flag(NetcdfFile *file, const char *name);

/* A list of names is a text attribute with one name on each line. */
void netcdf_write_names(NetcdfFile *file, const char *attribute, int count,
                        const char *const names[]);
const char **netcdf_read_names(NetcdfFile *file, const char *attribute, int count);

/* Returns the length of a dimension, or 0 if the file lacks it. A length above `most` fails. */
int64_t netcdf_read_length(NetcdfFile *file, const char *dimension, int64_t most);

/* Defines and writes a variable, with a checksum. A variable without entries is left out. */
void netcdf_write(NetcdfFile *file, NetcdfVariable variable, const void *values);

/* These read a variable, into the file's pool or into `values`. The stored variable must have
 * the described type and lengths, and its reals must be finite unless `allows_non_finite` is
 * set. */
void *netcdf_read(NetcdfFile *file, NetcdfVariable variable);
void netcdf_read_into(NetcdfFile *file, NetcdfVariable variable, void *values);

/* These define, write and read a variable of two or three dimensions in pieces. A row runs along
 * the last dimension, and `first` counts rows through the whole variable. The rows of one call
 * must differ only in the last index but one. */
void netcdf_define(NetcdfFile *file, NetcdfVariable variable);
void netcdf_write_rows(NetcdfFile *file, NetcdfVariable variable, size_t first, size_t count,
                       const void *values);
void netcdf_read_rows(NetcdfFile *file, NetcdfVariable variable, size_t first, size_t count,
                      double values[]);
