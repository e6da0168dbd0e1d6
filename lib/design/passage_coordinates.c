/* Passage coordinates, with hub and shroud as splines through the nodes of the mesh. */
#include "design/passage_coordinates.h"

#include "base/vec3.h"

#include <gsl/gsl_sort.h>
#include <gsl/gsl_spline.h>
#include <string.h>

/* Both are fractions of the length of an end wall. */
static const double MIN_KNOT_SPACING = 1e-3; /* the least spacing of the spline's knots */
static const double FIT_TOLERANCE = 1e-3;    /* the largest distance of a node from the spline */

/* An end wall's height is a function of the meridional coordinate only up to about 60 degrees. */
static const double MAX_WALL_SLOPE = 1.74;

/* Intervals of the midpoint rule for the integral of dm / r. */
enum { MIDPOINT_INTERVALS = 32 };

struct EndWall {
    gsl_spline *spline;
    double ends[2];
};

/* The height of an end wall at the meridional coordinate s. Beyond its ends the spline is
 * extrapolated linearly. */
static double end_wall_height(const EndWall *wall, double s, double *slope)
{
    double inside = s > wall->ends[0] ? fmin(s, wall->ends[1]) : wall->ends[0];
    *slope = gsl_spline_eval_deriv(wall->spline, inside, NULL);
    return gsl_spline_eval(wall->spline, inside, NULL) + *slope * (s - inside);
}

/* Sets hub[0] to the height of the hub and depth[0] to the distance from hub to shroud. hub[1]
 * and depth[1] are their derivatives with respect to s. Without end walls the hub is at 0 and
 * the depth is 1. */
static void evaluate_end_walls(const PassageCoordinates *passage, double s, double hub[2],
                               double depth[2])
{
    hub[0] = hub[1] = depth[1] = 0;
    depth[0] = 1;
    if (!passage->end_walls[0])
        return;
    hub[0] = end_wall_height(passage->end_walls[0], s, &hub[1]);
    depth[0] = end_wall_height(passage->end_walls[1], s, &depth[1]) - hub[0];
    depth[1] -= hub[1];
}

double passage_span(const PassageCoordinates *passage, double axial, double radius)
{
    double hub[2], depth[2];
    evaluate_end_walls(passage, passage->along[0] * axial + passage->along[1] * radius, hub, depth);
    return (passage->across[0] * axial + passage->across[1] * radius - hub[0]) / depth[0];
}

void passage_locate(const PassageCoordinates *passage, const double x[3], double reference_angle,
                    double at[3])
{
    const Periodicity *axis = &passage->axis;
    memcpy(at, x, sizeof(double[3]));
    if (!axis->is_rotational)
        return;
    double axial = vec3_dot(x, axis->direction), radius = periodicity_radius(axis, x);
    at[PASSAGE_MERIDIONAL] = passage->along[0] * axial + passage->along[1] * radius;
    at[PASSAGE_THETA] = periodicity_coordinate(axis, x, reference_angle);
    at[PASSAGE_SPAN] = passage_span(passage, axial, radius);
}

