/* The gnuplot script of a figure. */
#include "figure.h"

#include "gnuplot.h"

#include <math.h>
#include <string.h>

enum { WIDTH = 900, PANEL_HEIGHT = 260, MARGIN = 240, MAX_LEGEND_ENTRIES = 12, ARROWS = 4 };
enum { PORTRAIT_WIDTH = 440, PORTRAIT_HEIGHT = 520, MAX_PANELS_ACROSS = 3 };
enum { MAX_LABEL_LENGTH = 24 };

Curve curve_of_table(const Table *table, int x, int y)
{
    return (Curve){.table = table, .x = x, .y = y, .end = table->row_count};
}

Column axis_label(Pool *pool, const char *prefix, const char *name)
{
    const char *ellipsis = strlen(name) > MAX_LABEL_LENGTH ? "..." : "";
    return (Column){pool_format(pool, "%s%.*s%s", prefix, MAX_LABEL_LENGTH, name, ellipsis), "1",
                    ""};
}

Panel *figure_add_panel(Pool *pool, Figure *figure, Column x, Column y, PanelStyle style)
{
    Panel *panel = APPEND(pool, figure->panels, figure->count);
    *panel = (Panel){.x = x, .y = y, .style = style};
    return panel;
}

void panel_add_curve(Pool *pool, Panel *panel, Curve curve)
{
    *APPEND(pool, panel->curves, panel->count) = curve;
}

Status figure_check_path(const char *path, Error *error)
{
    return gnuplot_terminal(path)
               ? STATUS_OK
               : FAIL_AS(STATUS_USAGE, error, "a plot needs -o FILE, ending in .png, .svg or .gif");
}

/* With equal axes, a slender shape would leave no room for ticks. So neither range is less than 0.4
 * of the other. */
static void print_padded_limits(FILE *script, const Panel *panel)
{
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
    for (const Curve *curve = panel->curves; curve < panel->curves + panel->count; curve++)
        for (int k = 2 * curve->first; k < 2 * curve->end; k++) {
            double value = curve->table->rows[k / 2][k % 2 ? curve->y : curve->x];
            low[k % 2] = fmin(low[k % 2], value);
            high[k % 2] = fmax(high[k % 2], value);
        }
    for (int d = 0; d < 2; d++) {
        double margin = (0.4 * (high[!d] - low[!d]) - (high[d] - low[d])) / 2;
        if (margin > 0)
            fprintf(script, "set %crange [%.12g:%.12g]\n", 'x' + d, low[d] - margin,
                    high[d] + margin);
    }
}

static void print_ticks(FILE *script, const Panel *panel)
{
    const Curve *curve = panel->curves;
    if (!panel->labeled_x) {
        bool is_short =
            panel->integer_x && curve->table->rows[curve->table->row_count - 1][curve->x] < 10;
        fputs(is_short ? "set xtics 1\n" : "set xtics autofreq\n", script);
        return;
    }
    fputs("set xtics (", script);
    for (int r = curve->first; r < curve->end; r++) {
        gnuplot_text(script, curve->table->labels[r]);
        fprintf(script, " %g%s", curve->table->rows[r][curve->x],
                r + 1 < curve->end ? ", " : ")\n");
    }
}

static void print_axes(FILE *script, const Panel *panel)
{
    gnuplot_label(script, "x", panel->x);
    gnuplot_label(script, "y", panel->y);
    fputs(panel->logarithmic_y ? "set logscale y; set format y '%.0e'\n"
                               : "unset logscale y; set format y '%g'\n",
          script);
    /* Less than a decade may hold no tick of a logarithmic axis. */
    fprintf(script, "%s logscale x\n",
            panel->logarithmic_x && panel->limits[0][1] > 10 * panel->limits[0][0] ? "set"
                                                                                   : "unset");
    fprintf(script, "set xrange [*:*]\nset yrange [*:*] %s\n",
            panel->reversed_y ? "reverse" : "noreverse");
    for (int d = 0; d < 2; d++)
        if (panel->limits[d][1] > panel->limits[d][0])
            fprintf(script, "set %crange [%.12g:%.12g]\n", 'x' + d, panel->limits[d][0],
                    panel->limits[d][1]);
    fprintf(script, "set offsets graph %g, graph %g, 0, 0\n",
            panel->style == STYLE_STEMS ? 0.04 : 0, panel->style == STYLE_STEMS ? 0.04 : 0);
    fputs(panel->equal_axes ? "set size ratio -1\n" : "set size noratio\n", script);
    if (panel->equal_axes)
        print_padded_limits(script, panel);
    print_ticks(script, panel);
    if (!panel->color_axis)
        return;
    gnuplot_label(script, "cb", *panel->color_axis);
    fprintf(script, "set colorbox; set key above; set cbrange [%g:%g]\n", panel->color_limits[0],
            panel->color_limits[1]);
}

