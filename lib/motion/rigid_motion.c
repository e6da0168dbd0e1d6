/* Blending of the bodies' motions into the mesh. */
#include "motion/rigid_motion.h"

#include "base/vec3.h"
#include "mesh/nearest.h"
#include "mesh/validity.h"
#include "model/case_motion.h"
#include "model/rows.h"

#include <string.h>

static const double BODY_LENGTHS = 5;

/* Falls from 1 at s = 0 to 0 at s = 1, with two continuous derivatives. */
static double fade(double s)
{
    return s >= 1 ? 0 : 1 - s * s * s * (10 - 15 * s + 6 * s * s);
}

/* Other boundaries stay in place, unless they touch the body, as the side walls of a wing do: those
 * follow the mesh. A boundary with a motion of its own answers to that alone. */
static bool *mark_fixed_nodes(Pool *pool, const Case *setup, const Motion *motion,
                              const bool body[])
{
    const Mesh *mesh = setup->mesh;
    bool *fixed = NEW(pool, bool, mesh->node_count);
    for (int g = 0; g < mesh->boundaries.count; g++) {
        SCRATCH_POOL(scratch);
        const Group *group = &mesh->boundaries.items[g];
        bool *nodes = NEW(scratch, bool, mesh->node_count),
             follows = !mesh_face_is_outer(mesh, group->members[0]);
        mesh_mark_nodes(mesh, group, nodes);
        for (int n = 0; n < mesh->node_count; n++)
            follows |= nodes[n] && body[n];
        for (int k = 0; k < setup->motion_count; k++)
            follows &= setup->motions[k].group != group || group == motion->group;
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
    return BODY_LENGTHS * mesh_diameter(baseline, body);
}

static double *blend(Pool *pool, const Case *setup, const Motion *motion)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->baseline;
    double *shares = NEW(pool, double, mesh->node_count);
    const Group *elements = &setup->rows[case_motion_row(setup, motion)].elements;
    for (const int *e = elements->members; e < elements->members + elements->count; e++)
        for (int64_t k = mesh->node_start[*e]; k < mesh->node_start[*e + 1]; k++)
            shares[mesh->element_nodes[k]] = 1;
    if (!motion->group)
        return shares;
    bool *body = NEW(scratch, bool, mesh->node_count);
    mesh_mark_nodes(mesh, motion->group, body);
    double radius = motion_radius(mesh, motion);
    const double *near = mesh_node_distances(scratch, mesh, body);
    const double *far =
        mesh_node_distances(scratch, mesh, mark_fixed_nodes(scratch, setup, motion, body));
    for (int n = 0; n < mesh->node_count; n++) /* two bodies have equal shares in a common node */
        shares[n] *= fade(near[n] / radius) *
                     fade(near[n] + far[n] > 0 ? near[n] / (near[n] + far[n]) : 0.5);
    return shares;
}

Deformation *case_deformation(Pool *pool, const Case *setup)
{
    Deformation *deformation = NEW(pool, Deformation, 1);
    *deformation = (Deformation){setup, NEW(pool, double *, setup->motion_count)};
    for (int k = 0; k < setup->motion_count; k++)
        deformation->shares[k] = blend(pool, setup, &setup->motions[k]);
    return deformation;
}

bool deformation_moves(const Deformation *deformation, int element)
{
    const Mesh *mesh = deformation->setup->mesh;
    for (int k = 0; k < deformation->setup->motion_count; k++)
        for (int64_t n = mesh->node_start[element]; n < mesh->node_start[element + 1]; n++)
            if (deformation->shares[k][mesh->element_nodes[n]] > 0)
                return true;
    return false;
}

/* A motion's formulas at one place and time. */
typedef struct {
    double sine, cosine, spin; /* of the angle, and its rate */
    double shift[3], speed[3];
} Pose;

/* Nose up is a negative angle about the axis. */
static Pose find_pose(const Motion *motion, const double place[3], double time, double time_scale)
{
    Pose pose = {0};
    double x[3];
    transform_point(transform_times(motion->shift, -1), place, x);
    time += motion->lead;
    sincos(-M_PI / 180 * formula_value(motion->pitch, x, time), &pose.sine, &pose.cosine);
    pose.spin = time_scale > 0 ? -M_PI / 180 * formula_rate(motion->pitch, x, time, time_scale) : 0;
    for (int d = 0; d < 3; d++) {
        pose.shift[d] = formula_value(motion->translation[d], x, time);
        pose.speed[d] =
            time_scale > 0 ? formula_rate(motion->translation[d], x, time, time_scale) : 0;
    }
    transform_vector(motion->shift, pose.shift, pose.shift);
    transform_vector(motion->shift, pose.speed, pose.speed);
    return pose;
}

