/* The free stream of a flow, and the defaults that follow from it. */
#include "io/case/sections.h"

#include "base/vec3.h"

#include <math.h>
#include <string.h>

static int property_count(const PrescribedData *state)
{
    return prescribed_has(state, PRESCRIBED_DENSITY) + prescribed_has(state, PRESCRIBED_PRESSURE) +
           prescribed_has(state, PRESCRIBED_TEMPERATURE);
}

static bool takes(const Boundary *boundary, PrescribedSlot slot)
{
    return boundary->type->takes & PRESCRIBED_BIT(slot);
}

/* In an annulus: in through a round inlet; else along the axis, or outwards in 2D. */
static void find_way_ahead(const Case *setup, double ahead[3])
{
    periodicity_radial(&setup->periodicity, ahead);
    if (setup->physics.dim == 3)
        memcpy(ahead, setup->periodicity.direction, sizeof setup->periodicity.direction);
    for (int k = setup->boundary_count; k--;) {
        const Boundary *inlet = &setup->boundaries[k];
        if (inlet->type->opening == OPEN_BOUNDARY_INLET && inlet->is_round) {
            boundary_mean_normal(setup, inlet->group, ahead);
            vec3_between(ahead, (double[3]){0}, ahead);
        }
    }
}

static RealPoint stream_of_mach(const Case *setup, double mach, double alpha)
{
    const Physics *physics = &setup->physics;
    RealPoint point = {.has = PRESCRIBED_BIT(PRESCRIBED_DENSITY) |
                              PRESCRIBED_BIT(PRESCRIBED_PRESSURE)};
    point.given[PRESCRIBED_DENSITY] = 1;
    point.given[PRESCRIBED_PRESSURE] = fluid_ideal_pressure(&physics->fluid, 1, 1 / mach);
    double ahead[3] = {1}, aside[3] = {0, 1};
    if (physics->is_annular) {
        find_way_ahead(setup, ahead);
        periodicity_tangent(&physics->periodicity, aside);
    }
    vec3_add(&point.given[PRESCRIBED_VELOCITY], cos(alpha * M_PI / 180), ahead);
    vec3_add(&point.given[PRESCRIBED_VELOCITY], sin(alpha * M_PI / 180), aside);
    return point;
}

/* The first boundary that gives all of these. */
static const Boundary *find_boundary(const Case *setup, Slots bits)
{
    for (int b = 0; b < setup->boundary_count; b++)
        if ((setup->boundaries[b].prescribed_data.has & bits) == bits)
            return &setup->boundaries[b];
    return NULL;
}

Status stream_of_duct(const Document *document, const Case *setup, BoundaryMeans *stream,
                      Error *error)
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
            document->name);
    BoundaryMeans back;
    TRY(boundary_means_find(setup, &inlet->prescribed_data, inlet->group, stream, error));
    TRY(boundary_means_find(setup, &outlet->prescribed_data, outlet->group, &back, error));
    stream->mean.given[PRESCRIBED_PRESSURE] = back.mean.given[PRESCRIBED_PRESSURE];
    if (physics_expand_totals(&setup->physics, &stream->mean))
        return STATUS_OK;
    fluid_refuse(&setup->physics.fluid, error);
    return FAIL_AT(error, "%s", inlet->place);
}

/* The mean of a far field's own state; else of [initial]; else that of a duct. */
static Status stream_of_states(const Document *document, const Case *setup, BoundaryMeans *stream,
                               Error *error)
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
    return stream_of_duct(document, setup, stream, error);
}

static Status complete_state(Pool *pool, const Physics *physics, const char *place,
                             PrescribedData *state, Error *error)
{
    if (property_count(state) > 2)
        return FAIL(error, "%s: give two of density, pressure and temperature, not all three",
                    place);
    if (property_count(state) < 2)
        prescribed_default(pool, state, PRESCRIBED_PRESSURE, physics->stream.pressure);
    if (property_count(state) < 2)
        prescribed_default(pool, state, PRESCRIBED_DENSITY, physics->stream.density);
    state->swirls = physics->is_annular && !prescribed_has(state, PRESCRIBED_VELOCITY);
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
        return complete_state(pool, physics, boundary->place, prescribed_data, error);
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
        for (int d = 0; d < physics->dim && stream->speed > 0 &&
                        !prescribed_has(prescribed_data, PRESCRIBED_ANGLE);
             d++)
            prescribed_default(pool, prescribed_data, PRESCRIBED_DIRECTION + d,
                               stream->velocity[d]);
    }
    if (boundary->type->is_wall && prescribed_data->has && !physics->equations->is_viscous)
        return FAIL(
            error, "%s: an inviscid flow does not feel a wall's temperature or velocity; remove it",
            boundary->place);
    return STATUS_OK;
}

/* The solver meets the rest of a state that varies. */
static Status check_mean_state(const Case *setup, const Boundary *boundary, Error *error)
{
    BoundaryMeans survey;
    if (!setup->physics.fluid.substance ||
        !(takes(boundary, PRESCRIBED_DENSITY) || takes(boundary, PRESCRIBED_TOTAL_PRESSURE)))
        return STATUS_OK;
    TRY(boundary_means_find(setup, &boundary->prescribed_data, boundary->group, &survey, error));
    fluid_forget_refusals();
    if (physics_admits_given(&setup->physics, &survey.mean))
        return STATUS_OK;
    fluid_refuse(&setup->physics.fluid, error);
    return FAIL_AT(error, "%s", boundary->place);
}

