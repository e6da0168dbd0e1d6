/* post plot sensitivity: the surface sensitivity along a 2D boundary. */
#include "columns.h"
#include "commands.h"
#include "figure.h"

/* The sensitivity has a spike at a sharp edge, which would flatten the rest of the curve. So the y
 * axis ends at four times the 90th percentile, by area, of the magnitude. */
static void limit_to_bulk(const Table *table, int y, Panel *panel)
{
    enum { AREA = 4 };
    double total = 0;
    double *y_limits = panel->limits[1];
    for (int r = 0; r < table->row_count; r++)
        total += table->rows[r][AREA];
    double percentile = INFINITY;
    for (int r = 0; r < table->row_count; r++) {
        double below = 0, size = fabs(table->rows[r][y]);
        if (!(size < percentile))
            continue;
        for (int k = 0; k < table->row_count; k++)
            if (fabs(table->rows[k][y]) <= size)
                below += table->rows[k][AREA];
        if (below >= 0.9 * total)
            percentile = size;
    }
    for (int r = 0; r < table->row_count; r++) {
        double value = fmax(-4 * percentile, fmin(4 * percentile, 1.05 * table->rows[r][y]));
        y_limits[0] = fmin(y_limits[0], value);
        y_limits[1] = fmax(y_limits[1], value);
    }
}

/* Adds a curve for each side of the body. A side ends where the boundary turns back along the
 * abscissa. */
static void add_sides(Pool *pool, Panel *panel, Curve curve)
{
    enum { NORMAL = 2 };
    static const char *const names[2][2] = {{"upper side", "lower side"},
                                            {"right side", "left side"}};
    const Table *table = curve.table;
    int facing = NORMAL + !curve.x;
    bool is_named[2] = {false};
    for (int r = 1; r <= table->row_count; r++) {
        bool side = table->rows[curve.first][facing] > 0;
        if (r < table->row_count && (table->rows[r][facing] > 0) == side)
            continue;
        curve.end = r;
        curve.title = is_named[side] ? NULL : names[curve.x][side];
        curve.color = 1 + side;
        is_named[side] = true;
        panel_add_curve(pool, panel, curve);
        curve.first = r;
    }
}

Status plot_sensitivity(const Request *request, Figure *figure, Error *error)
{
    if (request->dataset->mesh->dim != 2)
        return FAIL(error, "a surface of a 3D mesh is no line; use post sensitivity or post vtk");
    Table *table;
    TRY(tabulate_sensitivity(request, &table, error));
    int x = table_longer_axis(table, 0);
    for (int y = table->column_count - request->dataset->adjoint->count; y < table->column_count;
         y++) {
        Panel *panel = figure_add_panel(
            request->pool, figure, table->columns[x],
            axis_label(request->pool, "sensitivity of ", table->columns[y].name), STYLE_LINE);
        limit_to_bulk(table, y, panel);
        add_sides(request->pool, panel, curve_of_table(table, x, y));
    }
    return STATUS_OK;
}