static void print_curve_style(FILE *script, const Panel *panel, int k)
{
    static const char *const panel_styles[] = {"lines lw 2", "linespoints lw 2 pt 7 ps 0.7",
                                               "impulses lw 8"};
    static const char *const curve_styles[] = {
        [CURVE_DOTS] = "with points pt 7 ps 0.3 lc '#d1495b'",
        [CURVE_HIGHLIGHT] = "with points pt 6 ps 2 lw 2 lc '#d1495b'",
        [CURVE_MEASURED] = "with points pt 6 ps 1.1 lw 1.5 lc '#d1495b'",
        [CURVE_ARROWS] = "with vectors head filled size screen 0.018,20 fixed lc '#d1495b'",
        [CURVE_MESH] = "with lines lw 0.5 lc '#888888'",
        [CURVE_SHADED] = "using 1:2:3 with filledcurves closed fs solid noborder lc palette z"};
    const Curve *curve = &panel->curves[k];
    if (curve->style != CURVE_DEFAULT) {
        fputs(curve_styles[curve->style], script);
        return;
    }
    bool is_one_point = curve->end - curve->first == 1;
    PanelStyle style = is_one_point && panel->style == STYLE_LINE ? STYLE_MARKED : panel->style;
    double fraction = 0.3; /* of the way through the palette */
    if (curve->color)
        fraction = 0.1 + 0.65 * (curve->color - 1);
    else if (panel->count > 1)
        fraction = (double)k / (panel->count - 1);
    fprintf(script, "with %s lc palette frac %g", panel_styles[style], fraction);
}

static void print_arrows(FILE *script, const Curve *curve)
{
    for (int k = 0; k < ARROWS; k++) {
        double *const *rows = &curve->table->rows[curve->first + (curve->end - curve->first - 1) *
                                                                     (2 * k + 1) / (2 * ARROWS)];
        fprintf(script, "%.12g %.12g %.12g %.12g\n", rows[0][curve->x], rows[0][curve->y],
                rows[1][curve->x] - rows[0][curve->x], rows[1][curve->y] - rows[0][curve->y]);
    }
    fputs("e\n", script);
}

static void print_points(FILE *script, const Panel *panel, const Curve *curve)
{
    for (int r = curve->first; r < curve->end; r++) {
        const double *row = curve->table->rows[r];
        if (curve->gaps && curve->gaps[r])
            fputc('\n', script);
        fprintf(script, "%.12g %.12g %.4g\n", row[curve->x],
                panel->logarithmic_y ? fmax(fabs(row[curve->y]), 1e-20) : row[curve->y],
                curve->style == CURVE_SHADED ? row[curve->y + 1] : 0);
        bool closes_triangle = curve->style >= CURVE_MESH && (r - curve->first) % 3 == 2;
        if (closes_triangle) {
            const double *first = curve->table->rows[r - 2];
            fprintf(script, "%.12g %.12g %.4g\n\n", first[curve->x], first[curve->y],
                    curve->style == CURVE_SHADED ? first[curve->y + 1] : 0);
        }
    }
    fputs("e\n", script);
}

static void print_panel(FILE *script, const Panel *panel)
{
    print_axes(script, panel);
    for (int k = 0; k < panel->count; k++) {
        const char *title = panel->curves[k].title;
        fprintf(script, "%s '-' ", k ? "," : "plot");
        print_curve_style(script, panel, k);
        fputs(" title ", script);
        gnuplot_text(script, title && panel->count <= MAX_LEGEND_ENTRIES ? title : "");
    }
    fputc('\n', script);
    for (int k = 0; k < panel->count; k++)
        if (panel->curves[k].style == CURVE_ARROWS)
            print_arrows(script, &panel->curves[k]);
        else
            print_points(script, panel, &panel->curves[k]);
}

Status figure_draw(const Figure *figure, const char *path, Error *error)
{
    SCRATCH_POOL(scratch);
    Output script, file; /* the script is never committed */
    TRY(output_open(scratch, NULL, &script, error));
    TRY(output_open(scratch, path, &file, error));
    int rows = figure->is_side_by_side ? (figure->count + MAX_PANELS_ACROSS - 1) / MAX_PANELS_ACROSS
                                       : figure->count;
    int columns = (figure->count + rows - 1) / rows;
    fprintf(script.stream, "set encoding utf8\nset terminal %s noenhanced size %d,%d\n",
            gnuplot_terminal(path), figure->is_side_by_side ? PORTRAIT_WIDTH * columns : WIDTH,
            figure->is_side_by_side
                ? PORTRAIT_HEIGHT * rows
                : MARGIN + PANEL_HEIGHT * (rows + figure->panels->logarithmic_x));
    fputs("set palette defined (0 '#440154', 1 '#31688e', 2 '#21918c', 3 '#90d743')\n"
          "unset colorbox\nset cbrange [0:1]\nset grid lc '#cccccc'\n"
          "set key outside right\nset lmargin 13\n",
          script.stream);
    if (figure->is_side_by_side)
        fputs("set key above; set lmargin 9; set rmargin 3; set tmargin 2.5; set bmargin 5.5; "
              "set xtics rotate by 45 right\n",
              script.stream);
    fprintf(script.stream, "set multiplot layout %d,%d\n", rows, columns);
    for (int k = 0; k < figure->count; k++)
        print_panel(script.stream, &figure->panels[k]);
    fputs("unset multiplot\n", script.stream);
    return gnuplot_run(&script, &file, error);
}
void panel_add_runs(Pool *pool, Panel *panel, Curve whole, int key_count, const int keys[])
{
    const Table *table = whole.table;
    for (int r = 1; r <= table->row_count; r++) {
        bool same = r < table->row_count;
        for (int k = 0; same && k < key_count; k++)
            same = table->rows[r][keys[k]] == table->rows[whole.first][keys[k]];
        if (same)
            continue;
        whole.end = r;
        whole.title = "";
        for (int k = 0; k < key_count; k++)
            whole.title =
                pool_format(pool, "%s%s%s %.4g", whole.title, k ? ", " : "",
                            table->columns[keys[k]].name, table->rows[whole.first][keys[k]]);
        panel_add_curve(pool, panel, whole);
        whole.first = r;
    }
}
