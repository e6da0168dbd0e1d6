/* Keeping work whose pipeline was cut short. */
#include "io/dataset/dataset.h"

#include "base/file.h"
#include "base/tool.h"

#include <unistd.h>

Status dataset_deliver(Pool *pool, const Dataset *dataset, const char **path, const char *spare,
                       const char *tool, Error *error)
{
    Status status = dataset_write(dataset, *path, error);
    if (status == STATUS_OK || !tool_interrupted() || !file_is_stream(*path))
        return status;
    *path = spare ? spare : pool_format(pool, "%s-%ld.nc", tool, (long)getpid());
    return dataset_write(dataset, *path, error);
}
