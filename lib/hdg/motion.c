/* Blending of the bodies' motions into the mesh. */
#include "hdg/motion.h"

#include "base/vector.h"
#include "mesh/nearest.h"
#include "mesh/validity.h"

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

static double *blend(Pool *pool, const Case *setup, const Motion *motion)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->mesh;
    double *shares = NEW(pool, double, mesh->node_count);
    for (int n = 0; n < mesh->node_count; n++)
        shares[n] = 1;
    if (!motion->group)
        return shares;
    bool *body = NEW(scratch, bool, mesh->node_count);
    mesh_mark_nodes(mesh, motion->group, body);
    double radius = motion->radius > 0 ? motion->radius : BODY_LENGTHS * mesh_extent(mesh, body);
    const double *near = mesh_node_distances(scratch, mesh, body);
    const double *far =
        mesh_node_distances(scratch, mesh, mark_fixed_nodes(scratch, setup, motion, body));
    for (int n = 0; n < mesh->node_count; n++) /* two bodies have equal shares in a common node */
        shares[n] = fade(near[n] / radius) *
                    fade(near[n] + far[n] > 0 ? near[n] / (near[n] + far[n]) : 0.5);
    return shares;
}

Deformation *deformation_new(Pool *pool, const Case *setup)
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

/* Rodrigues' rotation. Nose up is a negative angle about the axis. */
void motion_add(const Motion *motion, double share, const double x[3], double time,
                double time_scale, double position[3], double velocity[3])
{
    double angle = -M_PI / 180 * formula_value(motion->pitch, x, time);
    double rate =
        time_scale > 0 ? -M_PI / 180 * formula_rate(motion->pitch, x, time, time_scale) : 0;
    double arm[3] = {x[0], x[1], x[2]}, across[3], inward[3];
    vector_add(arm, -1, motion->pivot);
    vector_cross(motion->axis, arm, across);
    vector_cross(motion->axis, across, inward);
    vector_add(position, share * sin(angle), across);
    vector_add(position, share * (1 - cos(angle)), inward);
    vector_add(velocity, share * rate * cos(angle), across);
    vector_add(velocity, share * rate * sin(angle), inward);
    for (int d = 0; d < 3; d++) {
        position[d] += share * formula_value(motion->translation[d], x, time);
        velocity[d] +=
            time_scale > 0 ? share * formula_rate(motion->translation[d], x, time, time_scale) : 0;
    }
}

static Status check_placement(const Case *setup, const Placement *placement, Error *error)
{
    const Mesh *mesh = setup->mesh;
    for (int n = 0; n < mesh->node_count; n++)
        if (!isfinite(vector_length(placement->positions[n]) +
                      vector_length(placement->velocities[n])))
            return FAIL(error, "the motion is not finite at %s; check its expressions",
                        text_position(mesh->dim, mesh->nodes[n]).text);
    if (mesh_check_elements(mesh, placement->positions, error) != STATUS_OK) {
        Error cause = *error;
        return FAIL(
            error,
            "the motion folds the mesh: %s; lower the amplitude, raise the motion's radius, "
            "or move other boundaries away",
            cause.message);
    }
    for (int k = 0; k < setup->pair_count; k++)
        if (!periodic_pair_fits(mesh, placement->positions, setup->pairs[k]))
            return FAIL(error, "the motion pulls periodic sides apart at %s; move both alike",
                        mesh_face_position(mesh, setup->pairs[k].face).text);
    return STATUS_OK;
}

Status deformation_place(Pool *pool, const Deformation *deformation, const Timeline *timeline,
                         int instant, Placement *placement, Error *error)
{
    const Case *setup = deformation->setup;
    const Mesh *mesh = setup->mesh;
    double time = timeline->times[instant];
    placement->positions =
        pool_copy(pool, mesh->nodes, (size_t)mesh->node_count, sizeof *mesh->nodes);
    placement->velocities = pool_allocate(pool, (size_t)mesh->node_count, sizeof *mesh->nodes);
    for (int k = 0; k < setup->motion_count; k++)
        for (int n = 0; n < mesh->node_count; n++)
            if (deformation->shares[k][n] > 0)
                motion_add(&setup->motions[k], deformation->shares[k][n], mesh->nodes[n], time,
                           timeline->time_scale, placement->positions[n], placement->velocities[n]);
    if (setup->motion_count && check_placement(setup, placement, error) != STATUS_OK)
        return FAIL_AT(error, "%s: at t = %g", setup->motions[0].place, time);
    return STATUS_OK;
}
