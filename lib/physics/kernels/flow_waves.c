/* Small waves in a uniform flow through a plane, after Giles (1990), for any fluid.
 *
 * The wave variables are the entropy, the velocity, the pressure and what turbulence carries. In
 * those a wake is a wave that the flow carries, however deep it is. */
#include "physics/kernels/face.h"
#include "physics/kernels/phasor.h"

enum { LEAVING, ENTERING };

/* Makes an entropy a density, as the free stream's density makes a velocity a momentum. */
static inline double entropy_unit(const Physics *physics)
{
    return physics->stream.density * physics->stream.temperature /
           (physics->speed * physics->speed);
}

DEFINE_KERNEL(flow_crossing)
{
    Flow flow = flow_of(dim, physics, point->trace);
    scalar flux[3][MAX_COMPONENTS], *waves = out + physics->components;
    inviscid_flux(dim, physics, &flow, point->trace, point->grid_velocity, flux);
    project_flux(dim, physics, flux, point->normal, out);
    waves[0] =
        entropy_unit(physics) * (gas_entropy(&physics->fluid, &flow.gas) - physics->stream.entropy);
    for (int d = 0; d < dim; d++)
        waves[1 + d] = physics->stream.density * flow.velocity[d];
    waves[dim + 1] = flow.gas.pressure - physics->stream.pressure;
    for (int k = 0; k < transported_count(physics); k++)
        waves[dim + 2 + k] = physics->stream.density * flow.carried[k];

    /* In the place of the pressure, the rate at which a swirl makes that rise with the radius. */
    scalar *swirl = waves + physics->components, tangent[3];
    for (int c = 0; c < physics->components; c++)
        swirl[c] = 0;
    scalar radius = physics->periodicity.turns ? tangent_at(physics, point, tangent) : 0;
    if (real_of(radius) > 0)
        swirl[dim + 1] =
            flow.gas.density * square(dot(dim, flow.velocity, tangent)) * inverse(radius);
}

/* T */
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
    delta[dim + 1] = delta[0] * flow->enthalpy + gas->density * heat +
                     ratio * dot(dim, flow->velocity, waves + 1);
    for (int k = 0; k < transported_count(physics); k++)
        delta[dim + 2 + k] = delta[0] * flow->carried[k] + ratio * waves[dim + 2 + k];
}

/* The two sound waves of one frequency and wavenumber. With u across the plane and v along it, each
 * times the impedance, their pressures are (p +- (of_u u + of_v v)) / 2. */
typedef struct {
    Phasor of_u, of_v;
    Phasor u[2], v[2]; /* of each, for a unit of its pressure */
    scalar trust;      /* falls to 0 where the split fails: in a stream at rest, or a sonic one */
} Sounds;

static const Sounds plane_sounds = {.of_u = {1, 0}, .u = {{1, 0}, {-1, 0}}, .trust = 1};

/* With s the derivative in time that follows the flow along the plane, and speeds as Mach numbers,
 * the waves vary across it as exp(x (u s -+ gamma) / (1 - u^2)). At cut-off the two become one, so
 * gamma is kept off zero there, as a little damping would do. */
static Sounds oblique_sounds(const Physics *physics, const FaceFlow *face,
                             const CharacteristicOperator *rule)
{
    scalar along[3] = {rule->along[0], rule->along[1], rule->along[2]},
           per_sound = inverse(face->sound);
    scalar u = face->speeds.carried * per_sound, subsonic = 1 - u * u;
    Phasor s = {0, (rule->omega + rule->kappa * dot(physics->dim, face->flow.velocity, along)) *
                       per_sound};
    scalar size = square(s.im) + rule->kappa * rule->kappa,
           squared = subsonic * rule->kappa * rule->kappa - square(s.im);
    Sounds sounds = {.trust = smooth_step(4 * subsonic - 0.4)};
    if (real_of(sounds.trust) == 0 || rule->kappa == 0)
        return plane_sounds;
    scalar nearness = 1 - square(12 * squared * inverse(size));
    Phasor gamma = phasor_root((Phasor){squared, 0.04 * size * smooth_step(nearness)});
    gamma.im *= real_of(s.im) < 0 ? -1 : 1;
    sounds.trust *=
        smooth_step(5e3 * phasor_norm(phasor_sum(1, s, u, gamma)) * inverse(size) - 0.25);
    if (real_of(sounds.trust) == 0)
        return plane_sounds;
    sounds.of_u = phasor_quotient(s, gamma);
    sounds.of_v = phasor_quotient((Phasor){0, -rule->kappa * u}, gamma);
    for (int k = LEAVING, sign = 1; k <= ENTERING; k++, sign = -1) {
        Phasor rate = phasor_sum(1, s, -sign * u, gamma);
        sounds.u[k] = phasor_quotient(phasor_sum(-u, s, sign, gamma), rate);
        sounds.v[k] = phasor_quotient((Phasor){0, -rule->kappa * subsonic}, rate);
    }
    return sounds;
}

/* A change of the wave variables, as its real and its imaginary part. */
typedef struct {
    scalar parts[2][MAX_COMPONENTS];
} Swing;

