/* The calls to the netCDF library, with their checks. */
#include "io/dataset/netcdf_file.h"

#include "base/machine.h"
#include "base/tool.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

/* A variable may be this many times larger than its file, which is as far as users can compress
 * a dataset with deflate. */
enum { MAX_COMPRESSION = 1100 };

/* The most entries in one HDF5 chunk. */
enum { CHUNK_ENTRIES = 1 << 18 };

void netcdf_fail(NetcdfFile *file, const char *format, ...)
{
    if (file->failed)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(file->error->message, sizeof file->error->message, format, arguments);
    va_end(arguments);
    file->failed = true;
}

bool netcdf_check(NetcdfFile *file, int status, const char *subject)
{
    if (status != NC_NOERR)
        netcdf_fail(file, "%s: %s", subject, nc_strerror(status));
    return !file->failed;
}

/* HDF5 has no checksum on the heap that links variables to their dimensions. Damage there makes
 * HDF5 crash or loop, so a child process reads that part first, with this function. */
static void read_metadata(const char *path)
{
    int id, count = 0, attributes;
    if (nc_open(path, NC_NOWRITE, &id) != NC_NOERR)
        return;
    nc_inq(id, NULL, &count, &attributes, NULL);
    for (int k = 0; k < count; k++)
        nc_inq_var(id, k, NULL, NULL, NULL, NULL, &attributes);
}

bool netcdf_open(NetcdfFile *file, const char *path)
{
    int format = 0;
    if (!machine_survives(read_metadata, path, 3) ||
        nc_open(path, NC_NOWRITE, &file->id) != NC_NOERR) {
        tool_skip_exit_handlers();
        return false;
    }
    nc_inq_format(file->id, &format);
    if (format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC)
        return true;
    nc_close(file->id);
    return false;
}

void netcdf_close(NetcdfFile *file)
{
    if (file->failed)
        tool_skip_exit_handlers();
    else
        nc_close(file->id);
}

/* Makes a netCDF call unless the file has failed already. It is true if the call was made and
 * succeeded. */
#define CALL(file, call, subject) (!(file)->failed && netcdf_check(file, call, subject))

void netcdf_write_text(NetcdfFile *file, const char *variable, const char *name, const char *text)
{
    int owner = NC_GLOBAL;
    if (!variable || CALL(file, nc_inq_varid(file->id, variable, &owner), variable))
        (void)CALL(file, nc_put_att_text(file->id, owner, name, strlen(text), text), name);
}

void netcdf_write_integer(NetcdfFile *file, const char *name, int value)
{
    (void)CALL(file, nc_put_att_int(file->id, NC_GLOBAL, name, NC_INT, 1, &value), name);
}

void netcdf_write_real(NetcdfFile *file, const char *name, double value)
{
    (void)CALL(file, nc_put_att_double(file->id, NC_GLOBAL, name, NC_DOUBLE, 1, &value), name);
}

const char *netcdf_read_text(NetcdfFile *file, const char *name)
{
    size_t length = 0;
    nc_type type = NC_NAT;
    if (!CALL(file, nc_inq_att(file->id, NC_GLOBAL, name, &type, &length), name))
        return "";
    if (type == NC_STRING && length == 1) { /* other programs may rewrite non-ASCII text so */
        char *string = NULL;
        (void)CALL(file, nc_get_att_string(file->id, NC_GLOBAL, name, &string), name);
        const char *copy = pool_format(file->pool, "%s", string ? string : "");
        nc_free_string(1, &string);
        return copy;
    }
    char *text = NEW(file->pool, char, length + 1);
    return CALL(file, nc_get_att_text(file->id, NC_GLOBAL, name, text), name) ? text : "";
}

bool netcdf_has_attribute(const NetcdfFile *file, const char *name)
{
    return nc_inq_attid(file->id, NC_GLOBAL, name, NULL) == NC_NOERR;
}

bool netcdf_read_flag(NetcdfFile *file, const char *name)
{
    return netcdf_has_attribute(file, name) && netcdf_read_integer(file, name, 0, 1);
}

double netcdf_read_real(NetcdfFile *file, const char *name)
{
    size_t length = 0;
    double value = 0;
    if (CALL(file, nc_inq_attlen(file->id, NC_GLOBAL, name, &length), name) && length != 1)
        netcdf_fail(file, "%s is not one number", name);
    if (CALL(file, nc_get_att_double(file->id, NC_GLOBAL, name, &value), name) && !isfinite(value))
        netcdf_fail(file, "%s is not finite", name);
    return file->failed ? 0 : value;
}

