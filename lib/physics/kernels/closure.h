/* The contract of a turbulence model: what it takes of the mean flow, and what it gives back. All
 * viscosities and diffusivities here are kinematic. */
#pragma once

#include "physics/kernels/scalar.h"

typedef struct {
    scalar density;
    scalar viscosity;     /* molecular */
    scalar speed_squared; /* relative to the mesh */
    scalar vorticity_squared, strain_squared, wall_distance;
    scalar values[MAX_TRANSPORTED], gradients[MAX_TRANSPORTED][3]; /* of the scalars, per mass */
    scalar density_gradient[3];
} MeanFlow;

/* Each transported scalar q obeys Dq/Dt = source + div(density diffusion) / density. */
typedef struct {
    scalar eddy_viscosity;
    scalar diffusivity; /* the largest of the scalars' diffusivities */
    scalar diffusion[MAX_TRANSPORTED][3], source[MAX_TRANSPORTED];
} ClosureTerms;

/* What a working viscosity adds to its own diffusivity: itself times f_n. Where a polynomial has
 * dipped below zero, the product turns positive again (Allmaras, Johnson and Spalart 2012). */
static inline scalar working_diffusivity(scalar working, scalar viscosity)
{
    scalar chi = working * inverse(viscosity), cube = chi * chi * chi;
    return real_of(chi) > 0 ? working : working * (16 + cube) * inverse(16 - cube);
}

/* The equations of the transported scalars. */
typedef struct KERNEL_NAME(Closure) {
    /* Faces ask for no source: they need none, and may lie on a wall, where it is singular. */
    ClosureTerms (*terms)(const Physics *physics, const MeanFlow *mean, bool with_source);
} Closure;

/* What the transported scalars mean. Several closures may share them. */
typedef struct KERNEL_NAME(TurbulenceVariables) {
    /* The scalars for a turbulent kinetic energy and a ratio of eddy to molecular viscosity. */
    void (*inflow)(const Physics *physics, scalar viscosity, scalar energy, scalar ratio,
                   scalar values[]);
    /* The scalars on a no-slip wall, whose element has that thickness and order. */
    void (*wall)(const Physics *physics, scalar viscosity, scalar thickness, int order,
                 scalar values[]);
    /* Changes the scalars into the model's usual variables, in place; null if they are the same. */
    void (*to_output)(const Physics *physics, scalar values[]);
    /* The typical size of each scalar in a boundary layer. */
    void (*scales)(const Physics *physics, double scales[]);
} TurbulenceVariables;

static inline ClosureTerms closure_terms(const Physics *physics, const MeanFlow *mean,
                                         bool with_source)
{
    return physics->equations->turbulence.closure.KERNEL_NAME(of)->terms(physics, mean,
                                                                         with_source);
}

static inline const TurbulenceVariables *turbulence_variables(const Physics *physics)
{
    return physics->equations->turbulence.variables.KERNEL_NAME(of);
}

static inline int transported_count(const Physics *physics)
{
    return physics->equations->turbulence.count;
}

/* The turbulent kinetic energy of an intensity, k = 3/2 (intensity speed)^2. The speed has a floor
 * of a thousandth of the speed of sound, so that k is positive in a gas at rest. */
static inline scalar turbulent_energy(const Physics *physics, scalar intensity,
                                      scalar speed_squared)
{
    return 1.5 * square(intensity) * (speed_squared + square(1e-3 * physics->stream.sound_speed));
}

/* An upper estimate of the eddy viscosity in the walls' boundary layers and wakes. */
static inline double viscosity_scale(const Physics *physics)
{
    return 4e-3 * physics->reference_speed * physics->wall_length;
}
