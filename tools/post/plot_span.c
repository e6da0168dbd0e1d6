/* Profiles from hub to shroud, beside measurements. */
#include "post.h"

#include "base/report.h"

#include <string.h>

enum { SPAN = 0, HEIGHT = 2 }; /* columns of post span */

/* The measurements with the span for their column `y`. That is found from the radius if need be. */
static Status read_measured(const Request *request, const Table *own, Table **measured, int *y,
                            Error *error)
{
    TRY(measured_read(request->pool, request->measured, measured, error));
    const char *height = own->columns[HEIGHT].name;
    int span = table_find_column(*measured, &(Guess){.wanted = "span"});
    *y = span != NONE ? span : table_find_column(*measured, &(Guess){.wanted = height});
    if (*y == NONE)
        return FAIL(error, "%s: its first line must name a column span or %s", request->measured,
                    height);
    const double *low = own->rows[0], *high = own->rows[own->row_count - 1];
    for (int r = 0; r < (*measured)->row_count; r++) {
        double *value = &(*measured)->rows[r][*y], given = *value;
        if (span == NONE)
            *value = low[SPAN] + (high[SPAN] - low[SPAN]) * (given - low[HEIGHT]) /
                                     (high[HEIGHT] - low[HEIGHT]);
        if (!isnan(given) && !(fabs(*value - 0.5) < 0.6))
            return FAIL(error,
                        "%s: a %s of %g is not between hub and shroud; give the span from 0 to 1, "
                        "or the %s in the mesh's units",
                        request->measured, span == NONE ? height : "span", given, height);
    }
    return STATUS_OK;
}

/* Under its own name, or that without the prefix of its average. */
static int find_measured(const Table *measured, const char *name)
{
    int column = table_find_column(measured, &(Guess){.wanted = name});
    bool has_prefix = !strncmp(name, "mass_", 5) || !strncmp(name, "area_", 5);
    return column == NONE && has_prefix ? table_find_column(measured, &(Guess){.wanted = name + 5})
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
    figure->is_row = true;
    for (int k = 1; k < request->arguments.count; k++) {
        int x = table_find_column(table, &(Guess){.wanted = request->arguments.items[k]});
        Panel *panel =
            figure_add_panel(pool, figure, table->columns[x], table->columns[SPAN], STYLE_LINE);
        panel->window[1][1] = 1;
        panel_add_curve(
            pool, panel,
            (Curve){table, x, SPAN, 0, table->row_count, measured ? "computed" : NULL, .tone = 1});
        int own = measured ? find_measured(measured, table->columns[x].name) : NONE;
        if (own != NONE)
            panel_add_curve(pool, panel,
                            (Curve){measured, own, y, 0, measured->row_count, "measured",
                                    .look = LOOK_MEASURED});
        else if (measured)
            report_warning("%s has no column %s", request->measured, table->columns[x].name);
        matches += own != NONE;
    }
    return measured && !matches
               ? FAIL(error, "%s has none of these fields; name its columns as they are",
                      request->measured)
               : STATUS_OK;
}
