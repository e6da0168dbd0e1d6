/* The far field: a characteristic boundary condition. The trace takes each wave from the side that
 * the wave comes from:
 *
 *     A+ (state - trace) + A- (prescribed - trace) = 0,    A+- = (tau +- A) / 2,
 *
 * where A is the Jacobian of the flux along the outward normal, and tau is about |A|. */
#include "physics/boundaries/boundary.h"

/* The eigenvalues of (tau + sign A) / 2. */
static inline Eigenvalues upwind(const FaceFlow *face, double sign)
{
    return (Eigenvalues){0.5 *
                             (face->boundary_tau.convective + sign * face->wave_speeds.convective),
                         0.5 * (face->boundary_tau.outgoing + sign * face->wave_speeds.outgoing),
                         0.5 * (face->boundary_tau.incoming + sign * face->wave_speeds.incoming)};
}

DEFINE_BOUNDARY_KERNEL(far_field)
{
    scalar *equation = out + physics->components, exterior[MAX_COMPONENTS];
    FaceFlow face = numerical_flux(dim, physics, point, out);
    exterior_jump(dim, physics, point, exterior);
    for (int c = 0; c < physics->components; c++)
        equation[c] = 0;
    add_matrix_function(dim, physics, &face, point->normal, upwind(&face, 1), face.jump, equation);
    add_matrix_function(dim, physics, &face, point->normal, upwind(&face, -1), exterior, equation);
}
