/* post plot surface: columns of post surface along a boundary, with a curve for each time. */
#include "columns.h"
#include "commands.h"
#include "figure.h"

#include <math.h>

/* Marks the rows at which a boundary jumps to a separate piece: there, consecutive points lie
 * further apart than twice the sum of their quadrature weights. */
static bool *find_gaps(Pool *pool, const Table *table, int dim)
{
    bool *gaps = NEW(pool, bool, table->row_count);
    int area = table_find_column(table, &(NameSearch){.wanted = "area"});
    for (int r = 1; r < table->row_count; r++) {
        const double *a = table->rows[r - 1], *b = table->rows[r];
        gaps[r] = hypot(hypot(a[1] - b[1], a[2] - b[2]), dim == 3 ? a[3] - b[3] : 0) >
                  2 * (a[area] + b[area]);
    }
    return gaps;
}

Status plot_surface(const Request *request, Figure *figure, Error *error)
{
    const Physics *physics = &request->dataset->setup->physics;
    if (physics->dim != 2 && isnan(request->span))
        return FAIL(error, "a surface of a 3D mesh is no line; give --span for a blade, or use "
                           "post surface or post vtk");
    Table *table;
    TRY(tabulate_surface(request, &table, error));
    const char *default_name = "u";
    if (physics->equations->is_flow)
        default_name = physics->stream.speed > 0 ? "cp" : "pressure";
    Words names = {request->arguments.count - 1, request->arguments.items + 1};
    if (!names.count)
        names = (Words){1, &default_name};
    for (int k = 0; k < names.count; k++) {
        NameSearch search = {.wanted = names.items[k]};
        int y = table_find_column(table, &search);
        if (y == NONE)
            return name_search_fail(&search, "column", error);
        int x = isnan(request->span) ? table_longer_axis(table, 1) : table->column_count - 1;
        Panel *panel = figure_add_panel(request->pool, figure, table->columns[x], table->columns[y],
                                        STYLE_LINE);
        panel->reversed_y = name_search_offer(&search, "cp");
        Curve curve = curve_of_table(table, x, y);
        curve.gaps = find_gaps(request->pool, table, physics->dim);
        panel_add_runs(request->pool, panel, curve, 1, (int[]){0});
    }
    return STATUS_OK;
}
