/* The flow at a wall is reversed where its shear stress points against the flow at the edge of the
 * boundary layer. No fixed direction stands for that flow: it parts at a stagnation point, and
 * turns with a blade. So it is found along the wall's normal.
 *
 * The integral of vorticity x normal across a layer is the velocity at its edge, relative to the
 * wall (Lighthill, 1963). Unlike the velocity itself, it stays the same beyond the edge. So the
 * edge is where that integral settles, or else half way to the next wall. */
#include "reversal.h"

#include "base/vec3.h"
#include "output/sample.h"
#include "physics/kernels/kernels.h"

#include <string.h>

enum { MOST_PIECES = 400 };

/* The integral has settled at a distance if it varies by less than this fraction from there to
 * BEYOND times as far. Across a logarithmic layer it varies by about a tenth. */
static const double SETTLED = 0.03, BEYOND = 3;

/* The wall's pressure coefficient, on the flow at the edge, above which that flow stagnates. */
static const double STAGNATING = 0.95;

/* A point of the ray. Its vectors are in the axes of the wall. */
typedef struct {
    double distance, integral[3];
    double variation;   /* the sum of the lengths of the integral's increments */
    double velocity[3]; /* relative to the wall */
    double state[MAX_COMPONENTS];
} RayPoint;

typedef struct {
    int count, edge;
    RayPoint *stations;
} RayProfile;

Reversal reversal_new(Pool *pool, const View *view)
{
    const Case *setup = view->space->setup;
    return (Reversal){view, ray_tracer_new(pool, setup->mesh, setup->pair_count, setup->pairs),
                      local_new(pool, view->problem, setup->mesh->dim),
                      points_quadrature(pool, SHAPE_LINE, view->space->order + 1)};
}

/* The velocity over what the wall's own would be at that place, as a turning wall's grows with the
 * radius. */
static void relative_velocity(const Local *local, const PrescribedData *wall,
                              const RealPoint *point, const double state[], double velocity[3])
{
    RealPoint own = *point;
    bool slides =
        prescribed_has(wall, PRESCRIBED_VELOCITY) &&
        problem_evaluate(local->problem, local->element, wall, &own, &(Error){{0}}) == STATUS_OK;
    const double *frame = slides ? &own.given[PRESCRIBED_VELOCITY] : point->row_velocity;
    for (int d = 0; d < 3; d++)
        velocity[d] = d < local->gradients ? state[1 + d] / state[0] - frame[d] : 0;
}

static void find_vorticity(int dim, const RealPoint *point, double vorticity[3])
{
    double slope[3][3] = {{0}}; /* [along][of] */
    for (int i = 0; i < dim; i++)
        for (int j = 0; j < dim; j++)
            slope[i][j] = (point->gradient[i][1 + j] -
                           point->gradient[i][0] * point->state[1 + j] / point->state[0]) /
                          point->state[0];
    for (int d = 0; d < 3; d++)
        vorticity[d] = slope[(d + 1) % 3][(d + 2) % 3] - slope[(d + 2) % 3][(d + 1) % 3];
}

/* Adds a station for each point of the rule on the ray's piece. */
static void extend(Pool *pool, Reversal *reversal, const PrescribedData *wall, const Ray *ray,
                   RayProfile *profile)
{
    SCRATCH_POOL(scratch);
    const Space *space = reversal->view->space;
    const Mesh *mesh = space->setup->mesh;
    Shape shape = mesh->shapes[ray->element];
    Points points = points_new(scratch, reversal->rule.count);
    double step[3], nodes[MAX_ELEMENT_NODES][3];
    vec3_between(ray->from, ray->to, step);
    for (int p = 0; p < points.count; p++)
        vec3_add(memcpy(points.at[p], ray->from, sizeof step), reversal->rule.at[p][0], step);
    Sampler sampler = {points, basis_modal(scratch, shape, space->order, points),
                       ray_tracer_nodal(scratch, &reversal->tracer, shape, points),
                       .skips_measures = true};
    local_select(&reversal->local, ray->element, 0);
    local_interpolate(&reversal->local, reversal->view->vector);
    mesh_gather(mesh, ray->element, reversal->view->problem->placements->positions, nodes);
    for (int p = 0; p < points.count; p++) {
        RealPoint point;
        sampler_point(&sampler, &reversal->local, p, &point);
        Mapping map = basis_map(&sampler.geometry, p, nodes);
        double chord[3] = {0}, vorticity[3], gain[3];
        for (int d = 0; d < 3; d++)
            vec3_add(chord, reversal->rule.weights[p] * step[d], map.tangent[d]);
        find_vorticity(mesh->dim, &point, vorticity);
        vec3_cross(vorticity, chord, gain);
        transform_vector(transform_times(ray->turn, -1), gain, gain);
        RayPoint station = profile->stations[profile->count - 1];
        station.distance += vec3_length(chord);
        station.variation += vec3_length(gain);
        vec3_add(station.integral, 1, gain);
        memcpy(station.state, point.state, sizeof point.state);
        relative_velocity(&reversal->local, wall, &point, point.state, station.velocity);
        transform_vector(transform_times(ray->turn, -1), station.velocity, station.velocity);
        vec3_add(station.velocity, -1, profile->stations->velocity);
        *APPEND(pool, profile->stations, profile->count) = station;
    }
}

