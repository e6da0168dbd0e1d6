/* The search for blending radii with which a case's motions do not fold its mesh. */
#pragma once

#include "model/case.h"

bool motions_fold_mesh(const Case *setup);

/* The case's motions with the radii that compress the mesh least; null if all radii fold it. Only
 * default radii are changed, unless `all`. */
const Motion *radius_search(Pool *pool, const Case *setup, bool all);
