/* Deriving the free stream, and completing states and boundaries from it. */
#include "model/free_stream.h"

#include "base/vec3.h"
#include "model/turbulence.h"
#include "model/viscosity.h"

#include <math.h>
#include <string.h>

static int property_count(const PrescribedData *state)
{
    return prescribed_has(state, PRESCRIBED_DENSITY) + prescribed_has(state, PRESCRIBED_PRESSURE) +
           prescribed_has(state, PRESCRIBED_TEMPERATURE);
}

static bool takes(const Boundary *boundary, PrescribedSlot slot)
{
    return boundary->type->accepted_slots & PRESCRIBED_BIT(slot);
}

/* The direction of the throughflow in an annulus: inward through an axisymmetric inlet; without
 * such an inlet, along the axis in 3D and radially outward in 2D. */
static void find_throughflow_direction(const Case *setup, double streamwise[3])
{
    periodicity_radial(&setup->periodicity, streamwise);
    if (setup->physics.dim == 3)
        memcpy(streamwise, setup->periodicity.direction, sizeof setup->periodicity.direction);
    for (int k = setup->boundary_count; k--;) {
        const Boundary *inlet = &setup->boundaries[k];
        if (inlet->type->open_boundary == OPEN_BOUNDARY_INLET && inlet->is_axisymmetric) {
            boundary_mean_normal(setup, inlet->group, streamwise);
            vec3_between(streamwise, (double[3]){0}, streamwise);
        }
    }
}

static RealPoint stream_of_mach(const Case *setup, double mach, double alpha)
{
    const Physics *physics = &setup->physics;
    RealPoint point = {.has = PRESCRIBED_BIT(PRESCRIBED_DENSITY) |
                              PRESCRIBED_BIT(PRESCRIBED_PRESSURE)};
    point.prescribed[PRESCRIBED_DENSITY] = 1;
    point.prescribed[PRESCRIBED_PRESSURE] = fluid_ideal_pressure(&physics->fluid, 1, 1 / mach);
    double streamwise[3] = {1}, transverse[3] = {0, 1};
    if (physics->is_annular) {
        find_throughflow_direction(setup, streamwise);
        periodicity_tangent(&physics->periodicity, transverse);
    }
    vec3_add(&point.prescribed[PRESCRIBED_VELOCITY], cos(alpha * M_PI / 180), streamwise);
    vec3_add(&point.prescribed[PRESCRIBED_VELOCITY], sin(alpha * M_PI / 180), transverse);
    return point;
}

/* The first boundary that prescribes all of these slots, or null. */
static const Boundary *find_boundary(const Case *setup, Slots slots)
{
    for (int b = 0; b < setup->boundary_count; b++)
        if ((setup->boundaries[b].prescribed_data.has & slots) == slots)
            return &setup->boundaries[b];
    return NULL;
}

Status free_stream_of_duct(const Case *setup, BoundaryMeans *stream, Error *error)
{
    const Boundary *inlet = find_boundary(setup, PRESCRIBED_BIT(PRESCRIBED_TOTAL_PRESSURE) |
                                                     PRESCRIBED_BIT(PRESCRIBED_TOTAL_TEMPERATURE));
    const Boundary *outlet = find_boundary(setup, PRESCRIBED_BIT(PRESCRIBED_PRESSURE));
    if (!inlet || !outlet)
        return FAIL(
            error,
            "%s: the case has no free stream; give [flow] a mach, or give [initial] or a "
            "far field two of density, pressure and temperature, or give an inlet its totals "
            "and an outlet its pressure",
            setup->description->name);
    BoundaryMeans at_outlet;
    TRY(boundary_means_find(setup, &inlet->prescribed_data, inlet->group, stream, error));
    TRY(boundary_means_find(setup, &outlet->prescribed_data, outlet->group, &at_outlet, error));
    stream->mean.prescribed[PRESCRIBED_PRESSURE] = at_outlet.mean.prescribed[PRESCRIBED_PRESSURE];
    if (physics_expand_isentropically(&setup->physics, &stream->mean))
        return STATUS_OK;
    fluid_explain_failure(&setup->physics.fluid, error);
    return FAIL_AT(error, "%s", inlet->location);
}

