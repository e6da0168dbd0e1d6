/* Which cases have a meridional plane, and the names of its coordinates. */
#include "meridian.h"

#include "layout.h"

Status meridian_find(const Request *request, const char *user, Meridian *meridian, Error *error)
{
    const Dataset *dataset = request->dataset;
    const Case *setup = dataset->setup;
    const Mesh *mesh = dataset->mesh;
    if (mesh->dim != 3)
        return FAIL(error, "%s is 2D, and has no span; %s is for 3D blade rows", dataset->name,
                    user);
    if (!setup->periodicity.turns && largest_pitch(dataset) == 0)
        return FAIL(error,
                    "%s: %s is for blade rows, and the case has neither periodic sides nor an "
                    "axis; use post vtk",
                    dataset->name, user);
    *meridian = meridian_of(setup, mesh);
    return STATUS_OK;
}

Column meridian_column(Pool *pool, const Case *setup, int coordinate)
{
    const char *units = shown_units(pool, setup, "m");
    return coordinate == AXIAL ? (Column){"axial", units, "position along the axis"}
                               : (Column){setup->periodicity.turns ? "radius" : "height", units,
                                          "position along the span"};
}
