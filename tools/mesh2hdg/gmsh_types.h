/* Gmsh's element type numbers. */
#pragma once

#include "element/shape.h"
#include "scanner.h"

enum { GMSH_POINT = 15 };

/* False for a type that we do not support, which the scanner's error then names. */
bool gmsh_type_decode(Scanner *scanner, int64_t type, Shape *shape, int *order);
