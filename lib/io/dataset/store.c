/* The calls to netCDF. */
#include "io/dataset/store.h"

#include "base/machine.h"
#include "base/tool.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

/* An array may be this many times the file, which is as far as users can deflate a dataset. */
enum { MAX_COMPRESSION = 1100, CHUNK_ENTRIES = 1 << 18 };

void store_fail(Store *store, const char *format, ...)
{
    if (store->failed)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(store->error->message, sizeof store->error->message, format, arguments);
    va_end(arguments);
    store->failed = true;
}

bool store_check(Store *store, int status, const char *subject)
{
    if (status != NC_NOERR)
        store_fail(store, "%s: %s", subject, nc_strerror(status));
    return !store->failed;
}

/* HDF5 has no checksum on the heap that ties variables to their dimensions. Damage there makes it
 * crash or loop, so a child process reads that part first. */
static void read_metadata(const char *path)
{
    int file, count = 0, attributes;
    if (nc_open(path, NC_NOWRITE, &file) != NC_NOERR)
        return;
    nc_inq(file, NULL, &count, &attributes, NULL);
    for (int k = 0; k < count; k++)
        nc_inq_var(file, k, NULL, NULL, NULL, NULL, &attributes);
}

bool store_open(Store *store, const char *path)
{
    int format = 0;
    if (!machine_survives(read_metadata, path, 3) ||
        nc_open(path, NC_NOWRITE, &store->id) != NC_NOERR) {
        tool_skip_exit_handlers();
        return false;
    }
    nc_inq_format(store->id, &format);
    if (format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC)
        return true;
    nc_close(store->id);
    return false;
}

void store_close(Store *store)
{
    if (store->failed)
        tool_skip_exit_handlers();
    else
        nc_close(store->id);
}

#define CALL(store, call, subject) (!(store)->failed && store_check(store, call, subject))

void store_put_text(Store *store, const char *array, const char *name, const char *text)
{
    int owner = NC_GLOBAL;
    if (!array || CALL(store, nc_inq_varid(store->id, array, &owner), array))
        (void)CALL(store, nc_put_att_text(store->id, owner, name, strlen(text), text), name);
}

void store_put_integer(Store *store, const char *name, int value)
{
    (void)CALL(store, nc_put_att_int(store->id, NC_GLOBAL, name, NC_INT, 1, &value), name);
}

void store_put_real(Store *store, const char *name, double value)
{
    (void)CALL(store, nc_put_att_double(store->id, NC_GLOBAL, name, NC_DOUBLE, 1, &value), name);
}

const char *store_get_text(Store *store, const char *name)
{
    size_t length = 0;
    nc_type type = NC_NAT;
    if (!CALL(store, nc_inq_att(store->id, NC_GLOBAL, name, &type, &length), name))
        return "";
    if (type == NC_STRING && length == 1) { /* as other programs rewrite text beyond ASCII */
        char *string = NULL;
        (void)CALL(store, nc_get_att_string(store->id, NC_GLOBAL, name, &string), name);
        const char *copy = pool_format(store->pool, "%s", string ? string : "");
        nc_free_string(1, &string);
        return copy;
    }
    char *text = NEW(store->pool, char, length + 1);
    return CALL(store, nc_get_att_text(store->id, NC_GLOBAL, name, text), name) ? text : "";
}

bool store_has_attribute(const Store *store, const char *name)
{
    return nc_inq_attid(store->id, NC_GLOBAL, name, NULL) == NC_NOERR;
}

bool store_get_flag(Store *store, const char *name)
{
    return store_has_attribute(store, name) && store_get_integer(store, name, 0, 1);
}

double store_get_real(Store *store, const char *name)
{
    size_t length = 0;
    double value = 0;
    if (CALL(store, nc_inq_attlen(store->id, NC_GLOBAL, name, &length), name) && length != 1)
        store_fail(store, "%s is not one number", name);
    if (CALL(store, nc_get_att_double(store->id, NC_GLOBAL, name, &value), name) &&
        !isfinite(value))
        store_fail(store, "%s is not finite", name);
    return store->failed ? 0 : value;
}

int store_get_integer(Store *store, const char *name, int least, int most)
{
    double value = store_get_real(store, name);
    if (value < least || value > most)
        store_fail(store, "%s is %g, out of range", name, value);
    return store->failed ? least : (int)value;
}

bool store_can_hold(Store *store, double bytes, const char *subject)
{
    if (bytes > MAX_COMPRESSION * (double)store->file_size)
        store_fail(store, "%s is larger than the file can hold", subject);
    return !store->failed;
}

static const char *full_name(const Store *store, const char *name)
{
    return store->prefix ? pool_format(store->pool, "%s%s", store->prefix, name) : name;
}

int64_t store_get_length(Store *store, const char *axis, int64_t most)
{
    int id;
    size_t length = 0;
    if (store->failed || nc_inq_dimid(store->id, full_name(store, axis), &id) != NC_NOERR)
        return 0;
    if (CALL(store, nc_inq_dimlen(store->id, id, &length), axis) && length > (size_t)most)
        store_fail(store, "there are %zu of '%s', past the limit of %lld", length, axis,
                   (long long)most);
    return store_can_hold(store, (double)length, axis) ? (int64_t)length : 0;
}

static int rank_of(const Array *array)
{
    return array->axes[2].name ? 3 : array->axes[1].name ? 2 : 1;
}

