/* The coordinates of a 3D blade row: along its axis, away from that, and along its track. A linear
 * cascade has a height in place of the radius. */
#pragma once

#include "model/case.h"

enum { AXIAL, RADIAL, PITCHWISE };

typedef struct {
    Periodicity periodicity;
    double axial[3], upward[3]; /* the latter is a cascade's */
    double angle;               /* of some point of the mesh */
    double low[2], high[2];     /* of the mesh, in the meridional plane */
    double size;                /* the longer side of that box */
} Meridian;

/* The mesh is the case's own, or its baseline. */
Meridian meridian_of(const Case *setup, const Mesh *mesh);

/* An angle is within half a turn of `near`. */
void meridian_place(const Meridian *meridian, const double x[3], double near, double place[3]);

/* The pitchwise coordinate of an element, for its points to be near. It rises all along a sector.
 */
double meridian_near(const Meridian *meridian, const Case *setup, int element);

/* The vector at x that has these axial and radial parts. */
void meridian_vector(const Meridian *meridian, const double x[3], const double parts[2],
                     double vector[3]);

/* Whether the track runs along these faces, as along a hub or an inlet, and not into them. */
bool meridian_follows(const Case *setup, const Group *faces);
