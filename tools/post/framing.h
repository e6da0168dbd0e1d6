/* What a picture shows unless it is told. */
#pragma once

#include "layout.h"

/* The faces of a case's walls, [faces]. None for a bare mesh. */
bool *mark_walls(Pool *pool, const Dataset *dataset);

/* Whether it has rows of blades, which a picture repeats unasked. */
bool shows_rows(const Dataset *dataset);

/* The bodies and the flow near them, at all these times; or all of a mesh that is not much more. */
Status frame_window(const Request *request, int count, const double times[], Window *window,
                    Error *error);
