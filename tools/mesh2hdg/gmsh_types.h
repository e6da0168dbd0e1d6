/* Gmsh's element type numbers. */
#pragma once

#include "element/shape.h"
#include "scanner.h"

enum { GMSH_POINT = 15 };

/* Finds the shape and order of a type. For an unsupported type it fails the scanner, with a
 * message that names the type, and returns false. */
bool gmsh_type_decode(Scanner *scanner, int64_t type, Shape *shape, int *order);
