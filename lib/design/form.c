/* What all parametrisations share. */
#include "design/form.h"

#include "base/machine.h"
#include "base/vector.h"
#include "design/profile.h"
#include "mesh/chain.h"

enum { CHECKED_STATIONS = 200 };

Form form_new(Pool *pool, const Mesh *mesh, Group faces)
{
    SCRATCH_POOL(scratch);
    bool *marks = NEW(scratch, bool, mesh->node_count);
    mesh_mark_nodes(mesh, &faces, marks);
    Form form = {faces, .length = mesh_extent(mesh, marks)};
    for (int n = 0; n < mesh->node_count; n++)
        if (marks[n])
            *APPEND(pool, form.nodes, form.node_count) = n;
    return form;
}

Status form_reserve(Pool *pool, Form *form, int count, Error *error)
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

void form_displace(const Form *form, const double values[], double nodes[][3])
{
    const double *weight = form->weights;
    for (int v = 0; v < form->count; v++)
        for (int n = 0; n < form->node_count; n++)
            vector_add(nodes[form->nodes[n]], values[v] * *weight++, form->directions[v]);
}

void form_pull_back(const Form *form, const double nodes[][3], double values[])
{
    const double *weight = form->weights;
    for (int v = 0; v < form->count; v++)
        for (int n = 0; n < form->node_count; n++)
            values[v] += *weight++ * vector_dot(nodes[form->nodes[n]], form->directions[v]);
}

Status form_check(const Form *form, const Mesh *baseline, const double nodes[][3], Error *error)
{
    SCRATCH_POOL(scratch);
    Groups chains = mesh_chains(scratch, baseline, &form->faces);
    for (int c = 0; c < chains.count && baseline->dim == 2; c++) {
        Profile profile = profile_new(scratch, baseline, &chains.items[c], 0, 0);
        for (int k = 1; k < CHECKED_STATIONS; k++) {
            Gauge gauge;
            if (profile_gauge(&profile, (double)k / CHECKED_STATIONS, &gauge) &&
                gauge_read(&gauge, nodes) <= 0)
                return FAIL(error, "the two sides of '%s' cross at %s", form->faces.name,
                            text_position(2, nodes[gauge.nodes[0]]).text);
        }
    }
    return STATUS_OK;
}
