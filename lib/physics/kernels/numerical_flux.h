/* Waves across a face, and the numerical flux F(trace, gradient).n + S (state - trace). */
#pragma once

#include "physics/kernels/viscous_flux.h"

/* One number for each kind of wave: carried with the flow, and acoustic along and against n. */
typedef struct {
    scalar convective, outgoing, incoming;
} Eigenvalues;

/* The stabilisation S: the matrix |A| of a gas with this speed of sound, plus diffusion. */
typedef struct {
    scalar sound_speed;
    Eigenvalues moduli;      /* the eigenvalues of |A|, kept off zero */
    Eigenvalues eigenvalues; /* those of S */
} Stabilization;

typedef struct {
    Flow flow; /* of the trace */
    Diffusion diffusion;
    scalar sound_speed, jump[MAX_COMPONENTS]; /* the jump is state - trace */
    Eigenvalues wave_speeds;                  /* the eigenvalues of A = dF/du.n */
    Eigenvalues
        boundary_tau; /* their moduli, floored as those of S are; boundary conditions use them */
    Stabilization stabilization;
} FaceFlow;

/* An eddy viscosity varies steeply, and the traces stay well posed only if S outweighs that. */
static const double EDDY_PENALTY = 5;

/* The trace's wave speeds miss those of a strong shock, whose pressure would turn negative. So they
 * are kept above this times the jump in velocity, which is nothing in a smooth flow. */
static const double JUMP_FLOOR = 4;

static inline scalar face_diffusivity(const Physics *physics, const Flow *flow,
                                      const Diffusion *diffusion)
{
    scalar own = diffusion->viscosity * flow->specific_volume;
    return transported_count(physics) ? own + EDDY_PENALTY * diffusion->turbulence.diffusivity
                                      : own;
}

/* Upwinding with the true speed of sound c damps a jump in velocity by rho c, and one in pressure
 * by 1 / c. As the Mach number falls, the first swamps the flow and the second vanishes. So below
 * FULL_UPWIND_MACH the stabilisation takes a speed of sound that falls with the flow's own speed,
 * as Turkel's preconditioning does. The discrete equations then have an incompressible limit.
 *
 * The local speed counts too, so that a jet in a slow stream is upwinded fully, and so does the
 * speed of diffusion across the element. The polynomial joins the two ranges with a continuous
 * slope. */
static inline scalar low_mach_sound_speed(int dim, const Physics *physics, const Point *point,
                                          const FaceFlow *face)
{
    if (physics->stabilization_mach >= FULL_UPWIND_MACH)
        return face->sound_speed;
    const Flow *flow = &face->flow;
    scalar molecular = face->diffusion.viscosity * flow->specific_volume -
                       face->diffusion.turbulence.eddy_viscosity;
    scalar local = square(FULL_UPWIND_MACH * molecular * inverse(point->size));
    for (int d = 0; d < dim; d++)
        local += square(flow->velocity[d] - point->grid_velocity[d]);
    scalar x = square_root(square(physics->stabilization_mach) +
                           local * inverse(flow->gas.sound_squared)) *
               (1 / FULL_UPWIND_MACH);
    return real_of(x) < 1 ? face->sound_speed * (x + square(square(x)) * (1 - x))
                          : face->sound_speed;
}

static inline Eigenvalues shift_eigenvalues(Eigenvalues waves, scalar term)
{
    return (Eigenvalues){waves.convective + term, waves.outgoing + term, waves.incoming + term};
}

