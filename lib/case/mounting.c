/* How a case holds its mesh while designs shape it. */
#include "case/shaping.h"

#include "case/rows.h"

static void mark_face(const Mesh *mesh, int face, bool marks[])
{
    mesh_mark_nodes(mesh, &(Group){.count = 1, .members = &face}, marks);
}

static bool is_round_wall(const Boundary *boundary)
{
    return boundary && boundary->is_round && !boundary->type->anchors;
}

/* Hub and shroud are the round walls that reach a periodic side, an interface or an opening. The
 * tip of a blade does not. */
static Group end_walls(Pool *pool, const Case *setup, int row)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->baseline;
    bool *is_open = NEW(scratch, bool, mesh->node_count),
         *reaches = NEW(scratch, bool, setup->boundary_count);
    const Boundary *const *boundaries = setup->face_boundaries;
    int nodes[MAX_FACE_NODES];
    for (int f = 0; f < mesh->face_count; f++)
        if (mesh_face_is_outer(mesh, f) && (!boundaries[f] || boundaries[f]->type->anchors))
            mark_face(mesh, f, is_open);
    for (int f = 0; f < mesh->face_count; f++)
        for (int k = is_round_wall(boundaries[f]) ? mesh_face_nodes(mesh, f, nodes) : 0; k--;)
            reaches[boundaries[f] - setup->boundaries] |= is_open[nodes[k]];
    Group faces = {0};
    for (int f = 0; f < mesh->face_count; f++)
        if (boundaries[f] && reaches[boundaries[f] - setup->boundaries] &&
            case_face_row(setup, f) == row)
            *APPEND(pool, faces.members, faces.count) = f;
    return faces;
}

/* A mesh that turns is no passage unless it has a pitch, or a hub and a shroud. */
static Chart row_chart(Pool *pool, const Case *setup, int row, const Group *walls)
{
    if (!setup->track.turns)
        return (Chart){0};
    Chart chart = chart_between_walls(pool, setup->baseline, &setup->track, walls);
    return chart.walls[0] || setup->rows[row].pitch > 0 ? chart : (Chart){0};
}

Chart shaping_chart(Pool *pool, const Case *setup, const Group *faces)
{
    SCRATCH_POOL(scratch);
    int row = case_face_row(setup, faces->members[0]);
    Group walls = end_walls(scratch, setup, row);
    return row_chart(pool, setup, row, &walls);
}

/* The solver's seams and planes are made on the mesh as it lies in its file. */
static FaceRole role_of(const Boundary *boundary, const Chart *chart)
{
    if (boundary && boundary->plane)
        return ROLE_PINNED;
    return chart->track.turns && is_round_wall(boundary) ? ROLE_ROUND : ROLE_PLAIN;
}

Status shaping_elasticity(Pool *pool, const Case *setup, Elasticity **elasticity, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->baseline;
    bool *driven = NEW(pool, bool, mesh->node_count);
    const Chart **charts = NEW(pool, const Chart *, mesh->node_count);
    FaceRole *roles = NEW(pool, FaceRole, mesh->face_count);
    Chart *of_rows = NEW(pool, Chart, setup->row_count);
    for (int d = 0; d < setup->design_count; d++)
        if (setup->designs[d].form)
            mesh_mark_nodes(mesh, &setup->designs[d].form->body.faces, driven);
    for (int r = 0; r < setup->row_count; r++) {
        Group walls = end_walls(scratch, setup, r);
        of_rows[r] = row_chart(pool, setup, r, &walls);
        for (int k = 0; k < walls.count && of_rows[r].walls[0]; k++)
            roles[walls.members[k]] = ROLE_END_WALL;
    }
    for (int f = 0; f < mesh->face_count; f++)
        if (roles[f] == ROLE_PLAIN)
            roles[f] = role_of(setup->face_boundaries[f], &of_rows[case_face_row(setup, f)]);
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
    return elasticity_new(pool,
                          (Mounting){mesh, setup->pair_count, setup->pairs, driven, charts, roles},
                          elasticity, error);
}
