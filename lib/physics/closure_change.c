/* One complex step through a closure. */
#include "physics/closure_change.h"

#define COMPLEX_STEP
#include "physics/kernels/closure.h"

void closure_change(const Physics *physics, const void *mean, const void *change, bool with_source,
                    void *eddies)
{
    union {
        Mean mean;
        scalar numbers[sizeof(Mean) / sizeof(scalar)];
    } in;
    for (int k = 0; k < LENGTH(in.numbers); k++)
        in.numbers[k] =
            __builtin_complex(((const double *)mean)[k], TINY_STEP * ((const double *)change)[k]);
    union {
        Eddies eddies;
        scalar numbers[sizeof(Eddies) / sizeof(scalar)];
    } out = {eddies_of(physics, &in.mean, with_source)};
    for (int k = 0; k < LENGTH(out.numbers); k++)
        ((double *)eddies)[k] = cimag(out.numbers[k]) * (1 / TINY_STEP);
}
