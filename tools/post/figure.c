/* The gnuplot script of a figure. */
#include "figure.h"

#include "gnuplot.h"

#include <math.h>

enum { WIDTH = 900, PANEL_HEIGHT = 260, MARGIN = 240, MOST_IN_KEY = 12, ARROWS = 4 };
enum { UPRIGHT_WIDTH = 440, UPRIGHT_HEIGHT = 520, MOST_IN_ROW = 3 };

Panel *figure_add_panel(Pool *pool, Figure *figure, Column x, Column y, Style style)
{
    Panel *panel = APPEND(pool, figure->panels, figure->count);
    *panel = (Panel){x, y, .style = style};
    return panel;
}

void panel_add_curve(Pool *pool, Panel *panel, Curve curve)
{
    *APPEND(pool, panel->curves, panel->count) = curve;
}

int table_find_column(const Table *table, Guess *guess)
{
    for (int c = 0; c < table->column_count; c++)
        if (guess_offer(guess, table->columns[c].name))
            return c;
    return -1;
}

int table_longer_axis(const Table *table, int x)
{
    double spans[2] = {0};
    for (int r = 0; r < 2 * table->row_count; r++)
        spans[r % 2] =
            fmax(spans[r % 2], fabs(table->rows[r / 2][x + r % 2] - table->rows[0][x + r % 2]));
    return x + (spans[1] > 2 * spans[0]);
}

Status figure_check_path(const char *path, Error *error)
{
    return gnuplot_terminal(path)
               ? STATUS_OK
               : FAIL_AS(STATUS_USAGE, error, "a plot needs -o FILE, ending in .png, .svg or .gif");
}

/* A slender shape would leave its ticks no room. */
static void print_depth(FILE *script, const Panel *panel)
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
    bool is_short = panel->counts && curve->table->rows[curve->table->row_count - 1][curve->x] < 10;
    fputs(panel->names_rows ? "set xtics ("
          : is_short        ? "set xtics 1\n"
                            : "set xtics autofreq\n",
          script);
    for (int r = curve->first; panel->names_rows && r < curve->end; r++) {
        gnuplot_text(script, curve->table->labels[r]);
        fprintf(script, " %g%s", curve->table->rows[r][curve->x],
                r + 1 < curve->end ? ", " : ")\n");
    }
}

static void print_axes(FILE *script, const Panel *panel)
{
    gnuplot_label(script, "x", panel->x);
    gnuplot_label(script, "y", panel->y);
    fputs(panel->logarithmic ? "set logscale y; set format y '%.0e'\n"
                             : "unset logscale y; set format y '%g'\n",
          script);
    /* Less than a decade may hold no tick of a logarithmic axis. */
    fprintf(script, "%s logscale x\n",
            panel->logarithmic_x && panel->window[0][1] > 10 * panel->window[0][0] ? "set"
                                                                                   : "unset");
    fprintf(script, "set xrange [*:*]\nset yrange [*:*] %s\n",
            panel->upside_down ? "reverse" : "noreverse");
    for (int d = 0; d < 2; d++)
        if (panel->window[d][1] > panel->window[d][0])
            fprintf(script, "set %crange [%.12g:%.12g]\n", "xy"[d], panel -> window[d][0],
                    panel -> window[d][1]);
    fprintf(script, "set offsets graph %g, graph %g, 0, 0\n",
            panel->style == STYLE_STEMS ? 0.04 : 0, panel->style == STYLE_STEMS ? 0.04 : 0);
    fputs(panel->to_scale ? "set size ratio -1\n" : "set size noratio\n", script);
    if (panel->to_scale)
        print_depth(script, panel);
    print_ticks(script, panel);
    if (!panel->shade)
        return;
    gnuplot_label(script, "cb", *panel->shade);
    fprintf(script, "set colorbox; set key above; set cbrange [%g:%g]\n", panel->shades[0],
            panel->shades[1]);
}