/* Without a Mach number, the free stream is the mean of a far field's state; else the mean of
 * [initial]; else the flow through a duct. */
static Status stream_of_states(const Case *setup, BoundaryMeans *stream, Error *error)
{
    for (int b = 0; b < setup->boundary_count; b++) {
        const Boundary *boundary = &setup->boundaries[b];
        PrescribedData state = boundary->prescribed_data;
        for (int slot = PRESCRIBED_VELOCITY; slot < PRESCRIBED_VELOCITY + 3; slot++)
            if (!prescribed_has(&state, slot) && prescribed_has(&setup->initial, slot))
                prescribed_set(&state, slot, setup->initial.formulas[slot]);
        if (takes(boundary, PRESCRIBED_DENSITY) && property_count(&state) >= 2)
            return boundary_means_find(setup, &state, boundary->group, stream, error);
    }
    if (property_count(&setup->initial) >= 2)
        return boundary_means_find(setup, &setup->initial, NULL, stream, error);
    return free_stream_of_duct(setup, stream, error);
}

static Status complete_state(Pool *pool, const Physics *physics, const char *location,
                             PrescribedData *state, Error *error)
{
    if (property_count(state) > 2)
        return FAIL(error, "%s: give two of density, pressure and temperature, not all three",
                    location);
    if (property_count(state) < 2)
        prescribed_default(pool, state, PRESCRIBED_PRESSURE, physics->stream.pressure);
    if (property_count(state) < 2)
        prescribed_default(pool, state, PRESCRIBED_DENSITY, physics->stream.density);
    state->is_on_meridian = physics->is_annular && !prescribed_has(state, PRESCRIBED_VELOCITY);
    for (int d = 0; d < physics->dim; d++)
        prescribed_default(pool, state, PRESCRIBED_VELOCITY + d, physics->stream.velocity[d]);
    return STATUS_OK;
}

static Status complete_boundary(Pool *pool, const Physics *physics, Boundary *boundary,
                                Error *error)
{
    const FreeStream *stream = &physics->stream;
    PrescribedData *prescribed_data = &boundary->prescribed_data;
    if (takes(boundary, PRESCRIBED_DENSITY))
        return complete_state(pool, physics, boundary->location, prescribed_data, error);
    if (takes(boundary, PRESCRIBED_PRESSURE))
        prescribed_default(pool, prescribed_data, PRESCRIBED_PRESSURE, stream->pressure);
    if (takes(boundary, PRESCRIBED_TOTAL_PRESSURE)) {
        prescribed_default(pool, prescribed_data, PRESCRIBED_TOTAL_PRESSURE,
                           stream->total_pressure);
        prescribed_default(pool, prescribed_data, PRESCRIBED_TOTAL_TEMPERATURE,
                           stream->total_temperature);
        double tangent[3];
        periodicity_tangent(&physics->periodicity, tangent);
        if (physics->is_annular && stream->speed > 0 &&
            !prescribed_has(prescribed_data, PRESCRIBED_DIRECTION))
            prescribed_default(pool, prescribed_data, PRESCRIBED_ANGLE,
                               90 - vec3_angle(stream->velocity, tangent) * 180 / M_PI);
        if (stream->speed > 0 && !prescribed_has(prescribed_data, PRESCRIBED_ANGLE))
            for (int d = 0; d < physics->dim; d++)
                prescribed_default(pool, prescribed_data, PRESCRIBED_DIRECTION + d,
                                   stream->velocity[d]);
    }
    if (boundary->type->is_wall && prescribed_data->has && !physics->equations->is_viscous)
        return FAIL(
            error, "%s: an inviscid flow does not feel a wall's temperature or velocity; remove it",
            boundary->location);
    return STATUS_OK;
}

/* Checks that a real fluid has the mean state of a boundary. Where the state varies, the solver
 * finds any other fault. */
