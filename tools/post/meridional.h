/* A 3D row from the side: a field's mean over the pitch and over time. */
#pragma once

#include "canvas.h"
#include "cut.h"
#include "easel.h"
#include "meridian.h"

typedef struct {
    const Case *setup;
    Meridian meridian;
    const Dicings *dicings;
    double **values; /* [elements][their lattices]: means over time */
} Meridional;

Status meridional_new(Pool *pool, const Request *request, Field *field, Meridional **meridional,
                      Error *error);

/* Paints the raster, and adds the outlines of the blades to the strokes unless those are null. */
void meridional_draw(Pool *pool, const Meridional *meridional, const Raster *raster,
                     const bool walls[], Strokes *strokes);
