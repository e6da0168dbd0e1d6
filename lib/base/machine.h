/* The computer's resources: time, memory and threads. */
#pragma once

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

/* Compiles a hot loop for each family of vector units; the loader picks this machine's. */
#if !defined(__x86_64__) || defined(__clang__) || defined(__SANITIZE_ADDRESS__)
#define VECTORIZED
#elif __GNUC__ >= 12
#define VECTORIZED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else /* gcc 11 picks by a single feature only */
#define VECTORIZED __attribute__((target_clones("avx512f", "fma", "default")))
#endif

enum { MACHINE_CACHE_LINE = 64, MACHINE_CACHE_BYTES = 1 << 18 };

/* Prefetches memory that is about to be read, up to the size of a core's own cache. */
static inline void machine_prefetch(const void *start, size_t bytes)
{
    for (size_t k = 0; k < bytes && k < MACHINE_CACHE_BYTES; k += MACHINE_CACHE_LINE)
        __builtin_prefetch((const char *)start + k, 0, 2);
}

/* Makes this thread flush subnormal numbers to zero. They are a hundred times slower on some
 * processors, and LU factors are full of them. Returns the mode to restore. */
unsigned machine_flush_denormals(void);
void machine_restore_denormals(unsigned mode);

/* Wall-clock seconds since an arbitrary origin. */
double machine_seconds(void);

/* The peak resident memory of this process, in bytes. */
double machine_peak_memory(void);

/* Sets the user's limit on the memory of this process. */
void machine_limit_memory(double bytes);

/* The bytes that this rank can still allocate, within the limits of the machine, the container, the
 * process and the user. */
double machine_available_memory(void);

/* Fails if fewer than `bytes` are available. `remedy` tells the user what to lower. Collective. */
Status machine_require_memory(double bytes, const char *remedy, Error *error);

/* Runs `work` in a child process. Returns false if it crashes or uses `seconds` of CPU time. */
bool machine_survives(void (*work)(const char *), const char *argument, int seconds);

/* Sets the number of OpenMP threads; 0 divides the cores among the ranks of the node. BLAS gets one
 * thread, because the parallel loops call it. */
void machine_use_threads(int count);

/* Sets the threads of BLAS, for a phase in which nothing else runs. Set them back to 1
 * afterwards. */
void machine_use_blas_threads(int count);

/* The vector width of OpenBLAS's kernel, in bytes. OpenBLAS falls back to a narrow kernel on a
 * processor that it does not know. */
int machine_blas_vector_bytes(void);

/* Ends the OpenMP threads. The next parallel loop starts them again. */
void machine_end_threads(void);

/* Runs jobs in parallel, or gives a single job all threads for its own parallel loops. An OpenMP
 * `if` clause would not do: each loop nested in it starts new threads, which nothing can wait
 * for. */
void machine_run_jobs(int count, void (*job)(void *context, int index), void *context);
