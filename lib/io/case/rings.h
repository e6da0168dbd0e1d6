/* What tsassemble finds out about a case that lies round an axis. A stored case has the results in
 * its text and its mesh, so no reader of a dataset looks for them again. */
#pragma once

#include "model/case.h"

/* Before a case is built: if its interface or its inlets are whole rings, gives a [zone] the axis
 * and the center that the case leaves out. */
Status rings_resolve_axis(Document *document, const Mesh *mesh, Error *error);

/* The mesh on which to build a case again, if an interface has flat faces that are chords of a
 * circle; else null. Two polygons do not meet, and would not pass even a uniform flow. */
const Mesh *rings_curve_interfaces(Pool *pool, const Case *setup);
