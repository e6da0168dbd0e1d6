/* The choice of blending radii with which a case's motions do not fold its mesh. */
#pragma once

#include "io/case/document.h"
#include "model/case.h"

/* If the default radius folds the mesh and another radius does not, writes that radius into the
 * document, and sets `has_changed`. If an explicit radius folds the mesh, fails and names a radius
 * that does not. If no radius helps, the failure is left to deformation_place. */
Status motion_resolve_radii(Document *document, const Case *setup, bool *has_changed, Error *error);
