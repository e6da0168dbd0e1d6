/* One complex step through a closure. */
#include "physics/closure_derivative.h"

#define COMPLEX_STEP
#include "physics/kernels/closure.h"

void closure_derivative(const Physics *physics, const void *mean, const void *change,
                        bool with_source, void *terms)
{
    union {
        MeanFlow mean;
        scalar numbers[sizeof(MeanFlow) / sizeof(scalar)];
    } in;
    for (int k = 0; k < LENGTH(in.numbers); k++)
        in.numbers[k] = __builtin_complex(((const double *)mean)[k],
                                          COMPLEX_STEP_SIZE * ((const double *)change)[k]);
    union {
        ClosureTerms terms;
        scalar numbers[sizeof(ClosureTerms) / sizeof(scalar)];
    } out = {closure_terms(physics, &in.mean, with_source)};
    for (int k = 0; k < LENGTH(out.numbers); k++)
        ((double *)terms)[k] = cimag(out.numbers[k]) * (1 / COMPLEX_STEP_SIZE);
}
