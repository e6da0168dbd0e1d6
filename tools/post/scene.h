/* A dataset at one time, as the pixels of a field and the lines of its mesh. */
#pragma once

#include "meridional.h"
#include "unrolled.h"

typedef struct {
    const Request *request;
    Window window;
    bool fills; /* with as many passages as the window has room for */
    Field *field;
    /* A 3D mesh has one of these: */
    Unrolled *unrolled;
    Meridional *meridional;
    int stroke_count;
    Strokes *strokes;  /* without points: how each kind of line looks */
    const bool *walls; /* [faces] */
    int *face_strokes; /* [faces]: its kind of line, or NONE */
    /* Kept from one time to the next: */
    View view;
    Tabulation sides[SHAPE_COUNT][MAX_SIDES];
} Scene;

/* Paints the raster, and adds the lines to a copy of the scene's strokes. Either may be null. */
Status scene_draw(Pool *pool, Scene *scene, double time, const Raster *raster, Strokes strokes[],
                  Error *error);
