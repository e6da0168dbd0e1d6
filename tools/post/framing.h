/* What a picture shows unless it is told. */
#pragma once

#include "layout.h"

/* The faces of a case's walls, [faces]. None for a bare mesh. */
bool *mark_walls(Pool *pool, const Dataset *dataset);

/* Whether it has rows of blades, which a picture repeats unasked. */
bool shows_rows(const Dataset *dataset);

/* The bodies, which may be none, and the flow near them; or all of a mesh that is not much more. */
Window near_bodies(Window mesh, Window bodies);

/* How much of the track to show: the passages asked for, or else a few pitches or a whole sector.
 */
double shown_stretch(const Request *request);

/* That of a 2D mesh, for all these times. */
Status frame_window(const Request *request, int count, const double times[], Window *window,
                    Error *error);
