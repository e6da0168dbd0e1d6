/* Chains of straight steps between places of a plane. */
#pragma once

#include <math.h>

static inline double place_distance(const double a[2], const double b[2])
{
    return sqrt((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]));
}

static inline void place_between(const double a[2], const double b[2], double share,
                                 double place[2])
{
    for (int d = 0; d < 2; d++)
        place[d] = a[d] + share * (b[d] - a[d]);
}

typedef struct {
    int count;
    double (*points)[2];
} Polyline;

static inline const double *polyline_end(Polyline line)
{
    return line.points[line.count - 1];
}

typedef struct {
    int segment;
    double share, distance;
} Foothold;

/* The line goes on a little beyond its ends. */
Foothold polyline_nearest(Polyline line, const double x[2]);

/* At a share of its length. */
void polyline_point(Polyline line, double share, double point[2]);

void polyline_reverse(Polyline line);

/* For points of one curve that come in any order. */
void polyline_put_in_order(Polyline line);
