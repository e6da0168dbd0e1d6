/* Displacing the bodies by their design bases, and extending that displacement into the mesh. */
#include "model/shaping.h"

#include "base/vec3.h"
#include "mesh/validity.h"

double *shaping_values(Pool *pool, const Case *setup)
{
    double *values = NEW(pool, double, setup->variable_count + 1);
    for (int v = 0; v < setup->variable_count; v++)
        values[v] = setup->variables[v].value;
    return values;
}

bool design_changes_shape(const Design *design, const double values[])
{
    for (int k = 0; k < design->count && design->basis; k++)
        if (values[design->first + k] != 0)
            return true;
    return false;
}

/* The first design that changes the shape, or null. */
static const Design *first_shaping_design(const Case *setup, const double values[])
{
    for (int d = 0; d < setup->design_count; d++)
        if (design_changes_shape(&setup->designs[d], values))
            return &setup->designs[d];
    return NULL;
}

Status shaping_find_body(Pool *pool, const Case *setup, const char *names, Body *body, Error *error)
{
    Group faces;
    TRY(mesh_unite_boundaries(pool, setup->baseline, names, &faces, error));
    for (int k = 0; k < faces.count; k++)
        if (!setup->face_boundaries[faces.members[k]])
            return FAIL(
                error, "'%s' is periodic or an interface, and has no shape of its own; name a wall",
                names);
    *body = body_new(pool, setup->baseline, faces, setup->pair_count, setup->pairs);
    return STATUS_OK;
}

Body shaping_body(Pool *pool, const Case *setup)
{
    SCRATCH_POOL(scratch);
    bool *is_shaped = NEW(scratch, bool, setup->baseline->face_count);
    Group faces = {0};
    for (const Design *d = setup->designs; d < setup->designs + setup->design_count; d++)
        for (int k = 0; d->basis && k < d->basis->body.faces.count; k++)
            is_shaped[d->basis->body.faces.members[k]] = true;
    for (int f = 0; f < setup->baseline->face_count; f++)
        if (is_shaped[f] || (setup->face_boundaries[f] && setup->face_boundaries[f]->type->is_wall))
            *APPEND(pool, faces.members, faces.count) = f;
    return body_new(pool, setup->baseline, faces, setup->pair_count, setup->pairs);
}

Status shaping_mesh(Pool *pool, const Case *setup, const Elasticity *elasticity,
                    const double values[], const Mesh **mesh, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *baseline = *mesh = setup->baseline;
    if (!first_shaping_design(setup, values))
        return STATUS_OK;
    double(*nodes)[3] = pool_allocate(pool, (size_t)baseline->node_count, sizeof *nodes);
    for (const Design *d = setup->designs; d < setup->designs + setup->design_count; d++)
        if (d->basis)
            design_basis_displace(d->basis, &values[d->first], nodes);
    TRY(elasticity_deform(elasticity, nodes, error));
    for (int n = 0; n < baseline->node_count; n++)
        vec3_add(nodes[n], 1, baseline->nodes[n]);
    *mesh = mesh_with_nodes(pool, baseline, nodes);
    Body body = shaping_body(scratch, setup);
    TRY(body_check_sides(&body, *mesh, error));
    if (mesh_check_elements(baseline, nodes, error) == STATUS_OK)
        return STATUS_OK;
    return FAIL_AT(error, "the mesh folds");
}

void shaping_reverse(const Case *setup, const Elasticity *elasticity, const Mesh *shaped,
                     const double reactions[][3], double gradient[])
{
    SCRATCH_POOL(scratch);
    double(*nodes)[3] =
        pool_copy(scratch, reactions, (size_t)setup->baseline->node_count, sizeof *nodes);
    elasticity_prescribed_reverse(elasticity, shaped, nodes);
    for (const Design *d = setup->designs; d < setup->designs + setup->design_count; d++)
        if (d->basis)
            design_basis_reverse(d->basis, nodes, &gradient[d->first]);
}

Status shaping_apply(Pool *pool, Case *setup, Error *error)
{
    SCRATCH_POOL(scratch);
    const double *values = shaping_values(scratch, setup);
    const Design *first = first_shaping_design(setup, values);
    Elasticity *elasticity;
    if (!first)
        return STATUS_OK;
    TRY(shaping_elasticity(scratch, setup, &elasticity, error));
    if (shaping_mesh(pool, setup, elasticity, values, &setup->mesh, error) == STATUS_OK)
        return STATUS_OK;
    Error cause = *error;
    return FAIL(error, "%s: %s; give the design smaller values", first->location, cause.message);
}

Status shaping_release_walls(Case *setup, Error *error)
{
    for (int d = 0; d < setup->design_count; d++) {
        const Design *design = &setup->designs[d];
        if (!design->basis || design->basis->keeps_axisymmetry)
            continue;
        const Group *faces = &design->basis->body.faces;
        for (int k = 0; k < faces->count; k++) {
            Boundary *wall =
                &setup->boundaries[setup->face_boundaries[faces->members[k]] - setup->boundaries];
            if (wall->is_axisymmetric && wall->description->rpm)
                return FAIL(
                    error,
                    "%s: '%s' has an rpm of its own, and must stay a surface of revolution; "
                    "take a box in the passage, with a count of 1 along theta",
                    design->location, wall->group->name);
            prescribed_clear(&wall->prescribed_data, PRESCRIBED_AXISYMMETRIC);
        }
    }
    return STATUS_OK;
}
