/* Polylines in a plane. */
#pragma once

#include <math.h>

static inline double point2_distance(const double a[2], const double b[2])
{
    return sqrt((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]));
}

static inline void point2_interpolate(const double a[2], const double b[2], double fraction,
                                      double point[2])
{
    for (int d = 0; d < 2; d++)
        point[d] = a[d] + fraction * (b[d] - a[d]);
}

typedef struct {
    int count;
    double (*points)[2];
} Polyline;

static inline const double *polyline_end(Polyline line)
{
    return line.points[line.count - 1];
}

/* The point at a fraction of one segment, and its distance from another point. */
typedef struct {
    int segment;
    double fraction, distance;
} PolylinePoint;

/* The closest point to x. The first and last segments are extended by four times their length. */
PolylinePoint polyline_nearest(Polyline line, const double x[2]);

/* The point at a fraction of the polyline's length. */
void polyline_point(Polyline line, double fraction, double point[2]);

void polyline_reverse(Polyline line);

/* Reorders points of one curve, which may come in any order, to follow the curve. */
void polyline_put_in_order(Polyline line);
