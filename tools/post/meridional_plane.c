/* Which cases have a meridional plane, and the names of its coordinates. */
#include "meridional_plane.h"

#include "passages.h"
#include "units.h"

Status meridional_plane_find(const Request *request, const char *feature, Meridian *meridian,
                             Error *error)
{
    const Dataset *dataset = request->dataset;
    const Case *setup = dataset->setup;
    const Mesh *mesh = dataset->mesh;
    if (mesh->dim != 3)
        return FAIL(error, "%s is 2D, and has no span; %s is for 3D blade rows", dataset->name,
                    feature);
    if (!setup->periodicity.is_rotational && largest_pitch(dataset) == 0)
        return FAIL(error,
                    "%s: %s is for blade rows, and the case has neither periodic sides nor an "
                    "axis; use post vtk",
                    dataset->name, feature);
    *meridian = meridian_of(setup, mesh);
    return STATUS_OK;
}

Column meridional_column(Pool *pool, const Case *setup, int coordinate)
{
    const char *units = display_units(pool, setup, "m");
    if (coordinate == AXIAL)
        return (Column){"axial", units, "position along the axis"};
    return (Column){setup->periodicity.is_rotational ? "radius" : "height", units,
                    "position along the span"};
}
Status check_pitchwise_mean(const Case *setup, const OutputType *output, Error *error)
{
    if (output_is_across_axis(output, &setup->physics))
        return FAIL(
            error,
            "a part along %c changes round the axis; use radial_velocity or tangential_velocity",
            'w' + output->vector_component);
    return STATUS_OK;
}
