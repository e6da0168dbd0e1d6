/* A 3D row from blade to blade: its cut at one fraction of the span, laid out flat. */
#pragma once

#include "canvas.h"
#include "cut.h"
#include "easel.h"
#include "layout.h"
#include "meridian.h"
#include "slice.h"

/* Corners have their span, their place on the map, and what else their user wants. */
enum { MAP_SPAN, MAP_X, MAP_Y, MAP_VALUE };

/* An element's share of the cut. */
typedef struct {
    Corner *corners; /* [its lattice]; null if the cut misses it */
    double near;     /* as meridian_near gives it */
    Window box;
} Scrap;

typedef struct {
    const Case *setup;
    Meridian meridian;
    Slice slice;
    const Dicings *dicings;
    Scrap *scraps; /* [elements] */
    Window reach;  /* of them all, at t = 0 */
} Unrolled;

/* At the request's span. */
Status unrolled_new(Pool *pool, const Request *request, Unrolled **unrolled, Error *error);

/* Where the cut meets a side of an element: gives the two ends of each chord in turn, and returns
 * how many ends there are. From MAP_VALUE on they have their coordinates in the side. */
int unrolled_chords(Pool *pool, const Unrolled *unrolled, int element, int side, Corner **ends);

/* A few pitches round the blades. */
Window unrolled_window(const Unrolled *unrolled, const Request *request, const bool walls[]);

/* Paints a copy, and adds its walls to the strokes unless those are null. */
void unrolled_draw(Pool *pool, const Unrolled *unrolled, Easel *easel, const Copy *copy,
                   double time, const Raster *raster, const bool walls[], Strokes *strokes);
