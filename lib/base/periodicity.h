/* Translational and rotational periodicity. Blades repeat and move in the pitchwise direction,
 * which is a straight line or circles round the machine axis. A pitchwise distance is a length in
 * the first case, and an angle in radians in the second. */
#pragma once

#include "base/text.h"

#include <stdint.h>

typedef struct {
    bool is_rotational;
    double direction[3]; /* a unit vector along the line, or along the axis */
    double center[3];    /* a point of the axis */
} Periodicity;

/* A periodic transform: the translation or rotation by a pitchwise distance. A transform of all
 * zeros is the identity. */
typedef struct {
    Periodicity periodicity;
    double distance;
} PeriodicTransform;

/* The translation by a vector. */
PeriodicTransform transform_of_offset(const double offset[3]);

static inline PeriodicTransform transform_scaled(PeriodicTransform transform, double factor)
{
    transform.distance *= factor;
    return transform;
}

/* In these two functions the result may overwrite the argument. */
void transform_point(PeriodicTransform transform, const double x[3], double image[3]);
void transform_vector(PeriodicTransform transform, const double vector[3], double image[3]);

/* Transforms in place the vector whose `dim` components are parts[d][at]. */
void transform_components(PeriodicTransform transform, int dim, double *const parts[3], int64_t at);

/* The velocity of the point x, if it undergoes the transform in unit time. */
void transform_velocity(PeriodicTransform transform, const double x[3], double velocity[3]);

/* The angular velocity of that motion; zero for a translation. */
void transform_angular_velocity(PeriodicTransform transform, double angular_velocity[3]);

/* The pitchwise coordinate of a point. An angle is taken within pi of `near`. It is 0 towards y
 * about the x axis, towards z about the y axis, and towards x about the z axis. */
double periodicity_coordinate(const Periodicity *periodicity, const double x[3], double near);

/* The arc length of a unit pitchwise distance at a point: the radius, or 1 for a translation. */
double periodicity_radius(const Periodicity *periodicity, const double x[3]);

/* The pitchwise and the radial unit vector at the pitchwise coordinate 0. */
void periodicity_tangent(const Periodicity *periodicity, double tangent[3]);
void periodicity_radial(const Periodicity *periodicity, double radial[3]);

/* The transform that takes a point to the meridional plane, where the pitchwise coordinate is 0. */
PeriodicTransform periodicity_to_meridian(const Periodicity *periodicity, const double x[3]);

/* Returns 1 if two periodicities are the same, -1 if they differ only in sense, and otherwise 0.
 * Two axes count as one if they are close on the scale of `length`. */
int periodicity_compare(const Periodicity *a, const Periodicity *b, double length);

/* Normalises the direction and gives it a canonical sense. A translation goes towards increasing y,
 * or else x, or else z. An axis has its largest component positive. */
Periodicity periodicity_oriented(Periodicity periodicity);

/* Describes the transform for messages: the offset, or the angle and the axis. */
const char *transform_text(Pool *pool, int dim, PeriodicTransform transform);
