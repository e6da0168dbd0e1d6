/* Subsonic outflow: a characteristic boundary condition at a prescribed static pressure,
 *
 *     p = prescribed.
 *
 * outflow.h has the other equations, and the switch to a supersonic outflow. */
#include "physics/boundaries/outflow.h"

DEFINE_BOUNDARY_KERNEL(subsonic_outflow)
{
    FaceFlow face = numerical_flux(dim, physics, point, out);
    outflow_equations(dim, physics, point, &face, point->prescribed[PRESCRIBED_PRESSURE],
                      out + physics->components);
}
