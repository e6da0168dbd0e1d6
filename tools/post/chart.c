/* Charts of temperature against density: a fluid's dome, its table and a flow's states. */
#include "post.h"

#include <strings.h>

enum { MOST_DOTS = 20000, SHADED_DECADES = 4 };

static const Column axes[] = {{"density", "kg m-3", "density"},
                              {"temperature", "K", "temperature"},
                              {"log10 of the largest error", "1", ""}};

static Table *new_points(Pool *pool)
{
    Table *points = table_new(pool, NULL);
    for (int k = 0; k < LENGTH(axes); k++)
        table_add_column(points, axes[k]);
    return points;
}

static double *add_point(Table *points, double density, double temperature)
{
    double *row = table_add_row(points, NULL);
    row[0] = density;
    row[1] = temperature;
    return row;
}

static void add_curve(Panel *panel, const Table *points, const char *title, Look look)
{
    panel_add_curve(points->pool, panel,
                    (Curve){points, 0, 1, 0, points->row_count, title, .look = look});
}

static void add_dome(Pool *pool, Panel *panel, const Dome *dome)
{
    Table *points = new_points(pool);
    for (const DomePoint *node = dome->nodes; node < dome->nodes + dome->count; node++)
        add_point(points, exp(node->at[DOME_LOG_DENSITY]), node->at[DOME_TEMPERATURE]);
    add_curve(panel, points, "saturation", LOOK_PANEL);
}

static Table *corners_of(Pool *pool, const Lookup *table)
{
    Table *points = new_points(pool);
    for (int k = 0; k < 3 * table->triangle_count; k++) {
        int n = table->triangles[k / 3][k % 3];
        add_point(points, table->nodes[NODE_DENSITY][n], table->nodes[NODE_TEMPERATURE][n])[2] =
            log10(fmax(table->errors[k / 3], 1e-16));
    }
    return points;
}

/* Shows the points with some room around them. */
static Panel *open_chart(Pool *pool, Figure *figure, const Table *shown, double room)
{
    Panel *panel = APPEND(pool, figure->panels, figure->count);
    *panel = (Panel){axes[0], axes[1], .logarithmic_x = true};
    for (int d = 0; d < 2; d++) {
        double low = INFINITY, high = 0;
        for (int r = 0; r < shown->row_count; r++) {
            low = fmin(low, shown->rows[r][d]);
            high = fmax(high, shown->rows[r][d]);
        }
        double margin = pow(1.01 * high / low, room);
        panel->window[d][0] = low / margin;
        panel->window[d][1] = high * margin;
    }
    return panel;
}

Status plot_table(const Request *request, Figure *figure, Error *error)
{
    const Substance *substance = dataset_substance(request->dataset);
    if (request->arguments.count && strcasecmp(request->arguments.items[0], "error") != 0)
        return FAIL_AS(STATUS_USAGE, error, "usage: post plot table [error] -o FILE");
    if (!substance || !substance->table)
        return FAIL(error, "%s holds no fluid table; make one with lutgen build",
                    request->dataset->name);
    const Table *corners = corners_of(request->pool, substance->table);
    Panel *panel = open_chart(request->pool, figure, corners, 0.04);
    add_dome(request->pool, panel, &substance->dome);
    if (request->arguments.count) {
        panel->shade = &axes[2];
        panel->shades[1] = log10(substance->table->tolerance);
        panel->shades[0] = panel->shades[1] - SHADED_DECADES;
        add_curve(panel, corners, NULL, LOOK_SHADED);
    }
    add_curve(panel, corners, "table", LOOK_MESH);
    return STATUS_OK;
}

/* The states of all instants at the elements' lattice points, thinned evenly if they are many. */
static Table *states_of(Pool *pool, const Dataset *dataset)
{
    const State *state = dataset->state;
    const Physics *physics = &dataset->setup->physics;
    Table *points = new_points(pool);
    int64_t count = state->time_grid->count * state->elements.points;
    for (int64_t i = 0; i < count; i += (count / MOST_DOTS) | 1) {
        StaticState here = state_static_at(state, physics, i);
        if (isfinite(here.temperature))
            add_point(points, here.density, here.temperature);
    }
    return points;
}

Status plot_states(const Request *request, Figure *figure, Error *error)
{
    const Substance *substance = dataset_substance(request->dataset);
    const Table *states = substance ? states_of(request->pool, request->dataset) : NULL;
    if (!states || !states->row_count)
        return FAIL(
            error,
            "%s holds no states of a real fluid; give its case a [fluid] model other than ideal",
            request->dataset->name);
    const Table *corners = substance->table ? corners_of(request->pool, substance->table) : NULL;
    Panel *panel =
        open_chart(request->pool, figure, corners ? corners : states, corners ? 0.04 : 1);
    add_dome(request->pool, panel, &substance->dome);
    if (corners)
        add_curve(panel, corners, "table", LOOK_MESH);
    add_curve(panel, states, "flow", LOOK_DOTS);
    return STATUS_OK;
}