/* Adds each of the two sound waves in a real change, times a factor. */
static void add_sounds(const Physics *physics, const Point *point, const FaceFlow *face,
                       const CharacteristicOperator *rule, const Sounds *sounds, scalar weight,
                       const scalar factors[2], const scalar waves[], Swing *sum)
{
    int dim = physics->dim;
    scalar along[3] = {rule->along[0], rule->along[1], rule->along[2]};
    scalar impedance = face->flow.gas.density * face->sound * (1 / physics->stream.density);
    Phasor push = phasor_sum(impedance * dot(dim, waves + 1, point->normal), sounds->of_u,
                             impedance * dot(dim, waves + 1, along), sounds->of_v);
    for (int k = LEAVING, sign = 1; k <= ENTERING; k++, sign = -1) {
        scalar half = 0.5 * weight * factors[k];
        Phasor pressure = phasor_sum(half, (Phasor){waves[dim + 1], 0}, sign * half, push);
        for (int d = 0; d < dim; d++) {
            Phasor shape = phasor_sum(point->normal[d] * inverse(impedance), sounds->u[k],
                                      along[d] * inverse(impedance), sounds->v[k]);
            Phasor velocity = phasor_product(pressure, shape);
            sum->parts[0][1 + d] += velocity.re;
            sum->parts[1][1 + d] += velocity.im;
        }
        sum->parts[0][dim + 1] += pressure.re;
        sum->parts[1][dim + 1] += pressure.im;
    }
}

/* The part of a real change that a rule acts on. */
static Swing select_waves(const Physics *physics, const Point *point, const FaceFlow *face,
                          const CharacteristicOperator *rule, const Sounds *oblique,
                          const scalar waves[])
{
    Swing part = {0};
    bool is_open = rule->kind == OPERATOR_OPEN_INLET || rule->kind == OPERATOR_OPEN_OUTLET;
    scalar carried = is_open ? 0 : entering(face->speeds.carried, face->sound);
    scalar factors[2] = {is_open ? 1 : entering(face->speeds.outgoing, face->sound) - carried,
                         is_open ? 0 : entering(face->speeds.incoming, face->sound) - carried};
    scalar trust = rule->kind == OPERATOR_ABSORB ? 0 : oblique->trust;
    add_sounds(physics, point, face, rule, oblique, trust, factors, waves, &part);
    add_sounds(physics, point, face, rule, &plane_sounds, (rule->kind != OPERATOR_OBLIQUE) - trust,
               factors, waves, &part);
    for (int c = 0; c < physics->components && rule->kind == OPERATOR_ABSORB; c++)
        part.parts[0][c] += carried * waves[c];
    return part;
}

/* Less the change of flow_inlet's equations with a sound wave. */
static void open_inlet(const Physics *physics, const Point *point, const FaceFlow *face,
                       const scalar waves[], scalar out[])
{
    int dim = physics->dim;
    scalar stream[3] = {0},
           impedance = face->flow.gas.density * face->sound * (1 / physics->stream.density);
    for (int d = 0; d < dim; d++)
        stream[d] = face->flow.velocity[d] - 1e-6 * face->sound * point->normal[d];
    scalar share = dot(dim, waves + 1, stream) * inverse(dot(dim, stream, stream));
    for (int d = 0; d < dim; d++)
        out[1 + d] = impedance * (waves[1 + d] - share * stream[d]);
    out[dim + 1] =
        face->sound * waves[dim + 1] + impedance * dot(dim, face->flow.velocity, waves + 1);
}

static void apply_rule(const Physics *physics, const Point *point, const FaceFlow *face,
                       CharacteristicOperatorKind kind, const scalar in[], scalar out[])
{
    scalar delta[MAX_COMPONENTS] = {0};
    if (kind == OPERATOR_OPEN_INLET) {
        open_inlet(physics, point, face, in, out);
    } else if (kind == OPERATOR_OPEN_OUTLET || kind == OPERATOR_BALANCE) {
        out[physics->dim + 1] =
            physics->stream.sound_speed * pressure_hold(face) * in[physics->dim + 1];
    } else if (kind == OPERATOR_STABILIZATION) {
        add_stabilization(physics->dim, physics, face, point->normal, in, out);
    } else {
        bool of_waves = kind != OPERATOR_UPWIND;
        if (of_waves)
            to_conserved(physics, &face->flow, in, delta);
        Waves factors = {rule_factor(kind, face->speeds.carried, face->damping.carried),
                         rule_factor(kind, face->speeds.outgoing, face->damping.outgoing),
                         rule_factor(kind, face->speeds.incoming, face->damping.incoming)};
        add_waves(physics->dim, physics, face, point->normal, factors, of_waves ? delta : in, out);
    }
}

void KERNEL_NAME(flow_operator_kernel)(const Physics *physics, const Point *point,
                                       const CharacteristicOperator *rule, scalar out[])
{
    int m = physics->components;
    FaceFlow face = {0};
    face.flow = flow_of(physics->dim, physics, point->trace);
    face.diffusion.viscosity =
        physics->equations->is_viscous ? viscosity_of(physics, &face.flow.gas) : 0;
    set_waves(physics->dim, physics, point, &face);
    Sounds sounds = oblique_sounds(physics, &face, rule);
    for (int j = 0; j < m; j++) {
        Swing unit = {0}, column = {0};
        unit.parts[0][j] = 1;
        if (rule->kind >= OPERATOR_ABSORB)
            unit = select_waves(physics, point, &face, rule, &sounds, unit.parts[0]);
        for (int part = 0; part < 2; part++) {
            apply_rule(physics, point, &face, rule->kind, unit.parts[part], column.parts[part]);
            for (int c = 0; c < m; c++)
                out[(part * m + c) * m + j] = column.parts[part][c];
        }
    }
}
