/* The section of a body: its chord and its thicknesses. They are located once, on one mesh, and
 * the thicknesses then follow the nodes as the mesh deforms. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
    int face;
    double at[3]; /* the reference coordinates on the face */
    double position[3];
} ProfilePoint;

typedef struct {
    const Mesh *mesh;
    double normal[3]; /* of the profile's plane */
    int count;        /* of segments */
    ProfilePoint (*segments)[2];
    /* The chord joins the two points that lie furthest apart. The trailing edge is the thinner
     * end. */
    double leading_edge[3], trailing_edge[3], length;
    double along[3],
        across[3]; /* unit vectors: towards the trailing edge, and to the left of that */
} Profile;

/* In 2D the profile consists of the faces. In 3D it is their intersection with the plane x[axis]
 * = level, and has no segments if the plane misses them. */
Profile profile_new(Pool *pool, const Mesh *mesh, const Group *faces, int axis, double level);

/* The distance between two points of the faces along a fixed direction. It is linear in the
 * positions x_n of the nodes: t = sum over n of weights[n] direction . x_n. */
typedef struct {
    int count, nodes[2 * MAX_FACE_NODES];
    double weights[2 * MAX_FACE_NODES], direction[3];
} Thickness;

/* Makes the thickness normal to the camber line, at a fraction of the chord from the leading
 * edge. Returns false if the profile has no two sides there. */
bool profile_thickness(const Profile *profile, double fraction, Thickness *thickness);

/* Sets the direction to that of the line between the two points, for these positions of the
 * nodes. */
void thickness_align(Thickness *thickness, const double nodes[][3]);

double thickness_value(const Thickness *thickness, const double nodes[][3]);

/* Adds `factor` times the gradient of thickness_value to `nodes_adjoint`. */
void thickness_reverse(const Thickness *thickness, double factor, double nodes_adjoint[][3]);
