/* Conversions between the type `Real`, in which factors are used, and `Stored`, in which they are
 * kept.
 *
 * A solve does little but read its factors, so its time is proportional to their size. In 16 bits,
 * a row is stored as integers and one scale. */
#pragma once

#include "linear/simd/lanes.h"

#include <string.h>
#include <tgmath.h>

#ifdef __AVX2__
#include <immintrin.h>
#endif

/* The rows of factors are short, and gain nothing from the widest vectors. */
#define ROW_VECTOR_BYTES (LANE_BYTES > 32 ? 32 : LANE_BYTES)
#define ROW_LANES (ROW_VECTOR_BYTES / REAL_BYTES)

typedef Real RowVector VECTOR_OF(ROW_VECTOR_BYTES, Real);
typedef Stored StoredVector VECTOR_OF(ROW_LANES * sizeof(Stored), Stored);

#if REAL_BYTES == 4
typedef int32_t Bits VECTOR_OF(ROW_VECTOR_BYTES, int32_t);

INLINE RowVector widen(const Stored *x)
{
#ifdef __AVX2__ /* the compiler would take it in two halves */
    if (ROW_LANES == 8)
        return *(const RowVector *)(__m256[]){
            _mm256_cvtepi32_ps(_mm256_cvtepi16_epi32(_mm_loadu_si128((const __m128i *)x)))};
#endif
    return __builtin_convertvector(__builtin_convertvector(*(const StoredVector *)x, Bits),
                                   RowVector);
}

/* Without their signs, the bits of floats are ordered as integers are, with NaN the largest. */
INLINE Real max_magnitude(int count, const Real row[])
{
    int32_t most = 0;
    for (int j = 0; j < count; j++) {
        int32_t bits;
        memcpy(&bits, &row[j], sizeof bits);
        most = (bits & INT32_MAX) > most ? bits & INT32_MAX : most;
    }
    Real largest;
    memcpy(&largest, &most, sizeof most);
    return largest;
}

/* Stores a row, and returns its scale. Adding 1.5 * 2^23 rounds a float to an integer, which is
 * left in the lowest bits. */
INLINE Real narrow(int count, const Real *restrict row, Stored *restrict stored)
{
    Real largest = max_magnitude(count, row) + 1e-30F, factor = INT16_MAX / largest;
    for (int j = 0; j < count; j++) {
        Real shifted = row[j] * factor + 0x1.8p23F;
        int32_t bits;
        memcpy(&bits, &shifted, sizeof bits);
        stored[j] = (Stored)bits;
    }
    return largest * (1.0F / INT16_MAX);
}
#else
INLINE RowVector widen(const Stored *x)
{
#ifdef __AVX2__
    if (ROW_LANES == 4 && sizeof(Stored) == sizeof(float))
        return *(const RowVector *)(__m256d[]){_mm256_cvtps_pd(_mm_loadu_ps((const float *)x))};
#endif
    return __builtin_convertvector(*(const StoredVector *)x, RowVector);
}

INLINE Real max_magnitude(int count, const Real row[])
{
    Real largest = 0;
#pragma omp simd reduction(max : largest)
    for (int j = 0; j < count; j++)
        largest = fabs(row[j]) > largest ? fabs(row[j]) : largest;
    return largest;
}

INLINE Real narrow(int count, const Real *restrict row, Stored *restrict stored)
{
    for (int j = 0; j < count; j++)
        stored[j] = (Stored)row[j];
    return 1;
}
#endif
