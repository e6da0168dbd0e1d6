/* The elements of VTK's XML files, in ASCII. */
#pragma once

#include "base/file.h"

#include <stdint.h>

/* Opens the VTKFile element, and the element of its type. */
void vtk_print_header(FILE *out, const char *type);

/* Starts a .vtu file, up to its points. `positions` is [point_count][3]. */
void vtk_open_piece(FILE *out, int64_t point_count, const double positions[], int cell_count);

/* Ends a .vtu file. The output is finished, but not committed. */
Status vtk_close_piece(Output *output, Error *error);

/* Prints a DataArray of `count` tuples of `width` numbers, which start `stride` apart. A value that
 * is not finite, as at an unphysical corner of an element, is written as 0: VTK cannot read "nan".
 */
void vtk_print_reals(FILE *out, const char *name, int width, int64_t count, const double *values,
                     int stride);

/* Opens a DataArray, which the caller fills and closes. */
void vtk_open_integers(FILE *out, const char *type, const char *name);

/* Prints the text of an attribute. */
void vtk_print_escaped(FILE *out, const char *text);
