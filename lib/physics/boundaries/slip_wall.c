/* A slip wall, or a plane of symmetry. Only a normal force f acts, and the trace is the element's
 * state without its flow through the wall:
 *
 *     flux = f (0, n, w.n, 0),
 *     trace = state - rho (v - w).n (0, n, w.n, 0),
 *
 * where w is the wall's velocity, and f the normal momentum of the numerical flux. The code is in
 * wall.h, since the no-slip wall of an inviscid flow needs it too. */
#include "physics/boundaries/wall.h"

DEFINE_BOUNDARY_KERNEL(slip_wall)
{
    apply_wall(dim, physics, point, slip_equations, out);
}
