/* SIMD vectors of the type `Real`. The including file defines that type and its size,
 * REAL_BYTES. */
#pragma once

/* A vector wider than the processor's would be kept in memory, at a tenth of the speed. */
#ifndef LANE_BYTES
#if defined(__AVX512F__)
#define LANE_BYTES 64
#elif defined(__AVX2__)
#define LANE_BYTES 32
#else
#define LANE_BYTES 16
#endif
#endif

#ifndef UNIT
#define UNIT base
#endif
#define PASTE(a, b) a##b
#define JOIN(a, b) PASTE(a, b)
#define UNIT_NAME(prefix) JOIN(prefix, UNIT)

#define INLINE static inline __attribute__((always_inline))
#define VECTOR_OF(bytes, Type) __attribute__((vector_size(bytes), aligned(sizeof(Type)), may_alias))

typedef Real Lane VECTOR_OF(LANE_BYTES, Real);
enum { LANES = LANE_BYTES / REAL_BYTES };

INLINE int min_int(int a, int b)
{
    return a < b ? a : b;
}