static size_t entries_of(const Array *array)
{
    size_t entries = 1;
    for (int k = 0; k < rank_of(array); k++)
        entries *= (size_t)array->axes[k].length;
    return entries;
}

void store_define(Store *store, Array array)
{
    const char *name = full_name(store, array.about.name);
    int axes[3], id = 0, rank = rank_of(&array);
    size_t chunks[3], room = CHUNK_ENTRIES;
    if (!entries_of(&array))
        return;
    for (int k = rank - 1; k >= 0; k--) {
        size_t length = (size_t)array.axes[k].length, pieces = (length + room - 1) / room;
        chunks[k] = (length + pieces - 1) / pieces;
        room = room / chunks[k];
    }
    for (int k = 0; k < rank && !store->failed; k++)
        if (nc_inq_dimid(store->id, full_name(store, array.axes[k].name), &axes[k]) != NC_NOERR)
            store_check(store,
                        nc_def_dim(store->id, full_name(store, array.axes[k].name),
                                   (size_t)array.axes[k].length, &axes[k]),
                        name);
    (void)CALL(store, nc_def_var(store->id, name, array.type, rank, axes, &id), name);
    (void)CALL(store, nc_def_var_chunking(store->id, id, NC_CHUNKED, chunks), name);
    (void)CALL(store, nc_def_var_fletcher32(store->id, id, NC_FLETCHER32), name);
    store_put_text(store, name, "long_name", array.about.meaning);
    store_put_text(store, name, "units", array.about.units);
}

static int find_array(Store *store, const Array *array)
{
    const char *name = full_name(store, array->about.name);
    int id = 0, rank = 0, axes[NC_MAX_VAR_DIMS];
    nc_type type = NC_NAT;
    (void)CALL(store, nc_inq_varid(store->id, name, &id), name);
    (void)CALL(store, nc_inq_var(store->id, id, NULL, &type, &rank, axes, NULL), name);
    /* The classic data model has no 64-bit integers, so a rewritten file has 32-bit ones. */
    bool is_narrowed = array->type == NC_INT64 && type == NC_INT;
    bool fits = (type == array->type || is_narrowed) && rank == rank_of(array);
    for (int k = 0; fits && k < rank; k++) {
        size_t length = 0;
        fits = CALL(store, nc_inq_dimlen(store->id, axes[k], &length), name) &&
               length == (size_t)array->axes[k].length;
    }
    if (!fits)
        store_fail(store, "%s has the wrong type or size", name);
    return id;
}

void store_put(Store *store, Array array, const void *values)
{
    store_define(store, array);
    int id = entries_of(&array) ? find_array(store, &array) : 0;
    if (entries_of(&array))
        (void)CALL(store, nc_put_var(store->id, id, values), array.about.name);
}

/* A chunk that has gone missing reads as the fill value, with no error. */
static void check_reals(Store *store, const Array *array, size_t count, const double values[])
{
    for (size_t k = 0; array->type == NC_DOUBLE && k < count && !store->failed; k++)
        if (!(store->allows_gaps || isfinite(values[k])) || values[k] == NC_FILL_DOUBLE)
            store_fail(store, "%s has entries that are missing or not finite", array->about.name);
}

static int get_values(const Store *store, int id, nc_type type, void *values)
{
    return type == NC_INT64 ? nc_get_var_longlong(store->id, id, values)
                            : nc_get_var(store->id, id, values);
}

void store_get_into(Store *store, Array array, void *values)
{
    size_t count = entries_of(&array);
    int id = count ? find_array(store, &array) : 0;
    if (count && CALL(store, get_values(store, id, array.type, values), array.about.name))
        check_reals(store, &array, count, values);
}

typedef struct {
    size_t start[3], count[3];
} Slab;

static Slab slab_of(const Array *array, size_t first, size_t count)
{
    size_t middle = (size_t)array->axes[1].length;
    return rank_of(array) == 2 ? (Slab){{first}, {count, middle}}
                               : (Slab){{first / middle, first % middle},
                                        {1, count, (size_t)array->axes[2].length}};
}

void store_put_rows(Store *store, Array array, size_t first, size_t count, const void *values)
{
    int id = find_array(store, &array);
    Slab slab = slab_of(&array, first, count);
    (void)CALL(store, nc_put_vara(store->id, id, slab.start, slab.count, values), array.about.name);
}

void store_get_rows(Store *store, Array array, size_t first, size_t count, double values[])
{
    int id = find_array(store, &array);
    Slab slab = slab_of(&array, first, count);
    if (CALL(store, nc_get_vara(store->id, id, slab.start, slab.count, values), array.about.name))
        check_reals(store, &array, count * slab.count[rank_of(&array) - 1], values);
}

void *store_get(Store *store, Array array)
{
    size_t size = 0, count = entries_of(&array);
    nc_inq_type(store->id, array.type, NULL, &size);
    if (count)
        find_array(store, &array);
    if (!store_can_hold(store, (double)count * (double)size, array.about.name))
        return NULL;
    void *values = pool_allocate(store->pool, count, size);
    store_get_into(store, array, values);
    return values;
}

void store_put_names(Store *store, const char *attribute, int count, const char *const names[])
{
    size_t length = 1;
    for (int k = 0; k < count; k++)
        length += strlen(names[k]) + 1;
    char *text = NEW(store->pool, char, length), *end = text;
    for (int k = 0; k < count; k++)
        end = stpcpy(stpcpy(end, names[k]), "\n");
    store_put_text(store, NULL, attribute, text);
}
