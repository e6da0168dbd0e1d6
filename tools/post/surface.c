/* The table of values on a boundary, at the quadrature points where the numerical flux lives. */
#include "post.h"

#include "mesh/chain.h"

#include <string.h>

static bool is_column(const OutputType *output, const Physics *physics)
{
    return (output->kind == OUTPUT_FIELD || output->kind == OUTPUT_SURFACE) &&
           output_is_listed(output, physics);
}

Table *surface_table(Pool *pool, const Case *setup, bool has_time)
{
    static const char *const axes[] = {"x", "y", "z"}, *const normals[] = {"normal_x", "normal_y",
                                                                           "normal_z"};
    Table *table = table_new(pool, NULL);
    if (has_time)
        table_add_column(table, (Column){"time", shown_units(pool, setup, "s"), "time"});
    for (int d = 0; d < 3 && d < setup->physics.dim; d++)
        table_add_column(table, (Column){axes[d], shown_units(pool, setup, "m"), "position"});
    for (int d = 0; d < 3 && d < setup->physics.dim; d++)
        table_add_column(table, (Column){normals[d], "1", "unit normal out of the fluid"});
    table_add_column(table, (Column){"area", shown_units(pool, setup, "m2"),
                                     "the area that the point stands for"});
    return table;
}

static Table *new_table(Pool *pool, const Case *setup)
{
    Table *table = surface_table(pool, setup, true);
    for (const OutputType *output = setup->physics.model->outputs; output->name; output++)
        if (is_column(output, &setup->physics))
            table_add_column(table, (Column){output->name, shown_units(pool, setup, output->units),
                                             output->meaning});
    return table;
}

/* Fields are those of the trace. */
static void add_point(Table *table, const Local *local, const Patch *patch, int index, double time)
{
    const Physics *physics = local->problem->space->physics;
    RealPoint point = {0};
    local_face_point(local, patch, index, &point);
    RealPoint on_trace = point_on_trace(&point);
    double *cell = table_add_row(table, NULL);
    *cell++ = time;
    cell = mempcpy(cell, point.position, physics->dim * sizeof *cell);
    cell = mempcpy(cell, point.normal, physics->dim * sizeof *cell);
    *cell++ = local->frame->geometry->weight[index];
    for (const OutputType *output = physics->model->outputs; output->name; output++)
        if (is_column(output, physics))
            *cell++ =
                output_value(physics, output, output->kind == OUTPUT_FIELD ? &on_trace : &point);
}

Status tabulate_surface(const Request *request, Table **table, Error *error)
{
    const Mesh *mesh = request->dataset->mesh;
    const Group *group;
    TRY(mesh_find_outer_boundary(mesh, request->arguments.items[0], &group, error));
    Groups chains = mesh_chains(request->pool, mesh, group);
    *table = new_table(request->pool, request->dataset->setup);
    View view = {0};
    double *times;
    for (int k = 0, count = request_times(request, faces_timeline(request->dataset, group), &times);
         k < count; k++) {
        SCRATCH_POOL(scratch);
        TRY(view_open(request, scratch, times[k], &view, error));
        Local local = local_new(scratch, view.problem, mesh->dim);
        for (const Group *chain = chains.items; chain < chains.items + chains.count; chain++)
            for (int f = 0; f < chain->count; f++) {
                Patch patch = local_select_face(&local, chain->members[f], 0, view.vector);
                for (int p = patch.first; p < patch.end; p++)
                    add_point(*table, &local, &patch, p, times[k]);
            }
    }
    return STATUS_OK;
}
