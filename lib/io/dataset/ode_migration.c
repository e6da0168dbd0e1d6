/* Reading an ODE of format 6, which was stored on one triangle of unit area. */
#include "io/dataset/file_format.h"

/* Takes the mean over the triangle, which at order 1 is that of the corners. The state is constant,
 * but an adjoint is not, since the objective sampled u at one corner. */
static State *state_on_point(Pool *pool, const Mesh *point, const State *stored)
{
    State *state = state_of_rank(pool, point, stored->partition, stored->order, stored->components,
                                 stored->time_grid);
    if (!state->elements.points) /* another rank has the element */
        return state;
    for (int c = 0; c < state->components; c++)
        for (int n = 0; n < state->time_grid->count; n++) {
            const double *corners = state_values(stored, &stored->elements, c, n);
            double sum = 0;
            for (int64_t i = 0; i < stored->elements.points; i++)
                sum += corners[i];
            *state_values(state, &state->elements, c, n) = sum / (double)stored->elements.points;
        }
    return state;
}

void ode_from_format_6(NetcdfFile *file, const Mesh *triangle, Instants instants, Dataset *dataset)
{
    if (triangle->element_count != 1) {
        netcdf_fail(file, "an ode is stored on several elements");
        return;
    }
    Case on_triangle = *dataset->setup;
    on_triangle.mesh = triangle;
    const State *state = state_from_netcdf(file, &on_triangle, instants);
    const AdjointSolution *stored = adjoint_from_netcdf(file, &on_triangle, state);
    if (file->failed)
        return;
    dataset->state = state_on_point(file->pool, dataset->mesh, state);
    if (!stored)
        return;
    AdjointSolution *adjoint = pool_copy(file->pool, stored, 1, sizeof *stored);
    adjoint->sensitivity = pool_allocate(file->pool, (size_t)stored->count, sizeof(double[3]));
    for (int j = 0; j < stored->count; j++)
        adjoint->fields[j] = state_on_point(file->pool, dataset->mesh, stored->fields[j]);
    dataset->adjoint = adjoint;
}
