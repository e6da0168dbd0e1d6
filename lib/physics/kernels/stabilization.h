/* The HDG stabilisation tau of a flow, in the numerical flux F(trace, gradient).n + tau (state -
 * trace):
 *
 *     tau = |A| + (nu / h) I.
 *
 * A = dF/du.n is the Jacobian of the Euler flux at the trace, so that |A| upwinds as in Roe's flux.
 * nu is the largest diffusivity, and h the element's size across the face. The eigenvalues of |A|
 * are kept off zero, and at low Mach numbers |A| is that of a gas with a lower speed of sound. */
#pragma once

#include "physics/kernels/viscous_flux.h"
#include "physics/kernels/wave_speed.h"

/* The eigenvalues of A, or of a function of A: for the convective waves (v.n), and for the acoustic
 * waves along n (v.n + c) and against it (v.n - c). */
typedef struct {
    scalar convective, outgoing, incoming;
} Eigenvalues;

/* tau, by its eigenvalues. Its eigenvectors are those of a gas with this speed of sound. */
typedef struct {
    scalar sound_speed;
    Eigenvalues moduli;      /* the eigenvalues of |A|, kept off zero */
    Eigenvalues eigenvalues; /* the eigenvalues of tau */
} Stabilization;

typedef struct {
    Flow flow; /* of the trace */
    Diffusion diffusion;
    scalar sound_speed;
    scalar jump[MAX_COMPONENTS]; /* state - trace */
    Eigenvalues wave_speeds;     /* the eigenvalues of A */
    Eigenvalues boundary_tau;    /* those of tau with the true speed of sound, for boundaries */
    Stabilization stabilization;
} FaceFlow;

/* The weight of the turbulent diffusivity in tau. An eddy viscosity varies steeply, and the traces
 * stay well posed only if tau outweighs that variation. */
static const double EDDY_PENALTY = 5;

/* The trace's wave speeds miss those of a strong shock, whose pressure would turn negative. So with
 * shock capturing the eigenvalues of |A| are kept above this times the jump in velocity, which
 * vanishes in a smooth flow. */
static const double JUMP_FLOOR = 4;

static inline scalar face_diffusivity(const Physics *physics, const Flow *flow,
                                      const Diffusion *diffusion)
{
    scalar viscous = diffusion->viscosity * flow->specific_volume;
    return transported_count(physics) ? viscous + EDDY_PENALTY * diffusion->turbulence.diffusivity
                                      : viscous;
}

/* Upwinding with the true speed of sound c penalises a jump in velocity by rho c, and a jump in
 * pressure by 1 / c. As the Mach number falls, the first swamps the flow and the second vanishes.
 * So below FULL_UPWIND_MACH the stabilisation takes a speed of sound that falls with the flow's own
 * speed, as Turkel's low-Mach preconditioning does. The discrete equations then have an
 * incompressible limit.
 *
 * The local speed counts too, so that a jet in a slow stream is upwinded fully, and so does the
 * speed of diffusion across the element. The polynomial joins the two ranges with a continuous
 * derivative. */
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

/* Completes a face that has its flow, its jump and its diffusion. */
static inline void set_wave_speeds(int dim, const Physics *physics, const Point *point,
                                   FaceFlow *face)
{
    const Flow *flow = &face->flow;
    Stabilization *tau = &face->stabilization;
    face->sound_speed = square_root(flow->gas.sound_squared);
    tau->sound_speed = low_mach_sound_speed(dim, physics, point, face);
    scalar speed =
        dot(dim, flow->velocity, point->normal) - dot(dim, point->grid_velocity, point->normal);
    scalar floor_squared = WAVE_FLOOR * WAVE_FLOOR * square(tau->sound_speed);
    if (physics->captures_shocks) {
        PrimitiveChange jump = primitive_change(dim, flow, face->jump);
        floor_squared += JUMP_FLOOR * JUMP_FLOOR * dot(dim, jump.velocity, jump.velocity);
    }
    scalar diffusion = face_diffusivity(physics, flow, &face->diffusion) * inverse(point->size);
    face->wave_speeds = (Eigenvalues){speed, speed + face->sound_speed, speed - face->sound_speed};
    tau->moduli = (Eigenvalues){smooth_abs(speed, floor_squared),
                                smooth_abs(speed + tau->sound_speed, floor_squared),
                                smooth_abs(speed - tau->sound_speed, floor_squared)};
    face->boundary_tau = tau->eigenvalues = shift_eigenvalues(tau->moduli, diffusion);
    if (physics->stabilization_mach >= FULL_UPWIND_MACH)
        return;
    face->boundary_tau.outgoing = smooth_abs(face->wave_speeds.outgoing, floor_squared) + diffusion;
    face->boundary_tau.incoming = smooth_abs(face->wave_speeds.incoming, floor_squared) + diffusion;
}

/* sum += f(A) delta, where A is that of a gas with this speed of sound c, and f takes its
 * eigenvalues to `factors`. The acoustic characteristic variables of delta are (dp +- rho c dv.n) /
 * (2 c^2), with the eigenvectors (1, v +- c n, H +- c v.n, q). All the rest of delta is
 * convected. */
static inline void add_matrix_function_with_sound_speed(int dim, const Physics *physics,
                                                        const Flow *flow, scalar sound,
                                                        const scalar normal[], Eigenvalues factors,
                                                        const scalar delta[], scalar sum[])
{
    PrimitiveChange change = primitive_change(dim, flow, delta);
    scalar velocity_term = flow->gas.density * sound * dot(dim, change.velocity, normal);
    scalar half = 0.5 * inverse(square(sound));
    scalar outgoing =
        (factors.outgoing - factors.convective) * (change.pressure + velocity_term) * half;
    scalar incoming =
        (factors.incoming - factors.convective) * (change.pressure - velocity_term) * half;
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

/* sum += f(A) delta, with the face's true A. */
static inline void add_matrix_function(int dim, const Physics *physics, const FaceFlow *face,
                                       const scalar normal[], Eigenvalues factors,
                                       const scalar delta[], scalar sum[])
{
    add_matrix_function_with_sound_speed(dim, physics, &face->flow, face->sound_speed, normal,
                                         factors, delta, sum);
}

/* sum += tau delta */
static inline void add_stabilization(int dim, const Physics *physics, const FaceFlow *face,
                                     const scalar normal[], const scalar delta[], scalar sum[])
{
    add_matrix_function_with_sound_speed(dim, physics, &face->flow, face->stabilization.sound_speed,
                                         normal, face->stabilization.eigenvalues, delta, sum);
}

/* 1 at a subsonic outflow, where an acoustic wave enters and the pressure is prescribed, and 0 at a
 * supersonic one. It falls between normal Mach numbers of 0.95 and 1. */
static inline scalar subsonic_outflow_switch(const FaceFlow *face)
{
    return smooth_step(-20 * face->wave_speeds.incoming * inverse(face->sound_speed));
}
