/* The characteristic analysis behind non-reflecting boundary conditions and interfaces: small waves
 * in a uniform flow through a plane, after Giles (1990), for any fluid.
 *
 * The waves are written in primitive variables: the entropy, the velocity, the pressure and the
 * transported scalars. In these variables a wake is a convective wave, however deep it is. */
#include "physics/kernels/numerical_flux.h"
#include "physics/kernels/phasor.h"

enum { OUTGOING, INCOMING };

/* Scales an entropy to the units of a density, as the free stream's density scales a velocity to a
 * momentum. */
static inline double entropy_unit(const Physics *physics)
{
    return physics->stream.density * physics->stream.temperature /
           (physics->speed_scale * physics->speed_scale);
}

/* Three arrays of [components] for a trace: its Euler flux out of the face, its scaled primitive
 * variables, and its radial pressure gradient. */
DEFINE_KERNEL(flow_interface_values)
{
    Flow flow = flow_from_state(dim, physics, point->trace);
    scalar flux[3][MAX_COMPONENTS], *waves = out + physics->components;
    inviscid_flux(dim, physics, &flow, point->trace, point->grid_velocity, flux);
    project_flux(dim, physics, flux, point->normal, out);
    waves[0] =
        entropy_unit(physics) * (gas_entropy(&physics->fluid, &flow.gas) - physics->stream.entropy);
    for (int d = 0; d < dim; d++)
        waves[1 + d] = physics->stream.density * flow.velocity[d];
    waves[dim + 1] = flow.gas.pressure - physics->stream.pressure;
    for (int k = 0; k < transported_count(physics); k++)
        waves[dim + 2 + k] = physics->stream.density * flow.transported[k];

    /* Radial equilibrium: dp/dr = rho v_theta^2 / r, in the pressure's component. */
    scalar *swirl = waves + physics->components, tangent[3];
    for (int c = 0; c < physics->components; c++)
        swirl[c] = 0;
    scalar radius =
        physics->periodicity.is_rotational ? circumferential_direction(physics, point, tangent) : 0;
    if (real_of(radius) > 0)
        swirl[dim + 1] =
            flow.gas.density * square(dot(dim, flow.velocity, tangent)) * inverse(radius);
}

/* delta = T waves: from a change of the scaled primitive variables to a change of the conserved
 * ones. */
static void to_conserved(const Physics *physics, const Flow *flow, const scalar waves[],
                         scalar delta[])
{
    const Gas *gas = &flow->gas;
    int dim = physics->dim == 2 ? 2 : 3;
    scalar heat = gas->temperature * waves[0] * (1 / entropy_unit(physics));
    scalar ratio = gas->density * (1 / physics->stream.density);
    delta[0] = (waves[dim + 1] - gas->pressure_e * heat) * inverse(gas->sound_squared);
    for (int d = 0; d < dim; d++)
        delta[1 + d] = delta[0] * flow->velocity[d] + ratio * waves[1 + d];
    delta[dim + 1] = delta[0] * flow->total_enthalpy + gas->density * heat +
                     ratio * dot(dim, flow->velocity, waves + 1);
    for (int k = 0; k < transported_count(physics); k++)
        delta[dim + 2 + k] = delta[0] * flow->transported[k] + ratio * waves[dim + 2 + k];
}

/* The two acoustic waves of one frequency and wavenumber. With the velocities u across the plane
 * and v along it, each times the impedance rho c, their pressures are (p +- (from_u u + from_v v))
 * / 2. */
typedef struct {
    Phasor from_u, from_v;
    Phasor u[2], v[2]; /* of each wave, for a unit of its pressure */
    scalar validity;   /* 0 where the split fails: in a stream at rest, or a sonic one */
} AcousticWaves;

static const AcousticWaves PLANE_WAVES = {.from_u = {1, 0}, .u = {{1, 0}, {-1, 0}}, .validity = 1};

/* With s the time derivative that follows the flow along the plane, and speeds as Mach numbers, the
 * waves vary across the plane as exp(x (u s -+ gamma) / (1 - u^2)), where gamma^2 = s^2 + (1 - u^2)
 * kappa^2. At cut-off the two waves become one, so gamma is kept off zero there, as a little
 * dissipation would do. */
