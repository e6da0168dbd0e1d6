/* The table of vector units. The Makefile has their compiler flags. */
#include "linear/simd.h"

#define DECLARE_UNIT(unit)                  \
    extern const DenseKernels dense_##unit; \
    extern const FrontKernels int16_##unit, single_##unit, double_##unit
// clang-format off
#define UNIT(unit) {#unit, &dense_##unit, {&int16_##unit, &single_##unit, &double_##unit}}
// clang-format on

DECLARE_UNIT(base);

#ifdef __x86_64__
DECLARE_UNIT(avx2);
DECLARE_UNIT(avx512);
static const VectorUnit all[] = {UNIT(base), UNIT(avx2), UNIT(avx512)};

static int count_usable(void)
{
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return 1;
    return __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") ? 3 : 2;
}
#else
static const VectorUnit all[] = {UNIT(base)}; /* every 64-bit ARM has NEON */

static int count_usable(void)
{
    return 1;
}
#endif

const VectorUnit *simd;

int simd_units(const VectorUnit **units)
{
    *units = all;
    return count_usable();
}

__attribute__((constructor)) static void choose_unit(void)
{
    simd = &all[count_usable() - 1];
}
