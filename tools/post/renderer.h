/* Rendering one frame of a picture: the pixels of a field, and the lines of the mesh. */
#pragma once

#include "blade_to_blade.h"
#include "field_sampler.h"
#include "meridional_mean.h"
#include "picture.h"
#include "raster.h"
#include "rectangle.h"
#include "request.h"
#include "solution.h"

typedef struct {
    const Request *request;
    Rectangle view;
    bool fills_view; /* show as many passages as the view has room for */
    Field *field;    /* null for a picture of the mesh */
    /* A 3D mesh has one of these: */
    BladeToBlade *blade_to_blade;
    MeridionalMean *meridional;
    int line_set_count;
    LineSet *lines;      /* without points: the style of each set of lines */
    const bool *walls;   /* [faces] */
    int *face_line_sets; /* [faces]: the set to which a face belongs, or NONE */
    /* Cached from one frame to the next: */
    Solution solution;
    Tabulation sides[SHAPE_COUNT][MAX_SIDES];
} Renderer;

/* Paints the raster, and adds points to `lines`, which is a copy of the renderer's. Either may be
 * null. */
Status render_frame(Pool *pool, Renderer *renderer, double time, const Raster *raster,
                    LineSet lines[], Error *error);
