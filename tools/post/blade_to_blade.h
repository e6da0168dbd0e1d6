/* The blade-to-blade surface of a 3D row: the mesh's cut at one fraction of the span, mapped to the
 * plane as span_surface.h describes. */
#pragma once

#include "element_cut.h"
#include "rectangle.h"
#include "request.h"
#include "span_surface.h"

enum { BLADE_TO_BLADE_LEVEL = 3 }; /* an element is divided 2^3 times along each edge */

/* A CutVertex has its fraction of the span and its position on the map. The entries from MAP_VALUE
 * on are free for a field's value or for reference coordinates. */
enum { MAP_SPAN, MAP_X, MAP_Y, MAP_VALUE };

/* The part of the surface in one element. */
typedef struct {
    CutVertex *vertices;    /* [lattice points]; null if the surface misses the element */
    double reference_angle; /* as meridian_element_pitchwise gives it */
    Rectangle box;
} ElementCut;

typedef struct {
    const Case *setup;
    Meridian meridian;
    SpanSurface surface;
    const Subdivisions *subdivisions;
    ElementCut *cuts; /* [elements] */
    Rectangle box;    /* of all cuts, at t = 0 */
} BladeToBlade;

/* Cuts the mesh at the request's span. */
Status blade_to_blade_new(Pool *pool, const Request *request, BladeToBlade **blade_to_blade,
                          Error *error);

/* Sets a vertex's MAP_X and MAP_Y from a position in space. */
void blade_to_blade_map(const BladeToBlade *blade_to_blade, const double x[3],
                        double reference_angle, CutVertex *vertex);

/* Whether the surface passes through a cell, given as `count` indices into an element's `vertices`.
 */
bool blade_to_blade_cuts_cell(const BladeToBlade *blade_to_blade, const CutVertex vertices[],
                              int count, const int cell[]);

/* The segments in which the surface meets a side of an element. `lattice` is the element's
 * ElementCut.vertices, which may be null, or a moved copy of them. Gives the two ends of each
 * segment in turn, and returns the number of ends. From MAP_VALUE on, an end has its reference
 * coordinates in the side. */
int blade_to_blade_side_segments(Pool *pool, const BladeToBlade *blade_to_blade,
                                 const CutVertex lattice[], int element, int side,
                                 CutVertex **ends);
