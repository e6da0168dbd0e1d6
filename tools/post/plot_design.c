/* Plots of gradients, sensitivities, optimisations and shapes. */
#include "post.h"

#include "base/vec3.h"
#include "mesh/chain.h"

#include <string.h>

enum { LONGEST_LABEL = 24 };

static Column labelled(Pool *pool, const char *before, const char *name)
{
    return (Column){pool_format(pool, "%s%.*s%s", before, LONGEST_LABEL, name,
                                strlen(name) > LONGEST_LABEL ? "..." : ""),
                    "1", ""};
}

/* The variables of one shape; or, without one, all numbers. */
static void add_stems(Pool *pool, Figure *figure, const Case *setup, const DesignBasis *form,
                      const Table *gradient, int j)
{
    Table *table = table_new(pool, "variable");
    Column x = {"number of the case", "1", ""}, y = labelled(pool, "d ", gradient->columns[j].name);
    table_add_column(table, x);
    table_add_column(table, y);
    for (int v = 0; v < setup->variable_count; v++) {
        const Variable *variable = &setup->variables[v];
        if (variable->design->basis != form)
            continue;
        double *row = table_add_row(table, variable->name);
        row[0] = table->row_count;
        row[1] = gradient->rows[v][j];
        x = form ? labelled(pool, "variable of ", variable->design->name) : x;
    }
    if (!table->row_count)
        return;
    Panel *panel = figure_add_panel(pool, figure, x, y, STYLE_STEMS);
    panel->names_rows = !form || table->row_count < 8;
    panel->window[0][0] = 0.5;
    panel->window[0][1] = table->row_count + 0.5;
    panel_add_curve(pool, panel, (Curve){table, 0, 1, 0, table->row_count, .title = NULL});
}

Status plot_gradient(const Request *request, Figure *figure, Error *error)
{
    const Case *setup = request->dataset->setup;
    Table *gradient;
    TRY(tabulate_gradient(request, &gradient, error));
    for (int j = 0; j < gradient->column_count; j++) {
        for (const Design *d = setup->designs; d < setup->designs + setup->design_count; d++)
            if (d->basis)
                add_stems(request->pool, figure, setup, d->basis, gradient, j);
        add_stems(request->pool, figure, setup, NULL, gradient, j);
    }
    return STATUS_OK;
}

/* A sharp edge has a spike, which would flatten the rest. So the window leaves out what lies far
 * beyond nine tenths of the points' area. */
static void frame_bulk(const Table *table, int y, Panel *panel)
{
    enum { AREA = 4 };
    double total = 0, *across = panel->window[1];
    for (int r = 0; r < table->row_count; r++)
        total += table->rows[r][AREA];
    double reach = INFINITY;
    for (int r = 0; r < table->row_count; r++) {
        double below = 0, size = fabs(table->rows[r][y]);
        for (int k = 0; k < table->row_count && size < reach; k++)
            below += fabs(table->rows[k][y]) <= size ? table->rows[k][AREA] : 0;
        reach = below >= 0.9 * total ? size : reach;
    }
    for (int r = 0; r < table->row_count; r++) {
        double value = fmax(-4 * reach, fmin(4 * reach, 1.05 * table->rows[r][y]));
        across[0] = fmin(across[0], value);
        across[1] = fmax(across[1], value);
    }
}

/* A side ends where the boundary turns back along the axis. */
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
        curve.tone = 1 + side;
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
            labelled(request->pool, "sensitivity of ", table->columns[y].name), STYLE_LINE);
        frame_bulk(table, y, panel);
        add_sides(request->pool, panel, (Curve){table, x, y, .first = 0});
    }
    return STATUS_OK;
}

Status plot_optimization(const Request *request, Figure *figure, Error *error)
{
    Pool *pool = request->pool;
    Table *table;
    TRY(tabulate_optimization(request, &table, error));
    int best = 0;
    while (table->rows[best][0] < request->dataset->search->best && best + 1 < table->row_count)
        best++;
    for (int y = 1; y <= request->dataset->search->function_count; y++) {
        Panel *panel = figure_add_panel(pool, figure, table->columns[0],
                                        labelled(pool, "", table->columns[y].name), STYLE_MARKED);
        panel->counts = true;
        double least = INFINITY;
        for (int r = 0; r < table->row_count; r++)
            least = fmin(least, table->rows[r][y]);
        panel->logarithmic = y == 1 && least > 0 && least < table->rows[0][y] / 100;
        panel_add_curve(pool, panel,
                        (Curve){table, 0, y, 0, table->row_count, .title = NULL, .tone = 1});
        panel_add_curve(pool, panel,
                        (Curve){table, 0, y, best, best + 1, .title = "best", .look = LOOK_RING});
    }
    return STATUS_OK;
}

Status plot_shape(const Request *request, Figure *figure, Error *error)
{
    Pool *pool = request->pool;
    const Dataset *dataset = request->dataset;
    Body body;
    if (dataset->mesh->dim != 2)
        return FAIL(error, "a surface of a 3D mesh is no line; use post shape or post vtk");
    TRY(request_body(request, &body, error));
    const Mesh *meshes[] = {body.mesh, body_join(pool, &body, dataset->mesh)};
    Groups chains = mesh_chains(pool, body.mesh, &body.faces);
    Panel *panel = NULL;
    for (int k = 0, is_designed = dataset->mesh->baseline != NULL;
         k < (1 + is_designed) * chains.count; k++) {
        const Table *table = shape_of_chain(pool, dataset->setup, meshes[k / chains.count],
                                            &chains.items[k % chains.count]);
        panel = panel ? panel
                      : figure_add_panel(pool, figure, table->columns[0], table->columns[1],
                                         STYLE_LINE);
        panel->to_scale = true;
        const char *title = !is_designed || k % chains.count ? NULL : k ? "design" : "baseline";
        panel_add_curve(pool, panel,
                        (Curve){table, 0, 1, 0, table->row_count, .title = title,
                                .tone = 1 + k / chains.count});
    }
    return STATUS_OK;
}
