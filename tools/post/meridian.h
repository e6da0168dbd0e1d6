/* The meridional plane, as commands ask for it and show it. */
#pragma once

#include "model/meridian.h"
#include "post.h"

/* Fails unless the case is 3D, and has an axis or a pitch. `user` is for the message. */
Status meridian_find(const Request *request, const char *user, Meridian *meridian, Error *error);

/* Of the coordinate AXIAL or RADIAL. */
Column meridian_column(Pool *pool, const Case *setup, int coordinate);
