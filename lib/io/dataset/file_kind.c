/* Recognising the kind of a file by its signature, its first lines or its netCDF attributes. */
#include "io/dataset/file_kind.h"

#include "base/file.h"
#include "base/text.h"
#include "io/dataset/file_format.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

enum { INSPECTED_BYTES = 1 << 16 };

static const struct {
    const char *name, *extensions[3];
} kinds[] = {
    [FILE_NOTHING] = {"nothing"},
    [FILE_UNKNOWN] = {"a file of another kind"},
    [FILE_FOREIGN_NETCDF] = {"a netCDF file of another kind"},
    [FILE_TABLE] = {"a table", {".tsv"}},
    [FILE_INFO] = {"the text of post info"},
    [FILE_CASE] = {"a case file"},
    [FILE_PICTURE] = {"a picture", {".png", ".svg", ".gif"}},
    [FILE_VTK] = {"a ParaView file", {".vtu", ".pvd"}},
    [FILE_MESH] = {"a mesh", {".nc"}},
    [FILE_FLUID_TABLE] = {"a fluid table", {".nc"}},
    [FILE_SYSTEM] = {"a system", {".nc"}},
    [FILE_UNCONVERGED] = {"an unconverged solution", {".nc"}},
    [FILE_UNFINISHED_OPTIMIZATION] = {"an unfinished optimisation", {".nc"}},
    [FILE_COMPLETED_CHECKPOINT] = {"a converged solution", {".nc"}},
    [FILE_SOLUTION] = {"a converged solution", {".nc"}},
};

const char *file_kind_name(FileKind kind)
{
    return kinds[kind].name;
}

bool file_kind_fits_name(FileKind kind, const char *path)
{
    for (int k = 0; k < LENGTH(kinds[kind].extensions); k++)
        if (kinds[kind].extensions[k] && text_ends_with(path, kinds[kind].extensions[k]))
            return true;
    return false;
}

static bool starts_with(const char *text, const char *start)
{
    return !strncmp(text, start, strlen(start));
}

static FileKind kind_of_solution(NetcdfFile *file, const char *path)
{
    if (!netcdf_read_flag(file, "converged"))
        return FILE_UNCONVERGED;
    if (netcdf_has_attribute(file, "optimization_finished") &&
        !netcdf_read_flag(file, "optimization_finished"))
        return FILE_UNFINISHED_OPTIMIZATION;
    bool is_checkpoint = netcdf_has_attribute(file, "checkpoint") &&
                         !strcmp(netcdf_read_text(file, "checkpoint"), basename(path));
    return is_checkpoint ? FILE_COMPLETED_CHECKPOINT : FILE_SOLUTION;
}

static FileKind kind_by_attributes(NetcdfFile *file, const char *path)
{
    if (strcmp(netcdf_read_text(file, "format"), FORMAT_NAME) != 0)
        return FILE_FOREIGN_NETCDF;
    const char *kind = netcdf_read_text(file, "kind");
    if (!strcmp(kind, dataset_kind_name(DATASET_MESH)))
        return FILE_MESH;
    if (!strcmp(kind, dataset_kind_name(DATASET_TABLE)))
        return FILE_FLUID_TABLE;
    if (!strcmp(kind, dataset_kind_name(DATASET_SYSTEM)))
        return FILE_SYSTEM;
    if (!strcmp(kind, dataset_kind_name(DATASET_SOLUTION)))
        return kind_of_solution(file, path);
    return FILE_FOREIGN_NETCDF;
}

static FileKind kind_of_hdf(Pool *pool, FILE *stream, const char *path)
{
    NetcdfFile file = {.pool = pool, .error = &(Error){{0}}};
    if (!netcdf_open(&file, file_alias(pool, stream)))
        return FILE_UNKNOWN;
    FileKind kind = kind_by_attributes(&file, path);
    netcdf_close(&file);
    return kind;
}

/* Past any comments, a case file starts with the header of a section. */
static bool is_case(const char *text)
{
    for (text += strspn(text, " \t\n"); *text == ';' || *text == '#'; text += strspn(text, " \t\n"))
        text += strcspn(text, "\n");
    return text[0] == '[' && isalpha((unsigned char)text[1]);
}

static int count_tabs(const char *line)
{
    int count = 0;
    for (; *line && *line != '\n'; line++)
        count += *line == '\t';
    return count;
}

/* A table has a header of names, and its first row, if there is one, has as many cells as the
 * header. */
static bool is_table(const char *text)
{
    const char *end = strchr(text, '\n');
    return isalpha((unsigned char)*text) && end && count_tabs(text) &&
           (!end[1] || count_tabs(end + 1) == count_tabs(text));
}

static FileKind kind_of_text(const char *text)
{
    if (starts_with(text, "<?xml") && strstr(text, "<VTKFile"))
        return FILE_VTK;
    if (starts_with(text, "<?xml") && strstr(text, "<svg"))
        return FILE_PICTURE;
    if (starts_with(text, "kind  "))
        return FILE_INFO;
    if (is_case(text))
        return FILE_CASE;
    return is_table(text) ? FILE_TABLE : FILE_UNKNOWN;
}

static FileKind kind_of_stream(FILE *stream, const char *path)
{
    SCRATCH_POOL(scratch);
    char *start = NEW(scratch, char, INSPECTED_BYTES + 1);
    if (!fread(start, 1, INSPECTED_BYTES, stream))
        return FILE_NOTHING;
    if (starts_with(start, HDF_SIGNATURE))
        return kind_of_hdf(scratch, stream, path);
    if (starts_with(start, "CDF") && start[3] < '\t')
        return FILE_FOREIGN_NETCDF;
    if (starts_with(start, "\x89PNG") || starts_with(start, "GIF8"))
        return FILE_PICTURE;
    return kind_of_text(text_normalize(start));
}

FileKind file_kind(const char *path)
{
    if (file_is_stream(path) || access(path, F_OK) != 0)
        return FILE_NOTHING;
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return FILE_UNKNOWN;
    FileKind kind = kind_of_stream(stream, path);
    fclose(stream);
    return kind;
}
