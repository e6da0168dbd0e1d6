/* The edge of a subdomain, for nonlinear elimination: a face between elements whose trace stays
 * fixed. The flux is that of an interior face. The trace's residual is always zero, and has the
 * derivative of
 *
 *     fixed value - trace = 0. */
#include "physics/boundaries/boundary.h"

DEFINE_BOUNDARY_KERNEL(subdomain_cut)
{
    interior_numerical_flux(dim, physics, point, out);
    for (int c = 0; c < physics->components; c++)
        out[physics->components + c] =
            physics->speed_scale * (real_of(point->trace[c]) - point->trace[c]);
}