CoordinateBasis passage_basis(const PassageCoordinates *passage, const double at[3])
{
    const Periodicity *axis = &passage->axis;
    if (!axis->is_rotational)
        return (CoordinateBasis){.position = {at[0], at[1], at[2]},
                                 .tangents = {{1}, {0, 1}, {0, 0, 1}},
                                 .gradients = {{1}, {0, 1}, {0, 0, 1}}};
    double hub[2], depth[2], radial[3], circumferential[3];
    evaluate_end_walls(passage, at[PASSAGE_MERIDIONAL], hub, depth);
    periodicity_radial(axis, radial);
    transform_vector((PeriodicTransform){*axis, at[PASSAGE_THETA]}, radial, radial);
    vec3_cross(axis->direction, radial, circumferential);
    double height = hub[0] + at[PASSAGE_SPAN] * depth[0];
    double slope = hub[1] + at[PASSAGE_SPAN] * depth[1];
    double radius = passage->along[1] * at[PASSAGE_MERIDIONAL] + passage->across[1] * height;
    double center_axial = vec3_dot(axis->center, axis->direction);
    CoordinateBasis basis;
    for (int d = 0; d < 3; d++) {
        double along = passage->along[0] * axis->direction[d] + passage->along[1] * radial[d],
               across = passage->across[0] * axis->direction[d] + passage->across[1] * radial[d];
        basis.position[d] = axis->center[d] - center_axial * axis->direction[d] +
                            at[PASSAGE_MERIDIONAL] * along + height * across;
        basis.tangents[PASSAGE_MERIDIONAL][d] = along + slope * across;
        basis.tangents[PASSAGE_THETA][d] = radius * circumferential[d];
        basis.tangents[PASSAGE_SPAN][d] = depth[0] * across;
        basis.gradients[PASSAGE_MERIDIONAL][d] = along;
        basis.gradients[PASSAGE_THETA][d] = radius != 0 ? circumferential[d] / radius : 0;
        basis.gradients[PASSAGE_SPAN][d] = (across - slope * along) / depth[0];
    }
    return basis;
}

CoordinateBasis passage_basis_at_point(const PassageCoordinates *passage, const double x[3])
{
    double at[3];
    passage_locate(passage, x, 0, at);
    return passage_basis(passage, at);
}

void passage_curve_displacement(const PassageCoordinates *passage, const double x[3],
                                double displacement[3])
{
    if (!passage->axis.is_rotational)
        return;
    double at[3];
    passage_locate(passage, x, 0, at);
    CoordinateBasis start = passage_basis(passage, at);
    for (int k = 0; k < 3; k++)
        at[k] += vec3_dot(start.gradients[k], displacement);
    CoordinateBasis end = passage_basis(passage, at);
    vec3_between(start.position, end.position, displacement);
}

void passage_transfer_force(const PassageCoordinates *passage, const double from[3],
                            const double to[3], double force[3])
{
    if (!passage->axis.is_rotational)
        return;
    CoordinateBasis start = passage_basis_at_point(passage, from),
                    end = passage_basis_at_point(passage, to);
    double transferred[3] = {0};
    for (int k = 0; k < 3; k++)
        vec3_add(transferred, vec3_dot(force, start.tangents[k]), end.gradients[k]);
    memcpy(force, transferred, sizeof transferred);
}

void passage_to_blade_plane(const PassageCoordinates *passage, const double origin[3],
                            const double x[3], double mapped[3])
{
    double start[3], at[3];
    double radius = periodicity_radius(&passage->axis, origin);
    passage_locate(passage, origin, 0, start);
    passage_locate(passage, x, start[PASSAGE_THETA], at);
    double step = (at[PASSAGE_MERIDIONAL] - start[PASSAGE_MERIDIONAL]) / MIDPOINT_INTERVALS;
    double sum = 0;
    for (int k = 0; k < MIDPOINT_INTERVALS; k++) {
        CoordinateBasis basis =
            passage_basis(passage, (double[3]){start[PASSAGE_MERIDIONAL] + (k + 0.5) * step, 0,
                                               at[PASSAGE_SPAN]});
        sum += step * vec3_length(basis.tangents[PASSAGE_MERIDIONAL]) *
               vec3_length(basis.gradients[PASSAGE_THETA]);
    }
    mapped[0] = radius * sum;
    mapped[1] = radius * (at[PASSAGE_THETA] - start[PASSAGE_THETA]);
    mapped[2] = at[PASSAGE_SPAN];
}

PassageCoordinates passage_coordinates_cylindrical(const Periodicity *periodicity, int dim)
{
    return (PassageCoordinates){
        .axis = *periodicity, .along = {dim == 3, dim == 2}, .across = {dim == 2, dim == 3}};
}

static void free_spline(void *spline)
{
    gsl_spline_free(spline);
}

/* Fits Akima's spline, which does not overshoot at a corner, to points sorted by s. Returns null
 * unless the points lie on one curve that is not too steep. */
