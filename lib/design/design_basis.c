/* What all parametrisations share. */
#include "design/design_basis.h"

#include "base/machine.h"
#include "base/vec3.h"

DesignBasis design_basis_new(Pool *pool, Body body)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = body.mesh;
    bool *marks = NEW(scratch, bool, mesh->node_count);
    mesh_mark_nodes(mesh, &body.faces, marks);
    DesignBasis form = {body, .length = mesh_extent(mesh, marks)};
    for (int n = 0; n < mesh->node_count; n++)
        if (marks[n])
            *APPEND(pool, form.nodes, form.node_count) = n;
    form.frames = pool_allocate(pool, (size_t)form.node_count, sizeof *form.frames);
    for (int n = 0; n < form.node_count; n++)
        for (int d = 0; d < 3; d++) {
            form.frames[n][d][d] = 1;
            body_turn_back(&body, form.nodes[n], form.frames[n][d]);
        }
    return form;
}

Status design_basis_reserve(Pool *pool, DesignBasis *form, int count, Error *error)
{
    if (count > MAX_VARIABLES)
        return FAIL(error, "this is %d variables; take at most %d", count, MAX_VARIABLES);
    TRY(machine_require_memory(sizeof(double) * (double)count * form->node_count,
                               "take fewer variables", error));
    form->count = count;
    form->weights = NEW(pool, double, (size_t)count * form->node_count);
    form->directions = pool_allocate(pool, (size_t)count, sizeof *form->directions);
    return STATUS_OK;
}

void design_basis_displace(const DesignBasis *form, const double values[], double nodes[][3])
{
    for (int n = 0; n < form->node_count; n++) {
        double step[3] = {0};
        for (int v = 0; v < form->count; v++)
            vec3_add(step, values[v] * form->weights[(size_t)v * form->node_count + n],
                     form->directions[v]);
        for (int d = 0; d < 3; d++)
            vec3_add(nodes[form->nodes[n]], step[d], form->frames[n][d]);
    }
}

void design_basis_reverse(const DesignBasis *form, const double nodes[][3], double values[])
{
    for (int n = 0; n < form->node_count; n++) {
        double pull[3];
        for (int d = 0; d < 3; d++)
            pull[d] = vec3_dot(nodes[form->nodes[n]], form->frames[n][d]);
        for (int v = 0; v < form->count; v++)
            values[v] += form->weights[(size_t)v * form->node_count + n] *
                         vec3_dot(pull, form->directions[v]);
    }
}
