/* Between the type `Real`, in which factors are used, and `Stored`, in which they are kept.
 *
 * A solve does little but read its factors, so its time is their size. In 16 bits, a row is
 * integers and one scale. */
#pragma once

#include "linear/simd/lanes.h"

#include <string.h>
#include <tgmath.h>

#ifdef __AVX2__
#include <immintrin.h>
#endif

/* The rows of factors are short, and gain nothing from the widest vectors. */
#define SHORT_BYTES (LANE_BYTES > 32 ? 32 : LANE_BYTES)
#define SHORTS (SHORT_BYTES / REAL_BYTES)

typedef Real Short VECTOR_OF(SHORT_BYTES, Real);
typedef Stored StoredShort VECTOR_OF(SHORTS * sizeof(Stored), Stored);

#if REAL_BYTES == 4
typedef int32_t Bits VECTOR_OF(SHORT_BYTES, int32_t);

INLINE Short widen(const Stored *x)
{
#ifdef __AVX2__ /* the compiler would take it in two halves */
    if (SHORTS == 8)
        return *(const Short *)(__m256[]){
            _mm256_cvtepi32_ps(_mm256_cvtepi16_epi32(_mm_loadu_si128((const __m128i *)x)))};
#endif
    return __builtin_convertvector(__builtin_convertvector(*(const StoredShort *)x, Bits), Short);
}

/* The bits of floats without their signs are ordered as integers, with NaN on top. */
INLINE Real largest_of(int count, const Real row[])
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

/* Returns the row's scale. Adding 1.5 * 2^23 rounds, and leaves the integer in the lowest bits. */
INLINE Real narrow(int count, const Real *restrict row, Stored *restrict stored)
{
    Real largest = largest_of(count, row) + 1e-30F, factor = INT16_MAX / largest;
    for (int j = 0; j < count; j++) {
        Real shifted = row[j] * factor + 0x1.8p23F;
        int32_t bits;
        memcpy(&bits, &shifted, sizeof bits);
        stored[j] = (Stored)bits;
    }
    return largest * (1.0F / INT16_MAX);
}
#else
INLINE Short widen(const Stored *x)
{
#ifdef __AVX2__
    if (SHORTS == 4 && sizeof(Stored) == sizeof(float))
        return *(const Short *)(__m256d[]){_mm256_cvtps_pd(_mm_loadu_ps((const float *)x))};
#endif
    return __builtin_convertvector(*(const StoredShort *)x, Short);
}

INLINE Real largest_of(int count, const Real row[])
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
