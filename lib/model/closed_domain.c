/* The search for a closed part of the domain, by union and find. */
#include "model/case.h"

#include "base/disjoint_sets.h"

/* Elements are united across faces, and with one extra item across the boundaries that anchor. */
Status case_check_closed_domain(const Case *setup, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->mesh;
    int anchor = mesh->element_count, *parents = disjoint_sets_new(scratch, anchor + 1);
    for (int f = 0; f < mesh->face_count; f++)
        if (!mesh_face_is_outer(mesh, f))
            disjoint_sets_unite(parents, mesh->faces[f].element[0], mesh->faces[f].element[1]);
        else if (setup->face_boundaries[f] && setup->face_boundaries[f]->type->removes_null_space)
            disjoint_sets_unite(parents, mesh->faces[f].element[0], anchor);
    for (int k = 0; k < setup->pair_count; k++)
        disjoint_sets_unite(parents, mesh->faces[setup->pairs[k].face].element[0],
                            mesh->faces[setup->pairs[k].image].element[0]);

    for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
         i++)
        disjoint_sets_unite(parents, setup->rows[i->rows[0]].elements.members[0],
                            setup->rows[i->rows[1]].elements.members[0]);
    bool is_flow = setup->physics.equations->is_flow;
    for (int e = 0; e < anchor && !setup->time_grid->fixed_count; e++)
        if (disjoint_sets_find(parents, e) != disjoint_sets_find(parents, anchor))
            return FAIL(
                error,
                "the problem is singular: the domain round %s is closed, so nothing fixes %s; give "
                "it %s boundary%s",
                mesh_element_position(mesh, e).text,
                is_flow ? "its mass and pressure level" : "the level of u",
                is_flow ? "a farfield, inlet or outlet" : "a dirichlet",
                setup->marching ? ", or remove start = steady"
                : setup->time_grid->set.count
                    ? ", or set prescribe_initial = on in [time] if the state at t = 0 is known"
                    : "");
    return STATUS_OK;
}
