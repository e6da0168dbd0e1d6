/* Whole-file input, atomic output, and the temporary files that both need. */
#include "base/file.h"

#include "parallel/communicator.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* The temporary files that have a name, newest first. A signal handler may walk this list. */
typedef struct Temporary {
    char *path;
    struct Temporary *volatile older;
} Temporary;

static Temporary *volatile temporaries;

void file_remove_temporaries(void)
{
    for (const Temporary *temporary = temporaries; temporary; temporary = temporary->older)
        unlink(temporary->path);
}

static void remove_temporary(void *object)
{
    Temporary *temporary = object, *volatile *link = &temporaries;
    unlink(temporary->path);
    while (*link != temporary)
        link = &(*link)->older;
    *link = temporary->older;
}

static void close_stream(void *stream)
{
    fclose(stream);
}

const char *file_temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

/* Creates a file with a unique name in the folder. Returns null on failure, with errno set. */
static FILE *create_unique(Pool *pool, const char *folder, char **path)
{
    char *absolute = realpath(folder, NULL);
    if (!absolute)
        return NULL;
    pool_adopt(pool, absolute, free);
    *path = pool_format(pool, "%s/.tshdg-XXXXXX", absolute);
    int descriptor = mkostemp(*path, O_CLOEXEC);
    if (descriptor < 0)
        return NULL;
    FILE *stream = fdopen(descriptor, "w+");
    if (!stream)
        pool_exhausted();
    return stream;
}

FILE *file_nameless(Pool *pool)
{
    char *path;
    FILE *stream = create_unique(pool, file_temporary_folder(), &path);
    if (!stream)
        return NULL;
    unlink(path);
    pool_adopt(pool, stream, close_stream);
    return stream;
}

/* Gives the output a temporary file, which ends with the pool. On failure errno is set. */
static bool create_temporary(Pool *pool, const char *folder, Output *output)
{
    Temporary *temporary = NEW(pool, Temporary, 1);
    output->stream = create_unique(pool, folder, &temporary->path);
    if (!output->stream)
        return false;
    temporary->older = temporaries;
    temporaries = temporary;
    pool_adopt(pool, temporary, remove_temporary);
    output->path = temporary->path;
    output->stream_owner = pool_new(pool);
    pool_adopt(output->stream_owner, output->stream, close_stream);
    return true;
}

static FILE *create_spool(Pool *pool)
{
    Output spool;
    return create_temporary(pool, file_temporary_folder(), &spool) ? spool.stream : NULL;
}

bool file_copy_stream(FILE *from, FILE *to)
{
    char block[1 << 16];
    for (size_t n; (n = fread(block, 1, sizeof block, from));)
        if (fwrite(block, 1, n, to) != n)
            return false;
    return !ferror(from) && fflush(to) == 0;
}

bool file_is_standard(const char *path)
{
    return !path || !strcmp(path, "-");
}

