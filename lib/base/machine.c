/* Queries of the operating system. */
#include "base/machine.h"

#include "parallel/communicator.h"

#include <cblas.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <omp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __x86_64__
unsigned machine_flush_denormals(void)
{
    const unsigned flush_to_zero = 0x8000, denormals_are_zero = 0x40;
    const unsigned mode = __builtin_ia32_stmxcsr();
    __builtin_ia32_ldmxcsr(mode | flush_to_zero | denormals_are_zero);
    return mode;
}

void machine_restore_denormals(unsigned mode)
{
    __builtin_ia32_ldmxcsr(mode);
}
#else
unsigned machine_flush_denormals(void)
{
    return 0;
}

void machine_restore_denormals(unsigned mode)
{
    (void)mode;
}
#endif

double machine_seconds(void)
{
    return omp_get_wtime();
}

/* The number after `label` at the start of a line, or infinity if there is none. */
static double labelled_number(const char *path, const char *label)
{
    double number = INFINITY;
    FILE *file = fopen(path, "re");
    if (!file)
        return number;
    for (char line[256]; isinf(number) && fgets(line, sizeof line, file);)
        if (!strncmp(line, label, strlen(label))) {
            char *start = line + strlen(label), *end;
            double value = strtod(start, &end);
            number = end > start ? value : number;
        }
    fclose(file);
    return number;
}

double machine_peak_memory(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024.0 * (double)usage.ru_maxrss;
}

static double bytes_below_limit(int resource, const char *usage_label)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    double used = 1024 * labelled_number("/proc/self/status", usage_label);
    return (double)limit.rlim_cur - (isfinite(used) ? used : 0);
}

/* A batch system puts its limit on one of the control groups above the process. */
static double container_limit(void)
{
    double bytes = labelled_number("/sys/fs/cgroup/memory/memory.limit_in_bytes", "");
    char line[PATH_MAX], group[PATH_MAX] = "", path[2 * PATH_MAX];
    FILE *file = fopen("/proc/self/cgroup", "re");
    while (file && fgets(line, sizeof line, file))
        if (!strncmp(line, "0::", 3))
            snprintf(group, sizeof group, "%.*s", (int)strcspn(line + 3, "\n"), line + 3);
    if (file)
        fclose(file);
    for (char *end = strchr(group, '\0'); end; end = strrchr(group, '/')) {
        *end = '\0';
        snprintf(path, sizeof path, "/sys/fs/cgroup%s/memory.max", group);
        bytes = fmin(bytes, labelled_number(path, ""));
    }
    return bytes;
}

static double memory_limit = INFINITY;

void machine_limit_memory(double bytes)
{
    memory_limit = bytes;
}

double machine_available_memory(void)
{
    static double container;
    container = container > 0 ? container : container_limit() / ranks_on_node();
    double resident = 1024 * labelled_number("/proc/self/status", "RssAnon:");
    double bytes = 1024 * labelled_number("/proc/meminfo", "MemAvailable:") / ranks_on_node();
    bytes = fmin(bytes, fmin(container, memory_limit) - (isfinite(resident) ? resident : 0));
    bytes = fmin(bytes, bytes_below_limit(RLIMIT_AS, "VmSize:"));
    return fmax(0, fmin(bytes, bytes_below_limit(RLIMIT_DATA, "VmData:")));
}

Status machine_require_memory(double bytes, const char *remedy, Error *error)
{
    const Communicator *all = ranks_all();
    double available = machine_available_memory();
    Status status = STATUS_OK;
    if (bytes > available)
        status =
            FAIL(error, "this needs about %.0f MB of memory%s, and %.0f MB are available; %s%s",
                 bytes / 1e6, all ? " on a rank" : "", available / 1e6,
                 all ? "use more nodes, or " : "", remedy);
    return comm_agree(all, status, error);
}

void machine_end_threads(void)
{
    omp_pause_resource_all(omp_pause_soft);
}

/* The threads are ended first, because a lock that another thread holds at the fork stays held in
 * the child. OpenBLAS ends its own threads. */
bool machine_survives(void (*work)(const char *), const char *argument, int seconds)
{
    machine_end_threads();
    pid_t child = fork();
    if (child == 0) {
        close(STDERR_FILENO);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        setrlimit(RLIMIT_CPU, &(struct rlimit){(rlim_t)seconds, (rlim_t)seconds});
        work(argument);
        _exit(0);
    }
    int status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status == 0;
}

void machine_use_threads(int count)
{
    if (!count && ranks_on_node() > 1 && !getenv("OMP_NUM_THREADS"))
        count = (int)fmax(
            1, fmin(omp_get_num_procs(), (double)sysconf(_SC_NPROCESSORS_ONLN) / ranks_on_node()));
    if (count > 0)
        omp_set_num_threads(count);
    omp_set_max_active_levels(1);
    machine_use_blas_threads(1);
}

/* OpenBLAS's threads inherit a mask that blocks all signals, and so leave the signals to our
 * threads. The OpenMP flavour of OpenBLAS also sets OpenMP's number of threads, which is therefore
 * restored. */
void machine_use_blas_threads(int count)
{
    int loop_threads = omp_get_max_threads();
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    openblas_set_num_threads(count);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    omp_set_num_threads(loop_threads);
}

int machine_blas_vector_bytes(void)
{
    const char *kernel = openblas_get_corename();
    if (strcasestr("SkylakeX Cooperlake SapphireRapids", kernel))
        return 64;
    return strcasestr("Haswell Zen", kernel) ? 32 : 16;
}

void machine_run_jobs(int count, void (*job)(void *context, int index), void *context)
{
    if (count == 1) {
        job(context, 0);
        return;
    }
#pragma omp parallel for schedule(dynamic)
    for (int k = 0; k < count; k++)
        job(context, k);
}
