/* What all scripts for gnuplot share. */
#pragma once

#include "base/file.h"
#include "base/table.h"

/* For a path that ends in .png, .svg or .gif; else null. */
const char *gnuplot_terminal(const char *path);

/* A quoted string. */
void gnuplot_text(FILE *script, const char *text);

/* Names an axis, with the units if there are any. */
void gnuplot_label(FILE *script, const char *axis, Column column);

/* Commits the picture, if the script succeeds. */
Status gnuplot_run(const Output *script, Output *picture, Error *error);
