/* The part of the plane that a picture shows without --view. */
#pragma once

#include "rectangle.h"
#include "request.h"

/* Which faces are walls, [faces]. A bare mesh has none. */
bool *mark_walls(Pool *pool, const Dataset *dataset);

/* Whether the case has rows of blades, which a picture repeats even without --passages. */
bool has_blade_rows(const Dataset *dataset);

/* The bodies and the flow near them, from the bounding boxes of the mesh and of the bodies. Gives
 * the whole mesh if there are no bodies, or if the mesh is not much larger than they are. */
Rectangle view_near_bodies(Rectangle mesh, Rectangle bodies);

/* The distance or angle to show along the pitch: that of --passages, or else a few pitches, and at
 * least each row's whole sector. */
double shown_pitchwise_extent(const Request *request);

/* The view of a 2D mesh that suits all these times. */
Status default_view(const Request *request, int count, const double times[], Rectangle *view,
                    Error *error);
