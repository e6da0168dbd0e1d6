/* Waves across a face, and the numerical flux F(trace, gradient).n + S (state - trace). */
#pragma once

#include "physics/kernels/diffusion.h"

/* One number for each kind of wave: carried with the flow, and acoustic along and against n. */
typedef struct {
    scalar carried, outgoing, incoming;
} Waves;

typedef struct {
    Flow flow; /* of the trace */
    Diffusion diffusion;
    scalar sound, jump[MAX_COMPONENTS]; /* the jump is state - trace */
    Waves speeds;                       /* the eigenvalues of A = dF/du.n */
    Waves moduli;                       /* those of |A|, kept off zero */
    Waves damping;                      /* those of S, which adds diffusion across the element */
} FaceFlow;

/* An eddy viscosity varies steeply, and the traces stay well posed only if S outweighs that. */
static const double EDDY_PENALTY = 5;

/* The trace's wave speeds miss those of a strong shock, whose pressure would turn negative. So they
 * are kept above this times the jump in velocity, which is nothing in a smooth flow. */
static const double JUMP_FLOOR = 4;

static inline scalar face_diffusivity(const Physics *physics, const Flow *flow,
                                      const Diffusion *diffusion)
{
    scalar own = diffusion->viscosity * flow->volume;
    return carried_count(physics) ? own + EDDY_PENALTY * diffusion->eddies.diffusivity : own;
}

/* For a face that has its flow, its jump and its diffusion. */
static inline void set_waves(int dim, const Physics *physics, const Point *point, FaceFlow *face)
{
    const Flow *flow = &face->flow;
    face->sound = root(flow->gas.sound_squared);
    scalar speed =
        dot(dim, flow->velocity, point->normal) - dot(dim, point->grid_velocity, point->normal);
    scalar least = WAVE_FLOOR * WAVE_FLOOR * flow->gas.sound_squared;
    if (physics->captures_shocks) {
        Change jump = flow_change(dim, flow, face->jump);
        least += JUMP_FLOOR * JUMP_FLOOR * dot(dim, jump.velocity, jump.velocity);
    }
    scalar diffusion = face_diffusivity(physics, flow, &face->diffusion) * inverse(point->size);
    face->speeds = (Waves){speed, speed + face->sound, speed - face->sound};
    face->moduli =
        (Waves){smooth_abs(face->speeds.carried, least), smooth_abs(face->speeds.outgoing, least),
                smooth_abs(face->speeds.incoming, least)};
    face->damping = (Waves){face->moduli.carried + diffusion, face->moduli.outgoing + diffusion,
                            face->moduli.incoming + diffusion};
}

/* An outlet's hold on the pressure fades between normal Mach numbers of 0.95 and 1. */
static inline scalar pressure_hold(const FaceFlow *face)
{
    return smooth_step(-20 * face->speeds.incoming * inverse(face->sound));
}

/* sum += f(A) delta, where f takes the eigenvalues of A to `factors`. */
static inline void add_waves(int dim, const Physics *physics, const FaceFlow *face,
                             const scalar normal[], Waves factors, const scalar delta[],
                             scalar sum[])
{
    const Flow *flow = &face->flow;
    Change change = flow_change(dim, flow, delta);
    scalar push = flow->gas.density * face->sound * dot(dim, change.velocity, normal);
    scalar half = 0.5 * inverse(flow->gas.sound_squared);
    scalar outgoing = (factors.outgoing - factors.carried) * (change.pressure + push) * half;
    scalar incoming = (factors.incoming - factors.carried) * (change.pressure - push) * half;
    scalar even = outgoing + incoming, odd = (outgoing - incoming) * face->sound;
    for (int c = 0; c < dim + 2; c++)
        sum[c] += factors.carried * delta[c];
    sum[0] += even;
    for (int d = 0; d < dim; d++)
        sum[1 + d] += even * flow->velocity[d] + odd * normal[d];
    sum[dim + 1] += even * flow->enthalpy + odd * dot(dim, flow->velocity, normal);
    for (int k = 0; k < carried_count(physics); k++)
        sum[dim + 2 + k] += factors.carried * delta[dim + 2 + k] + even * flow->carried[k];
}

static inline void project_flux(int dim, const Physics *physics, scalar flux[3][MAX_COMPONENTS],
                                const scalar normal[], scalar out[])
{
    for (int c = 0; c < physics->components; c++) {
        out[c] = flux[0][c] * normal[0];
        for (int d = 1; d < dim; d++)
            out[c] += flux[d][c] * normal[d];
    }
}

/* Sets out[components], and returns the face for further use. */
static inline FaceFlow numerical_flux(int dim, const Physics *physics, const Point *point,
                                      scalar out[])
{
    FaceFlow face;
    scalar flux[3][MAX_COMPONENTS];
    face.flow = flow_of(dim, physics, point->trace);
    face.diffusion = total_flux(dim, physics, point, &face.flow, point->trace, false, flux);
    for (int c = 0; c < MAX_COMPONENTS; c++)
        face.jump[c] = point->state[c] - point->trace[c];
    set_waves(dim, physics, point, &face);
    project_flux(dim, physics, flux, point->normal, out);
    add_waves(dim, physics, &face, point->normal, face.damping, face.jump, out);
    return face;
}