static void print_look(FILE *script, const Panel *panel, int k)
{
    static const char *const styles[] = {"lines lw 2", "linespoints lw 2 pt 7 ps 0.7",
                                         "impulses lw 8"};
    static const char *const looks[] = {
        [LOOK_DOTS] = "with points pt 7 ps 0.3 lc '#d1495b'",
        [LOOK_RING] = "with points pt 6 ps 2 lw 2 lc '#d1495b'",
        [LOOK_MEASURED] = "with points pt 6 ps 1.1 lw 1.5 lc '#d1495b'",
        [LOOK_ARROWS] = "with vectors head filled size screen 0.018,20 fixed lc '#d1495b'",
        [LOOK_MESH] = "with lines lw 0.5 lc '#888888'",
        [LOOK_SHADED] = "using 1:2:3 with filledcurves closed fs solid noborder lc palette z"};
    const Curve *curve = &panel->curves[k];
    if (curve->look != LOOK_PANEL)
        fputs(looks[curve->look], script);
    else
        fprintf(script, "with %s lc palette frac %g",
                styles[curve->end - curve->first == 1 && panel->style == STYLE_LINE ? STYLE_MARKED
                                                                                    : panel->style],
                curve->tone        ? 0.1 + 0.65 * (curve->tone - 1)
                : panel->count > 1 ? (double)k / (panel->count - 1)
                                   : 0.3);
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
                panel->logarithmic ? fmax(fabs(row[curve->y]), 1e-20) : row[curve->y],
                curve->look == LOOK_SHADED ? row[curve->y + 1] : 0);
        row = curve->look >= LOOK_MESH && (r - curve->first) % 3 == 2 ? curve->table->rows[r - 2]
                                                                      : NULL;
        if (row)
            fprintf(script, "%.12g %.12g %.4g\n\n", row[curve->x], row[curve->y],
                    curve->look == LOOK_SHADED ? row[curve->y + 1] : 0);
    }
    fputs("e\n", script);
}

static void print_panel(FILE *script, const Panel *panel)
{
    print_axes(script, panel);
    for (int k = 0; k < panel->count; k++) {
        const char *title = panel->curves[k].title;
        fprintf(script, "%s '-' ", k ? "," : "plot");
        print_look(script, panel, k);
        fputs(" title ", script);
        gnuplot_text(script, title && panel->count <= MOST_IN_KEY ? title : "");
    }
    fputc('\n', script);
    for (int k = 0; k < panel->count; k++)
        if (panel->curves[k].look == LOOK_ARROWS)
            print_arrows(script, &panel->curves[k]);
        else
            print_points(script, panel, &panel->curves[k]);
}

Status figure_draw(const Figure *figure, const char *path, Error *error)
{
    SCRATCH_POOL(scratch);
    Output script, picture; /* the first is never committed */
    TRY(output_open(scratch, NULL, &script, error));
    TRY(output_open(scratch, path, &picture, error));
    int lines = figure->is_row ? (figure->count + MOST_IN_ROW - 1) / MOST_IN_ROW : figure->count,
        columns = (figure->count + lines - 1) / lines;
    fprintf(script.stream, "set encoding utf8\nset terminal %s noenhanced size %d,%d\n",
            gnuplot_terminal(path), figure->is_row ? UPRIGHT_WIDTH * columns : WIDTH,
            figure->is_row ? UPRIGHT_HEIGHT * lines
                           : MARGIN + PANEL_HEIGHT * (lines + figure->panels->logarithmic_x));
    fputs("set palette defined (0 '#440154', 1 '#31688e', 2 '#21918c', 3 '#90d743')\nunset "
          "colorbox\nset cbrange [0:1]\nset grid lc '#cccccc'\nset key outside right\nset lmargin "
          "13\n",
          script.stream);
    if (figure->is_row)
        fputs("set key above; set lmargin 9; set rmargin 3; set tmargin 2.5; set bmargin 5.5; set "
              "xtics rotate by "
              "45 right\n",
              script.stream);
    fprintf(script.stream, "set multiplot layout %d,%d\n", lines, columns);
    for (int k = 0; k < figure->count; k++)
        print_panel(script.stream, &figure->panels[k]);
    fputs("unset multiplot\n", script.stream);
    return gnuplot_run(&script, &picture, error);
}
