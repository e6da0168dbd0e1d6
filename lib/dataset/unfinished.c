/* Keeping work that was cut short, without losing any that was not. */
#include "dataset/dataset.h"

#include "base/file.h"
#include "base/tool.h"

#include <sys/stat.h>
#include <unistd.h>

static bool is_worth_keeping(const char *path)
{
    SCRATCH_POOL(scratch);
    struct stat status;
    if (team_any(ranks_all(),
                 file_is_stream(path) || stat(path, &status) != 0 || status.st_size == 0))
        return false;
    Dataset old;
    return dataset_read(scratch, path, DATASET_SYSTEM | DATASET_SOLUTION, &old, &(Error){{0}}) !=
               STATUS_OK ||
           (old.progress.converged && (!old.search || old.search->is_finished));
}

const char *dataset_unfinished_path(Pool *pool, const char *path)
{
    return is_worth_keeping(path) ? pool_format(pool, "%s.unconverged", path) : path;
}

Status dataset_deliver(Pool *pool, const Dataset *dataset, const char **path, const char *spare,
                       const char *tool, Error *error)
{
    Status status = dataset_write(dataset, *path, error);
    if (status == STATUS_OK || !tool_interrupted() || !file_is_stream(*path))
        return status;
    *path = spare ? spare : pool_format(pool, "%s-%ld.nc", tool, (long)getpid());
    return dataset_write(dataset, *path, error);
}
