/* Estimating the scales of convection-diffusion and of an ODE. */
#include "model/scalar_scales.h"

#include "base/vec3.h"
#include "model/boundary_means.h"
#include "physics/states.h"

Status scalar_set_scales(Case *setup, Error *error)
{
    Physics *physics = &setup->physics;
    BoundaryMeans field, data;
    TRY(boundary_means_find(setup, &setup->volume_data, NULL, &field, error));
    double length = mesh_extent(setup->mesh, NULL);
    physics->speed_scale = vec3_length(&field.largest[PRESCRIBED_VELOCITY]) +
                           field.largest[PRESCRIBED_DIFFUSIVITY] / length;
    if (physics->speed_scale == 0)
        return FAIL(error,
                    "%s: nothing carries the scalar; give [flow] a velocity or a diffusivity",
                    setup->description->name);

    TRY(boundary_means_find(setup, &setup->initial, NULL, &data, error));
    double scale = fmax(data.largest[PRESCRIBED_VALUE],
                        field.largest[PRESCRIBED_SOURCE] * length / physics->speed_scale);
    for (int b = 0; b < setup->boundary_count; b++) {
        const Boundary *boundary = &setup->boundaries[b];
        TRY(boundary_means_find(setup, &boundary->prescribed_data, boundary->group, &data, error));
        scale = fmax(scale,
                     data.largest[PRESCRIBED_VALUE] * (boundary->type->is_permeable ? 1 : length));
    }
    physics->scale[0] = scale > 0 ? scale : 1;
    return STATUS_OK;
}

/* The scale of u is its initial value, or the change that its initial rate would cause. */
void ode_set_scales(Case *setup)
{
    SCRATCH_POOL(scratch);
    Physics *physics = &setup->physics;
    const Marching *march = setup->marching;
    double period = setup->time_grid->time_scale;
    if (march)
        period = march->period > 0 ? march->period : march->end;
    physics->speed_scale = period > 0 ? 2 * M_PI / period : 1;
    TimeSamples time = case_time_samples(scratch, setup, 0);
    double scale = 0;
    physics->scale[0] = 1;
    for (int n = 0; n < time.count; n++) {
        double u[3] = {formula_value(setup->initial.formulas[PRESCRIBED_VALUE], (double[3]){0}, 0)};
        for (int k = 0; k < 2; k++) { /* the instants themselves may all miss the forcing */
            double t = time.times[n] + k * period / M_PI;
            double change = fabs(formula_value(physics->rate, u, t)) /
                            (fabs(ode_rate_derivative(physics, u[0], t)) + physics->speed_scale);
            scale = fmax(scale, fmax(fabs(u[0]), isfinite(change) ? change : 0));
        }
    }
    physics->scale[0] = scale > 0 && isfinite(scale) ? scale : 1;
}
