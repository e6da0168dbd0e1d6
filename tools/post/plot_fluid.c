/* post plot table and post plot states: a fluid's saturation dome, its table and a flow's states,
 * in the plane of density and temperature. */
#include "commands.h"
#include "figure.h"

#include <strings.h>

enum { MAX_DOTS = 20000, SHADED_DECADES = 4 };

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

static void add_curve(Panel *panel, const Table *points, const char *title, CurveStyle style)
{
    Curve curve = curve_of_table(points, 0, 1);
    curve.title = title;
    curve.style = style;
    panel_add_curve(points->pool, panel, curve);
}

static void add_saturation_dome(Pool *pool, Panel *panel, const Dome *dome)
{
    Table *points = new_points(pool);
    for (const DomePoint *node = dome->nodes; node < dome->nodes + dome->count; node++)
        add_point(points, exp(node->at[DOME_LOG_DENSITY]), node->at[DOME_TEMPERATURE]);
    add_curve(panel, points, "saturation", CURVE_DEFAULT);
}

/* Three rows for each triangle of the fluid table, with the triangle's error. */
static Table *triangle_vertices(Pool *pool, const Lookup *table)
{
    Table *points = new_points(pool);
    for (int k = 0; k < 3 * table->triangle_count; k++) {
        int n = table->triangles[k / 3][k % 3];
        add_point(points, table->nodes[NODE_DENSITY][n], table->nodes[NODE_TEMPERATURE][n])[2] =
            log10(fmax(table->errors[k / 3], 1e-16));
    }
    return points;
}

/* The panel's limits hold the points, with a margin of `padding` times their logarithmic range. */
static Panel *add_panel_around(Pool *pool, Figure *figure, const Table *shown, double padding)
{
    Panel *panel = APPEND(pool, figure->panels, figure->count);
    *panel = (Panel){.x = axes[0], .y = axes[1], .logarithmic_x = true};
    for (int d = 0; d < 2; d++) {
        double low = INFINITY, high = 0;
        for (int r = 0; r < shown->row_count; r++) {
            low = fmin(low, shown->rows[r][d]);
            high = fmax(high, shown->rows[r][d]);
        }
        double margin = pow(1.01 * high / low, padding);
        panel->limits[d][0] = low / margin;
        panel->limits[d][1] = high * margin;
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
    const Table *vertices = triangle_vertices(request->pool, substance->table);
    Panel *panel = add_panel_around(request->pool, figure, vertices, 0.04);
    add_saturation_dome(request->pool, panel, &substance->dome);
    if (request->arguments.count) {
        panel->color_axis = &axes[2];
        panel->color_limits[1] = log10(substance->table->tolerance);
        panel->color_limits[0] = panel->color_limits[1] - SHADED_DECADES;
        add_curve(panel, vertices, NULL, CURVE_SHADED);
    }
    add_curve(panel, vertices, "table", CURVE_MESH);
    return STATUS_OK;
}

/* The states of all instants at the elements' lattice points, thinned evenly if they are many. */
static Table *flow_states(Pool *pool, const Dataset *dataset)
{
    const State *state = dataset->state;
    const Physics *physics = &dataset->setup->physics;
    Table *points = new_points(pool);
    int64_t count = state->time_grid->count * state->elements.points;
    for (int64_t i = 0; i < count; i += (count / MAX_DOTS) | 1) {
        StaticState state_here = state_static_at(state, physics, i);
        if (isfinite(state_here.temperature))
            add_point(points, state_here.density, state_here.temperature);
    }
    return points;
}

Status plot_states(const Request *request, Figure *figure, Error *error)
{
    const Substance *substance = dataset_substance(request->dataset);
    const Table *states = substance ? flow_states(request->pool, request->dataset) : NULL;
    if (!states || !states->row_count)
        return FAIL(
            error,
            "%s holds no states of a real fluid; give its case a [fluid] model other than ideal",
            request->dataset->name);
    const Table *vertices =
        substance->table ? triangle_vertices(request->pool, substance->table) : NULL;
    Panel *panel =
        add_panel_around(request->pool, figure, vertices ? vertices : states, vertices ? 0.04 : 1);
    add_saturation_dome(request->pool, panel, &substance->dome);
    if (vertices)
        add_curve(panel, vertices, "table", CURVE_MESH);
    add_curve(panel, states, "flow", CURVE_DOTS);
    return STATUS_OK;
}