int netcdf_read_integer(NetcdfFile *file, const char *name, int least, int most)
{
    double value = netcdf_read_real(file, name);
    if (value < least || value > most)
        netcdf_fail(file, "%s is %g, out of range", name, value);
    return file->failed ? least : (int)value;
}

bool netcdf_can_hold(NetcdfFile *file, double bytes, const char *subject)
{
    if (bytes > MAX_COMPRESSION * (double)file->file_size)
        netcdf_fail(file, "%s is larger than the file can hold", subject);
    return !file->failed;
}

static const char *full_name(const NetcdfFile *file, const char *name)
{
    return file->prefix ? pool_format(file->pool, "%s%s", file->prefix, name) : name;
}

int64_t netcdf_read_length(NetcdfFile *file, const char *dimension, int64_t most)
{
    int id;
    size_t length = 0;
    if (file->failed || nc_inq_dimid(file->id, full_name(file, dimension), &id) != NC_NOERR)
        return 0;
    if (CALL(file, nc_inq_dimlen(file->id, id, &length), dimension) && length > (size_t)most)
        netcdf_fail(file, "there are %zu of '%s', past the limit of %lld", length, dimension,
                    (long long)most);
    return netcdf_can_hold(file, (double)length, dimension) ? (int64_t)length : 0;
}

static int rank_of(const NetcdfVariable *variable)
{
    int rank = 1;
    while (rank < LENGTH(variable->dimensions) && variable->dimensions[rank].name)
        rank++;
    return rank;
}

static size_t entries_of(const NetcdfVariable *variable)
{
    size_t entries = 1;
    for (int k = 0; k < rank_of(variable); k++)
        entries *= (size_t)variable->dimensions[k].length;
    return entries;
}

void netcdf_define(NetcdfFile *file, NetcdfVariable variable)
{
    const char *name = full_name(file, variable.description.name);
    int dimension_ids[3], id = 0, rank = rank_of(&variable);
    size_t chunks[3], room = CHUNK_ENTRIES;
    if (!entries_of(&variable) && !file->keeps_empty)
        return;
    for (int k = rank - 1; k >= 0; k--) {
        size_t length = variable.dimensions[k].length ? (size_t)variable.dimensions[k].length : 1;
        size_t pieces = (length + room - 1) / room;
        chunks[k] = (length + pieces - 1) / pieces;
        room = room / chunks[k];
    }
    for (int k = 0; k < rank && !file->failed; k++)
        if (nc_inq_dimid(file->id, full_name(file, variable.dimensions[k].name),
                         &dimension_ids[k]) != NC_NOERR)
            netcdf_check(file,
                         nc_def_dim(file->id, full_name(file, variable.dimensions[k].name),
                                    (size_t)variable.dimensions[k].length, &dimension_ids[k]),
                         name);
    (void)CALL(file, nc_def_var(file->id, name, variable.type, rank, dimension_ids, &id), name);
    (void)CALL(file, nc_def_var_chunking(file->id, id, NC_CHUNKED, chunks), name);
    (void)CALL(file, nc_def_var_fletcher32(file->id, id, NC_FLETCHER32), name);
    netcdf_write_text(file, name, "long_name", variable.description.meaning);
    netcdf_write_text(file, name, "units", variable.description.units);
}

/* Returns the variable's netCDF id, after checking its type and its lengths. */
static int find_variable(NetcdfFile *file, const NetcdfVariable *variable)
{
    const char *name = full_name(file, variable->description.name);
    int id = 0, rank = 0, dimension_ids[NC_MAX_VAR_DIMS];
    nc_type type = NC_NAT;
    (void)CALL(file, nc_inq_varid(file->id, name, &id), name);
    (void)CALL(file, nc_inq_var(file->id, id, NULL, &type, &rank, dimension_ids, NULL), name);
    /* The classic data model has no 64-bit integers, so a rewritten file has 32-bit ones. */
    bool is_narrowed = variable->type == NC_INT64 && type == NC_INT;
    bool fits = (type == variable->type || is_narrowed) && rank == rank_of(variable);
    for (int k = 0; fits && k < rank; k++) {
        size_t length = 0;
        fits = CALL(file, nc_inq_dimlen(file->id, dimension_ids[k], &length), name) &&
               length == (size_t)variable->dimensions[k].length;
    }
    if (!fits)
        netcdf_fail(file, "%s has the wrong type or size", name);
    return id;
}

