/* A disk array is a memory-mapped temporary file. The system reads ahead, and caches as much of the
 * file as it has memory for. */
#include "base/disk_array.h"

#include "base/file.h"
#include "parallel/ranks.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/vfs.h>
#include <unistd.h>

struct DiskArray {
    int descriptor;
    size_t bytes;
    void *memory; /* null unless the array is open */
};

Status disk_array_new(Pool *pool, size_t bytes, DiskArray **result, Error *error)
{
    FILE *file = file_nameless(pool);
    int cause = file ? EINTR : errno;
    while (file && cause == EINTR)
        cause = posix_fallocate(fileno(file), 0, (off_t)bytes);
    if (!file || cause)
        return FAIL(error,
                    "cannot keep %.0f MB of factors in %s: %s; point TMPDIR at a disk with room",
                    (double)bytes / 1e6, file_temporary_folder(), strerror(cause));
    *result = NEW(pool, DiskArray, 1);
    **result = (DiskArray){fileno(file), bytes, NULL};
    return STATUS_OK;
}

static void unmap(void *open)
{
    munmap(((DiskArray *)open)->memory, ((DiskArray *)open)->bytes);
}

void *disk_array_open(Pool *pool, const DiskArray *array)
{
    DiskArray *open = pool_copy(pool, array, 1, sizeof *array);
    open->memory =
        mmap(NULL, array->bytes, PROT_READ | PROT_WRITE, MAP_SHARED, array->descriptor, 0);
    if (open->memory == MAP_FAILED)
        pool_exhausted();
    pool_adopt(pool, open, unmap);
    madvise(open->memory, array->bytes, MADV_SEQUENTIAL);
    return open->memory;
}

double disk_array_available_bytes(void)
{
    struct statfs disk;
    if (statfs(file_temporary_folder(), &disk) != 0 || disk.f_type == TMPFS_MAGIC)
        return 0;
    return (double)disk.f_bavail * (double)disk.f_bsize / ranks_on_node();
}
