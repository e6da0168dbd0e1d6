/* Triangulating the region of a table. */
#pragma once

#include "boundary.h"

/* Sets the table's nodes and triangles, and its point-location map for density and energy. */
Status mesher_triangulate(Pool *pool, const TableSpec *spec, const TableBoundary *boundary,
                          const SizeField *size_field, Lookup *table, Error *error);
