/* Sizes of a body: the area or volume that a boundary encloses, its thicknesses, and the quality of
 * its mesh. */
#pragma once

#include "model/case.h"

typedef enum {
    MEASURE_ENCLOSED,
    MEASURE_THICKNESS,
    MEASURE_LARGEST_THICKNESS,
    MEASURE_QUALITY
} MeasureKind;

typedef struct {
    MeasureKind kind;
    Body body;
    int axis;      /* what it encloses is the integral of this coordinate times the normal's ... */
    double origin; /* ... measured from here */
    Periodicity
        periodicity; /* if it turns, of the angle round this times the normal's moment instead */
    int gauge_count;
    Gauge *gauges; /* of a thickness, or of the quality */
} Measure;

/* From groups with commas between; for a thickness also a share of the chord, and in 3D a section
 * such as "z=0.5", "r=2" or "span=0.5". `share` stands in for the first of these, and 0 asks for
 * the largest thickness.
 */
Status measure_enclosed(Pool *pool, const Case *setup, const char *groups, Measure *measure,
                        Error *error);
Status measure_thickness(Pool *pool, const Case *setup, const char *arguments, double share,
                         Measure *measure, Error *error);
Measure measure_quality(Pool *pool, const Case *setup);

/* Unless `pulls` is null, it also gets factor times the derivatives with respect to the nodes. */
double measure_value(const Measure *measure, const Mesh *mesh, double factor, double pulls[][3]);
