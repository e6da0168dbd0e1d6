/* Sizes of a body: the area or volume that a boundary encloses, and its thicknesses. */
#pragma once

#include "design/profile.h"

typedef struct {
    const Group *faces; /* of an area or a volume; else null */
    int axis;           /* it is the integral of this coordinate times the normal's ... */
    double origin;      /* ... measured from here */
    int count;          /* of gauges: one, or many of which the largest counts */
    Gauge *gauges;
} Measure;

/* From "GROUP"; for a thickness also a share of the chord, and in 3D a plane such as "z=0.5".
 * `share` stands in for the first of these, and 0 asks for the largest thickness. */
Status measure_enclosed(const Mesh *baseline, const char *group, Measure *measure, Error *error);
Status measure_thickness(Pool *pool, const Mesh *baseline, const char *arguments, double share,
                         Measure *measure, Error *error);

/* Unless `pulls` is null, it also gets factor times the derivatives with respect to the nodes. */
double measure_value(const Measure *measure, const Mesh *mesh, double factor, double pulls[][3]);
