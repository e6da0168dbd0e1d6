/* A zero-equation closure: one eddy viscosity everywhere. The transported scalars only diffuse with
 * it, and have no effect on the flow.
 *
 * Its size is enough to spread the jet from a tip gap, and hardly widens a shock. */
#include "physics/kernels/closure.h"

static ClosureTerms terms(const Physics *physics, const MeanFlow *mean, bool with_source)
{
    (void)with_source;
    double viscosity = viscosity_scale(physics) / 4;
    ClosureTerms result = {.eddy_viscosity = viscosity, .diffusivity = viscosity};
    for (int k = 0; k < MAX_TRANSPORTED; k++)
        for (int d = 0; d < 3; d++)
            result.diffusion[k][d] = viscosity * mean->gradients[k][d];
    return result;
}

const Closure KERNEL_NAME(uniform_closure) = {terms};
