/* The meridional plane of a 3D row: which cases have one, and the names of its coordinates. */
#pragma once

#include "request.h"

#include "model/meridian.h"

/* Fails unless the case is 3D, and has an axis or a pitch. The message names `feature`, the command
 * or option that needs the plane. */
Status meridional_plane_find(const Request *request, const char *feature, Meridian *meridian,
                             Error *error);

/* `coordinate` is AXIAL or RADIAL. */
Column meridional_column(Pool *pool, const Case *setup, int coordinate);

/* Fails for a Cartesian component across the machine axis, whose mean over one pitch is not its
 * mean over the annulus. */
Status check_pitchwise_mean(const Case *setup, const OutputType *output, Error *error);
