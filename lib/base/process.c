/* Starting a program, and passing on its complaint. */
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

Status process_run(const char *const arguments[], const char *package, const Output *script,
                   const Output *result, Error *error)
{
    SCRATCH_POOL(scratch);
    Output log; /* never committed */
    TRY(output_open(scratch, NULL, &log, error));
    if (fflush(script->stream) != 0)
        return FAIL(error, "cannot write %s's script: %s; point TMPDIR at a folder with room",
                    arguments[0], strerror(errno));
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, script->path, O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, fileno((result ? result : &log)->stream),
                                     STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(log.stream), STDERR_FILENO);
    pid_t child;
    int status = 0, cause = posix_spawnp(&child, arguments[0], &actions, NULL,
                                         (char *const *)arguments, isolated_environment(scratch));
    posix_spawn_file_actions_destroy(&actions);
    if (cause)
        return FAIL(error, "cannot run %s: %s; install it (Debian: %s)", arguments[0],
                    strerror(cause), package);
    if (waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0)
        return STATUS_OK;
    char words[400] = {0};
    rewind(log.stream);
    size_t length = fread(words, 1, sizeof words - 1, log.stream);
    return FAIL(error, "%s failed: %s", arguments[0],
                length ? text_trim(words) : "it gave no reason");
}
