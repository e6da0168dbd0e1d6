/* Whole-file input, atomic output, and the temporary files that both need. */
#include "base/file.h"

#include "base/team.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static char *volatile temporaries[16];

void file_remove_temporaries(void)
{
    for (int k = 0; k < LENGTH(temporaries); k++)
        if (temporaries[k])
            unlink(temporaries[k]);
}

static void remove_temporary(void *path)
{
    unlink(path);
    for (int k = 0; k < LENGTH(temporaries); k++)
        if (temporaries[k] == path)
            temporaries[k] = NULL;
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

/* Null on failure, with errno set. */
static FILE *create_temporary(Pool *pool, const char *folder, const char **path)
{
    char *absolute = realpath(folder, NULL);
    if (!absolute)
        return NULL;
    pool_adopt(pool, absolute, free);
    char *name = pool_format(pool, "%s/.tshdg-XXXXXX", absolute);
    int descriptor = mkostemp(name, O_CLOEXEC);
    if (descriptor < 0)
        return NULL;
    for (int k = 0; k < LENGTH(temporaries); k++)
        if (!temporaries[k]) {
            temporaries[k] = name;
            break;
        }
    pool_adopt(pool, name, remove_temporary);
    FILE *stream = fdopen(descriptor, "w+");
    if (stream)
        pool_adopt(pool, stream, close_stream);
    *path = name;
    return stream;
}

FILE *file_nameless(Pool *pool)
{
    const char *path;
    FILE *stream = create_temporary(pool, file_temporary_folder(), &path);
    if (stream)
        remove_temporary((char *)path);
    return stream;
}

static bool copy_stream(FILE *from, FILE *to)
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

static Status open_source(Pool *pool, const char *path, FILE **stream, const char **name,
                          Error *error)
{
    *name = file_is_standard(path) ? "standard input" : path;
    *stream = file_is_standard(path) ? stdin : fopen(path, "rbe");
    if (!*stream)
        return FAIL(error, "cannot open %s: %s", path, strerror(errno));
    if (*stream != stdin)
        pool_adopt(pool, *stream, close_stream);
    return STATUS_OK;
}

static void unmap(void *mapped)
{
    munmap(((Bytes *)mapped)->data, ((Bytes *)mapped)->size + 1);
}

/* A large file is mapped, so that a fault in its header is found without reading the rest. The
 * zero byte after it comes from a mapping of zeros beneath. */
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
    for (size_t room = expected + 4096, turn = 0; expected <= limit; room *= 2, turn = !turn) {
        char *larger = NEW(buffers[turn], char, room + 1);
        bytes->data = bytes->size ? memcpy(larger, bytes->data, bytes->size) : larger;
        pool_clear(buffers[!turn]);
        expected = bytes->size += fread(larger + bytes->size, 1, room - bytes->size, stream);
        if (ferror(stream))
            return FAIL(error, "cannot read %s: %s", bytes->name, strerror(errno));
        if (bytes->size < room && bytes->size <= limit)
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
    FILE *spool = input->stream =
        create_temporary(pool, file_temporary_folder(), &(const char *){NULL});
    if (!spool || !copy_stream(stream, spool))
        return ferror(stream)
                   ? FAIL(error, "cannot read %s: %s", input->name, strerror(errno))
                   : FAIL(error, "cannot spool %s in %s: %s; point TMPDIR at a folder with room",
                          input->name, file_temporary_folder(), strerror(errno));
    input->size = (size_t)ftello(spool);
    return STATUS_OK;
}

/* Only the first rank can read a stream, and the others spool a copy of what it got. */
static Status share_stream(Pool *pool, Input *input, Error *error)
{
    const Team *all = ranks_all();
    char block[1 << 16];
    team_broadcast(all, 0, sizeof input->size, &input->size);
    if (team_leads())
        rewind(input->stream);
    else
        input->stream = create_temporary(pool, file_temporary_folder(), &(const char *){NULL});
    bool is_sound = input->stream;
    for (size_t left = input->size, n; left; left -= n) {
        n = left < sizeof block ? left : sizeof block;
        is_sound = is_sound && (!team_leads() || fread(block, 1, n, input->stream) == n);
        team_broadcast(all, 0, n, block);
        is_sound = is_sound && (team_leads() || fwrite(block, 1, n, input->stream) == n);
    }
    return is_sound && fflush(input->stream) == 0
               ? STATUS_OK
               : FAIL(error, "cannot spool %s in %s: %s; point TMPDIR at a folder with room",
                      input->name, file_temporary_folder(), strerror(errno));
}

Status input_open(Pool *pool, const char *path, Input *input, Error *error)
{
    const Team *all = ranks_all();
    if (!all || !team_any(all, file_is_stream(path)))
        return team_agree(all, open_input(pool, path, input, error), error);
    *input = (Input){.name = file_is_standard(path) ? "standard input" : path};
    TRY(team_agree(all, team_leads() ? open_input(pool, path, input, error) : STATUS_OK, error));
    return team_agree(all, share_stream(pool, input, error), error);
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
    if (file_is_stream(path)) {
        output->stream = create_temporary(pool, file_temporary_folder(), &output->path);
        return output->stream ? STATUS_OK
                              : FAIL(error, "cannot spool in %s: %s; point TMPDIR at a folder",
                                     file_temporary_folder(), strerror(errno));
    }
    char *resolved = exists ? realpath(path, NULL) : NULL; /* write through a symbolic link */
    output->target = pool_format(pool, "%s", resolved ? resolved : path);
    free(resolved);
    const char *folder = dirname(pool_format(pool, "%s", output->target));
    output->stream = create_temporary(pool, folder, &output->path);
    if (!output->stream)
        return FAIL(error, "cannot write %s: %s", path, strerror(errno));
    fchmod(fileno(output->stream), exists ? (status.st_mode & 0777) | 0600 : mode_of_new_file());
    return STATUS_OK;
}

static bool deliver(Output *output)
{
    if (fflush(output->stream) != 0 || ferror(output->stream))
        return false;
    if (output->target)
        return fsync(fileno(output->stream)) == 0 && rename(output->path, output->target) == 0;
    unlink(output->path); /* a slow reader may keep us here until we are killed */
    rewind(output->stream);
    if (output->name == standard_output)
        return copy_stream(output->stream, stdout);
    FILE *device = fopen(output->name, "abe");
    if (!device)
        return false;
    bool copied = copy_stream(output->stream, device);
    return fclose(device) == 0 && copied;
}

Status output_commit(Output *output, Error *error)
{
    return deliver(output) ? STATUS_OK
                           : FAIL(error, "cannot write %s: %s", output->name, strerror(errno));
}

static Status try_binary(const char *path, Error *error)
{
    SCRATCH_POOL(scratch);
    Output trial;
    TRY(output_open(scratch, path, &trial, error));
    if (trial.name == standard_output && isatty(STDOUT_FILENO))
        return FAIL_AS(STATUS_USAGE, error, "the output is binary; %s -o FILE",
                       ranks_all() ? "with several ranks, give"
                                   : "pipe it to the next tool, or give");
    return STATUS_OK;
}

Status output_check_binary(const char *path, Error *error)
{
    return team_agree(ranks_all(), team_leads() ? try_binary(path, error) : STATUS_OK, error);
}

Status output_check_distinct(const char *path, const char *input, Error *error)
{
    struct stat out, in;
    bool both = !file_is_stream(path) && stat(path, &out) == 0 &&
                (file_is_standard(input) ? fstat(STDIN_FILENO, &in) : stat(input, &in)) == 0;
    if (team_any(ranks_all(), both && out.st_dev == in.st_dev && out.st_ino == in.st_ino))
        return FAIL_AS(STATUS_USAGE, error,
                       "the output %s is also the input, which would be lost; give -o another name",
                       path);
    return STATUS_OK;
}