/* For a face that has its flow, its jump and its diffusion. */
static inline void set_wave_speeds(int dim, const Physics *physics, const Point *point,
                                   FaceFlow *face)
{
    const Flow *flow = &face->flow;
    Stabilization *s = &face->stabilization;
    face->sound_speed = square_root(flow->gas.sound_squared);
    s->sound_speed = low_mach_sound_speed(dim, physics, point, face);
    scalar speed =
        dot(dim, flow->velocity, point->normal) - dot(dim, point->grid_velocity, point->normal);
    scalar least = WAVE_FLOOR * WAVE_FLOOR * square(s->sound_speed);
    if (physics->captures_shocks) {
        PrimitiveChange jump = primitive_change(dim, flow, face->jump);
        least += JUMP_FLOOR * JUMP_FLOOR * dot(dim, jump.velocity, jump.velocity);
    }
    scalar diffusion = face_diffusivity(physics, flow, &face->diffusion) * inverse(point->size);
    face->wave_speeds = (Eigenvalues){speed, speed + face->sound_speed, speed - face->sound_speed};
    s->moduli = (Eigenvalues){smooth_abs(speed, least), smooth_abs(speed + s->sound_speed, least),
                              smooth_abs(speed - s->sound_speed, least)};
    face->boundary_tau = s->eigenvalues = shift_eigenvalues(s->moduli, diffusion);
    if (physics->stabilization_mach >= FULL_UPWIND_MACH)
        return;
    face->boundary_tau.outgoing = smooth_abs(face->wave_speeds.outgoing, least) + diffusion;
    face->boundary_tau.incoming = smooth_abs(face->wave_speeds.incoming, least) + diffusion;
}

/* An outlet's hold on the pressure fades between normal Mach numbers of 0.95 and 1. */
static inline scalar subsonic_outflow_switch(const FaceFlow *face)
{
    return smooth_step(-20 * face->wave_speeds.incoming * inverse(face->sound_speed));
}

/* sum += f(A) delta, where A is that of a gas with this speed of sound, and f takes its eigenvalues
 * to `factors`. */
static inline void add_matrix_function_with_sound_speed(int dim, const Physics *physics,
                                                        const Flow *flow, scalar sound,
                                                        const scalar normal[], Eigenvalues factors,
                                                        const scalar delta[], scalar sum[])
{
    PrimitiveChange change = primitive_change(dim, flow, delta);
    scalar push = flow->gas.density * sound * dot(dim, change.velocity, normal);
    scalar half = 0.5 * inverse(square(sound));
    scalar outgoing = (factors.outgoing - factors.convective) * (change.pressure + push) * half;
    scalar incoming = (factors.incoming - factors.convective) * (change.pressure - push) * half;
    scalar even = outgoing + incoming, odd = (outgoing - incoming) * sound;
    for (int c = 0; c < dim + 2; c++)
        sum[c] += factors.convective * delta[c];
    sum[0] += even;
    for (int d = 0; d < dim; d++)
        sum[1 + d] += even * flow->velocity[d] + odd * normal[d];
    sum[dim + 1] += even * flow->total_enthalpy + odd * dot(dim, flow->velocity, normal);
    for (int k = 0; k < transported_count(physics); k++)
        sum[dim + 2 + k] += factors.convective * delta[dim + 2 + k] + even * flow->transported[k];
}

/* The same with the face's true A. */
static inline void add_matrix_function(int dim, const Physics *physics, const FaceFlow *face,
                                       const scalar normal[], Eigenvalues factors,
                                       const scalar delta[], scalar sum[])
{
    add_matrix_function_with_sound_speed(dim, physics, &face->flow, face->sound_speed, normal,
                                         factors, delta, sum);
}

/* sum += S delta */
static inline void add_stabilization(int dim, const Physics *physics, const FaceFlow *face,
                                     const scalar normal[], const scalar delta[], scalar sum[])
{
    add_matrix_function_with_sound_speed(dim, physics, &face->flow, face->stabilization.sound_speed,
                                         normal, face->stabilization.eigenvalues, delta, sum);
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
    face.flow = flow_from_state(dim, physics, point->trace);
    face.diffusion = total_flux(dim, physics, point, &face.flow, point->trace, false, flux);
    for (int c = 0; c < MAX_COMPONENTS; c++)
        face.jump[c] = point->state[c] - point->trace[c];
    set_wave_speeds(dim, physics, point, &face);
    project_flux(dim, physics, flux, point->normal, out);
    add_stabilization(dim, physics, &face, point->normal, face.jump, out);
    return face;
}