/* Rodrigues' rotation, and then the shift. */
static void add_pose(const Motion *motion, const Pose *pose, double share, const double x[3],
                     double position[3], double velocity[3])
{
    double arm[3] = {x[0], x[1], x[2]}, across[3], inward[3];
    vec3_add(arm, -1, motion->pivot);
    vec3_cross(motion->axis, arm, across);
    vec3_cross(motion->axis, across, inward);
    vec3_add(position, share * pose->sine, across);
    vec3_add(position, share * (1 - pose->cosine), inward);
    vec3_add(position, share, pose->shift);
    vec3_add(velocity, share * pose->spin * pose->cosine, across);
    vec3_add(velocity, share * pose->spin * pose->sine, inward);
    vec3_add(velocity, share, pose->speed);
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

static Status check_placement(const Case *setup, const Placement *placement, Error *error)
{
    const Mesh *mesh = setup->mesh;
    for (int n = 0; n < mesh->node_count; n++)
        if (!isfinite(vec3_length(placement->positions[n]) + vec3_length(placement->velocities[n])))
            return FAIL(error, "the motion is not finite at %s; check its expressions",
                        text_position(mesh->dim, mesh->nodes[n]).text);
    if (mesh_check_elements(mesh, placement->positions, error) != STATUS_OK) {
        Error cause = *error;
        return FAIL(error, "the motion folds the mesh: %s; lower the amplitude", cause.message);
    }
    for (int k = 0; k < setup->pair_count; k++)
        if (!periodic_pair_fits(mesh, placement->positions, setup->pairs[k]))
            return FAIL(error, "the motion pulls periodic sides apart at %s; move both alike",
                        mesh_face_position(mesh, setup->pairs[k].face).text);
    return STATUS_OK;
}

double motion_check_time(const Marching *march, int number)
{
    return march->end * (1 - fmod(number * (sqrt(5) - 1) / 2, 1));
}

Placement placement_new(Pool *pool, const Mesh *mesh)
{
    return (Placement){pool_allocate(pool, (size_t)mesh->node_count, sizeof *mesh->nodes),
                       pool_allocate(pool, (size_t)mesh->node_count, sizeof *mesh->nodes)};
}

/* A motion's poses at one instant. Its formulas take the nodes as they lie in the mesh file. */
typedef struct {
    const Motion *motion;
    const Mesh *baseline;
    double time, time_scale;
    bool is_rigid, has_pose;
    Pose pose;
} Poses;

static Poses poses_open(const Case *setup, int motion, const TimeGrid *time_grid, int instant)
{
    time_grid = time_grid_part(time_grid, case_motion_row(setup, &setup->motions[motion]));
    return (Poses){&setup->motions[motion], setup->baseline, time_grid_time(time_grid, instant),
                   time_grid->time_scale, .is_rigid = is_rigid(&setup->motions[motion])};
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
    const Case *setup = deformation->setup;
    const Mesh *mesh = setup->mesh;
    double time = time_grid->times[instant];
    memcpy(placement->positions, mesh->nodes, mesh->node_count * sizeof *mesh->nodes);
    memset(placement->velocities, 0, mesh->node_count * sizeof *mesh->nodes);
    for (int k = 0; k < setup->motion_count; k++) {
        Poses poses = poses_open(setup, k, time_grid, instant);
        for (int n = 0; n < mesh->node_count; n++)
            if (deformation->shares[k][n] != 0)
                add_pose(poses.motion, pose_at(&poses, n), deformation->shares[k][n],
                         mesh->nodes[n], placement->positions[n], placement->velocities[n]);
    }
    if (setup->motion_count && check_placement(setup, placement, error) != STATUS_OK)
        return FAIL_AT(error, "%s: at t = %g", setup->motions[0].place, time);
    return STATUS_OK;
}

/* The transpose of add_pose's change with x. */
static void pull_pose(const Motion *motion, const Pose *pose, double share,
                      const double position[3], const double velocity[3], double x[3])
{
    double inward[3] = {0}, across[3], arm[3];
    vec3_add(inward, 1 - pose->cosine, position);
    vec3_add(inward, pose->spin * pose->sine, velocity);
    vec3_cross(inward, motion->axis, across);
    vec3_add(across, pose->sine, position);
    vec3_add(across, pose->spin * pose->cosine, velocity);
    vec3_cross(across, motion->axis, arm);
    vec3_add(x, share, arm);
}

void deformation_reverse(const Deformation *deformation, const TimeGrid *time_grid, int instant,
                         const Placement *pull, double nodes[][3])
{
    const Case *setup = deformation->setup;
    for (int n = 0; n < setup->mesh->node_count; n++)
        vec3_add(nodes[n], 1, pull->positions[n]);
    for (int k = 0; k < setup->motion_count; k++) {
        Poses poses = poses_open(setup, k, time_grid, instant);
        for (int n = 0; n < setup->mesh->node_count; n++)
            if (deformation->shares[k][n] != 0)
                pull_pose(poses.motion, pose_at(&poses, n), deformation->shares[k][n],
                          pull->positions[n], pull->velocities[n], nodes[n]);
    }
}
