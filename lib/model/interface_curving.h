/* The curving of an interface round the machine axis. */
#pragma once

#include "model/case.h"

/* If an interface has flat faces that are chords of a circle, returns a mesh with those faces
 * curved, on which to build the case again; else null. Two rotating polygons do not meet, and would
 * not pass even a uniform flow. */
const Mesh *interfaces_curve(Pool *pool, const Case *setup);
