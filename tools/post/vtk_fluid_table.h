/* post vtk for a fluid table. */
#pragma once

#include "request.h"

/* Writes the table's triangles to the request's output, as one .vtu file. */
Status vtk_write_fluid_table(const Request *request, const Lookup *table, Error *error);
