/* The search for a radius with which a case's motions do not fold its mesh. */
#pragma once

#include "io/case/document.h"
#include "model/case.h"

/* If the default radius folds the mesh and another does not, gives the document that one, and says
 * that it `has_changed`. If a radius that the case gives folds it, fails with one that does not.
 * Where no radius helps, the failure is left to deformation_place. */
Status motion_resolve_radii(Document *document, const Case *setup, bool *has_changed, Error *error);
