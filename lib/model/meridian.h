/* The axial, radial and pitchwise coordinates of a 3D blade row. A linear cascade has a height in
 * place of the radius. */
#pragma once

#include "model/case.h"

enum { AXIAL, RADIAL, PITCHWISE };

typedef struct {
    Periodicity periodicity;
    double axial[3], upward[3]; /* `upward` is the direction of a cascade's height */
    double angle;               /* the pitchwise coordinate of some point of the mesh */
    double low[2], high[2];     /* the mesh's bounding box in the meridional plane */
    double size;                /* the longer side of that box */
} Meridian;

/* `mesh` is the case's mesh or its baseline. */
Meridian meridian_of(const Case *setup, const Mesh *mesh);

/* Gives the three coordinates of x. An angle is taken within half a turn of `near`. */
void meridian_coordinates(const Meridian *meridian, const double x[3], double near,
                          double coordinates[3]);

/* The pitchwise coordinate of an element's centre, to serve as `near` for its points. It rises
 * continuously along a sector. */
double meridian_element_pitchwise(const Meridian *meridian, const Case *setup, int element);

/* The vector at x that has these axial and radial parts. */
void meridian_vector(const Meridian *meridian, const double x[3], const double parts[2],
                     double vector[3]);

/* Whether the pitchwise direction is tangent to these faces, as it is to a hub or an inlet. */
bool faces_are_pitchwise_tangent(const Case *setup, const Group *faces);
