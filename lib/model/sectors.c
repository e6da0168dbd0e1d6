/* From a case on one passage of each row to the mesh of its sector, and to the motions on that
 * mesh. */
#include "model/sectors.h"

#include "mesh/sector.h"
#include "model/rows.h"

#include <string.h>

/* The pair of the same two faces, from the image to the face. */
static FacePair reverse_pair(const Mesh *mesh, FacePair pair)
{
    FacePair back = {pair.image, pair.face, 0, transform_scaled(pair.transform, -1)};
    while (back.symmetry + 1 < shape_symmetry_count(mesh_face_shape(mesh, pair.face)) &&
           !periodic_pair_fits(mesh, mesh->nodes, back))
        back.symmetry++;
    return back;
}

static Repetition plan_row(Pool *pool, const Case *setup, int number)
{
    const Row *row = &setup->rows[number];
    Repetition plan = {row->elements, .count = row->passages,
                       .pitch = {setup->periodicity, row->pitch}};
    FacePair *pairs;
    for (int k = case_row_pairs(pool, setup, number, &pairs); k--;)
        if (pair_is_pitchwise(setup, &pairs[k]))
            *APPEND(pool, plan.pairs, plan.pair_count) =
                case_pitchwise_distance(setup, pairs[k].transform) > 0
                    ? pairs[k]
                    : reverse_pair(setup->baseline, pairs[k]);
    return plan;
}

Status sectors_repeat(Pool *pool, const Case *setup, const Mesh **sector, Error *error)
{
    bool repeats = false;
    for (int r = 0; r < setup->row_count; r++)
        repeats |= setup->rows[r].passages > 1;
    *sector = NULL;
    if (!repeats)
        return STATUS_OK;
    SCRATCH_POOL(scratch);
    const Groups *groups = &setup->mesh->boundaries;
    Repetition *plans = NEW(scratch, Repetition, setup->row_count);
    bool *is_numbered = NEW(scratch, bool, groups->count);
    for (int r = 0; r < setup->row_count; r++)
        plans[r] = plan_row(scratch, setup, r);
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count; b++)
        is_numbered[b->group - groups->items] = b->type->is_wall;
    for (const Motion *m = setup->motions; m < setup->motions + setup->motion_count; m++)
        if (m->group)
            is_numbered[m->group - groups->items] = true;
    return sector_new(pool, setup->mesh, setup->row_count, plans, is_numbered, sector, error);
}

Status sectors_spread_motions(Pool *pool, Case *setup, Error *error)
{
    const Motion *originals = setup->motions;
    int count = setup->motion_count;
    setup->motions = NULL;
    setup->motion_count = 0;
    for (const Motion *m = originals; m < originals + count; m++) {
        const Row *row = &setup->rows[case_motion_row(setup, m)];
        for (int c = 0; c < (m->group ? row->passages : 1); c++) {
            Motion *own = memcpy(APPEND(pool, setup->motions, setup->motion_count), m, sizeof *m);
            own->time_lead = c * row->time_lead;
            own->transform = (PeriodicTransform){setup->periodicity, c * row->pitch};
            transform_point(own->transform, own->pivot, own->pivot);
            transform_vector(own->transform, own->axis, own->axis);
            if (m->group)
                TRY(mesh_find_boundary(setup->mesh,
                                       pool_format(pool, "%s.%d", m->group->name, c + 1),
                                       &own->group, error));
        }
    }
    return STATUS_OK;
}
