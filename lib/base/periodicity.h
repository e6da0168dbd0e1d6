/* The way along which blades repeat and move: a straight line, or circles round an axis. A distance
 * along it is a length in the first case, and an angle in radians in the second. */
#pragma once

#include "base/text.h"

#include <stdint.h>

typedef struct {
    bool turns;
    double direction[3]; /* a unit vector: along the line, or the axis */
    double center[3];    /* a point of the axis */
} Track;

/* A rigid move along a track. All zeros is none. */
typedef struct {
    Track track;
    double distance;
} Shift;

Shift shift_of_offset(const double offset[3]);

static inline Shift shift_times(Shift shift, double factor)
{
    shift.distance *= factor;
    return shift;
}

/* The result may be the argument. */
void shift_point(Shift shift, const double x[3], double moved[3]);
void shift_vector(Shift shift, const double vector[3], double turned[3]);

/* The same in place, for a vector whose `dim` components are parts[d][at]. */
void shift_components(Shift shift, int dim, double *const parts[3], int64_t at);

/* Of a point that makes this shift in unit time. */
void shift_velocity(Shift shift, const double x[3], double velocity[3]);

/* Its angular velocity; zero along a line. */
void shift_spin(Shift shift, double spin[3]);

/* How far along a track a point lies. An angle is within half a turn of `near`, and is 0 towards y
 * about the x axis, towards z about y, and towards x about z. */
double track_coordinate(const Track *track, const double x[3], double near);

/* The length of a unit distance at a point: its radius, or 1 along a line. */
double track_radius(const Track *track, const double x[3]);

/* The unit vectors along the track, and away from the axis, at coordinate 0. */
void track_tangent(const Track *track, double tangent[3]);
void track_radial(const Track *track, double radial[3]);

/* The shift that takes a point to coordinate 0. That is the meridian. */
Shift track_to_meridian(const Track *track, const double x[3]);

/* 1 if two tracks are the same, -1 if they differ only in sense, and else 0. Axes count as one if
 * they are close on the scale of `length`. */
int track_compare(const Track *a, const Track *b, double length);

/* Gives a direction the sense in which y rises, or else x, or else z; and an axis that of its
 * largest component. */
Track track_oriented(Track track);

/* For messages: the offset, or the angle and the axis. */
const char *shift_text(Pool *pool, int dim, Shift shift);
