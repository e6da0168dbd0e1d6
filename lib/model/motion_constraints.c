/* The constraints on a case's mesh while designs deform it. */
#include "model/shaping.h"

#include "model/channel.h"
#include "model/rows.h"

PassageCoordinates shaping_passage_coordinates(Pool *pool, const Case *setup, const Group *faces)
{
    return channel_new(pool, setup, setup->baseline)
        .row_coordinates[case_face_row(setup, faces->members[0])];
}

/* The planes of coupled boundaries are found on the baseline, so those faces must not move. */
static FaceConstraint constraint_of(const Boundary *boundary, const PassageCoordinates *coordinates)
{
    if (boundary && boundary->plane)
        return FACE_FIXED;
    return coordinates->axis.is_rotational && boundary && boundary->is_axisymmetric &&
                   !boundary->type->is_permeable
               ? FACE_SLIDES_ROUND_AXIS
               : FACE_DEFAULT;
}

Status shaping_elasticity(Pool *pool, const Case *setup, Elasticity **elasticity, Error *error)
{
    const Mesh *mesh = setup->baseline;
    bool *driven = NEW(pool, bool, mesh->node_count);
    const PassageCoordinates **node_coordinates =
        NEW(pool, const PassageCoordinates *, mesh->node_count);
    FaceConstraint *constraints = NEW(pool, FaceConstraint, mesh->face_count);
    Channel channel = channel_new(pool, setup, mesh);
    const PassageCoordinates *row_coordinates = channel.row_coordinates;
    for (int d = 0; d < setup->design_count; d++)
        if (setup->designs[d].basis)
            mesh_mark_nodes(mesh, &setup->designs[d].basis->body.faces, driven);
    for (int f = 0; f < mesh->face_count; f++)
        constraints[f] =
            constraint_of(setup->face_boundaries[f], &row_coordinates[case_face_row(setup, f)]);
    for (int k = 0; k < channel.faces.count; k++) {
        int f = channel.faces.members[k];
        if (constraints[f] == FACE_SLIDES_ROUND_AXIS &&
            row_coordinates[case_face_row(setup, f)].end_walls[0])
            constraints[f] = FACE_SLIDES_AT_SPAN;
    }
    for (int k = 0; k < 2 * setup->interface_count; k++) {
        const Group *side = setup->interfaces[k / 2].sides[k % 2].group;
        for (int f = 0; f < side->count; f++)
            constraints[side->members[f]] = FACE_FIXED;
    }
    for (int n = 0; n < mesh->node_count; n++) /* a node may belong to no element */
        node_coordinates[n] = row_coordinates;
    for (int e = 0; e < mesh->element_count; e++)
        for (int64_t k = mesh->node_start[e]; k < mesh->node_start[e + 1]; k++)
            node_coordinates[mesh->element_nodes[k]] = &row_coordinates[setup->element_rows[e]];
    return elasticity_new(pool,
                          (MotionConstraints){mesh, setup->pair_count, setup->pairs, driven,
                                              node_coordinates, constraints},
                          elasticity, error);
}
