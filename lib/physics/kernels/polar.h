/* The cylindrical components of vectors about the machine axis: axial, radial and
 * circumferential. */
#pragma once

#include "physics/kernels/flow.h"

/* The radius of a point, and the three unit vectors there. */
typedef struct {
    scalar radius, axial[3], radial[3], tangent[3];
} Polar;

static inline Polar polar_at(const Physics *physics, const Point *point)
{
    Polar polar;
    polar.radius = circumferential_direction(physics, point, polar.tangent);
    cross(physics->periodicity.direction, polar.tangent, polar.radial);
    for (int d = 0; d < 3; d++) {
        polar.axial[d] = physics->periodicity.direction[d];
        polar.radial[d] = -polar.radial[d];
    }
    return polar;
}

/* The unit vectors on the reference meridian, with a radius of 1. */
static inline Polar polar_on_meridian(const Physics *physics)
{
    double radial[3], tangent[3];
    periodicity_radial(&physics->periodicity, radial);
    periodicity_tangent(&physics->periodicity, tangent);
    Polar polar = {.radius = 1};
    for (int d = 0; d < 3; d++) {
        polar.axial[d] = physics->periodicity.direction[d];
        polar.radial[d] = radial[d];
        polar.tangent[d] = tangent[d];
    }
    return polar;
}

/* Rotates a vector about the machine axis, in place, and multiplies its circumferential component
 * by `lever`. */
static inline void polar_rotate(int dim, const Polar *from, const Polar *to, scalar lever,
                                scalar vector[])
{
    scalar axial = dot(dim, vector, from->axial), radial = dot(dim, vector, from->radial),
           circumferential = lever * dot(dim, vector, from->tangent);
    for (int d = 0; d < dim; d++)
        vector[d] =
            axial * to->axial[d] + radial * to->radial[d] + circumferential * to->tangent[d];
}
