/* Starting a program, and passing on its error message. */
#include "base/process.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* gmsh has no option to skip the user's .gmshrc and .gmsh-options, but it looks for them in
 * GMSH_HOME before HOME. No file can lie below /dev/null. */
static char **isolated_environment(Pool *pool)
{
    static const char name[] = "GMSH_HOME=";
    char **entries = NULL;
    int count = 0;
    for (char **entry = environ; entry && *entry; entry++)
        if (strncmp(*entry, name, strlen(name)) != 0)
            *APPEND(pool, entries, count) = *entry;
    *APPEND(pool, entries, count) = pool_format(pool, "%s/dev/null", name);
    *APPEND(pool, entries, count) = NULL;
    return entries;
}

/* Copies all that comes through a pipe, and closes it. Gives errno on failure, or else 0. */
static int drain(int descriptor, FILE *destination)
{
    FILE *source = fdopen(descriptor, "r");
    if (!source)
        pool_exhausted();
    int cause = file_copy_stream(source, destination) ? 0 : errno;
    fclose(source);
    return cause;
}

/* The program writes to a pipe, and we write the file: gnuplot does not notice a full disk. */
Status process_run(const char *const arguments[], const char *package, const Output *script,
                   const Output *result, Error *error)
{
    SCRATCH_POOL(scratch);
    Output log; /* never committed */
    TRY(output_open(scratch, NULL, &log, error));
    if (fflush(script->stream) != 0 || ferror(script->stream))
        return FAIL(error, "cannot write %s's script: %s; point TMPDIR at a folder with room",
                    arguments[0], strerror(errno));
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return FAIL(error, "cannot run %s: %s", arguments[0], strerror(errno));
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, script->path, O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(log.stream), STDERR_FILENO);
    pid_t child;
    int status = 0;
    int cause = posix_spawnp(&child, arguments[0], &actions, NULL, (char *const *)arguments,
                             isolated_environment(scratch));
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    int write_error = drain(ends[0], (result ? result : &log)->stream);
    if (cause)
        return FAIL(error, "cannot run %s: %s; install it (Debian: %s)", arguments[0],
                    strerror(cause), package);
    bool has_ended = waitpid(child, &status, 0) == child;
    if (write_error)
        return FAIL(error, "cannot write %s: %s", result ? result->name : file_temporary_folder(),
                    strerror(write_error));
    if (has_ended && WIFEXITED(status) && WEXITSTATUS(status) == 0)
        return STATUS_OK;
    char words[400] = {0};
    rewind(log.stream);
    size_t length = fread(words, 1, sizeof words - 1, log.stream);
    return FAIL(error, "%s failed: %s", arguments[0],
                length ? text_trim(words) : "it gave no reason");
}