bool file_is_stream(const char *path)
{
    static const char *const descriptors[] = {"/dev/std", "/dev/fd/", "/proc/self/fd/"};
    if (file_is_standard(path))
        return true;
    for (int k = 0; k < LENGTH(descriptors); k++)
        if (!strncmp(path, descriptors[k], strlen(descriptors[k])))
            return true;
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

/* Tells make or a sweep that the result depends on this file. Each name is appended in one write,
 * because the tools of a pipeline share the list. */
static Status record_dependency(const char *path, Error *error)
{
    const char *list = getenv("TSHDG_DEPENDENCIES");
    if (!list || !*list || file_is_stream(path) || !comm_is_root())
        return STATUS_OK;
    size_t size = strlen(path) + 1;
    int descriptor = open(list, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
    bool is_written = descriptor >= 0 && write(descriptor, path, size) == (ssize_t)size;
    if (descriptor >= 0 && close(descriptor) == 0 && is_written)
        return STATUS_OK;
    return FAIL(error, "cannot write %s, which TSHDG_DEPENDENCIES names: %s", list,
                strerror(errno));
}

static Status open_source(Pool *pool, const char *path, FILE **stream, const char **name,
                          Error *error)
{
    *name = file_is_standard(path) ? "standard input" : path;
    *stream = file_is_standard(path) ? stdin : fopen(path, "rbe");
    if (!*stream)
        return FAIL(error, "cannot open %s: %s", path, strerror(errno));
    if (*stream != stdin)
        pool_adopt(pool, *stream, close_stream);
    return record_dependency(path, error);
}

static void unmap(void *mapped)
{
    munmap(((Bytes *)mapped)->data, ((Bytes *)mapped)->size + 1);
}

/* A large file is mapped, so that a fault in its header is found without reading the rest. The
 * terminating zero byte comes from an anonymous mapping that lies under the file's. */
static bool map_file(Pool *pool, FILE *stream, size_t size, Bytes *bytes)
{
    const int access = PROT_READ | PROT_WRITE, kind = MAP_PRIVATE | MAP_NORESERVE;
    if (size < (32 << 20) || ftell(stream) != 0)
        return false;
    *bytes = (Bytes){bytes->name, mmap(NULL, size + 1, access, kind | MAP_ANONYMOUS, -1, 0), size};
    if (bytes->data == MAP_FAILED)
        return false;
    pool_adopt(pool, pool_copy(pool, bytes, 1, sizeof *bytes), unmap);
    return mmap(bytes->data, size, access, kind | MAP_FIXED, fileno(stream), 0) != MAP_FAILED;
}

Status file_read(Pool *pool, const char *path, size_t limit, Bytes *bytes, Error *error)
{
    SCRATCH_POOL(scratch);
    FILE *stream;
    TRY(open_source(scratch, path, &stream, &bytes->name, error));
    struct stat status;
    size_t expected = fstat(fileno(stream), &status) == 0 ? (size_t)status.st_size : 0;
    if (expected <= limit && map_file(pool, stream, expected, bytes))
        return STATUS_OK;
    Pool *buffers[2] = {pool_new(pool), pool_new(pool)};
    bytes->size = 0;
    for (size_t capacity = expected + 4096, turn = 0; expected <= limit;
         capacity *= 2, turn = !turn) {
        char *larger = NEW(buffers[turn], char, capacity + 1);
        bytes->data = bytes->size ? memcpy(larger, bytes->data, bytes->size) : larger;
        pool_clear(buffers[!turn]);
        expected = bytes->size += fread(larger + bytes->size, 1, capacity - bytes->size, stream);
        if (ferror(stream))
            return FAIL(error, "cannot read %s: %s", bytes->name, strerror(errno));
        if (bytes->size < capacity && bytes->size <= limit)
            return STATUS_OK;
    }
    return FAIL(error, "%s: larger than the limit of %zu MB; is it the right file?", bytes->name,
                limit >> 20);
}

static Status open_input(Pool *pool, const char *path, Input *input, Error *error)
{
    if (file_is_standard(path) && isatty(STDIN_FILENO))
        return FAIL_AS(STATUS_USAGE, error, "no input; pipe a dataset in, or give -i FILE");
    FILE *stream;
    TRY(open_source(pool, path, &stream, &input->name, error));
    struct stat status;
    if (stream != stdin && fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode)) {
        input->stream = stream;
        input->size = (size_t)status.st_size;
        return STATUS_OK;
    }
    FILE *spool = input->stream = create_spool(pool);
    if (!spool || !file_copy_stream(stream, spool))
        return ferror(stream)
                   ? FAIL(error, "cannot read %s: %s", input->name, strerror(errno))
                   : FAIL(error, "cannot spool %s in %s: %s; point TMPDIR at a folder with room",
                          input->name, file_temporary_folder(), strerror(errno));
    input->size = (size_t)ftello(spool);
    return STATUS_OK;
}

/* Only the root rank can read a stream. It broadcasts the contents, and the other ranks spool
 * them. */
static Status broadcast_stream(Pool *pool, Input *input, Error *error)
{
    const Communicator *all = ranks_all();
    char block[1 << 16];
    comm_broadcast(all, 0, sizeof input->size, &input->size);
    if (comm_is_root())
        rewind(input->stream);
    else
        input->stream = create_spool(pool);
    bool is_ok = input->stream;
    for (size_t left = input->size, n; left; left -= n) {
        n = left < sizeof block ? left : sizeof block;
        is_ok = is_ok && (!comm_is_root() || fread(block, 1, n, input->stream) == n);
        comm_broadcast(all, 0, n, block);
        is_ok = is_ok && (comm_is_root() || fwrite(block, 1, n, input->stream) == n);
    }
    return is_ok && fflush(input->stream) == 0
               ? STATUS_OK
               : FAIL(error, "cannot spool %s in %s: %s; point TMPDIR at a folder with room",
                      input->name, file_temporary_folder(), strerror(errno));
}

Status input_open(Pool *pool, const char *path, Input *input, Error *error)
{
    const Communicator *all = ranks_all();
    if (!all || !comm_any(all, file_is_stream(path)))
        return comm_agree(all, open_input(pool, path, input, error), error);
    *input = (Input){.name = file_is_standard(path) ? "standard input" : path};
    TRY(comm_agree(all, comm_is_root() ? open_input(pool, path, input, error) : STATUS_OK, error));
    return comm_agree(all, broadcast_stream(pool, input, error), error);
}

const char *file_alias(Pool *pool, FILE *stream)
{
    return pool_format(pool, "/proc/self/fd/%d", fileno(stream));
}

static const char standard_output[] = "standard output";

static mode_t mode_of_new_file(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

Status output_open(Pool *pool, const char *path, Output *output, Error *error)
{
    struct stat status;
    bool standard = file_is_standard(path) || !strcmp(path, "/dev/stdout");
    bool exists = !standard && stat(path, &status) == 0;
    *output = (Output){.name = standard ? standard_output : path};
    if (exists && S_ISDIR(status.st_mode))
        return FAIL(error, "cannot write %s: it is a folder; name a file", path);
    if (file_is_stream(path))
        return create_temporary(pool, file_temporary_folder(), output)
                   ? STATUS_OK
                   : FAIL(error, "cannot spool in %s: %s; point TMPDIR at a folder",
                          file_temporary_folder(), strerror(errno));
    char *resolved = exists ? realpath(path, NULL) : NULL; /* write through a symbolic link */
    output->target = pool_format(pool, "%s", resolved ? resolved : path);
    free(resolved);
    const char *folder = dirname(pool_format(pool, "%s", output->target));
    if (!create_temporary(pool, folder, output))
        return FAIL(error, "cannot write %s: %s", path, strerror(errno));
    fchmod(fileno(output->stream), exists ? (status.st_mode & 0777) | 0600 : mode_of_new_file());
    return STATUS_OK;
}

static Status fail_to_write(const Output *output, Error *error)
{
    return FAIL(error, "cannot write %s: %s", output->name, strerror(errno));
}

Status output_finish(Output *output, Error *error)
{
    if (!output->stream)
        return STATUS_OK;
    if (fflush(output->stream) != 0 || ferror(output->stream))
        return fail_to_write(output, error);
    if (!output->target)
        return STATUS_OK;
    if (fsync(fileno(output->stream)) != 0)
        return fail_to_write(output, error);
    pool_clear(output->stream_owner);
    output->stream = NULL;
    return STATUS_OK;
}

static bool deliver(Output *output)
{
    if (output->target)
        return rename(output->path, output->target) == 0;
    /* Unlink first, because a slow reader may block this process until it is killed. */
    unlink(output->path);
    rewind(output->stream);
    if (output->name == standard_output)
        return file_copy_stream(output->stream, stdout);
    FILE *device = fopen(output->name, "abe");
    if (!device)
        return false;
    bool copied = file_copy_stream(output->stream, device);
    return fclose(device) == 0 && copied;
}

Status output_commit(Output *output, Error *error)
{
    TRY(output_finish(output, error));
    return deliver(output) ? STATUS_OK : fail_to_write(output, error);
}

Status output_commit_indexed(Output *index, int count, Output parts[], Error *error)
{
    TRY(output_finish(index, error));
    if (index->target && unlink(index->target) != 0 && errno != ENOENT)
        return fail_to_write(index, error);
    for (int k = 0; k < count; k++)
        TRY(output_commit(&parts[k], error));
    return output_commit(index, error);
}

Status output_check_writable(const char *path, bool is_binary, Error *error)
{
    SCRATCH_POOL(scratch);
    Output trial;
    TRY(output_open(scratch, path, &trial, error));
    if (is_binary && trial.name == standard_output && isatty(STDOUT_FILENO))
        return FAIL_AS(STATUS_USAGE, error, "the output is binary; %s -o FILE",
                       ranks_all() ? "with several ranks, give"
                                   : "pipe it to the next tool, or give");
    return STATUS_OK;
}

bool output_is_same(const char *path, const char *other)
{
    struct stat a, b;
    return !file_is_stream(path) && stat(path, &a) == 0 &&
           (file_is_standard(other) ? fstat(STDIN_FILENO, &b) : stat(other, &b)) == 0 &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

Status output_check_distinct(const char *path, const char *input, Error *error)
{
    if (comm_any(ranks_all(), output_is_same(path, input)))
        return FAIL_AS(STATUS_USAGE, error,
                       "the output %s is also the input, which would be lost; give -o another name",
                       path);
    return STATUS_OK;
}
