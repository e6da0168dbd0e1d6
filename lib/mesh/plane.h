/* A boundary that a track sweeps out, along which a flow can be split into waves: a straight line
 * or an arc in 2D, and in 3D a flat strip, a disc, a cone or a cylinder. */
#pragma once

#include "base/periodicity.h"
#include "mesh/mesh.h"

/* Its vectors are those on the track's meridian. */
typedef struct {
    const Group *group;
    Periodicity periodicity;
    double start, length;    /* along the track */
    double normal[3], level; /* out of the mesh, and how far along that it lies */
    double span[3];          /* across the track, away from the axis; zero in 2D */
    double low, high;        /* along that */
} Plane;

/* The vector area of any boundary, with each face taken to the meridian. */
void plane_sum_areas(const Mesh *mesh, const Group *group, const Periodicity *periodicity,
                     double sum[3]);

/* Fails unless the faces make one such boundary. A straight line in 2D finds its own track, and its
 * faces must have evenly spaced nodes. */
Status plane_find(const Mesh *mesh, const Group *group, const Periodicity *periodicity,
                  Plane *plane, Error *error);

static inline bool plane_is_line(const Plane *plane)
{
    return !plane->periodicity.turns && plane->low == plane->high;
}

/* Where a face's nodes lie along the track and the span, and 0. Returns their count. */
int plane_face_places(const Plane *plane, const Mesh *mesh, int face,
                      double places[MAX_FACE_NODES][3]);

/* The point of it that lies that far along the track and the span. */
void plane_point(const Plane *plane, double distance, double height, double x[3]);

/* That in its middle. */
void plane_middle(const Plane *plane, double x[3]);

/* How many faces a walk along the track crosses, on average. */
double plane_faces_along(const Plane *plane, const Mesh *mesh);

/* Cuts one plane, or two that meet, into rings: at each height where no face of either is in the
 * way. Returns the number of rings, [rings][count]. */
int plane_rings(Pool *pool, const Mesh *mesh, int count, const Plane planes[], Plane **rings);
