/* Threads together with forks and signals. A lock that a thread leaves held hangs a tool for
 * ever. */
#include "support.h"

#include "base/machine.h"

#include <dirent.h>
#include <dlfcn.h>
#include <omp.h>
#include <pthread.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

static _Atomic int threads_started, signals_taken;

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *),
                   void *argument)
{
    __typeof__(pthread_create) *create;
    *(void **)&create = dlsym(RTLD_NEXT, "pthread_create");
    threads_started++;
    return create(thread, attributes, start, argument);
}

static int count_threads(void)
{
    int count = 0;
    DIR *tasks = opendir("/proc/self/task");
    for (const struct dirent *task; (task = readdir(tasks));)
        count += task->d_name[0] != '.';
    closedir(tasks);
    return count;
}

static Problem *heated_square(Pool *pool, int cells)
{
    return problem_of(pool, box_mesh(pool, SHAPE_TRIANGLE, SHAPE_TRIANGLE, cells, 1, 0),
                      pool_format(pool,
                                  "[flow]\nequations = convection-diffusion\nvelocity = 1, 0\n"
                                  "diffusivity = 1\nsource = 1\n[space]\norder = 1\n%s",
                                  on_all_sides(pool, 2, "type = dirichlet\nvalue = 0")));
}

static void a_steady_solve_starts_no_thread_of_its_own(void **unused)
{
    SCRATCH_POOL(pool);
    machine_use_threads(2);
    Problem *problem = heated_square(pool, 4);
    solve_in_place(problem, initial_state(pool, problem), LINEAR_SPECTRAL);
    threads_started = 0;
    solve_in_place(problem, initial_state(pool, problem), LINEAR_SPECTRAL);
    assert_int_equal(threads_started, 0);
}

static void blas_leaves_the_threads_of_loops_as_they_are(void **unused)
{
    machine_use_threads(3);
    assert_int_equal(omp_get_max_threads(), 3);
    machine_use_blas_threads(2);
    machine_use_blas_threads(1);
    assert_int_equal(omp_get_max_threads(), 3);
}

static void do_nothing(const char *unused)
{
}

static void no_other_thread_outlives_a_fork(void **unused)
{
    SCRATCH_POOL(pool);
    machine_use_threads(3);
    Problem *problem = heated_square(pool, 4);
    solve_in_place(problem, initial_state(pool, problem), LINEAR_SPECTRAL);
    assert_true(count_threads() >= 3);
    assert_true(machine_survives(do_nothing, "", 3));
    for (int k = 0; k < 1000 && count_threads() > 1; k++)
        usleep(1000); /* the kernel lists a joined thread a little longer */
    assert_int_equal(count_threads(), 1);
}

static void take_signal(int number)
{
    signals_taken++;
}

static void a_stream_of_signals_leaves_an_ordering_as_it_is(void **unused)
{
    SCRATCH_POOL(pool);
    machine_use_threads(2);
    assert_true(machine_survives(do_nothing, "", 3)); /* as every tool does first */
    machine_use_blas_threads(2);
    machine_use_blas_threads(1);
    Pattern undisturbed = heated_square(pool, 40)->space->pattern, disturbed = undisturbed;
    pattern_order(pool, &undisturbed);

    timer_t timer;
    signal(SIGTERM, take_signal);
    timer_create(CLOCK_MONOTONIC,
                 &(struct sigevent){.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGTERM}, &timer);
    timer_settime(timer, 0, &(struct itimerspec){{0, 200000}, {0, 200000}}, NULL);
    pattern_order(pool, &disturbed);
    timer_delete(timer);
    signal(SIGTERM, SIG_DFL);
    assert_true(signals_taken > 0);
    assert_memory_equal(undisturbed.sequence, disturbed.sequence,
                        undisturbed.block_count * sizeof(int));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_steady_solve_starts_no_thread_of_its_own),
        cmocka_unit_test(blas_leaves_the_threads_of_loops_as_they_are),
        cmocka_unit_test(no_other_thread_outlives_a_fork),
        cmocka_unit_test(a_stream_of_signals_leaves_an_ordering_as_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