static AcousticWaves oblique_acoustic_waves(const Physics *physics, const FaceFlow *face,
                                            const CharacteristicOperator *op)
{
    scalar along[3] = {op->along[0], op->along[1], op->along[2]},
           per_sound = inverse(face->sound_speed);
    scalar u = face->wave_speeds.convective * per_sound, subsonic = 1 - u * u;
    Phasor s = {0, (op->omega + op->kappa * dot(physics->dim, face->flow.velocity, along)) *
                       per_sound};
    scalar size = square(s.im) + op->kappa * op->kappa,
           squared = subsonic * op->kappa * op->kappa - square(s.im);
    AcousticWaves acoustic = {.validity = smooth_step(4 * subsonic - 0.4)};
    if (real_of(acoustic.validity) == 0 || op->kappa == 0)
        return PLANE_WAVES;
    scalar nearness = 1 - square(12 * squared * inverse(size));
    Phasor gamma = phasor_root((Phasor){squared, 0.04 * size * smooth_step(nearness)});
    gamma.im *= real_of(s.im) < 0 ? -1 : 1;
    acoustic.validity *=
        smooth_step(5e3 * phasor_norm(phasor_sum(1, s, u, gamma)) * inverse(size) - 0.25);
    if (real_of(acoustic.validity) == 0)
        return PLANE_WAVES;
    acoustic.from_u = phasor_quotient(s, gamma);
    acoustic.from_v = phasor_quotient((Phasor){0, -op->kappa * u}, gamma);
    for (int k = OUTGOING, sign = 1; k <= INCOMING; k++, sign = -1) {
        Phasor rate = phasor_sum(1, s, -sign * u, gamma);
        acoustic.u[k] = phasor_quotient(phasor_sum(-u, s, sign, gamma), rate);
        acoustic.v[k] = phasor_quotient((Phasor){0, -op->kappa * subsonic}, rate);
    }
    return acoustic;
}

/* A complex change of the primitive variables, as its real and its imaginary part. */
typedef struct {
    scalar parts[2][MAX_COMPONENTS];
} ComplexAmplitudes;

/* Splits a real change into its two acoustic waves, and adds each to the sum, times `weight` and
 * its own factor. */
static void add_acoustic_waves(const Physics *physics, const Point *point, const FaceFlow *face,
                               const CharacteristicOperator *op, const AcousticWaves *acoustic,
                               scalar weight, const scalar factors[2], const scalar waves[],
                               ComplexAmplitudes *sum)
{
    int dim = physics->dim;
    scalar along[3] = {op->along[0], op->along[1], op->along[2]};
    scalar impedance = face->flow.gas.density * face->sound_speed * (1 / physics->stream.density);
    Phasor velocity_term =
        phasor_sum(impedance * dot(dim, waves + 1, point->normal), acoustic->from_u,
                   impedance * dot(dim, waves + 1, along), acoustic->from_v);
    for (int k = OUTGOING, sign = 1; k <= INCOMING; k++, sign = -1) {
        scalar half = 0.5 * weight * factors[k];
        Phasor pressure = phasor_sum(half, (Phasor){waves[dim + 1], 0}, sign * half, velocity_term);
        for (int d = 0; d < dim; d++) {
            Phasor shape = phasor_sum(point->normal[d] * inverse(impedance), acoustic->u[k],
                                      along[d] * inverse(impedance), acoustic->v[k]);
            Phasor velocity = phasor_product(pressure, shape);
            sum->parts[0][1 + d] += velocity.re;
            sum->parts[1][1 + d] += velocity.im;
        }
        sum->parts[0][dim + 1] += pressure.re;
        sum->parts[1][dim + 1] += pressure.im;
    }
}

/* The part of a real change that a non-reflecting operator acts on: the outgoing acoustic wave at
 * an inlet or an outlet, and the incoming waves at an interface. */
