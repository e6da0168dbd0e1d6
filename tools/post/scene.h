/* A 2D dataset at one time, as the pixels of a field and the lines of its mesh. */
#pragma once

#include "canvas.h"
#include "layout.h"

enum { FINEST_LEVEL = 6 }; /* an element is divided up to 2^6 times along each side */

/* One of the model's, or else a component of an adjoint. */
typedef struct {
    Column column;
    const OutputType *output;
    const State *adjoint;
    int component;
} Field;

typedef struct {
    const Request *request;
    Window window;
    bool fills; /* with as many passages as the window has room for */
    const Field *field;
    int stroke_count;
    Strokes *strokes;  /* without points: how each kind of line looks */
    int *face_strokes; /* [faces]: its kind of line, or NONE */
    /* Kept from one time to the next: */
    View view;
    Sampler samplers[SHAPE_COUNT][FINEST_LEVEL + 1];
    Tabulation adjoints[SHAPE_COUNT][FINEST_LEVEL + 1], sides[SHAPE_COUNT][MAX_SIDES];
} Scene;

/* Paints the raster, and adds the lines to a copy of the scene's strokes. Either may be null. */
Status scene_draw(Pool *pool, Scene *scene, double time, const Raster *raster, Strokes strokes[],
                  Error *error);
