/* Line plots of tables, drawn by gnuplot. */
#pragma once

#include "base/table.h"

#include <stdbool.h>

typedef enum { STYLE_LINE, STYLE_MARKED, STYLE_STEMS } Style;

/* Two columns, over a run of a table's rows. */
typedef struct {
    const Table *table;
    int x, y, first, end;
    const char *title; /* for the key; may be null */
} Curve;

typedef struct {
    Column x, y;
    Style style;
    bool logarithmic, upside_down;
    int count;
    Curve *curves;
} Panel;

/* The panels stand one above the other. */
typedef struct {
    int count;
    Panel *panels;
} Figure;

/* Fails unless the path ends in .png, .svg or .gif. */
Status figure_check_path(const char *path, Error *error);

Status figure_draw(const Figure *figure, const char *path, Error *error);
