/* The coordinates in which a row's shape changes. Round an axis they are those of its passage:
 * along the meridian, the angle, and the share of the span. Hub and shroud are then level surfaces,
 * and periodic sides are translates. Without an axis they are x, y and z. */
#pragma once

#include "base/periodicity.h"
#include "mesh/mesh.h"

enum { CHART_MERIDIAN, CHART_THETA, CHART_SPAN };

typedef struct Contour Contour;

typedef struct {
    Periodicity periodicity; /* unless it turns, the chart is Cartesian */
    /* Unit vectors of the meridian plane, as (axial, radial): along the passage, and across it. */
    double along[2], across[2];
    /* Hub and shroud, as heights across. Without them the third coordinate is that height. */
    const Contour *walls[2];
} Chart;

/* The axial coordinate, the angle and the radius; in 2D, the radius and the angle. */
Chart chart_cylindrical(const Periodicity *periodicity, int dim);

/* Fits hub and shroud to these faces, which are round. Unless they make two lines that run along
 * the axis, the radius or a diagonal between those, the chart is the cylindrical one. */
Chart chart_between_walls(Pool *pool, const Mesh *mesh, const Periodicity *periodicity,
                          const Group *faces);

/* The hub that it takes is the wall of lesser height. This makes it the other. */
void chart_swap_walls(Chart *chart);

/* The third coordinate, round an axis. `axial` is along the track's own direction. */
double chart_span(const Chart *chart, double axial, double radius);

/* The angle is within half a turn of `near`. */
void chart_locate(const Chart *chart, const double x[3], double near, double at[3]);

typedef struct {
    double position[3];
    double tangents[3][3], gradients[3][3]; /* of each coordinate */
} ChartFrame;

ChartFrame chart_frame(const Chart *chart, const double at[3]);
ChartFrame chart_frame_at(const Chart *chart, const double x[3]);

/* Makes a straight step from x follow the chart: its coordinates change as they begin to. */
void chart_bend(const Chart *chart, const double x[3], double step[3]);

/* Gives the force at one point that acts on the coordinates as this one does at another. From the
 * end of a bent step to its start, that is the transpose of the bend's derivative. */
void chart_carry_force(const Chart *chart, const double from[3], const double to[3],
                       double force[3]);

/* Lays the surface of one span flat, with its angles true. Gives the integral of dm/r from `origin`
 * and the angle, both times the radius there, and then the span. */
void chart_unwrap(const Chart *chart, const double origin[3], const double x[3], double flat[3]);
