/* Estimating the Mach number of the strongest motion or disturbance in a flow. */
#include "model/stabilization.h"

#include "base/vec3.h"
#include "model/boundary_means.h"
#include "model/rows.h"
#include "physics/kernels/gas.h"

#include <float.h>
#include <math.h>

/* Below this Mach number a gas counts as at rest. Only sound or a shock can then disturb it, and
 * the stabilisation is not scaled. */
static const double RESTING_MACH = 1e-6;

/* The largest deviation of a prescribed value from the free stream's, or 0 if the value is not
 * prescribed. */
static double deviation(const BoundaryMeans *means, PrescribedSlot slot, double reference)
{
    if (!(means->mean.has & PRESCRIBED_BIT(slot)))
        return 0;
    return fmax(fabs(means->largest[slot] - reference),
                fabs(means->mean.prescribed[slot] - reference));
}

/* The size of the largest wall, or that of the mesh if it has none. */
static double body_length(const Case *setup)
{
    const Mesh *mesh = setup->baseline;
    double length = 0;
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count;
         b++) {
        SCRATCH_POOL(scratch);
        if (!b->type->is_wall)
            continue;
        bool *marks = NEW(scratch, bool, mesh->node_count);
        mesh_mark_nodes(mesh, b->group, marks);
        length = fmax(length, mesh_diameter(mesh, marks));
    }
    return length > 0 ? length : mesh_diameter(mesh, NULL);
}

static Gas stream_gas(const Physics *physics)
{
    return gas_from(&physics->fluid, PAIR_DENSITY_TEMPERATURE, physics->stream.density,
                    physics->stream.temperature);
}

/* The relative change of density over that of temperature, at the free stream's pressure. It is 1
 * for an ideal gas, and far more near the critical point. */
static double thermal_expansion(const Physics *physics)
{
    Gas gas = stream_gas(physics);
    return fabs(gas.temperature / gas.density * gas.pressure_e /
                (gas.temperature_r * gas.pressure_e - gas.temperature_e * gas.pressure_r));
}

/* The stabilisation turns the pressure's round-off into an energy flux of about eps rho c h / M.
 * This is the Mach number M at which that is a thousandth of the heat flux which a relative
 * difference `heating` in temperature drives over the body's length. It is limited, so that a wall
 * which is all but at the stream's temperature does not spoil the forces. A real fluid's pressure
 * has ten times the round-off. */
static double mach_for_conduction(const Case *setup, double heating)
{
    static const double NOISE_FRACTION = 1e-3, HIGHEST_MACH = 1e-3, LEAST_HEATING = 1e-6;
    const Physics *physics = &setup->physics;
    if (!physics->equations->is_viscous || heating < LEAST_HEATING)
        return 0;
    Gas gas = stream_gas(physics);
    double reynolds = physics->stream.density * physics->stream.sound_speed * body_length(setup) /
                      viscosity_of(physics, &gas);
    double mach = fmin(HIGHEST_MACH, DBL_EPSILON * reynolds / (NOISE_FRACTION * heating));
    return physics->fluid.substance ? 10 * mach : mach;
}

/* Raises a Mach number to that of the disturbance which prescribed values make: by their speed, and
 * by the sound wave of their pressure. A real fluid's pressure is not linear in the conserved
 * variables, so the errors in a heated real fluid include rho c^2 (d rho / rho)^2, which must not
 * outweigh the dynamic pressure that the stabilisation expects. */
static Status cover_disturbance(const Case *setup, const PrescribedData *prescribed_data,
                                const Group *boundary, double *mach, Error *error)
{
    const FreeStream *stream = &setup->physics.stream;
    BoundaryMeans means;
    TRY(boundary_means_find(setup, prescribed_data, boundary, &means, error));
    double stiffness = stream->density * stream->sound_speed * stream->sound_speed;
    *mach = fmax(*mach, vec3_length(&means.largest[PRESCRIBED_VELOCITY]) / stream->sound_speed);
    *mach = fmax(*mach, deviation(&means, PRESCRIBED_PRESSURE, stream->pressure) / stiffness);
    double heating =
        fmax(deviation(&means, PRESCRIBED_TEMPERATURE, stream->temperature),
             deviation(&means, PRESCRIBED_TOTAL_TEMPERATURE, stream->total_temperature));
    *mach = fmax(*mach, mach_for_conduction(setup, heating / stream->temperature));
    if (!setup->physics.fluid.substance)
        return STATUS_OK;
    *mach =
        fmax(*mach, fmax(1, thermal_expansion(&setup->physics)) * heating / stream->temperature);
    *mach = fmax(*mach, deviation(&means, PRESCRIBED_DENSITY, stream->density) / stream->density);
    return STATUS_OK;
}

/* An oscillation is acoustic, however slow the flow, if its wavelength is no longer than the body.
 * So the result is never below FULL_UPWIND_MACH times the body's length in wavelengths. That also
 * gives a scale to a body that oscillates in a gas at rest. */
Status stabilization_build(Case *setup, Error *error)
{
    Physics *physics = &setup->physics;
    physics->stabilization_mach = setup->description->stabilization_mach;
    if (physics->stabilization_mach > 0)
        return STATUS_OK;
    double sound = physics->stream.sound_speed;
    double mach = fmax(physics->stream.speed, case_throughflow_speed(setup)) / sound;
    for (int b = 0; b < setup->boundary_count && mach < FULL_UPWIND_MACH; b++)
        TRY(cover_disturbance(setup, &setup->boundaries[b].prescribed_data,
                              setup->boundaries[b].group, &mach, error));
    if (setup->marching && mach < FULL_UPWIND_MACH)
        TRY(cover_disturbance(setup, &setup->initial, NULL, &mach, error));
    Frequencies set = setup->marching ? setup->marching->set : setup->time_grid->set;
    if (set.count && mach < FULL_UPWIND_MACH)
        mach = fmax(mach, FULL_UPWIND_MACH * set.values[0] * body_length(setup) / sound);
    physics->stabilization_mach = mach > RESTING_MACH ? mach : 1;
    return STATUS_OK;
}
