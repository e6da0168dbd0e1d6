/* The search for a closed part of the domain, with disjoint sets. */
#include "model/case.h"

#include "base/disjoint_sets.h"

/* Elements are united across faces. They are also united with one extra item, the exterior, across
 * each boundary that removes the null space. */
Status case_check_closed_domain(const Case *setup, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->mesh;
    if (mesh->dim == 0) /* on a point, the source alone fixes the state */
        return STATUS_OK;
    int exterior = mesh->element_count, *parents = disjoint_sets_new(scratch, exterior + 1);
    for (int f = 0; f < mesh->face_count; f++)
        if (!mesh_face_is_outer(mesh, f))
            disjoint_sets_unite(parents, mesh->faces[f].element[0], mesh->faces[f].element[1]);
        else if (setup->face_boundaries[f] && setup->face_boundaries[f]->type->is_permeable)
            disjoint_sets_unite(parents, mesh->faces[f].element[0], exterior);
    for (int k = 0; k < setup->pair_count; k++)
        disjoint_sets_unite(parents, mesh->faces[setup->pairs[k].face].element[0],
                            mesh->faces[setup->pairs[k].image].element[0]);

    for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
         i++)
        disjoint_sets_unite(parents, setup->rows[i->rows[0]].elements.members[0],
                            setup->rows[i->rows[1]].elements.members[0]);
    bool is_flow = setup->physics.equations->is_flow;
    if (setup->time_grid->fixed_count)
        return STATUS_OK;
    const char *alternative = "";
    if (setup->marching)
        alternative = ", or remove start = steady";
    else if (setup->time_grid->set.count)
        alternative = ", or set prescribe_initial = on in [time] if the state at t = 0 is known";
    for (int e = 0; e < exterior; e++)
        if (disjoint_sets_find(parents, e) != disjoint_sets_find(parents, exterior))
            return FAIL(
                error,
                "the problem is singular: the domain round %s is closed, so nothing fixes %s; give "
                "it %s boundary%s",
                mesh_element_position(mesh, e).text,
                is_flow ? "its mass and pressure level" : "the level of u",
                is_flow ? "a farfield, inlet or outlet" : "a dirichlet", alternative);
    return STATUS_OK;
}
