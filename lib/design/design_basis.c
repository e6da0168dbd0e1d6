/* The linear map from design variables to boundary displacements, and its transpose. */
#include "design/design_basis.h"

#include "base/machine.h"
#include "base/vec3.h"

DesignBasis design_basis_new(Pool *pool, Body body)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = body.mesh;
    bool *is_on_body = NEW(scratch, bool, mesh->node_count);
    mesh_mark_nodes(mesh, &body.faces, is_on_body);
    DesignBasis basis = {.body = body, .length = mesh_extent(mesh, is_on_body)};
    for (int n = 0; n < mesh->node_count; n++)
        if (is_on_body[n])
            *APPEND(pool, basis.nodes, basis.node_count) = n;
    basis.frames = pool_allocate(pool, (size_t)basis.node_count, sizeof *basis.frames);
    for (int n = 0; n < basis.node_count; n++)
        for (int d = 0; d < 3; d++) {
            basis.frames[n][d][d] = 1;
            body_unrotate(&body, basis.nodes[n], basis.frames[n][d]);
        }
    return basis;
}

Status design_basis_reserve(Pool *pool, DesignBasis *basis, int count, Error *error)
{
    if (count > MAX_VARIABLES)
        return FAIL(error, "this is %d variables; take at most %d", count, MAX_VARIABLES);
    TRY(machine_require_memory(sizeof(double) * (double)count * basis->node_count,
                               "take fewer variables", error));
    basis->count = count;
    basis->weights = NEW(pool, double, (size_t)count * basis->node_count);
    basis->directions = pool_allocate(pool, (size_t)count, sizeof *basis->directions);
    return STATUS_OK;
}

void design_basis_displace(const DesignBasis *basis, const double values[], double nodes[][3])
{
    for (int n = 0; n < basis->node_count; n++) {
        double displacement[3] = {0};
        for (int v = 0; v < basis->count; v++)
            vec3_add(displacement, values[v] * basis->weights[(size_t)v * basis->node_count + n],
                     basis->directions[v]);
        for (int d = 0; d < 3; d++)
            vec3_add(nodes[basis->nodes[n]], displacement[d], basis->frames[n][d]);
    }
}

void design_basis_reverse(const DesignBasis *basis, const double nodes_adjoint[][3],
                          double values_adjoint[])
{
    for (int n = 0; n < basis->node_count; n++) {
        double adjoint[3];
        for (int d = 0; d < 3; d++)
            adjoint[d] = vec3_dot(nodes_adjoint[basis->nodes[n]], basis->frames[n][d]);
        for (int v = 0; v < basis->count; v++)
            values_adjoint[v] += basis->weights[(size_t)v * basis->node_count + n] *
                                 vec3_dot(adjoint, basis->directions[v]);
    }
}
