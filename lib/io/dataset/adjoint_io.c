/* An adjoint solution in a dataset's file: objectives, gradients and adjoint fields. */
#include "io/dataset/file_format.h"

void variable_names_to_netcdf(NetcdfFile *file, const Case *setup)
{
    const char **names = NEW(file->pool, const char *, setup->variable_count);
    for (int v = 0; v < setup->variable_count; v++)
        names[v] = setup->variables[v].name;
    netcdf_write_names(file, "variables", setup->variable_count, names);
}

typedef struct {
    NetcdfVariable values, gradients, sensitivity;
} AdjointArrays;

static AdjointArrays adjoint_arrays(const Case *setup, int count)
{
    NetcdfDimension objective = {"objective", count};
    AdjointArrays arrays;
    arrays.values = (NetcdfVariable){
        {"objective_value", "objective unit", "value of each of the attribute objectives"},
        NC_DOUBLE,
        {objective}};
    arrays.gradients = (NetcdfVariable){
        {"gradient", "objective unit / variable unit",
         "derivative of each objective with respect to each of the attribute variables"},
        NC_DOUBLE,
        {objective, {"variable", setup->variable_count}}};
    arrays.sensitivity = (NetcdfVariable){
        {"surface_sensitivity", "objective unit / mesh unit",
         "derivative of each objective with respect to the position of a boundary's node, with "
         "the mesh following; 0 inside"},
        NC_DOUBLE,
        {objective, {"node", setup->mesh->node_count}, {"xyz", 3}}};
    return arrays;
}

static void transfer_fields(NetcdfFile *file, const Case *setup, const AdjointSolution *adjoint,
                            IoDirection direction)
{
    const State *first = adjoint->fields[0];
    for (int k = 0; k < 2 * first->components; k++) {
        SCRATCH_POOL(scratch);
        int c = k / 2, on_faces = k % 2;
        const char *name = setup->physics.equations->component(&setup->physics, c).name;
        NetcdfDimension point = field_dimension(setup->mesh, first, on_faces);
        NetcdfVariable array = {
            {pool_format(scratch, "adjoint_%s%s", name, on_faces ? "_trace" : ""),
             "objective unit / flux unit",
             pool_format(scratch, "adjoint of the equation of %s%s", name,
                         on_faces ? " on the faces" : "")},
            NC_DOUBLE,
            {{"objective", adjoint->count}, {"instant", first->time_grid->count}, point}};
        field_transfer(file, array, setup->mesh, adjoint->count,
                       (const State *const *)adjoint->fields, c, on_faces, direction);
    }
}

void adjoint_to_netcdf(NetcdfFile *file, const Case *setup, const AdjointSolution *adjoint)
{
    AdjointArrays arrays = adjoint_arrays(setup, adjoint->count);
    netcdf_write_names(file, "objectives", adjoint->count, adjoint->names);
    variable_names_to_netcdf(file, setup);
    netcdf_write(file, arrays.values, adjoint->values);
    netcdf_write(file, arrays.gradients, adjoint->gradients);
    netcdf_write(file, arrays.sensitivity, adjoint->sensitivity);
    transfer_fields(file, setup, adjoint, TO_FILE);
}

const AdjointSolution *adjoint_from_netcdf(NetcdfFile *file, const Case *setup, const State *state)
{
    int count = (int)netcdf_read_length(file, "objective", MAX_FUNCTIONS);
    if (!count)
        return NULL;
    double bytes = (double)count * state->components * state->time_grid->count *
                   (double)state->elements.points * sizeof(double);
    if (!netcdf_can_hold(file, bytes, "the adjoint"))
        return NULL;
    AdjointArrays arrays = adjoint_arrays(setup, count);
    AdjointSolution *adjoint = NEW(file->pool, AdjointSolution, 1);
    adjoint->count = count;
    adjoint->names = netcdf_read_names(file, "objectives", count);
    adjoint->values = netcdf_read(file, arrays.values);
    adjoint->gradients = netcdf_read(file, arrays.gradients);
    adjoint->fields = NEW(file->pool, State *, count);
    adjoint->sensitivity = netcdf_read(file, arrays.sensitivity);
    for (int j = 0; j < count; j++)
        adjoint->fields[j] = state_copy(file->pool, state);
    transfer_fields(file, setup, adjoint, FROM_FILE);
    return adjoint;
}
