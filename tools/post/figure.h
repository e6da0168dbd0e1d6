/* Plots of tables, drawn by gnuplot. */
#pragma once

#include "base/table.h"
#include "base/text.h"

#include <stdbool.h>

typedef enum { STYLE_LINE, STYLE_MARKED, STYLE_STEMS } Style;

/* A curve may have a look of its own. Arrows show which way it runs. The last two take rows in
 * threes, as triangles. */
typedef enum {
    LOOK_PANEL,
    LOOK_DOTS,
    LOOK_RING,
    LOOK_MEASURED,
    LOOK_ARROWS,
    LOOK_MESH,
    LOOK_SHADED
} Look;

/* Two columns, over a run of a table's rows. */
typedef struct {
    const Table *table;
    int x, y, first, end;
    const char *title; /* for the key; may be null */
    Look look;
    const bool *gaps; /* [rows], or null: the line is not drawn to these */
    int tone;         /* 1 or 2 for one of two colours; 0 leaves it to the place among the curves */
} Curve;

typedef struct {
    Column x, y;
    Style style;
    bool logarithmic, upside_down, logarithmic_x;
    bool to_scale;       /* a unit is as long on both axes */
    bool counts;         /* x is a whole number */
    bool names_rows;     /* the ticks of x are the labels of the first curve's rows */
    double window[2][2]; /* the ranges of x and y; if zero, those of the curves */
    const Column *shade; /* of the column after y, for LOOK_SHADED */
    double shades[2];
    int count;
    Curve *curves;
} Panel;

typedef struct {
    bool is_row; /* the panels stand side by side, and not one above the other */
    int count;
    Panel *panels;
} Figure;

Panel *figure_add_panel(Pool *pool, Figure *figure, Column x, Column y, Style style);
void panel_add_curve(Pool *pool, Panel *panel, Curve curve);

/* -1 if there is none. */
int table_find_column(const Table *table, Guess *guess);

/* The column against which to draw a boundary: that of x; or, if it is upright, the next. */
int table_longer_axis(const Table *table, int x);

/* Fails unless the path ends in .png, .svg or .gif. */
Status figure_check_path(const char *path, Error *error);

Status figure_draw(const Figure *figure, const char *path, Error *error);
