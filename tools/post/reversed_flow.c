/* The flow at a wall is reversed where its shear stress points against the flow at the edge of the
 * boundary layer. No fixed direction can replace that outer flow, which divides at a stagnation
 * point and turns with a blade. So the edge is found along the wall's normal.
 *
 * The integral of vorticity x normal across a layer is the velocity at its edge, relative to the
 * wall (Lighthill, 1963). Unlike the velocity itself, the integral is constant beyond the edge. So
 * the edge is where the integral has converged, or else half way to the next wall. */
#include "reversed_flow.h"

#include "base/vec3.h"
#include "hdg/local.h"
#include "output/sample.h"
#include "physics/kernels/kernels.h"

#include <string.h>

enum { MAX_SEGMENTS = 400 };

/* The integral has converged at a distance if it varies by less than EDGE_TOLERANCE of itself from
 * there to EDGE_DISTANCE_RATIO times as far. Across a logarithmic layer it varies by about a tenth.
 */
static const double EDGE_TOLERANCE = 0.03, EDGE_DISTANCE_RATIO = 3;

/* The flow stagnates where the wall's pressure coefficient, based on the flow at the edge of the
 * layer, exceeds this. */
static const double STAGNATION_CP = 0.95;

/* A sample on the ray along the wall's normal. Its vectors are in the axes of the wall's passage.
 */
typedef struct {
    double distance, integral[3];
    double variation;   /* the sum of the lengths of the integral's increments */
    double velocity[3]; /* relative to the wall */
    double state[MAX_COMPONENTS];
} RayPoint;

typedef struct {
    int count, edge;
    RayPoint *samples;
} RayProfile;

ReversedFlowDetector reversed_flow_detector_new(Pool *pool, const Solution *solution)
{
    const Case *setup = solution->space->setup;
    return (ReversedFlowDetector){
        .solution = solution,
        .tracer = ray_tracer_new(pool, setup->mesh, setup->pair_count, setup->pairs),
        .local = local_new(pool, solution->problem, setup->mesh->dim),
        .rule = points_quadrature(pool, SHAPE_LINE, solution->space->order + 1)};
}

/* The velocity relative to the one that the wall would have at this point, since a rotating wall's
 * velocity grows with the radius. */
static void relative_velocity(const Local *local, const PrescribedData *wall,
                              const RealPoint *point, const double state[], double velocity[3])
{
    RealPoint wall_point = *point;
    bool wall_moves = prescribed_has(wall, PRESCRIBED_VELOCITY) &&
                      problem_evaluate(local->problem, local->element, wall, &wall_point,
                                       &(Error){{0}}) == STATUS_OK;
    const double *frame =
        wall_moves ? &wall_point.prescribed[PRESCRIBED_VELOCITY] : point->row_velocity;
    for (int d = 0; d < 3; d++)
        velocity[d] = d < local->gradients ? state[1 + d] / state[0] - frame[d] : 0;
}

static void find_vorticity(int dim, const RealPoint *point, double vorticity[3])
{
    double derivative[3][3] = {{0}}; /* [i][j] is du_j/dx_i */
    for (int i = 0; i < dim; i++)
        for (int j = 0; j < dim; j++)
            derivative[i][j] = (point->gradient[i][1 + j] -
                                point->gradient[i][0] * point->state[1 + j] / point->state[0]) /
                               point->state[0];
    for (int d = 0; d < 3; d++)
        vorticity[d] = derivative[(d + 1) % 3][(d + 2) % 3] - derivative[(d + 2) % 3][(d + 1) % 3];
}

