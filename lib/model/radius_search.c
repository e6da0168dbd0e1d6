/* A large radius spreads a rigid motion over more elements. But a bending motion, such as a flap's,
 * shears the mesh more the further it reaches. So both smaller and larger radii are tried. */
#include "model/radius_search.h"

#include "mesh/validity.h"
#include "model/case_motion.h"

#include <math.h>
#include <stdlib.h>

/* The radii are multiplied by 2^(step / 2), for each step in this range. */
enum { LOWEST_STEP = -16, HIGHEST_STEP = 10 };

/* The least ratio of an element's Jacobian to that at rest, over the times that the case is checked
 * at. It is negative if a placement fails. Without `at_rest` it is only -1 or 1. */
static double find_quality(const Case *setup, const double at_rest[])
{
    SCRATCH_POOL(scratch);
    const Marching *march = setup->marching;
    const Deformation *deformation = case_deformation(scratch, setup);
    Placement placement = placement_new(scratch, setup->mesh);
    double quality = 1;
    for (int n = 0; n < (march ? 1 + MARCH_CHECKS : setup->time_grid->count); n++) {
        SCRATCH_POOL(own);
        const TimeGrid *time_grid = setup->time_grid;
        if (march)
            time_grid =
                time_grid_single_level(own, n ? motion_check_time(march, n - 1) : 0, march->step);
        if (deformation_place(deformation, time_grid, march ? 0 : n, &placement, &(Error){{0}}) !=
            STATUS_OK)
            return -1;
        const double *least =
            at_rest ? mesh_min_jacobians(own, setup->mesh, placement.positions) : NULL;
        for (int e = 0; least && e < setup->mesh->element_count; e++)
            quality =
                at_rest[e] > 0 && least[e] > 0 ? fmin(quality, least[e] / at_rest[e]) : quality;
    }
    return quality;
}

/* The case with its default radii scaled and rounded to two digits. If `all`, the explicit radii
 * are scaled too. */
static Case scale_radii(Pool *pool, const Case *setup, double factor, bool all)
{
    Case scaled = *setup;
    scaled.motions = pool_copy(pool, setup->motions, (size_t)setup->motion_count, sizeof(Motion));
    for (Motion *m = scaled.motions; m < scaled.motions + scaled.motion_count; m++)
        if (m->group && (all || m->radius == 0))
            m->radius =
                strtod(pool_format(pool, "%.2g", factor * motion_radius(setup->baseline, m)), NULL);
    return scaled;
}

const Motion *radius_search(Pool *pool, const Case *setup, bool all)
{
    const double *at_rest = mesh_min_jacobians(pool, setup->mesh, setup->mesh->nodes);
    const Motion *found = NULL;
    double best = 0;
    for (int step = LOWEST_STEP; step <= HIGHEST_STEP; step++) {
        Case trial = scale_radii(pool, setup, pow(2, step / 2.0), all);
        double quality = find_quality(&trial, at_rest);
        if (quality > 1.01 * best) {
            found = trial.motions;
            best = quality;
        }
    }
    return found;
}

bool motions_fold_mesh(const Case *setup)
{
    return find_quality(setup, NULL) < 0;
}
