/* Curving the walls of a straight-sided mesh. */
#pragma once

#include "mesh/mesh.h"

/* Makes a cubic mesh in which some walls are smooth. `names` lists their boundaries, separated
 * by commas. A turn of more than `corner_angle` degrees stays a corner. */
Status mesh_curve_walls(Pool *pool, const Mesh *straight, const char *names, double corner_angle,
                        Mesh **curved, Error *error);
