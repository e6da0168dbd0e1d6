/* The section of a body: its chord, and gauges of its thickness. All is found on one mesh, and then
 * follows the nodes. */
#pragma once

#include "mesh/mesh.h"

/* A point of a face. */
typedef struct {
    int face;
    double at[3], position[3];
} Mark;

typedef struct {
    const Mesh *mesh;
    double normal[3]; /* of its plane */
    int count;
    Mark (*segments)[2];
    /* The chord joins the two points that lie furthest apart. The tail is the thinner end. */
    double leading_edge[3], trailing_edge[3], length;
    double along[3], across[3]; /* unit vectors: to the tail, and to the left of that */
} Profile;

/* Of faces of a 2D mesh; or where those of a 3D one meet the plane on which coordinate `axis` has
 * that level. It has no segments if they do not. */
Profile profile_new(Pool *pool, const Mesh *mesh, const Group *faces, int axis, double level);

/* The distance between two marks along a direction: a sum over nodes. */
typedef struct {
    int count, nodes[2 * MAX_FACE_NODES];
    double weights[2 * MAX_FACE_NODES], direction[3];
} Gauge;

/* Square to the camber line, at a share of the chord from the nose. False if the profile has no two
 * sides there. */
bool profile_gauge(const Profile *profile, double share, Gauge *gauge);

/* Points it from one mark to the other, as they lie among these nodes. */
void gauge_aim(Gauge *gauge, const double nodes[][3]);

double gauge_read(const Gauge *gauge, const double nodes[][3]);

/* Adds factor times the reading's derivatives. */
void gauge_reverse(const Gauge *gauge, double factor, double nodes[][3]);
