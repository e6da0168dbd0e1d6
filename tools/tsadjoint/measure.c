/* Areas, volumes and thicknesses, with their derivatives. */
#include "measure.h"

#include "base/formula.h"
#include "base/vec3.h"
#include "design/quality.h"
#include "model/shaping.h"

#include <string.h>

enum { STATIONS = 200 };

/* The flux of a field whose divergence is 1, with its derivatives. Round an axis that field is
 * r theta along theta, which crosses neither hub nor shroud. */
static double unit_flux(const Measure *measure, double near, const double x[3],
                        const double normal[3], double by_place[3], double by_normal[3])
{
    const Periodicity *periodicity = &measure->periodicity;
    if (!periodicity->turns) {
        by_place[measure->axis] = normal[measure->axis];
        by_normal[measure->axis] = x[measure->axis] - measure->origin;
        return vec3_dot(by_normal, normal);
    }
    double angle = periodicity_coordinate(periodicity, x, near) - near, round[3], across[3];
    transform_velocity((PeriodicTransform){*periodicity, 1}, x, round);
    vec3_cross(normal, periodicity->direction, across);
    vec3_add(by_place, angle, across);
    vec3_add(by_place, vec3_dot(round, normal) / vec3_dot(round, round), round);
    vec3_add(by_normal, angle, round);
    return vec3_dot(by_normal, normal);
}

/* The normal points out of the fluid, and so into the body. */
static double enclosed_by(const Measure *measure, const Group *part, const Mesh *mesh,
                          double factor, double pulls[][3])
{
    SCRATCH_POOL(scratch);
    Points rules[SHAPE_COUNT] = {{0}};
    Tabulation tables[SHAPE_COUNT];
    double sum = 0, center[3];
    mesh_face_center(measure->body.mesh, *part->members, center);
    double near = periodicity_coordinate(&measure->periodicity, center, 0);
    for (int k = 0; k < part->count; k++) {
        int face = part->members[k], nodes[MAX_FACE_NODES];
        Shape shape = mesh_face_shape(mesh, face);
        if (!rules[shape].count) {
            rules[shape] = points_quadrature(scratch, shape, mesh->dim * mesh->order);
            tables[shape] = basis_nodal(scratch, shape, mesh->order, rules[shape]);
        }
        double own[MAX_FACE_NODES][3] = {{0}};
        for (int p = 0; p < rules[shape].count; p++) {
            double normal[3], weight = -rules[shape].weights[p], by_place[3] = {0},
                              by_normal[3] = {0};
            Mapping map = mesh_face_map(mesh, face, &tables[shape], p, normal), pull = {0};
            sum += weight * unit_flux(measure, near, map.position, normal, by_place, by_normal);
            vec3_add(pull.position, weight, by_place);
            vec3_add(pull.cofactor[2], weight, by_normal); /* that one is the normal */
            basis_reverse(&tables[shape], p, &map, &pull, own);
        }
        for (int n = pulls ? mesh_face_nodes(mesh, face, nodes) : 0; n--;)
            for (int d = 0; d < mesh->dim; d++)
                pulls[nodes[n]][d] += factor * own[n][d];
    }
    return sum;
}

static double enclosed(const Measure *measure, const Mesh *mesh, double factor, double pulls[][3])
{
    double sum = 0;
    for (int p = 0; p < measure->body.parts.count; p++)
        sum += enclosed_by(measure, &measure->body.parts.items[p], mesh, factor, pulls);
    return sum;
}

/* The middle of the box round a curve's ends or a surface's rim; or round all, if it is closed. An
 * edge or end of the rim belongs to one face alone. */
static void find_rim(const Mesh *mesh, const Group *faces, double middle[3])
{
    SCRATCH_POOL(scratch);
    int *balance = NEW(scratch, int, mesh->node_count), vertices[MAX_SIDE_VERTICES];
    for (int k = 0; k < faces->count; k++)
        for (int count = mesh_face_vertices(mesh, faces->members[k], vertices), v = 0; v < count;
             v++)
            balance[vertices[v]] ^= count == 2 ? 1
                                               : (1 + vertices[(v + 1) % count]) ^
                                                     (1 + vertices[(v + count - 1) % count]);
    mesh_face_center(mesh, faces->members[0], middle);
    for (int d = 0; d < 3; d++) {
        double low = INFINITY, high = -INFINITY;
        for (int n = 0; n < mesh->node_count; n++) {
            low = balance[n] ? fmin(low, mesh->nodes[n][d]) : low;
            high = balance[n] ? fmax(high, mesh->nodes[n][d]) : high;
        }
        middle[d] = low <= high ? (low + high) / 2 : middle[d];
    }
}

