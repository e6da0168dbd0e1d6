/* The boundary of a table: isotherms, isochores and the saturation line. */
#pragma once

#include "plane.h"

/* A segment is straight in ln(density) and temperature. Where that would enter the two-phase
 * dome, the segment follows the saturation line. */
typedef struct {
    double x[2]; /* ln(density) at its two ends */
    double temperature[2];
} BoundarySegment;

/* The exact state at a fraction of a segment. */
ThermalState segment_state(const TableSpec *spec, BoundarySegment segment, double fraction);

/* Closed loops of segments, which run anticlockwise. Below the critical temperature, vapour and
 * liquid have one loop each. */
typedef struct {
    int count;
    BoundarySegment *segments; /* each starts at a node of the table */
    int loop_count;
    int loop_ends[2]; /* past the last segment of each loop */
} TableBoundary;

/* Refuses ranges that leave the fluid's valid states or lie wholly inside the dome, and warns of
 * ranges in which the equation is extrapolated. */
Status table_boundary_check_ranges(const TableSpec *spec, Error *error);

/* Divides the boundary into segments that resolve its curvature and the size field. */
TableBoundary table_boundary_new(Pool *pool, const TableSpec *spec, const SizeField *size_field);

double table_boundary_area(const TableSpec *spec, const TableBoundary *boundary);