static const EndWall *fit_spline(Pool *pool, int count, const double s[], const double heights[])
{
    SCRATCH_POOL(scratch);
    double *knots = NEW(scratch, double, count), *values = NEW(scratch, double, count);
    double length = s[count - 1] - s[0], slope;
    size_t kept = 0;
    for (int k = 0; k < count; k++) {
        if (k && k < count - 1 &&
            fmin(s[k] - knots[kept - 1], s[count - 1] - s[k]) <= MIN_KNOT_SPACING * length)
            continue;
        if (k && fabs(heights[k] - values[kept - 1]) >= MAX_WALL_SLOPE * (s[k] - knots[kept - 1]))
            return NULL;
        knots[kept] = s[k];
        values[kept++] = heights[k];
    }
    bool is_short = kept < gsl_interp_type_min_size(gsl_interp_akima);
    EndWall *wall = NEW(pool, EndWall, 1);
    *wall = (EndWall){gsl_spline_alloc(is_short ? gsl_interp_linear : gsl_interp_akima, kept),
                      {s[0], s[count - 1]}};
    pool_adopt(pool, wall->spline, free_spline);
    gsl_spline_init(wall->spline, knots, values, kept);
    for (int k = 0; k < count; k++)
        if (fabs(end_wall_height(wall, s[k], &slope) - heights[k]) > FIT_TOLERANCE * length)
            return NULL;
    return wall;
}

/* Fits the hub to the faces that have the fluid above them, or the shroud to the faces that have
 * the fluid below them. `no_walls` are the coordinates without end walls, in which the third
 * coordinate is the height. */
static const EndWall *fit_end_wall(Pool *pool, const Mesh *mesh, const PassageCoordinates *no_walls,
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
        CoordinateBasis basis = passage_basis_at_point(no_walls, center);
        if ((vec3_dot(outward, basis.gradients[PASSAGE_SPAN]) > 0) != is_shroud)
            continue;
        for (int k = mesh_face_nodes(mesh, *face, nodes); k--; count++) {
            passage_locate(no_walls, mesh->nodes[nodes[k]], 0, at);
            s[count] = at[PASSAGE_MERIDIONAL];
            heights[count] = at[PASSAGE_SPAN];
        }
    }
    gsl_sort2(s, 1, heights, 1, (size_t)count);
    return count ? fit_spline(pool, count, s, heights) : NULL;
}

PassageCoordinates passage_coordinates_fit(Pool *pool, const Mesh *mesh,
                                           const Periodicity *periodicity, const Group *faces)
{
    /* The pairs (along, across) of an axial, a radial and two mixed-flow machines. */
    static const double orientations[][2][2] = {{{1, 0}, {0, 1}},
                                                {{0, 1}, {1, 0}},
                                                {{M_SQRT1_2, M_SQRT1_2}, {-M_SQRT1_2, M_SQRT1_2}},
                                                {{M_SQRT1_2, -M_SQRT1_2}, {M_SQRT1_2, M_SQRT1_2}}};
    if (mesh->dim != 3)
        return passage_coordinates_cylindrical(periodicity, mesh->dim);
    for (int k = 0; k < LENGTH(orientations); k++) {
        const PassageCoordinates no_walls = {
            *periodicity, .along = {orientations[k][0][0], orientations[k][0][1]},
            .across = {orientations[k][1][0], orientations[k][1][1]}};
        PassageCoordinates passage = no_walls;
        for (int wall = 0; wall < 2; wall++)
            passage.end_walls[wall] = fit_end_wall(pool, mesh, &no_walls, faces, wall);
        if (passage.end_walls[0] && passage.end_walls[1])
            return passage;
    }
    return passage_coordinates_cylindrical(periodicity, mesh->dim);
}

void passage_swap_end_walls(PassageCoordinates *passage)
{
    const EndWall *hub = passage->end_walls[1];
    passage->end_walls[1] = passage->end_walls[0];
    passage->end_walls[0] = hub;
}
