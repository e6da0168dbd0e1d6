/* Subsonic outflow through a throttle. Where the flow leaves more slowly than the throttle speed V,
 * the back pressure falls with the free stream's acoustic impedance as its resistance:
 *
 *     p = prescribed - rho c max(0, V - v.n).
 *
 * V is the point's PRESCRIBED_VALUE, and is positive. The corner of the maximum is rounded.
 * outflow.h has the other equations. */
#include "physics/boundaries/outflow.h"

DEFINE_BOUNDARY_KERNEL(throttled_outflow)
{
    FaceFlow face = numerical_flux(dim, physics, point, out);
    scalar speed = point->prescribed[PRESCRIBED_VALUE];
    scalar deficit = speed * rounded_ramp(1 - face.wave_speeds.convective * inverse(speed), 0.1);
    double impedance = physics->stream.density * physics->stream.sound_speed;
    outflow_equations(dim, physics, point, &face,
                      point->prescribed[PRESCRIBED_PRESSURE] - impedance * deficit,
                      out + physics->components);
}