/* A real fluid has its own viscosity and conductivity, unless the case gives others. */
static Status read_own_transport(const Section *flow, Physics *physics, Error *error)
{
    const Entry *rival = section_entry(flow, "reynolds");
    rival = rival ? rival : section_entry(flow, "prandtl");
    if (!physics->fluid.model->transport)
        return FAIL(
            error,
            "%s: an ideal gas has no viscosity of its own; give reynolds, a number or sutherland",
            section_entry(flow, "viscosity")->place);
    if (rival)
        return FAIL(error,
                    "%s: the fluid has its own viscosity and conductivity; remove %s, or give "
                    "viscosity a number",
                    rival->place, rival->name);
    physics->viscosity.is_fluids = true;
    return STATUS_OK;
}

static Status read_viscosity(const Section *flow, Case *setup, Error *error)
{
    const FreeStream *stream = &setup->physics.stream;
    const Entry *law = section_entry(flow, "viscosity"),
                *reynolds = section_entry(flow, "reynolds");
    Viscosity viscosity = {.prandtl = section_number(flow, "prandtl", AIR_PRANDTL)};
    bool is_number = law && formula_number(law->text, &viscosity.reference, error) == STATUS_OK;
    enum { CONSTANT, SUTHERLAND, FLUID };
    int choice = CONSTANT;
    if (!is_number)
        TRY(section_choice(flow, "viscosity", "constant|sutherland|fluid", &choice, error));
    bool by_sutherland = choice == SUTHERLAND, is_real = setup->physics.fluid.model->transport;
    setup->physics.viscosity = (Viscosity){.prandtl = viscosity.prandtl};
    if (!setup->physics.equations->is_viscous)
        return STATUS_OK;
    if (choice == FLUID || (is_real && !law && !reynolds))
        return read_own_transport(flow, &setup->physics, error);
    if (is_number && (reynolds || viscosity.reference <= 0))
        return FAIL(error, "%s: give either a viscosity above zero or reynolds", law->place);

    double kelvin = setup->is_dimensional ? stream->temperature
                                          : section_number(flow, "temperature", AIR_TEMPERATURE);
    if (by_sutherland)
        viscosity.sutherland =
            section_number(flow, "sutherland_temperature", AIR_SUTHERLAND) / kelvin;
    if (reynolds)
        viscosity.reference = stream->density * stream->speed / section_number(flow, "reynolds", 0);
    else if (by_sutherland && setup->is_dimensional && !is_real)
        viscosity.reference = AIR_SUTHERLAND_FACTOR * sqrt(kelvin) / (1 + viscosity.sutherland);
    if (reynolds && stream->speed == 0)
        return FAIL(
            error,
            "%s: the free stream is at rest, so give viscosity a number in place of reynolds",
            reynolds->place);
    if (viscosity.reference == 0)
        return FAIL(error, "%s: a viscous flow needs 'reynolds', or a number for 'viscosity'",
                    flow->place);
    setup->physics.viscosity = viscosity;
    return STATUS_OK;
}

static Status read_free_stream(const Document *document, Case *setup, Error *error)
{
    const Section *flow = document_section(document, "flow");
    double mach = section_number(flow, "mach", 0);
    setup->is_dimensional = mach == 0;
    BoundaryMeans stream;
    const Entry *alpha = section_entry(flow, "alpha"),
                *idle = alpha ? alpha : section_entry(flow, "temperature");
    if (mach > 0)
        stream.mean = stream_of_mach(setup, mach, section_number(flow, "alpha", 0));
    else if (idle)
        return FAIL(error, "%s: %s goes with mach; without that, give the state in [initial]",
                    idle->place, idle->name);
    else
        TRY(stream_of_states(document, setup, &stream, error));
    fluid_forget_refusals();
    if (physics_set_stream(&setup->physics, &stream.mean))
        return STATUS_OK;
    fluid_refuse(&setup->physics.fluid, error);
    return FAIL_AT(error, "%s: the free stream, %s", document->name,
                   isfinite(setup->physics.stream.pressure) ? "brought to rest" : "as given");
}

/* An inlet's mean total state takes the place of the free stream's. */
static Status find_reservoir(Case *setup, Error *error)
{
    const Boundary *inlet = find_boundary(setup, PRESCRIBED_BIT(PRESCRIBED_TOTAL_PRESSURE));
    BoundaryMeans survey;
    if (!inlet)
        return STATUS_OK;
    TRY(boundary_means_find(setup, &inlet->prescribed_data, inlet->group, &survey, error));
    setup->physics.reservoir = physics_reservoir(&setup->physics, &survey.mean);
    return STATUS_OK;
}

Status stream_read(Pool *pool, const Document *document, Case *setup, Error *error)
{
    const Section *flow = document_section(document, "flow");
    Physics *physics = &setup->physics;
    TRY(read_free_stream(document, setup, error));
    TRY(read_viscosity(flow, setup, error));
    physics->length = section_number(flow, "reference_length", 1);
    physics->area = section_number(flow, "reference_area", pow(physics->length, physics->dim - 1));
    setup->moment_center[0] = physics->length / 4;
    section_point(flow, "moment_center", setup->moment_center);
    TRY(turbulence_read(pool, flow, setup, error));

    TRY(complete_state(pool, physics, document_section(document, "initial")->place, &setup->initial,
                       error));
    if (setup->exact.has)
        TRY(complete_state(pool, physics, document_section(document, "exact")->place, &setup->exact,
                           error));
    for (int b = 0; b < setup->boundary_count; b++) {
        TRY(complete_boundary(pool, physics, &setup->boundaries[b], error));
        TRY(check_mean_state(setup, &setup->boundaries[b], error));
    }
    return find_reservoir(setup, error);
}
