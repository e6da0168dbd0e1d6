/* Quoting and running the gnuplot scripts of figures and pictures. */
#pragma once

#include "base/file.h"
#include "base/table.h"

/* The terminal for a path that ends in .png, .svg or .gif; null for any other path. */
const char *gnuplot_terminal(const char *path);

/* Prints the text as a quoted string. */
void gnuplot_text(FILE *script, const char *text);

/* Names an axis, with the units if there are any. */
void gnuplot_label(FILE *script, const char *axis, Column column);

/* Runs the script, and commits the picture if gnuplot succeeds. */
Status gnuplot_run(const Output *script, Output *picture, Error *error);
