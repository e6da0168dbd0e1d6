/* post plot span: profiles from hub to shroud, beside measurements. */
#include "columns.h"
#include "commands.h"
#include "figure.h"
#include "measurements.h"

#include "base/report.h"

#include <string.h>

enum { SPAN = 0, HEIGHT = 2 }; /* columns of post span */

/* Reads the measurements, and gives the column `y` that holds their fraction of the span. If they
 * have only a radius or a height, that column is converted, with the table `computed`. */
static Status read_measured(const Request *request, const Table *computed, Table **measured, int *y,
                            Error *error)
{
    TRY(measurements_read(request->pool, request->measured, measured, error));
    const char *height = computed->columns[HEIGHT].name;
    int span = table_find_column(*measured, &(NameSearch){.wanted = "span"});
    *y = span != NONE ? span : table_find_column(*measured, &(NameSearch){.wanted = height});
    if (*y == NONE)
        return FAIL(error, "%s: its first line must name a column span or %s", request->measured,
                    height);
    const double *low = computed->rows[0], *high = computed->rows[computed->row_count - 1];
    for (int r = 0; r < (*measured)->row_count; r++) {
        double *value = &(*measured)->rows[r][*y];
        double original = *value;
        if (span == NONE)
            *value = low[SPAN] + (high[SPAN] - low[SPAN]) * (original - low[HEIGHT]) /
                                     (high[HEIGHT] - low[HEIGHT]);
        if (!isnan(original) && !(fabs(*value - 0.5) < 0.6))
            return FAIL(error,
                        "%s: a %s of %g is not between hub and shroud; give the span from 0 to 1, "
                        "or the %s in the mesh's units",
                        request->measured, span == NONE ? height : "span", original, height);
    }
    return STATUS_OK;
}

/* Finds a measured column by the name, or else by the name without its prefix mass_ or area_. */
static int find_measured(const Table *measured, const char *name)
{
    int column = table_find_column(measured, &(NameSearch){.wanted = name});
    bool has_prefix = !strncmp(name, "mass_", 5) || !strncmp(name, "area_", 5);
    return column == NONE && has_prefix
               ? table_find_column(measured, &(NameSearch){.wanted = name + 5})
               : column;
}

Status plot_span(const Request *request, Figure *figure, Error *error)
{
    Pool *pool = request->pool;
    Table *table, *measured = NULL;
    int y = NONE, matches = 0;
    TRY(tabulate_span(request, &table, error));
    if (table->row_count < 2)
        return FAIL(error, "a profile needs two points or more; raise --points");
    if (request->measured)
        TRY(read_measured(request, table, &measured, &y, error));
    figure->is_side_by_side = true;
    for (int k = 1; k < request->arguments.count; k++) {
        int x = table_find_column(table, &(NameSearch){.wanted = request->arguments.items[k]});
        Panel *panel =
            figure_add_panel(pool, figure, table->columns[x], table->columns[SPAN], STYLE_LINE);
        panel->limits[1][1] = 1;
        Curve curve = curve_of_table(table, x, SPAN);
        curve.title = measured ? "computed" : NULL;
        curve.color = 1;
        panel_add_curve(pool, panel, curve);
        if (!measured)
            continue;
        int column = find_measured(measured, table->columns[x].name);
        if (column == NONE) {
            report_warning("%s has no column %s", request->measured, table->columns[x].name);
            continue;
        }
        Curve points = curve_of_table(measured, column, y);
        points.title = "measured";
        points.style = CURVE_MEASURED;
        panel_add_curve(pool, panel, points);
        matches++;
    }
    return measured && !matches
               ? FAIL(error, "%s has none of these fields; name its columns as they are",
                      request->measured)
               : STATUS_OK;
}
