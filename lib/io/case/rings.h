/* Finding the machine axis of a case whose interface or inlet is a whole ring. The result goes into
 * the text of the case, so a reader of the dataset does not search again. */
#pragma once

#include "io/case/document.h"
#include "mesh/mesh.h"

/* Before a case is read: if its interface or its inlets are whole rings, gives a [zone] the axis
 * and the center that the case leaves out. */
Status rings_resolve_axis(Document *document, const Mesh *mesh, Error *error);
