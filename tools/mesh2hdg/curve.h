/* Curving the walls of a straight-sided mesh. */
#pragma once

#include "mesh/mesh.h"

/* Gives a cubic mesh. `names` are boundaries, with commas between, and a turn of more than `sharp`
 * degrees stays a corner. */
Status mesh_curve(Pool *pool, const Mesh *straight, const char *names, double sharp, Mesh **curved,
                  Error *error);
