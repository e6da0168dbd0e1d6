/* How a case holds its mesh while designs shape it. */
#include "model/shaping.h"

#include "model/channel.h"
#include "model/rows.h"

Chart shaping_chart(Pool *pool, const Case *setup, const Group *faces)
{
    return channel_new(pool, setup, setup->baseline)
        .charts[case_face_row(setup, faces->members[0])];
}

/* The solver's seams and planes are made on the mesh as it lies in its file. */
static FaceRole role_of(const Boundary *boundary, const Chart *chart)
{
    if (boundary && boundary->plane)
        return ROLE_PINNED;
    return chart->periodicity.turns && boundary && boundary->is_round &&
                   !boundary->type->removes_null_space
               ? ROLE_ROUND
               : ROLE_PLAIN;
}

Status shaping_elasticity(Pool *pool, const Case *setup, Elasticity **elasticity, Error *error)
{
    const Mesh *mesh = setup->baseline;
    bool *driven = NEW(pool, bool, mesh->node_count);
    const Chart **charts = NEW(pool, const Chart *, mesh->node_count);
    FaceRole *roles = NEW(pool, FaceRole, mesh->face_count);
    Channel channel = channel_new(pool, setup, mesh);
    const Chart *of_rows = channel.charts;
    for (int d = 0; d < setup->design_count; d++)
        if (setup->designs[d].basis)
            mesh_mark_nodes(mesh, &setup->designs[d].basis->body.faces, driven);
    for (int f = 0; f < mesh->face_count; f++)
        roles[f] = role_of(setup->face_boundaries[f], &of_rows[case_face_row(setup, f)]);
    for (int k = 0; k < channel.faces.count; k++) {
        int f = channel.faces.members[k];
        if (roles[f] == ROLE_ROUND && of_rows[case_face_row(setup, f)].walls[0])
            roles[f] = ROLE_END_WALL;
    }
    for (int k = 0; k < 2 * setup->interface_count; k++) {
        const Group *side = setup->interfaces[k / 2].sides[k % 2].group;
        for (int f = 0; f < side->count; f++)
            roles[side->members[f]] = ROLE_PINNED;
    }
    for (int n = 0; n < mesh->node_count; n++) /* a node may belong to no element */
        charts[n] = of_rows;
    for (int e = 0; e < mesh->element_count; e++)
        for (int64_t k = mesh->node_start[e]; k < mesh->node_start[e + 1]; k++)
            charts[mesh->element_nodes[k]] = &of_rows[setup->element_rows[e]];
    return elasticity_new(
        pool, (MotionConstraints){mesh, setup->pair_count, setup->pairs, driven, charts, roles},
        elasticity, error);
}