static Status check_mean_state(const Case *setup, const Boundary *boundary, Error *error)
{
    BoundaryMeans means;
    if (!setup->physics.fluid.substance ||
        !(takes(boundary, PRESCRIBED_DENSITY) || takes(boundary, PRESCRIBED_TOTAL_PRESSURE)))
        return STATUS_OK;
    TRY(boundary_means_find(setup, &boundary->prescribed_data, boundary->group, &means, error));
    fluid_clear_failure();
    if (physics_admits_prescribed(&setup->physics, &means.mean))
        return STATUS_OK;
    fluid_explain_failure(&setup->physics.fluid, error);
    return FAIL_AT(error, "%s", boundary->location);
}

/* With a Mach number and no gas constant, an ideal gas is in free-stream units. */
static Status set_fluid(Case *setup, Error *error)
{
    const FluidDescription *fluid = &setup->description->fluid;
    if (fluid->substance) {
        setup->physics.fluid = fluid_real(fluid->substance);
        return STATUS_OK;
    }
    double mach = case_number(setup, setup->description->flow.mach, 0);
    double gamma = case_number(setup, fluid->gamma, AIR_GAMMA);
    if (gamma <= 1)
        return FAIL(error, "%s: gamma must be above 1", fluid->gamma->location);
    if (mach > 0 && !fluid->gas_constant)
        setup->physics.fluid = fluid_ideal_scaled(gamma, 1 / mach);
    else
        setup->physics.fluid =
            fluid_ideal(gamma, case_number(setup, fluid->gas_constant, AIR_GAS_CONSTANT));
    return STATUS_OK;
}

static Status set_free_stream(Case *setup, Error *error)
{
    const FlowDescription *flow = &setup->description->flow;
    setup->is_dimensional = !flow->mach;
    BoundaryMeans stream;
    if (flow->mach)
        stream.mean = stream_of_mach(setup, case_number(setup, flow->mach, 0),
                                     case_number(setup, flow->alpha, 0));
    else
        TRY(stream_of_states(setup, &stream, error));
    fluid_clear_failure();
    if (physics_set_free_stream(&setup->physics, &stream.mean))
        return STATUS_OK;
    fluid_explain_failure(&setup->physics.fluid, error);
    return FAIL_AT(error, "%s: the free stream, %s", setup->description->name,
                   isfinite(setup->physics.stream.pressure) ? "brought to rest" : "as given");
}

/* The reservoir is the mean total state of an inlet, if there is one, in place of the free stream's
 * total state. */
static Status find_reservoir(Case *setup, Error *error)
{
    const Boundary *inlet = find_boundary(setup, PRESCRIBED_BIT(PRESCRIBED_TOTAL_PRESSURE));
    BoundaryMeans means;
    if (!inlet)
        return STATUS_OK;
    TRY(boundary_means_find(setup, &inlet->prescribed_data, inlet->group, &means, error));
    setup->physics.reservoir = physics_reservoir(&setup->physics, &means.mean);
    return STATUS_OK;
}

Status free_stream_build(Pool *pool, Case *setup, Error *error)
{
    const CaseDescription *description = setup->description;
    const FlowDescription *flow = &description->flow;
    Physics *physics = &setup->physics;
    TRY(set_fluid(setup, error));
    TRY(set_free_stream(setup, error));
    TRY(viscosity_build(setup, error));
    physics->length = case_number(setup, flow->reference_length, 1);
    physics->area =
        case_number(setup, flow->reference_area, pow(physics->length, physics->dim - 1));
    setup->moment_center[0] = physics->length / 4;
    case_vector(setup, &flow->moment_center, setup->moment_center);
    TRY(turbulence_build(pool, setup, error));

    TRY(complete_state(pool, physics, description->initial.location, &setup->initial, error));
    if (setup->exact.has)
        TRY(complete_state(pool, physics, description->exact.location, &setup->exact, error));
    for (int b = 0; b < setup->boundary_count; b++) {
        TRY(complete_boundary(pool, physics, &setup->boundaries[b], error));
        TRY(check_mean_state(setup, &setup->boundaries[b], error));
    }
    return find_reservoir(setup, error);
}
