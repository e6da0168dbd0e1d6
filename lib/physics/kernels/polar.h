/* Vectors at a point of a machine, in their parts along its axis, away from it and round it. */
#pragma once

#include "physics/kernels/flow.h"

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

/* On the meridian, at a radius of 1. */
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

/* Turns a vector round the axis, in place, and multiplies its tangential part by `lever`. */
static inline void polar_rotate(int dim, const Polar *from, const Polar *to, scalar lever,
                                scalar vector[])
{
    scalar axial = dot(dim, vector, from->axial), radial = dot(dim, vector, from->radial),
           round = lever * dot(dim, vector, from->tangent);
    for (int d = 0; d < dim; d++)
        vector[d] = axial * to->axial[d] + radial * to->radial[d] + round * to->tangent[d];
}