void netcdf_write(NetcdfFile *file, NetcdfVariable variable, const void *values)
{
    netcdf_define(file, variable);
    if (!entries_of(&variable))
        return;
    int id = find_variable(file, &variable);
    (void)CALL(file, nc_put_var(file->id, id, values), variable.description.name);
}

/* A chunk that has gone missing reads as the fill value, with no error. */
static void check_reals(NetcdfFile *file, const NetcdfVariable *variable, size_t count,
                        const double values[])
{
    if (variable->type != NC_DOUBLE)
        return;
    for (size_t k = 0; k < count && !file->failed; k++)
        if (!(file->allows_non_finite || isfinite(values[k])) || values[k] == NC_FILL_DOUBLE)
            netcdf_fail(file, "%s has entries that are missing or not finite",
                        variable->description.name);
}

static int read_values(const NetcdfFile *file, int id, nc_type type, void *values)
{
    return type == NC_INT64 ? nc_get_var_longlong(file->id, id, values)
                            : nc_get_var(file->id, id, values);
}

void netcdf_read_into(NetcdfFile *file, NetcdfVariable variable, void *values)
{
    size_t count = entries_of(&variable);
    if (!count)
        return;
    int id = find_variable(file, &variable);
    if (CALL(file, read_values(file, id, variable.type, values), variable.description.name))
        check_reals(file, &variable, count, values);
}

typedef struct {
    size_t start[3], count[3];
} Hyperslab;

static Hyperslab hyperslab_of_rows(const NetcdfVariable *variable, size_t first, size_t count)
{
    size_t middle = (size_t)variable->dimensions[1].length;
    if (rank_of(variable) == 2)
        return (Hyperslab){.start = {first}, .count = {count, middle}};
    return (Hyperslab){.start = {first / middle, first % middle},
                       .count = {1, count, (size_t)variable->dimensions[2].length}};
}

void netcdf_write_rows(NetcdfFile *file, NetcdfVariable variable, size_t first, size_t count,
                       const void *values)
{
    int id = find_variable(file, &variable);
    Hyperslab slab = hyperslab_of_rows(&variable, first, count);
    (void)CALL(file, nc_put_vara(file->id, id, slab.start, slab.count, values),
               variable.description.name);
}

void netcdf_read_rows(NetcdfFile *file, NetcdfVariable variable, size_t first, size_t count,
                      double values[])
{
    int id = find_variable(file, &variable);
    Hyperslab slab = hyperslab_of_rows(&variable, first, count);
    if (CALL(file, nc_get_vara(file->id, id, slab.start, slab.count, values),
             variable.description.name))
        check_reals(file, &variable, count * slab.count[rank_of(&variable) - 1], values);
}

void *netcdf_read(NetcdfFile *file, NetcdfVariable variable)
{
    size_t size = 0, count = entries_of(&variable);
    nc_inq_type(file->id, variable.type, NULL, &size);
    if (count)
        find_variable(file, &variable);
    if (!netcdf_can_hold(file, (double)count * (double)size, variable.description.name))
        return NULL;
    void *values = pool_allocate(file->pool, count, size);
    netcdf_read_into(file, variable, values);
    return values;
}

void netcdf_write_names(NetcdfFile *file, const char *attribute, int count,
                        const char *const names[])
{
    size_t length = 1;
    for (int k = 0; k < count; k++)
        length += strlen(names[k]) + 1;
    char *text = NEW(file->pool, char, length), *end = text;
    for (int k = 0; k < count; k++)
        end = stpcpy(stpcpy(end, names[k]), "\n");
    netcdf_write_text(file, NULL, attribute, text);
}

const char **netcdf_read_names(NetcdfFile *file, const char *attribute, int count)
{
    const char **names = NEW(file->pool, const char *, count);
    char *rest = pool_format(file->pool, "%s", netcdf_read_text(file, attribute));
    for (int k = 0; k < count; k++) {
        names[k] = strsep(&rest, "\n");
        if (!rest)
            netcdf_fail(file, "%s lacks a name", attribute);
    }
    return names;
}
