/* The picture of --meridional: a field's mean over the pitch and over time, in the meridional
 * plane. */
#pragma once

#include "element_cut.h"
#include "field_sampler.h"
#include "picture.h"
#include "raster.h"
#include "request.h"

#include "model/meridian.h"

typedef struct {
    const Case *setup;
    Meridian meridian;
    const Subdivisions *subdivisions;
    double **values; /* [elements][lattice points]: means over time */
} MeridionalMean;

Status meridional_mean_new(Pool *pool, const Request *request, Field *field, MeridionalMean **mean,
                           Error *error);

/* Paints the raster, and adds the outlines of the blades to `lines` unless that is null. */
void meridional_mean_render(Pool *pool, const MeridionalMean *mean, const Raster *raster,
                            const bool walls[], LineSet *lines);
