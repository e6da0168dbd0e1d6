/* A constant viscosity, Sutherland's law, or the transport properties of a real fluid. */
#include "model/viscosity.h"

#include "thermo/validity.h"

#include <math.h>

/* A real fluid has its own viscosity and conductivity, unless the case gives others. */
static Status use_fluid_transport(const FlowDescription *flow, Physics *physics, Error *error)
{
    const Expression *conflict = flow->reynolds ? flow->reynolds : flow->prandtl;
    if (!physics->fluid.model->transport)
        return FAIL(
            error,
            "%s: an ideal gas has no viscosity of its own; give reynolds, a number or sutherland",
            flow->viscosity_law.location);
    if (conflict)
        return FAIL(error,
                    "%s: the fluid has its own viscosity and conductivity; remove %s, or give "
                    "viscosity a number",
                    conflict->location, flow->reynolds ? "reynolds" : "prandtl");
    physics->viscosity.is_from_fluid = true;
    return STATUS_OK;
}

Status viscosity_build(Case *setup, Error *error)
{
    const FlowDescription *flow = &setup->description->flow;
    const FreeStream *stream = &setup->physics.stream;
    const Expression *reynolds = flow->reynolds;
    Setting law = flow->viscosity_law;
    Viscosity viscosity = {.reference = case_number(setup, flow->viscosity, 0),
                           .prandtl = case_number(setup, flow->prandtl, AIR_PRANDTL)};
    bool by_sutherland = law.value == VISCOSITY_SUTHERLAND;
    bool is_real = setup->physics.fluid.model->transport;
    setup->physics.viscosity = (Viscosity){.prandtl = viscosity.prandtl};
    if (!setup->physics.equations->is_viscous)
        return STATUS_OK;
    if (law.value == VISCOSITY_OF_FLUID || (is_real && !law.location && !reynolds))
        return use_fluid_transport(flow, &setup->physics, error);
    if (flow->viscosity && (reynolds || viscosity.reference <= 0))
        return FAIL(error, "%s: give either a viscosity above zero or reynolds", law.location);

    double kelvin = setup->is_dimensional ? stream->temperature
                                          : case_number(setup, flow->temperature, AIR_TEMPERATURE);
    if (by_sutherland)
        viscosity.sutherland =
            case_number(setup, flow->sutherland_temperature, AIR_SUTHERLAND) / kelvin;
    if (reynolds)
        viscosity.reference =
            stream->density * stream->speed / case_number(setup, flow->reynolds, 0);
    else if (by_sutherland && setup->is_dimensional && !is_real)
        viscosity.reference = AIR_SUTHERLAND_FACTOR * sqrt(kelvin) / (1 + viscosity.sutherland);
    if (reynolds && stream->speed == 0)
        return FAIL(
            error,
            "%s: the free stream is at rest, so give viscosity a number in place of reynolds",
            reynolds->location);
    if (viscosity.reference == 0)
        return FAIL(error, "%s: a viscous flow needs 'reynolds', or a number for 'viscosity'",
                    flow->location);
    setup->physics.viscosity = viscosity;
    return STATUS_OK;
}

Status case_check_transport(const Case *setup, Error *error)
{
    const Physics *physics = &setup->physics;
    if (!physics->viscosity.is_from_fluid)
        return STATUS_OK;
    const Substance *substance = physics->fluid.substance;
    double density = physics->stream.density, temperature = physics->stream.temperature;
    Error reason;
    if (transport_check(substance, density, temperature, &reason) != STATUS_OK)
        return FAIL(error,
                    "%s: %s; give [flow] a number for 'viscosity', in Pa s, and one for 'prandtl'",
                    setup->description->flow.location, reason.message);
    transport_warn(substance, density, temperature);
    return STATUS_OK;
}