/* The flat lids of an open body are missing from the integral. They add nothing to it along an axis
 * that lies in them, and that axis gives the most. */
Status measure_enclosed(Pool *pool, const Case *setup, const char *groups, Measure *measure,
                        Error *error)
{
    SCRATCH_POOL(scratch);
    Measure trial = {.kind = MEASURE_ENCLOSED};
    double middle[3], most = -1;
    TRY(shaping_find_body(pool, setup, groups, &trial.body, error));
    const Mesh *baseline = trial.body.mesh;
    trial.periodicity = shaping_chart(scratch, setup, &trial.body.faces).periodicity;
    *measure = trial;
    if (trial.periodicity.turns)
        return STATUS_OK;
    find_rim(baseline, &trial.body.faces, middle);
    for (int k = 0; k < baseline->dim; k++) {
        trial.axis = (1 + k) % baseline->dim;
        trial.origin = middle[trial.axis];
        double size = fabs(enclosed(&trial, baseline, 0, NULL));
        if (size >
            (1 + 1e-6) * most + 1e-12 * pow(mesh_extent(baseline, NULL), baseline->dim) * (k > 0)) {
            most = size;
            *measure = trial;
        }
    }
    return STATUS_OK;
}

/* What a section is a level of. */
enum { CUT_RADIUS = 3, CUT_SPAN };

static Status read_station(const Mesh *mesh, char *text, double *share, int *axis, double *level,
                           Error *error)
{
    SCRATCH_POOL(scratch);
    char *equals = strchr(text, '=');
    if (!equals) {
        TRY(formula_number(text, share, error));
        return *share > 0 && *share < 1
                   ? STATUS_OK
                   : FAIL(error, "the share of the chord must lie between 0 and 1");
    }
    *equals = '\0';
    if (mesh->dim == 2 ||
        text_choose(scratch, text_trim(text), "x|y|z|r|span", axis, error) != STATUS_OK)
        return FAIL(error,
                    "a plane, as z=0.5, belongs to a 3D mesh, and names x, y or z; or r or span");
    return formula_number(equals + 1, level, error);
}

/* The body's mesh with a surface of revolution laid flat, as the plane on which z has its level. */
static Status unwrap_body(Pool *pool, const Case *setup, const Body *body, int cut, double level,
                          const Mesh **flat, Error *error)
{
    const Mesh *mesh = body->mesh;
    Chart chart = cut == CUT_SPAN ? shaping_chart(pool, setup, &body->faces)
                                  : chart_cylindrical(&setup->periodicity, mesh->dim);
    if (!setup->periodicity.turns)
        return FAIL(error, "r and span are taken about an axis, and the case has none; name a "
                           "plane, as z=0.5");
    if (cut == CUT_SPAN && !chart.walls[0])
        return FAIL(error, "the row has no hub and shroud to count a span between; give r instead");
    DesignBasis form = design_basis_new(pool, *body);
    double(*nodes)[3] = pool_allocate(pool, (size_t)mesh->node_count, sizeof *nodes), at[3];
    chart_locate(&chart, mesh->nodes[*form.nodes], 0, at);
    at[CHART_SPAN] = level;
    ChartFrame origin = chart_frame(&chart, at);
    for (const int *n = form.nodes; n < form.nodes + form.node_count; n++)
        chart_unwrap(&chart, origin.position, mesh->nodes[*n], nodes[*n]);
    *flat = mesh_with_nodes(pool, mesh, nodes);
    return STATUS_OK;
}

