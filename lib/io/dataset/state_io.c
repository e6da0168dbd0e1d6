/* The state in a dataset's file: one variable for each component, in elements and on faces. */
#include "io/dataset/file_format.h"

#include "model/element_partition.h"

static NetcdfVariable state_array(Pool *pool, const Case *setup, const State *state, int c,
                                  bool on_faces)
{
    Component component = setup->physics.equations->component(&setup->physics, c);
    return (NetcdfVariable){
        {pool_format(pool, "%s%s", component.name, on_faces ? "_trace" : ""),
         case_units(setup, component.units),
         pool_format(pool, "%s, at the lattice points of one %s after another", component.meaning,
                     on_faces ? "face" : "element")},
        NC_DOUBLE,
        {{"instant", state->time_grid->count}, field_dimension(setup->mesh, state, on_faces)},
    };
}

static void transfer_state(NetcdfFile *file, const Case *setup, const State *state,
                           IoDirection direction)
{
    for (int c = 0; c < state->components; c++)
        for (int on_faces = 0; on_faces < 2; on_faces++)
            field_transfer(file, state_array(file->pool, setup, state, c, on_faces), setup->mesh, 1,
                           &state, c, on_faces, direction);
}

void state_to_netcdf(NetcdfFile *file, const Case *setup, const State *state)
{
    netcdf_write_integer(file, "order", state->order);
    time_grid_to_netcdf(file, setup, state->time_grid);
    transfer_state(file, setup, state, TO_FILE);
}

State *state_from_netcdf(NetcdfFile *file, const Case *setup, Instants instants)
{
    const Mesh *mesh = setup->mesh;
    int order = netcdf_read_integer(file, "order", 0, setup->order);
    const TimeGrid *time_grid = time_grid_from_netcdf(file, setup, instants);
    double points = (double)mesh->element_count * lattice_count(mesh->shapes[0], order);
    if (!netcdf_can_hold(file, points * instants.count * setup->physics.components * sizeof(double),
                         "the state"))
        return NULL;
    State *state = state_of_rank(file->pool, mesh, partition_new(file->pool, setup, ranks_all()),
                                 order, setup->physics.components, time_grid);
    transfer_state(file, setup, state, FROM_FILE);
    return state;
}
