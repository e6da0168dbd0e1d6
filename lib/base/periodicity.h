/* The way along which blades repeat and move: a straight line, or circles round an axis. A distance
 * along it is a length in the first case, and an angle in radians in the second. */
#pragma once

#include "base/text.h"

#include <stdint.h>

typedef struct {
    bool turns;
    double direction[3]; /* a unit vector: along the line, or the axis */
    double center[3];    /* a point of the axis */
} Periodicity;

/* A rigid move along a track. All zeros is none. */
typedef struct {
    Periodicity periodicity;
    double distance;
} PeriodicTransform;

PeriodicTransform transform_of_offset(const double offset[3]);

static inline PeriodicTransform transform_times(PeriodicTransform shift, double factor)
{
    shift.distance *= factor;
    return shift;
}

/* The result may be the argument. */
void transform_point(PeriodicTransform shift, const double x[3], double moved[3]);
void transform_vector(PeriodicTransform shift, const double vector[3], double turned[3]);

/* The same in place, for a vector whose `dim` components are parts[d][at]. */
void transform_components(PeriodicTransform shift, int dim, double *const parts[3], int64_t at);

/* Of a point that makes this shift in unit time. */
void transform_velocity(PeriodicTransform shift, const double x[3], double velocity[3]);

/* Its angular velocity; zero along a line. */
void transform_angular_velocity(PeriodicTransform shift, double spin[3]);

/* How far along a track a point lies. An angle is within half a turn of `near`, and is 0 towards y
 * about the x axis, towards z about y, and towards x about z. */
double periodicity_coordinate(const Periodicity *periodicity, const double x[3], double near);

/* The length of a unit distance at a point: its radius, or 1 along a line. */
double periodicity_radius(const Periodicity *periodicity, const double x[3]);

/* The unit vectors along the track, and away from the axis, at coordinate 0. */
void periodicity_tangent(const Periodicity *periodicity, double tangent[3]);
void periodicity_radial(const Periodicity *periodicity, double radial[3]);

/* The shift that takes a point to coordinate 0. That is the meridian. */
PeriodicTransform periodicity_to_meridian(const Periodicity *periodicity, const double x[3]);

/* 1 if two tracks are the same, -1 if they differ only in sense, and else 0. Axes count as one if
 * they are close on the scale of `length`. */
int periodicity_compare(const Periodicity *a, const Periodicity *b, double length);

/* Gives a direction the sense in which y rises, or else x, or else z; and an axis that of its
 * largest component. */
Periodicity periodicity_oriented(Periodicity periodicity);

/* For messages: the offset, or the angle and the axis. */
const char *transform_text(Pool *pool, int dim, PeriodicTransform shift);