/* Moves the edge to the last station within a distance. */
static const RayPoint *move_edge(RayProfile *profile, double distance)
{
    while (profile->edge + 1 < profile->count &&
           profile->stations[profile->edge + 1].distance <= distance)
        profile->edge++;
    return &profile->stations[profile->edge];
}

/* The first station is that of the wall. */
static RayPoint find_edge(Reversal *reversal, const PrescribedData *wall, Ray ray, RayPoint first)
{
    SCRATCH_POOL(scratch);
    const Case *setup = reversal->view->space->setup;
    RayProfile profile = {0};
    *APPEND(scratch, profile.stations, profile.count) = first;
    for (int piece = 0; piece < MOST_PIECES; piece++) {
        extend(scratch, reversal, wall, &ray, &profile);
        const RayPoint *last = &profile.stations[profile.count - 1],
                       *edge = move_edge(&profile, last->distance / BEYOND);
        if (last->variation - edge->variation < SETTLED * vec3_length(edge->integral))
            return *edge;
        if (!ray_advance(&reversal->tracer, reversal->view->problem->placements->positions, &ray))
            break;
    }
    const Boundary *end = setup->face_boundaries[setup->mesh->element_faces[ray.element][ray.exit]];
    double length = profile.stations[profile.count - 1].distance;
    return *move_edge(&profile, end && end->type->is_no_slip ? length / 2 : length);
}

static double pressure_of(const Physics *physics, const double state[MAX_COMPONENTS])
{
    RealPoint point = {0};
    double fields[MAX_KERNEL_OUTPUTS];
    memcpy(point.state, state, sizeof point.state);
    flow_fields_real(physics, &point, fields);
    return fields[FIELD_PRESSURE];
}

/* Whether the outer flow runs into the wall rather than along it. The shear and the edge velocity
 * change sign at slightly different places there, and nothing is reversed. */
static bool flow_attaches(const Physics *physics, const RealPoint *wall, const RayPoint *edge)
{
    double along[3];
    vec3_cross(edge->velocity, wall->normal, along);
    return vec3_dot(edge->velocity, wall->normal) > vec3_length(along) ||
           pressure_of(physics, wall->trace) - pressure_of(physics, edge->state) >
               STAGNATING * edge->state[0] * vec3_dot(edge->velocity, edge->velocity) / 2;
}

/* In 3D, a shear that is nearly square to the outer flow is a cross flow, and no reversal. */
static bool opposes(const double shear[3], const double normal[3], const double outer[3])
{
    double along[3] = {outer[0], outer[1], outer[2]};
    vec3_add(along, -vec3_dot(outer, normal), normal);
    return vec3_angle(shear, along) > 2 * M_PI / 3;
}

bool flow_is_reversed(Reversal *reversal, const Local *wall, const QuadratureBlock *patch,
                      int index, const RealPoint *point, const double shear[3])
{
    if (!patch->boundary || !patch->boundary->type->is_no_slip || vec3_length(shear) == 0)
        return false;
    const PrescribedData *prescribed_data = &patch->boundary->prescribed_data;
    double inward[3];
    vec3_between(point->normal, (double[3]){0}, inward);
    RayPoint first = {0};
    relative_velocity(wall, prescribed_data, point, point->trace, first.velocity);
    Ray ray = ray_start(&reversal->tracer, reversal->view->problem->placements->positions,
                        wall->element, wall->reference->points.at[index], inward);
    RayPoint edge = find_edge(reversal, prescribed_data, ray, first);
    return opposes(shear, point->normal, edge.integral) &&
           opposes(shear, point->normal, edge.velocity) &&
           !flow_attaches(reversal->view->space->physics, point, &edge);
}
