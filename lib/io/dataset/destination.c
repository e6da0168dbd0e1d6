/* Choosing where a tool writes, so that no output destroys other work and no work is lost. */
#include "io/dataset/destination.h"

#include "base/file.h"
#include "base/report.h"
#include "base/tool.h"
#include "parallel/communicator.h"

#include <string.h>
#include <unistd.h>

/* The kinds from FILE_SYSTEM on are the successive results of a solve, and each may replace the
 * earlier kinds. A file that cannot be recognised, such as a damaged file, is judged by its
 * name. */
static bool may_replace(FileKind kind, FileKind old, const char *path)
{
    if (old == FILE_UNKNOWN)
        return file_kind_fits_name(kind, path);
    return old == FILE_NOTHING || old == kind || (old >= FILE_SYSTEM && old < kind);
}

static Status refuse(const char *option, const char *path, FileKind old, const char *replacement,
                     Error *error)
{
    return FAIL_AS(STATUS_USAGE, error,
                   "%s is %s, and %s would replace it; give %s another name, or remove the file",
                   path, file_kind_name(old), replacement, option);
}

static Status check_output(const char *path, FileKind kind, Error *error)
{
    TRY(output_check_writable(path, kind >= FILE_MESH, error));
    FileKind old = file_kind(path);
    if (may_replace(kind, old, path))
        return STATUS_OK;
    return refuse("-o", path, old, kind == FILE_SOLUTION ? "a solution" : file_kind_name(kind),
                  error);
}

Status destination_check(const char *path, FileKind kind, const char *input, Error *error)
{
    if (kind != FILE_SOLUTION)
        TRY(output_check_distinct(path, input, error));
    return comm_agree(ranks_all(), comm_is_root() ? check_output(path, kind, error) : STATUS_OK,
                      error);
}

static bool is_worth_keeping(const char *path, FileKind unfinished)
{
    FileKind old = file_kind(path);
    return old == FILE_UNKNOWN || !may_replace(unfinished, old, path);
}

const char *destination_of_unfinished(Pool *pool, const char *path, FileKind kind)
{
    while (comm_any(ranks_all(), comm_is_root() && is_worth_keeping(path, kind)))
        path = pool_format(pool, "%s.unconverged", path);
    return path;
}

Status dataset_write_with_fallback(Pool *pool, const Dataset *dataset, const char **path,
                                   const char *fallback, const char *tool, Error *error)
{
    Status status = dataset_write(dataset, *path, error);
    if (status == STATUS_OK || !tool_interrupted() || !file_is_stream(*path))
        return status;
    *path = fallback ? fallback : pool_format(pool, "%s-%ld.nc", tool, (long)getpid());
    return dataset_write(dataset, *path, error);
}

static Status check_checkpoint(const char *path, FileKind kind, const char *input,
                               const char *output, bool *is_needless, Error *error)
{
    TRY(output_check_writable(path, true, error));
    FileKind old = file_kind(path);
    bool is_output = !file_is_stream(output) && output_is_same(path, output),
         is_input = output_is_same(path, input);
    if (is_input && is_output) {
        *is_needless = !may_replace(kind, old, path);
        return STATUS_OK;
    }
    bool is_allowed = may_replace(kind, old, path);
    if (old == FILE_SYSTEM)
        is_allowed = is_output;
    else if (old == FILE_COMPLETED_CHECKPOINT)
        is_allowed = !is_output;
    if (is_allowed)
        return STATUS_OK;
    if (is_input)
        return FAIL_AS(STATUS_USAGE, error,
                       "the checkpoint %s is also the input, which would be lost; give "
                       "--checkpoint another name",
                       path);
    return refuse("--checkpoint", path, old, "a checkpoint", error);
}

Status checkpoint_check(const char **path, FileKind kind, const char *input, const char *output,
                        Error *error)
{
    if (!*path)
        return STATUS_OK;
    if (file_is_standard(*path))
        return FAIL_AS(STATUS_USAGE, error, "--checkpoint needs a file's name");
    bool is_needless = false;
    Status status = comm_is_root()
                        ? check_checkpoint(*path, kind, input, output, &is_needless, error)
                        : STATUS_OK;
    TRY(comm_agree(ranks_all(), status, error));
    if (comm_any(ranks_all(), is_needless))
        *path = NULL;
    return STATUS_OK;
}

void checkpoint_write(const Dataset *dataset, const char *path, const char *output)
{
    if (!path || comm_any(ranks_all(), !file_is_stream(output) && output_is_same(path, output)))
        return;
    Dataset checkpoint = *dataset;
    Error error;
    checkpoint.checkpoint_name = basename(path);
    if (dataset_write(&checkpoint, path, &error) != STATUS_OK)
        report_warning("%s", error.message);
}
