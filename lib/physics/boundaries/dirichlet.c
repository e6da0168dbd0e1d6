/* A Dirichlet condition on the whole state, as at a supersonic inflow:
 *
 *     trace = prescribed. */
#include "physics/boundaries/boundary.h"

DEFINE_BOUNDARY_KERNEL(dirichlet)
{
    scalar *equation = out + physics->components;
    FaceFlow face = numerical_flux(dim, physics, point, out);
    exterior_jump(dim, physics, point, equation);
    for (int c = 0; c < physics->components; c++)
        equation[c] *= face.sound_speed;
}
