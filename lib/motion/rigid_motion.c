/* Blending of the bodies' motions into the mesh. */
#include "motion/rigid_motion.h"

#include "base/vec3.h"
#include "mesh/nearest.h"
#include "mesh/validity.h"

#include <string.h>

static const double DEFAULT_RADIUS_IN_DIAMETERS = 5;

/* Falls from 1 at s = 0 to 0 at s = 1, with two continuous derivatives. */
static double smootherstep_down(double s)
{
    return s >= 1 ? 0 : 1 - s * s * s * (10 - 15 * s + 6 * s * s);
}

/* Other boundaries stay in place, unless they touch the body, as the side walls of a wing do: such
 * boundaries follow the mesh. A boundary with a motion of its own follows only that motion. */
static bool *mark_fixed_nodes(Pool *pool, const Deformation *deformation, const Motion *motion,
                              const bool body[])
{
    const Mesh *mesh = deformation->mesh;
    bool *fixed = NEW(pool, bool, mesh->node_count);
    for (int g = 0; g < mesh->boundaries.count; g++) {
        SCRATCH_POOL(scratch);
        const Group *group = &mesh->boundaries.items[g];
        bool *nodes = NEW(scratch, bool, mesh->node_count),
             follows = !mesh_face_is_outer(mesh, group->members[0]);
        mesh_mark_nodes(mesh, group, nodes);
        for (int n = 0; n < mesh->node_count; n++)
            follows |= nodes[n] && body[n];
        for (int k = 0; k < deformation->motion_count; k++)
            follows &= deformation->motions[k].group != group || group == motion->group;
        for (int n = 0; n < mesh->node_count && !follows; n++)
            fixed[n] |= nodes[n];
    }
    return fixed;
}

double motion_radius(const Mesh *baseline, const Motion *motion)
{
    SCRATCH_POOL(scratch);
    if (motion->radius > 0)
        return motion->radius;
    bool *body = NEW(scratch, bool, baseline->node_count);
    mesh_mark_nodes(baseline, motion->group, body);
    return DEFAULT_RADIUS_IN_DIAMETERS * mesh_diameter(baseline, body);
}

static double *blending_weights(Pool *pool, const Deformation *deformation, const Motion *motion,
                                const Group *elements)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = deformation->baseline;
    double *weights = NEW(pool, double, mesh->node_count);

    for (const int *e = elements->members; e < elements->members + elements->count; e++)
        for (int64_t k = mesh->node_start[*e]; k < mesh->node_start[*e + 1]; k++)
            weights[mesh->element_nodes[k]] = 1;
    if (!motion->group)
        return weights;
    bool *body = NEW(scratch, bool, mesh->node_count);
    mesh_mark_nodes(mesh, motion->group, body);
    double radius = motion_radius(mesh, motion);
    const double *to_body = mesh_node_distances(scratch, mesh, body);
    const double *to_fixed =
        mesh_node_distances(scratch, mesh, mark_fixed_nodes(scratch, deformation, motion, body));
    for (int n = 0; n < mesh->node_count; n++) /* two bodies have equal weights at a common node */
        weights[n] *=
            smootherstep_down(to_body[n] / radius) *
            smootherstep_down(to_body[n] + to_fixed[n] > 0 ? to_body[n] / (to_body[n] + to_fixed[n])
                                                           : 0.5);
    return weights;
}

Deformation *deformation_new(Pool *pool, Deformation deformation)
{
    deformation.weights = NEW(pool, double *, deformation.motion_count);
    for (int k = 0; k < deformation.motion_count; k++)
        deformation.weights[k] = blending_weights(pool, &deformation, &deformation.motions[k],
                                                  deformation.regions[k].elements);
    return pool_copy(pool, &deformation, 1, sizeof deformation);
}

bool deformation_moves(const Deformation *deformation, int element)
{
    const Mesh *mesh = deformation->mesh;
    for (int k = 0; k < deformation->motion_count; k++)
        for (int64_t n = mesh->node_start[element]; n < mesh->node_start[element + 1]; n++)
            if (deformation->weights[k][mesh->element_nodes[n]] > 0)
                return true;
    return false;
}

/* The values of a motion's formulas at one position and time. */
typedef struct {
    double sine, cosine, angular_velocity; /* of the angle, and its rate */
    double translation[3], velocity[3];
} Pose;

/* Nose up is a negative angle about the axis. */
static Pose find_pose(const Motion *motion, const double point[3], double time, double time_scale)
{
    Pose pose = {0};
    double x[3];
    transform_point(transform_scaled(motion->transform, -1), point, x);
    time += motion->time_lead;
    sincos(-M_PI / 180 * formula_value(motion->pitch, x, time), &pose.sine, &pose.cosine);
    pose.angular_velocity =
        time_scale > 0 ? -M_PI / 180 * formula_time_derivative(motion->pitch, x, time, time_scale)
                       : 0;
    for (int d = 0; d < 3; d++) {
        pose.translation[d] = formula_value(motion->translation[d], x, time);
        pose.velocity[d] =
            time_scale > 0 ? formula_time_derivative(motion->translation[d], x, time, time_scale)
                           : 0;
    }
    transform_vector(motion->transform, pose.translation, pose.translation);
    transform_vector(motion->transform, pose.velocity, pose.velocity);
    return pose;
}

/* Adds the weighted displacement and velocity of x: Rodrigues' rotation, and then the translation.
 */
