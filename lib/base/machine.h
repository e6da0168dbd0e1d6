/* What this machine has: time, memory and threads. */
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

/* Starts loading memory that is about to be read, as far as a core's own cache can hold it. */
static inline void machine_prefetch(const void *start, size_t bytes)
{
    for (size_t k = 0; k < bytes && k < MACHINE_CACHE_BYTES; k += MACHINE_CACHE_LINE)
        __builtin_prefetch((const char *)start + k, 0, 2);
}

/* Makes this thread take numbers too small to be normal for zero: they are a hundred times slower
 * on some processors, and factors are full of them. Returns what to restore. */
unsigned machine_flush_denormals(void);
void machine_restore_denormals(unsigned mode);

/* Wall-clock seconds since some fixed moment. */
double machine_seconds(void);

/* The most memory that this process has held, in bytes. */
double machine_peak_memory(void);

/* The most that the user lets this process hold. */
void machine_limit_memory(double bytes);

/* The bytes that the machine, the container and the process's limits all have left for this rank.
 */
double machine_available_memory(void);

/* Refuses work of more bytes than that. `cure` says what to lower. All ranks ask together. */
Status machine_require_memory(double bytes, const char *cure, Error *error);

/* Tries some work in a child process. False if it crashes, or computes for that many seconds. */
bool machine_survives(void (*work)(const char *), const char *argument, int seconds);

/* Sets the threads of element loops; 0 is this rank's share of the cores. BLAS gets one, since
 * those loops call it. */
void machine_use_threads(int count);

/* For a stretch in which BLAS alone has work. Set it back to 1 after. */
void machine_use_blas_threads(int count);

/* The width of the vectors in OpenBLAS's kernel. That is a narrow one on a processor too new for
 * it. */
int machine_blas_vector_bytes(void);

/* Ends the threads of element loops. The next such loop starts them again. */
void machine_end_threads(void);

/* Runs jobs side by side, or a single one with all threads for its own loops. An `if` clause would
 * not do: each loop inside it starts new threads, which nothing can wait for. */
void machine_share(int count, void (*job)(void *context, int index), void *context);
