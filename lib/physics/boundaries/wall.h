/* What walls share: the equations of a slip wall, and the treatment of a rotating axisymmetric
 * wall. Where it can, a wall puts its condition on the numerical flux itself, so that exactly no
 * mass or heat crosses. */
#pragma once

#include "physics/boundaries/boundary.h"

typedef void WallEquations(int dim, const Physics *physics, const Point *point, scalar out[]);

/* See slip_wall.c. */
static inline void slip_equations(int dim, const Physics *physics, const Point *point, scalar out[])
{
    scalar *flux = out, *equation = out + physics->components;
    FaceFlow face = numerical_flux(dim, physics, point, flux);
    scalar normal_force = dot(dim, flux + 1, point->normal);
    scalar wall_speed = dot(dim, point->grid_velocity, point->normal);
    scalar mass_flux = dot(dim, point->state + 1, point->normal) - point->state[0] * wall_speed;
    scalar direction[MAX_COMPONENTS] = {0};
    for (int d = 0; d < dim; d++)
        direction[1 + d] = point->normal[d];
    direction[dim + 1] = wall_speed;
    for (int c = 0; c < physics->components; c++) {
        flux[c] = normal_force * direction[c];
        equation[c] = physics->speed_scale * (face.jump[c] - mass_flux * direction[c]);
    }
}

/* Applies a wall's equations. An axisymmetric wall rotates in itself, but its facets are not quite
 * round, and would pump the flow. So they are taken to have no normal velocity, and the little
 * volume that they sweep has one fixed state. That keeps a uniform flow uniform. The swept volume
 * sums to nothing over the wall, but for the error of the geometry where a blade meets it. */
static inline void apply_wall(int dim, const Physics *physics, const Point *point,
                              WallEquations *equations, scalar out[])
{
    bool is_axisymmetric = is_prescribed(point, PRESCRIBED_AXISYMMETRIC);
    scalar sweep = is_axisymmetric ? dot(dim, point->row_velocity, point->normal) : 0;
    Point unswept;
    if (is_axisymmetric) {
        unswept = *point;
        for (int d = 0; d < dim; d++)
            unswept.grid_velocity[d] -= sweep * point->normal[d];
        point = &unswept;
    }
    equations(dim, physics, point, out);
    if (is_axisymmetric)
        for (int c = 0; c < physics->components; c++)
            out[c] -= sweep * physics->swept_state[c];
}