static void add_pose(const Motion *motion, const Pose *pose, double weight, const double x[3],
                     double position[3], double velocity[3])
{
    double arm[3] = {x[0], x[1], x[2]}, across[3], inward[3];
    vec3_add(arm, -1, motion->pivot);
    vec3_cross(motion->axis, arm, across);
    vec3_cross(motion->axis, across, inward);
    vec3_add(position, weight * pose->sine, across);
    vec3_add(position, weight * (1 - pose->cosine), inward);
    vec3_add(position, weight, pose->translation);
    vec3_add(velocity, weight * pose->angular_velocity * pose->cosine, across);
    vec3_add(velocity, weight * pose->angular_velocity * pose->sine, inward);
    vec3_add(velocity, weight, pose->velocity);
}

void motion_displace(const Motion *motion, const double x[3], double time, double position[3])
{
    Pose pose = find_pose(motion, x, time, 0);
    add_pose(motion, &pose, 1, x, position, (double[3]){0});
}

static bool is_rigid(const Motion *motion)
{
    bool bends = formula_uses_position(motion->pitch);
    for (int d = 0; d < 3; d++)
        bends |= formula_uses_position(motion->translation[d]);
    return !bends;
}

static Status check_placement(const Deformation *deformation, const Placement *placement,
                              Error *error)
{
    const Mesh *mesh = deformation->mesh;
    for (int n = 0; n < mesh->node_count; n++)
        if (!isfinite(vec3_length(placement->positions[n]) + vec3_length(placement->velocities[n])))
            return FAIL(error, "the motion is not finite at %s; check its expressions",
                        text_position(mesh->dim, mesh->nodes[n]).text);
    if (mesh_check_elements(mesh, placement->positions, error) != STATUS_OK) {
        Error cause = *error;
        return FAIL(error, "the motion folds the mesh: %s; lower the amplitude", cause.message);
    }
    for (int k = 0; k < deformation->pair_count; k++)
        if (!periodic_pair_fits(mesh, placement->positions, deformation->pairs[k]))
            return FAIL(error, "the motion pulls periodic sides apart at %s; move both alike",
                        mesh_face_position(mesh, deformation->pairs[k].face).text);
    return STATUS_OK;
}

Placement placement_new(Pool *pool, const Mesh *mesh)
{
    return (Placement){pool_allocate(pool, (size_t)mesh->node_count, sizeof *mesh->nodes),
                       pool_allocate(pool, (size_t)mesh->node_count, sizeof *mesh->nodes)};
}

/* A motion's poses at one instant, with a cache for a rigid body. The formulas take the nodes of
 * the baseline. */
typedef struct {
    const Motion *motion;
    const Mesh *baseline;
    double time, time_scale;
    bool is_rigid, has_pose;
    Pose pose;
} Poses;

static Poses poses_new(const Deformation *deformation, int motion, const TimeGrid *time_grid,
                       int instant)
{
    time_grid = time_grid_part(time_grid, deformation->regions[motion].time_grid_part);
    return (Poses){&deformation->motions[motion], deformation->baseline,
                   time_grid_time(time_grid, instant), time_grid->time_scale,
                   .is_rigid = is_rigid(&deformation->motions[motion])};
}

static const Pose *pose_at(Poses *poses, int node)
{
    if (!poses->has_pose)
        poses->pose =
            find_pose(poses->motion, poses->baseline->nodes[node], poses->time, poses->time_scale);
    poses->has_pose = poses->is_rigid;
    return &poses->pose;
}

Status deformation_place(const Deformation *deformation, const TimeGrid *time_grid, int instant,
                         const Placement *placement, Error *error)
{

    const Mesh *mesh = deformation->mesh;
    double time = time_grid->times[instant];
    memcpy(placement->positions, mesh->nodes, mesh->node_count * sizeof *mesh->nodes);
    memset(placement->velocities, 0, mesh->node_count * sizeof *mesh->nodes);
    for (int k = 0; k < deformation->motion_count; k++) {
        Poses poses = poses_new(deformation, k, time_grid, instant);
        for (int n = 0; n < mesh->node_count; n++)
            if (deformation->weights[k][n] != 0)
                add_pose(poses.motion, pose_at(&poses, n), deformation->weights[k][n],
                         mesh->nodes[n], placement->positions[n], placement->velocities[n]);
    }
    if (deformation->motion_count && check_placement(deformation, placement, error) != STATUS_OK)
        return FAIL_AT(error, "%s: at t = %g", deformation->motions[0].location, time);
    return STATUS_OK;
}

/* Reverse mode of add_pose with respect to x. `position`, `velocity` and `x` are adjoint variables.
 */
static void add_pose_reverse(const Motion *motion, const Pose *pose, double weight,
                             const double position[3], const double velocity[3], double x[3])
{
    double inward[3] = {0}, across[3], arm[3];
    vec3_add(inward, 1 - pose->cosine, position);
    vec3_add(inward, pose->angular_velocity * pose->sine, velocity);
    vec3_cross(inward, motion->axis, across);
    vec3_add(across, pose->sine, position);
    vec3_add(across, pose->angular_velocity * pose->cosine, velocity);
    vec3_cross(across, motion->axis, arm);
    vec3_add(x, weight, arm);
}

void deformation_reverse(const Deformation *deformation, const TimeGrid *time_grid, int instant,
                         const Placement *placement_adjoint, double nodes_adjoint[][3])
{

    for (int n = 0; n < deformation->mesh->node_count; n++)
        vec3_add(nodes_adjoint[n], 1, placement_adjoint->positions[n]);
    for (int k = 0; k < deformation->motion_count; k++) {
        Poses poses = poses_new(deformation, k, time_grid, instant);
        for (int n = 0; n < deformation->mesh->node_count; n++)
            if (deformation->weights[k][n] != 0)
                add_pose_reverse(poses.motion, pose_at(&poses, n), deformation->weights[k][n],
                                 placement_adjoint->positions[n], placement_adjoint->velocities[n],
                                 nodes_adjoint[n]);
    }
}
