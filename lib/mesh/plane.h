/* An interface plane: a boundary that is swept out in the pitchwise direction, so that a flow on it
 * can be split into circumferential modes. It is a straight line or an arc in 2D, and a flat strip,
 * a disc, a cone or a cylinder in 3D. */
#pragma once

#include "base/periodicity.h"
#include "mesh/mesh.h"

/* The vectors are given in the meridional plane, where the pitchwise coordinate is 0. */
typedef struct {
    const Group *group;
    Periodicity periodicity;
    double start, length;    /* in the pitchwise direction */
    double normal[3], level; /* the outward normal n, and n . x on the plane */
    double span[3];          /* the spanwise unit vector, away from the axis; zero in 2D */
    double low, high;        /* the range of the spanwise coordinate */
} Plane;

/* The vector area of any boundary, with each face transformed to the meridional plane. */
void plane_sum_areas(const Mesh *mesh, const Group *group, const Periodicity *periodicity,
                     double sum[3]);

/* Fails unless the faces form one plane. A straight line in 2D defines its own pitchwise direction,
 * and its faces must have evenly spaced nodes. */
Status plane_find(const Mesh *mesh, const Group *group, const Periodicity *periodicity,
                  Plane *plane, Error *error);

static inline bool plane_is_line(const Plane *plane)
{
    return !plane->periodicity.is_rotational && plane->low == plane->high;
}

/* Gives (pitchwise coordinate, spanwise coordinate, 0) for each node of a face. Returns the number
 * of nodes. */
int plane_face_coordinates(const Plane *plane, const Mesh *mesh, int face,
                           double coordinates[MAX_FACE_NODES][3]);

/* The point of the plane with these pitchwise and spanwise coordinates. */
void plane_point(const Plane *plane, double pitchwise, double spanwise, double x[3]);

/* The point in the middle of the plane. */
void plane_middle(const Plane *plane, double x[3]);

/* The mean number of faces across one pitch of the plane. */
double plane_faces_along(const Plane *plane, const Mesh *mesh);

/* Cuts one plane, or two that meet, into rings. There is a cut at each spanwise coordinate that no
 * face of either plane straddles. Gives the rings, [rings][count], and returns their number. */
int plane_rings(Pool *pool, const Mesh *mesh, int count, const Plane planes[], Plane **rings);
