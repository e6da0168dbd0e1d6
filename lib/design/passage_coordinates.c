/* A passage's coordinates, with hub and shroud as splines through the mesh's own nodes. */
#include "design/passage_coordinates.h"

#include "base/vec3.h"

#include <gsl/gsl_sort.h>
#include <gsl/gsl_spline.h>
#include <string.h>

/* In lengths of a wall: the least step between its knots, and the most by which a node may miss its
 * line. The slope is one of 60 degrees. */
static const double CLOSEST = 1e-3, FURTHEST = 1e-3, STEEPEST = 1.74;

enum { UNWRAPPING_STEPS = 32 };

struct Contour {
    gsl_spline *spline;
    double ends[2];
};

/* It runs straight on beyond its ends. */
static double contour_height(const Contour *contour, double s, double *slope)
{
    double inside = s > contour->ends[0] ? fmin(s, contour->ends[1]) : contour->ends[0];
    *slope = gsl_spline_eval_deriv(contour->spline, inside, NULL);
    return gsl_spline_eval(contour->spline, inside, NULL) + *slope * (s - inside);
}

/* The hub's height and the passage's depth, each with its slope. */
static void find_walls(const Chart *chart, double s, double hub[2], double depth[2])
{
    hub[0] = hub[1] = depth[1] = 0;
    depth[0] = 1;
    if (!chart->walls[0])
        return;
    hub[0] = contour_height(chart->walls[0], s, &hub[1]);
    depth[0] = contour_height(chart->walls[1], s, &depth[1]) - hub[0];
    depth[1] -= hub[1];
}

double chart_span(const Chart *chart, double axial, double radius)
{
    double hub[2], depth[2];
    find_walls(chart, chart->along[0] * axial + chart->along[1] * radius, hub, depth);
    return (chart->across[0] * axial + chart->across[1] * radius - hub[0]) / depth[0];
}

void chart_locate(const Chart *chart, const double x[3], double near, double at[3])
{
    const Periodicity *periodicity = &chart->periodicity;
    memcpy(at, x, sizeof(double[3]));
    if (!periodicity->turns)
        return;
    double axial = vec3_dot(x, periodicity->direction), radius = periodicity_radius(periodicity, x);
    at[CHART_MERIDIAN] = chart->along[0] * axial + chart->along[1] * radius;
    at[CHART_THETA] = periodicity_coordinate(periodicity, x, near);
    at[CHART_SPAN] = chart_span(chart, axial, radius);
}

ChartFrame chart_frame(const Chart *chart, const double at[3])
{
    const Periodicity *periodicity = &chart->periodicity;
    if (!periodicity->turns)
        return (ChartFrame){
            {at[0], at[1], at[2]}, {{1}, {0, 1}, {0, 0, 1}}, {{1}, {0, 1}, {0, 0, 1}}};
    double hub[2], depth[2], radial[3], round[3];
    find_walls(chart, at[CHART_MERIDIAN], hub, depth);
    periodicity_radial(periodicity, radial);
    transform_vector((PeriodicTransform){*periodicity, at[CHART_THETA]}, radial, radial);
    vec3_cross(periodicity->direction, radial, round);
    double height = hub[0] + at[CHART_SPAN] * depth[0], slope = hub[1] + at[CHART_SPAN] * depth[1],
           radius = chart->along[1] * at[CHART_MERIDIAN] + chart->across[1] * height,
           level = vec3_dot(periodicity->center, periodicity->direction);
    ChartFrame frame;
    for (int d = 0; d < 3; d++) {
        double along = chart->along[0] * periodicity->direction[d] + chart->along[1] * radial[d],
               across = chart->across[0] * periodicity->direction[d] + chart->across[1] * radial[d];
        frame.position[d] = periodicity->center[d] - level * periodicity->direction[d] +
                            at[CHART_MERIDIAN] * along + height * across;
        frame.tangents[CHART_MERIDIAN][d] = along + slope * across;
        frame.tangents[CHART_THETA][d] = radius * round[d];
        frame.tangents[CHART_SPAN][d] = depth[0] * across;
        frame.gradients[CHART_MERIDIAN][d] = along;
        frame.gradients[CHART_THETA][d] = radius != 0 ? round[d] / radius : 0;
        frame.gradients[CHART_SPAN][d] = (across - slope * along) / depth[0];
    }
    return frame;
}

ChartFrame chart_frame_at(const Chart *chart, const double x[3])
{
    double at[3];
    chart_locate(chart, x, 0, at);
    return chart_frame(chart, at);
}

void chart_bend(const Chart *chart, const double x[3], double step[3])
{
    if (!chart->periodicity.turns)
        return;
    double at[3];
    chart_locate(chart, x, 0, at);
    ChartFrame start = chart_frame(chart, at);
    for (int k = 0; k < 3; k++)
        at[k] += vec3_dot(start.gradients[k], step);
    ChartFrame end = chart_frame(chart, at);
    vec3_between(start.position, end.position, step);
}

void chart_carry_force(const Chart *chart, const double from[3], const double to[3],
                       double force[3])
{
    if (!chart->periodicity.turns)
        return;
    ChartFrame start = chart_frame_at(chart, from), end = chart_frame_at(chart, to);
    double carried[3] = {0};
    for (int k = 0; k < 3; k++)
        vec3_add(carried, vec3_dot(force, start.tangents[k]), end.gradients[k]);
    memcpy(force, carried, sizeof carried);
}

