/* Adapting a case to motion/rigid_motion.h. */
#include "model/case_motion.h"

#include "base/vec3.h"
#include "model/rows.h"

static Status build_motion(const Case *setup, const MotionDescription *description, Motion *motion,
                           Error *error)
{
    *motion = (Motion){.location = description->location,
                       .pitch = case_formula(setup, description->pitch),
                       .axis = {0, 0, 1},
                       .radius = case_number(setup, description->radius, 0)};
    for (int d = 0; d < 3; d++)
        motion->translation[d] = case_formula(setup, description->translation[d]);
    case_vector(setup, &description->pivot, motion->pivot);
    case_vector(setup, &description->axis, motion->axis);
    if (*description->boundary)
        TRY(mesh_find_boundary(setup->mesh, description->boundary, &motion->group, error));
    double length = vec3_length(motion->axis);
    if (length == 0)
        return FAIL(error, "the axis has no length; give its direction");
    for (int d = 0; d < 3; d++)
        motion->axis[d] /= length;
    return STATUS_OK;
}

Status case_motions_build(Pool *pool, Case *setup, Error *error)
{
    for (int k = 0; k < setup->description->motion_count; k++) {
        const MotionDescription *description = &setup->description->motions[k];
        Motion *motion = APPEND(pool, setup->motions, setup->motion_count);
        if (build_motion(setup, description, motion, error) != STATUS_OK)
            return FAIL_AT(error, "%s", description->location);
        for (const Motion *other = setup->motions; other < motion; other++)
            if (other->group == motion->group)
                return FAIL(error, "%s: this boundary already moves, at %s; join the two sections",
                            description->location, other->location);
    }
    return STATUS_OK;
}

Deformation *case_deformation(Pool *pool, const Case *setup)
{
    MotionRegion *regions = NEW(pool, MotionRegion, setup->motion_count);
    for (int k = 0; k < setup->motion_count; k++) {
        int row = case_motion_row(setup, &setup->motions[k]);
        regions[k] = (MotionRegion){&setup->rows[row].elements, row};
    }
    return deformation_new(pool, (Deformation){.mesh = setup->mesh,
                                               .baseline = setup->baseline,
                                               .motion_count = setup->motion_count,
                                               .pair_count = setup->pair_count,
                                               .motions = setup->motions,
                                               .regions = regions,
                                               .pairs = setup->pairs});
}

double motion_check_time(const Marching *march, int number)
{
    return march->end * (1 - fmod(number * (sqrt(5) - 1) / 2, 1));
}
