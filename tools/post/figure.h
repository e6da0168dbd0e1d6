/* Plots of a table's columns as curves, in one panel or several. gnuplot draws them. */
#pragma once

#include "base/table.h"
#include "base/text.h"

#include <stdbool.h>

typedef enum { STYLE_LINE, STYLE_MARKED, STYLE_STEMS } PanelStyle;

/* CURVE_DEFAULT takes the panel's style. Arrows show which way a curve runs. CURVE_MESH and
 * CURVE_SHADED take each three rows as a triangle. */
typedef enum {
    CURVE_DEFAULT,
    CURVE_DOTS,
    CURVE_HIGHLIGHT,
    CURVE_MEASURED,
    CURVE_ARROWS,
    CURVE_MESH,
    CURVE_SHADED
} CurveStyle;

/* Column y against column x, over the rows from `first` to before `end`. */
typedef struct {
    const Table *table;
    int x, y, first, end;
    const char *title; /* for the legend; may be null */
    CurveStyle style;
    const bool *gaps; /* [rows], or null: the line is broken before these rows */
    int color;        /* 1 or 2 for one of two fixed colours; 0 picks by the curve's number */
} Curve;

typedef struct {
    Column x, y;
    PanelStyle style;
    bool logarithmic_y, reversed_y, logarithmic_x;
    bool equal_axes;          /* a unit is as long on both axes */
    bool integer_x;           /* x is a whole number */
    bool labeled_x;           /* the ticks of x are the labels of the first curve's rows */
    double limits[2][2];      /* the ranges of x and y; if zero, those of the curves */
    const Column *color_axis; /* describes column y + 1, which colours CURVE_SHADED */
    double color_limits[2];
    int count;
    Curve *curves;
} Panel;

typedef struct {
    bool is_side_by_side; /* otherwise the panels are stacked */
    int count;
    Panel *panels;
} Figure;

/* A curve over all rows of a table, in the default style. */
Curve curve_of_table(const Table *table, int x, int y);

/* The label of a dimensionless axis. A long name is cut short. */
Column axis_label(Pool *pool, const char *prefix, const char *name);

Panel *figure_add_panel(Pool *pool, Figure *figure, Column x, Column y, PanelStyle style);
void panel_add_curve(Pool *pool, Panel *panel, Curve curve);

/* Adds a curve for each run of rows that agree in the columns `keys`, titled with their values. */
void panel_add_runs(Pool *pool, Panel *panel, Curve whole, int key_count, const int keys[]);

/* Fails unless the path ends in .png, .svg or .gif. */
Status figure_check_path(const char *path, Error *error);

Status figure_draw(const Figure *figure, const char *path, Error *error);
