/* The main function that all tools share. Nothing else exits or prints an error. */
#include "base/tool.h"

#include "base/file.h"
#include "base/machine.h"
#include "base/report.h"
#include "parallel/communicator.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MAX_THREADS = 1024 };

static const char *tool_name;
static bool skips_exit_handlers;
static volatile sig_atomic_t deferring, interrupted;
static volatile time_t interrupted_at;

/* Launchers such as timeout(1) send a signal twice, so a second signal ends the tool only if it
 * comes over a second after the first. */
static void on_signal(int number)
{
    if (deferring && !interrupted) {
        interrupted_at = time(NULL);
        interrupted = true;
    } else if (!deferring || time(NULL) > interrupted_at + 1) {
        file_remove_temporaries();
        signal(number, SIG_DFL);
        raise(number);
    }
}

void tool_defer_interrupts(void)
{
    deferring = true;
}

bool tool_interrupted(void)
{
    return comm_any(ranks_all(), interrupted);
}

static void catch_signals(void)
{
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART}, hangup;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGUSR1, &action, NULL); /* mpirun passes this one on without killing */
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* nohup */
        sigaction(SIGHUP, &action, NULL);
    signal(SIGPIPE, SIG_IGN); /* these two become write errors */
    signal(SIGXFSZ, SIG_IGN);
}

void tool_skip_exit_handlers(void)
{
    skips_exit_handlers = true;
}

static void print_error(const void *error)
{
    report_clear();
    fprintf(stderr, "%s: %s\n", tool_name, ((const Error *)error)->message);
}

/* A failure may have left a library in any state, so the exit handlers do not run. */
static _Noreturn void die(Status status, const Error *error)
{
    file_remove_temporaries();
    static atomic_flag is_dying = ATOMIC_FLAG_INIT;
    while (atomic_flag_test_and_set(&is_dying)) /* another thread will end this one */
        pause();
    ranks_end(true, print_error, error);
    _exit((int)status);
}

static void on_exhaustion(void)
{
    Error error;
    error_set(&error,
              "out of memory after using %.0f MB; lower the order, the harmonics or the number of "
              "elements",
              machine_peak_memory() / 1e6);
    die(STATUS_FAILED, &error);
}

static const char *quote(Pool *pool, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%";
    if (*word && !word[strspn(word, plain)])
        return word;
    char *quoted = NEW(pool, char, 4 * strlen(word) + 3), *end = stpcpy(quoted, "'");
    for (; *word; word++)
        end = stpcpy(end, *word == '\'' ? "'\\''" : (char[]){*word, '\0'});
    *end = '\'';
    return quoted;
}

static void print_help(const Tool *tool, const Option options[])
{
    printf("Usage: %s [OPTION]...%s%s\n%s\n\n", tool->name, *tool->operands ? " " : "",
           tool->operands, tool->summary);
    if (tool->describe)
        tool->describe(stdout);
    puts("Options:");
    options_print(options, stdout);
    printf("\nExample:\n  %s\n\n", tool->example);
    puts("Exit status: 0 done, 1 bad input or failed I/O, 2 bad usage, 3 not converged.");
}

static Option *join_options(Pool *pool, const Option first[], const Option second[])
{
    Option *all = NULL;
    int count = 0;
    for (; first && first->name; first++)
        *APPEND(pool, all, count) = *first;
    do
        *APPEND(pool, all, count) = *second;
    while (second++->name);
    return all;
}

static Status run(Pool *pool, const Tool *tool, int argc, char *argv[], Error *error)
{
    Invocation call = {.pool = pool, .command_line = tool->name};
    bool quiet = false, help = false, version = false;
    int threads = 0;
    const Option common[] = {
        {"input", 'i', "FILE", "read this, not standard input", .text = &call.input},
        {"output", 'o', "FILE", "write this, not standard output", .text = &call.output},
        {"threads", 'j', "N", "use N threads (default: all cores)", .count = &threads,
         .minimum = 1},
        {"quiet", 'q', NULL, "report nothing but errors", .flag = &quiet},
        {"help", 'h', NULL, "show this help", .flag = &help},
        {"version", 0, NULL, "show the version", .flag = &version},
        {0},
    };
    const Option *options = join_options(pool, tool->options, common);
    TRY(options_parse(pool, options, argc, argv, &call.operands, error));
    if (help && comm_is_root())
        print_help(tool, options);
    else if (version && comm_is_root())
        printf("%s (tshdg) %s\n", tool->name, TSHDG_VERSION);
    if (help || version)
        return STATUS_OK;

    if (call.operands.count < tool->min_operands)
        return FAIL_AS(STATUS_USAGE, error, "missing %s; see %s --help", tool->operands,
                       tool->name);
    if (call.operands.count > tool->max_operands)
        return FAIL_AS(STATUS_USAGE, error, "unexpected argument '%s'; name a dataset with -i",
                       call.operands.items[tool->max_operands]);
    if (threads > MAX_THREADS)
        return FAIL_AS(STATUS_USAGE, error, "--threads: at most %d", MAX_THREADS);
    for (int k = 1; k < argc; k++)
        call.command_line = pool_format(pool, "%s %s", call.command_line, quote(pool, argv[k]));
    report_start(tool->name, quiet || !comm_is_root());
    machine_use_threads(threads);
    return tool->run(&call, error);
}

int tool_main(const Tool *tool, int argc, char *argv[])
{
    tool_name = tool->name;
    pool_on_exhaustion(on_exhaustion);
    /* Files are replaced whole and never changed, so they need no locks. HDF5's own locks fail on
     * some network file systems, and on a file that another program has open. */
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", true);
    ranks_start();
    catch_signals();
    SCRATCH_POOL(pool);
    Error error = {{0}};
    Status status = run(pool, tool, argc, argv, &error);
    if (status != STATUS_OK)
        die(status, &error);
    report_clear();
    pool_free(&pool);
    ranks_end(false, NULL, NULL);
    if (skips_exit_handlers)
        _exit(STATUS_OK);
    return STATUS_OK;
}