Status measure_thickness(Pool *pool, const Case *setup, const char *arguments, double share,
                         Measure *measure, Error *error)
{
    SCRATCH_POOL(scratch);
    char **parts;
    int count = text_split(scratch, arguments, ',', &parts), axis = NONE;
    const char *groups = parts[0];
    double level = 0;
    for (int k = 1; k < count; k++)
        if (mesh_find_boundary(setup->baseline, parts[k], &(const Group *){0}, error) ==
                STATUS_OK &&
            strcmp(parts[k], "1") != 0)
            groups = pool_format(scratch, "%s, %s", groups, parts[k]);
        else
            TRY(read_station(setup->baseline, parts[k], &share, &axis, &level, error));
    count = share > 0 ? 1 : STATIONS;
    *measure = (Measure){share > 0 ? MEASURE_THICKNESS : MEASURE_LARGEST_THICKNESS,
                         .gauge_count = count, .gauges = NEW(pool, Gauge, count)};
    TRY(shaping_find_body(pool, setup, groups, &measure->body, error));
    if (setup->baseline->dim == 3 && axis == NONE)
        return FAIL(error, "in 3D a thickness needs the plane of its section, as in (%s, %s=0.5)",
                    groups, setup->periodicity.turns ? "span" : "z");
    const Mesh *flat = measure->body.mesh;
    if (axis >= CUT_RADIUS)
        TRY(unwrap_body(scratch, setup, &measure->body, axis, level, &flat, error));
    Profile profile = profile_new(scratch, flat, &measure->body.faces,
                                  axis == NONE        ? 0
                                  : axis < CUT_RADIUS ? axis
                                                      : 2,
                                  level);
    if (!profile.count)
        return FAIL(error, "the plane does not cut '%s'; choose one between its ends", groups);
    bool has_two_sides = false;
    for (int k = 0; k < count; k++)
        has_two_sides |=
            profile_gauge(&profile, share > 0 ? share : (k + 0.5) / STATIONS, &measure->gauges[k]);
    for (int k = 0; k < count && axis >= CUT_RADIUS; k++)
        gauge_aim(&measure->gauges[k], measure->body.mesh->nodes);
    return has_two_sides ? STATUS_OK
                         : FAIL(error,
                                "'%s' has no two sides to measure between; name the groups that go "
                                "round a body",
                                groups);
}

Measure measure_quality(Pool *pool, const Case *setup)
{
    Measure measure = {MEASURE_QUALITY, .body = shaping_body(pool, setup)};
    measure.gauge_count = body_gauges(pool, &measure.body, &measure.gauges);
    return measure;
}

static double b_spline(double distance)
{
    double outer = fmax(0, 2 - fabs(distance)), inner = fmax(0, 1 - fabs(distance));
    return (outer * outer * outer - 4 * inner * inner * inner) / 6;
}

/* These weights reproduce a cubic. */
static double spline_weight(double distance)
{
    return (8 * b_spline(distance) - b_spline(distance - 1) - b_spline(distance + 1)) / 6;
}

static double spline_value(const double readings[STATIONS], double at)
{
    double sum = 0;
    for (int k = (int)fmax(0, at - 3); k < STATIONS && k < at + 3; k++)
        sum += spline_weight(at - k) * readings[k];
    return sum;
}

/* The top of a spline over the readings has no kink where it passes from one gauge to the next. */
static double largest_thickness(const Measure *measure, const Mesh *mesh, double factor,
                                double pulls[][3])
{
    double readings[STATIONS];
    int top = 0;
    for (int k = 0; k < STATIONS; k++) {
        readings[k] = gauge_read(&measure->gauges[k], mesh->nodes);
        top = readings[k] > readings[top] ? k : top;
    }
    double at = fmax(3, fmin(STATIONS - 4, top));
    for (int halvings = 1; halvings < 40; halvings++)
        at += ldexp(spline_value(readings, at + 1e-3) > spline_value(readings, at - 1e-3) ? 1 : -1,
                    -halvings);
    for (int k = 0; k < STATIONS && pulls; k++)
        gauge_reverse(&measure->gauges[k], factor * spline_weight(at - k), pulls);
    return spline_value(readings, at);
}

static double measure_joined(const Measure *measure, const Mesh *mesh, double factor,
                             double pulls[][3])
{
    if (measure->kind == MEASURE_ENCLOSED)
        return enclosed(measure, mesh, factor, pulls);
    if (measure->kind == MEASURE_LARGEST_THICKNESS)
        return largest_thickness(measure, mesh, factor, pulls);
    if (pulls)
        gauge_reverse(measure->gauges, factor, pulls);
    return gauge_read(measure->gauges, mesh->nodes);
}

double measure_value(const Measure *measure, const Mesh *mesh, double factor, double pulls[][3])
{
    SCRATCH_POOL(scratch);
    if (measure->kind == MEASURE_QUALITY)
        return quality_measure(mesh, &measure->body, measure->gauge_count, measure->gauges, factor,
                               pulls);
    double(*joined)[3] =
        pulls ? pool_allocate(scratch, (size_t)mesh->node_count, sizeof *joined) : NULL;
    double value =
        measure_joined(measure, body_join(scratch, &measure->body, mesh), factor, joined);
    if (pulls)
        body_reverse(&measure->body, joined, pulls);
    return value;
}
