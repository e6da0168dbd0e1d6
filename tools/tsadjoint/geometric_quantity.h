/* Geometric terms of an objective: the area or volume that a body encloses, its thicknesses, and
 * the quality of the mesh. */
#pragma once

#include "model/case.h"

typedef enum {
    GEOMETRIC_VOLUME,
    GEOMETRIC_THICKNESS,
    GEOMETRIC_LARGEST_THICKNESS,
    GEOMETRIC_QUALITY
} GeometricKind;

typedef struct {
    GeometricKind kind;
    Body body;
    /* An enclosed volume is the flux of the field (x[axis] - origin) e_axis; or of r theta
     * e_theta, if the periodicity is rotational. */
    int axis;
    double origin;
    Periodicity periodicity;
    int thickness_count;
    Thickness *thicknesses; /* of a thickness, or of the quality */
} GeometricQuantity;

/* `groups` lists the body's boundaries, separated by commas. */
Status geometric_volume_new(Pool *pool, const Case *setup, const char *groups,
                            GeometricQuantity *quantity, Error *error);

/* `arguments` lists the body's boundaries, an optional fraction of the chord, and in 3D a
 * section such as "z=0.5", "r=2" or "span=0.5". `fraction` is the default for that fraction, and
 * 0 asks for the largest thickness. */
Status geometric_thickness_new(Pool *pool, const Case *setup, const char *arguments,
                               double fraction, GeometricQuantity *quantity, Error *error);

GeometricQuantity geometric_quality_new(Pool *pool, const Case *setup);

/* Returns the value on this mesh. Unless `nodes_adjoint` is null, `factor` times the gradient
 * with respect to the nodes is added to it. */
double geometric_quantity_value(const GeometricQuantity *quantity, const Mesh *mesh, double factor,
                                double nodes_adjoint[][3]);