static ComplexAmplitudes select_waves(const Physics *physics, const Point *point,
                                      const FaceFlow *face, const CharacteristicOperator *op,
                                      const AcousticWaves *oblique, const scalar waves[])
{
    ComplexAmplitudes part = {0};
    bool at_inlet_or_outlet =
        op->kind == OPERATOR_NONREFLECTING_INLET || op->kind == OPERATOR_NONREFLECTING_OUTLET;
    scalar convective =
        at_inlet_or_outlet ? 0 : incoming_switch(face->wave_speeds.convective, face->sound_speed);
    scalar factors[2] = {
        at_inlet_or_outlet
            ? 1
            : incoming_switch(face->wave_speeds.outgoing, face->sound_speed) - convective,
        at_inlet_or_outlet
            ? 0
            : incoming_switch(face->wave_speeds.incoming, face->sound_speed) - convective};
    scalar validity = op->kind == OPERATOR_INCOMING_PLANE ? 0 : oblique->validity;
    add_acoustic_waves(physics, point, face, op, oblique, validity, factors, waves, &part);
    add_acoustic_waves(physics, point, face, op, &PLANE_WAVES,
                       (op->kind != OPERATOR_INCOMING_OBLIQUE) - validity, factors, waves, &part);
    if (op->kind == OPERATOR_INCOMING_PLANE)
        for (int c = 0; c < physics->components; c++)
            part.parts[0][c] += convective * waves[c];
    return part;
}

/* The negative of the change that an acoustic wave makes in the equations of
 * boundaries/subsonic_inflow.c. */
static void nonreflecting_inlet_term(const Physics *physics, const Point *point,
                                     const FaceFlow *face, const scalar waves[], scalar out[])
{
    int dim = physics->dim;
    scalar stream[3] = {0},
           impedance = face->flow.gas.density * face->sound_speed * (1 / physics->stream.density);
    for (int d = 0; d < dim; d++)
        stream[d] = face->flow.velocity[d] - 1e-6 * face->sound_speed * point->normal[d];
    scalar projection = dot(dim, waves + 1, stream) * inverse(dot(dim, stream, stream));
    for (int d = 0; d < dim; d++)
        out[1 + d] = impedance * (waves[1 + d] - projection * stream[d]);
    out[dim + 1] =
        face->sound_speed * waves[dim + 1] + impedance * dot(dim, face->flow.velocity, waves + 1);
}

static void apply_operator(const Physics *physics, const Point *point, const FaceFlow *face,
                           CharacteristicOperatorKind kind, const scalar in[], scalar out[])
{
    scalar delta[MAX_COMPONENTS] = {0};
    if (kind == OPERATOR_NONREFLECTING_INLET) {
        nonreflecting_inlet_term(physics, point, face, in, out);
    } else if (kind == OPERATOR_NONREFLECTING_OUTLET || kind == OPERATOR_RADIAL_EQUILIBRIUM) {
        out[physics->dim + 1] =
            physics->stream.sound_speed * subsonic_outflow_switch(face) * in[physics->dim + 1];
    } else if (kind == OPERATOR_STABILIZATION) {
        add_stabilization(physics->dim, physics, face, point->normal, in, out);
    } else {
        bool is_primitive = kind != OPERATOR_UPWIND;
        if (is_primitive)
            to_conserved(physics, &face->flow, in, delta);
        Eigenvalues factors = {
            operator_eigenvalue(kind, face->wave_speeds.convective, face->boundary_tau.convective),
            operator_eigenvalue(kind, face->wave_speeds.outgoing, face->boundary_tau.outgoing),
            operator_eigenvalue(kind, face->wave_speeds.incoming, face->boundary_tau.incoming)};
        add_matrix_function(physics->dim, physics, face, point->normal, factors,
                            is_primitive ? delta : in, out);
    }
}

void KERNEL_NAME(flow_characteristic_operator)(const Physics *physics, const Point *point,
                                               const CharacteristicOperator *op, scalar out[])
{
    int m = physics->components;
    FaceFlow face = {0};
    face.flow = flow_from_state(physics->dim, physics, point->trace);
    face.diffusion.viscosity =
        physics->equations->is_viscous ? viscosity_of(physics, &face.flow.gas) : 0;
    set_wave_speeds(physics->dim, physics, point, &face);
    AcousticWaves acoustic = oblique_acoustic_waves(physics, &face, op);
    for (int j = 0; j < m; j++) {
        ComplexAmplitudes unit = {0}, column = {0};
        unit.parts[0][j] = 1;
        if (op->kind >= OPERATOR_INCOMING_PLANE)
            unit = select_waves(physics, point, &face, op, &acoustic, unit.parts[0]);
        for (int part = 0; part < 2; part++) {
            apply_operator(physics, point, &face, op->kind, unit.parts[part], column.parts[part]);
            for (int c = 0; c < m; c++)
                out[(part * m + c) * m + j] = column.parts[part][c];
        }
    }
}