void chart_unwrap(const Chart *chart, const double origin[3], const double x[3], double flat[3])
{
    double start[3], at[3], radius = periodicity_radius(&chart->periodicity, origin), sum = 0;
    chart_locate(chart, origin, 0, start);
    chart_locate(chart, x, start[CHART_THETA], at);
    double step = (at[CHART_MERIDIAN] - start[CHART_MERIDIAN]) / UNWRAPPING_STEPS;
    for (int k = 0; k < UNWRAPPING_STEPS; k++) {
        ChartFrame frame = chart_frame(
            chart, (double[3]){start[CHART_MERIDIAN] + (k + 0.5) * step, 0, at[CHART_SPAN]});
        sum += step * vec3_length(frame.tangents[CHART_MERIDIAN]) *
               vec3_length(frame.gradients[CHART_THETA]);
    }
    flat[0] = radius * sum;
    flat[1] = radius * (at[CHART_THETA] - start[CHART_THETA]);
    flat[2] = at[CHART_SPAN];
}

Chart chart_cylindrical(const Periodicity *periodicity, int dim)
{
    return (Chart){*periodicity, .along = {dim == 3, dim == 2}, .across = {dim == 2, dim == 3}};
}

static void free_spline(void *spline)
{
    gsl_spline_free(spline);
}

/* Akima's, which does not ring at a corner. Null unless the points, which are sorted, make one line
 * that is not too steep. */
static const Contour *fit_contour(Pool *pool, int count, const double s[], const double heights[])
{
    SCRATCH_POOL(scratch);
    double *knots = NEW(scratch, double, count), *values = NEW(scratch, double, count),
           length = s[count - 1] - s[0], slope;
    size_t kept = 0;
    for (int k = 0; k < count; k++) {
        if (k && k < count - 1 &&
            fmin(s[k] - knots[kept - 1], s[count - 1] - s[k]) <= CLOSEST * length)
            continue;
        if (k && fabs(heights[k] - values[kept - 1]) >= STEEPEST * (s[k] - knots[kept - 1]))
            return NULL;
        knots[kept] = s[k];
        values[kept++] = heights[k];
    }
    bool is_short = kept < gsl_interp_type_min_size(gsl_interp_akima);
    Contour *contour = NEW(pool, Contour, 1);
    *contour = (Contour){gsl_spline_alloc(is_short ? gsl_interp_linear : gsl_interp_akima, kept),
                         {s[0], s[count - 1]}};
    pool_adopt(pool, contour->spline, free_spline);
    gsl_spline_init(contour->spline, knots, values, kept);
    for (int k = 0; k < count; k++)
        if (fabs(contour_height(contour, s[k], &slope) - heights[k]) > FURTHEST * length)
            return NULL;
    return contour;
}

/* The line of those faces that have the fluid above them, or else of those that have it below. */
static const Contour *trace_wall(Pool *pool, const Mesh *mesh, const Chart *bare,
                                 const Group *faces, bool is_shroud)
{
    SCRATCH_POOL(scratch);
    double *s = NEW(scratch, double, (faces->count * MAX_FACE_NODES + 1)),
           *heights = NEW(scratch, double, (faces->count * MAX_FACE_NODES + 1));
    int count = 0, nodes[MAX_FACE_NODES];
    for (const int *face = faces->members; face < faces->members + faces->count; face++) {
        double center[3], outward[3], at[3];
        mesh_face_center(mesh, *face, center);
        mesh_face_area(mesh, *face, outward);
        ChartFrame frame = chart_frame_at(bare, center);
        if ((vec3_dot(outward, frame.gradients[CHART_SPAN]) > 0) != is_shroud)
            continue;
        for (int k = mesh_face_nodes(mesh, *face, nodes); k--; count++) {
            chart_locate(bare, mesh->nodes[nodes[k]], 0, at);
            s[count] = at[CHART_MERIDIAN];
            heights[count] = at[CHART_SPAN];
        }
    }
    gsl_sort2(s, 1, heights, 1, (size_t)count);
    return count ? fit_contour(pool, count, s, heights) : NULL;
}

Chart chart_between_walls(Pool *pool, const Mesh *mesh, const Periodicity *periodicity,
                          const Group *faces)
{
    static const double ways[][2][2] = {{{1, 0}, {0, 1}},
                                        {{0, 1}, {1, 0}},
                                        {{M_SQRT1_2, M_SQRT1_2}, {-M_SQRT1_2, M_SQRT1_2}},
                                        {{M_SQRT1_2, -M_SQRT1_2}, {M_SQRT1_2, M_SQRT1_2}}};
    for (int k = 0; k < LENGTH(ways) && mesh->dim == 3; k++) {
        const Chart bare = {*periodicity, .along = {ways[k][0][0], ways[k][0][1]},
                            .across = {ways[k][1][0], ways[k][1][1]}};
        Chart chart = bare;
        for (int wall = 0; wall < 2; wall++)
            chart.walls[wall] = trace_wall(pool, mesh, &bare, faces, wall);
        if (chart.walls[0] && chart.walls[1])
            return chart;
    }
    return chart_cylindrical(periodicity, mesh->dim);
}

void chart_swap_walls(Chart *chart)
{
    const Contour *hub = chart->walls[1];
    chart->walls[1] = chart->walls[0];
    chart->walls[0] = hub;
}