/* Adds a sample for each quadrature point on the ray's segment in its present element. */
static void extend_profile(Pool *pool, ReversedFlowDetector *detector, const PrescribedData *wall,
                           const Ray *ray, RayProfile *profile)
{
    SCRATCH_POOL(scratch);
    const Space *space = detector->solution->space;
    const Mesh *mesh = space->setup->mesh;
    Shape shape = mesh->shapes[ray->element];
    Points points = points_new(scratch, detector->rule.count);
    double step[3], nodes[MAX_ELEMENT_NODES][3];
    vec3_between(ray->from, ray->to, step);
    for (int p = 0; p < points.count; p++)
        vec3_add(memcpy(points.at[p], ray->from, sizeof step), detector->rule.at[p][0], step);
    Sampler sampler = {points, basis_modal(scratch, shape, space->order, points),
                       ray_tracer_nodal(scratch, &detector->tracer, shape, points),
                       .skips_mesh_data = true};
    local_select(&detector->local, ray->element, 0);
    local_interpolate(&detector->local, detector->solution->vector);
    mesh_gather(mesh, ray->element, detector->solution->problem->placements->positions, nodes);
    for (int p = 0; p < points.count; p++) {
        RealPoint point;
        sampler_point(&sampler, &detector->local, p, &point);
        Mapping map = basis_map(&sampler.geometry, p, nodes);
        double step_in_space[3] = {0}, vorticity[3], increment[3];
        for (int d = 0; d < 3; d++)
            vec3_add(step_in_space, detector->rule.weights[p] * step[d], map.tangent[d]);
        find_vorticity(mesh->dim, &point, vorticity);
        vec3_cross(vorticity, step_in_space, increment);
        transform_vector(transform_scaled(ray->rotation, -1), increment, increment);
        RayPoint sample = profile->samples[profile->count - 1];
        sample.distance += vec3_length(step_in_space);
        sample.variation += vec3_length(increment);
        vec3_add(sample.integral, 1, increment);
        memcpy(sample.state, point.state, sizeof point.state);
        relative_velocity(&detector->local, wall, &point, point.state, sample.velocity);
        transform_vector(transform_scaled(ray->rotation, -1), sample.velocity, sample.velocity);
        vec3_add(sample.velocity, -1, profile->samples->velocity);
        *APPEND(pool, profile->samples, profile->count) = sample;
    }
}

/* Moves the edge to the last sample within a distance of the wall. */
static const RayPoint *move_edge(RayProfile *profile, double distance)
{
    while (profile->edge + 1 < profile->count &&
           profile->samples[profile->edge + 1].distance <= distance)
        profile->edge++;
    return &profile->samples[profile->edge];
}

/* The sample at the edge of the boundary layer. `first` is the sample on the wall. */
static RayPoint find_edge(ReversedFlowDetector *detector, const PrescribedData *wall, Ray ray,
                          RayPoint first)
{
    SCRATCH_POOL(scratch);
    const Case *setup = detector->solution->space->setup;
    RayProfile profile = {0};
    *APPEND(scratch, profile.samples, profile.count) = first;
    for (int segment = 0; segment < MAX_SEGMENTS; segment++) {
        extend_profile(scratch, detector, wall, &ray, &profile);
        const RayPoint *last = &profile.samples[profile.count - 1];
        const RayPoint *edge = move_edge(&profile, last->distance / EDGE_DISTANCE_RATIO);
        if (last->variation - edge->variation < EDGE_TOLERANCE * vec3_length(edge->integral))
            return *edge;
        if (!ray_advance(&detector->tracer, detector->solution->problem->placements->positions,
                         &ray))
            break;
    }
    const Boundary *end = setup->face_boundaries[setup->mesh->element_faces[ray.element][ray.exit]];
    double length = profile.samples[profile.count - 1].distance;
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
 * then change sign at slightly different points, which is no reversed flow. */
static bool flow_attaches(const Physics *physics, const RealPoint *wall, const RayPoint *edge)
{
    double along[3];
    vec3_cross(edge->velocity, wall->normal, along);
    return vec3_dot(edge->velocity, wall->normal) > vec3_length(along) ||
           pressure_of(physics, wall->trace) - pressure_of(physics, edge->state) >
               STAGNATION_CP * edge->state[0] * vec3_dot(edge->velocity, edge->velocity) / 2;
}

/* In 3D, a shear that is nearly perpendicular to the outer flow is a cross flow, and no reversed
 * flow. */
static bool opposes(const double shear[3], const double normal[3], const double outer[3])
{
    double along[3] = {outer[0], outer[1], outer[2]};
    vec3_add(along, -vec3_dot(outer, normal), normal);
    return vec3_angle(shear, along) > 2 * M_PI / 3;
}

bool flow_is_reversed(ReversedFlowDetector *detector, const Local *wall,
                      const QuadratureBlock *block, int index, const RealPoint *point,
                      const double shear[3])
{
    if (!block->boundary || !block->boundary->type->is_no_slip || vec3_length(shear) == 0)
        return false;
    const PrescribedData *prescribed = &block->boundary->prescribed_data;
    double inward[3];
    vec3_between(point->normal, (double[3]){0}, inward);
    RayPoint first = {0};
    relative_velocity(wall, prescribed, point, point->trace, first.velocity);
    Ray ray = ray_start(&detector->tracer, detector->solution->problem->placements->positions,
                        wall->element, wall->reference->points.at[index], inward);
    RayPoint edge = find_edge(detector, prescribed, ray, first);
    return opposes(shear, point->normal, edge.integral) &&
           opposes(shear, point->normal, edge.velocity) &&
           !flow_attaches(detector->solution->space->physics, point, &edge);
}
