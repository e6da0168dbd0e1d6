/* What a turbulence model sees of the mean flow, and what it gives back. */
#pragma once

#include "physics/kernels/scalar.h"

/* The model's variables are per mass. */
typedef struct {
    scalar density, viscosity; /* the latter is kinematic, as are all here */
    scalar speed_squared;      /* relative to the mesh */
    scalar vorticity_squared, strain_squared, wall_distance;
    scalar values[MAX_TRANSPORTED], gradients[MAX_TRANSPORTED][3];
    scalar density_gradient[3];
} MeanFlow;

/* Each variable obeys D(value)/Dt = source + div(density diffusion) / density. */
typedef struct {
    scalar eddy_viscosity;
    scalar diffusivity; /* the largest of the variables' */
    scalar diffusion[MAX_TRANSPORTED][3], source[MAX_TRANSPORTED];
} ClosureTerms;

/* What a working viscosity adds to its own diffusivity. Where a polynomial has dipped below zero,
 * this turns positive again (Allmaras, Johnson and Spalart 2012). */
static inline scalar working_diffusivity(scalar working, scalar viscosity)
{
    scalar chi = working * inverse(viscosity), cube = chi * chi * chi;
    return real_of(chi) > 0 ? working : working * (16 + cube) * inverse(16 - cube);
}

typedef struct KERNEL_NAME(Closure) {
    /* Faces need no source, and lie on walls, where that is singular. */
    ClosureTerms (*eddies)(const Physics *physics, const MeanFlow *mean, bool with_source);
    /* The values for a turbulent kinetic energy and a ratio of eddy to molecular viscosity. */
    void (*inflow)(const Physics *physics, scalar viscosity, scalar energy, scalar ratio,
                   scalar values[]);
    /* Those on a wall, whose element has that thickness and order. */
    void (*wall)(const Physics *physics, scalar viscosity, scalar thickness, int order,
                 scalar values[]);
    /* Changes values into what a user knows them as. */
    void (*show)(const Physics *physics, scalar values[]);
    /* Their typical sizes in a boundary layer. */
    void (*scales)(const Physics *physics, double scales[]);
} Closure;

static inline const Closure *closure_of(const Physics *physics)
{
    return physics->equations->turbulence.closures.KERNEL_NAME(of);
}

static inline int transported_count(const Physics *physics)
{
    return physics->equations->turbulence.count;
}

/* The kinetic energy of turbulence of that intensity. A gas at rest is given a trace of it. */
static inline scalar turbulent_energy(const Physics *physics, scalar intensity,
                                      scalar speed_squared)
{
    return 1.5 * square(intensity) * (speed_squared + square(1e-3 * physics->stream.sound_speed));
}

/* A generous eddy viscosity for the walls' layers and wakes. */
static inline double viscosity_scale(const Physics *physics)
{
    return 4e-3 * physics->reference_speed * physics->wall_length;
}

/* A blurred flow has a quarter of that. It tames the jets of gaps, and hardly widens a shock. */
static inline ClosureTerms closure_terms(const Physics *physics, const MeanFlow *mean,
                                         bool with_source)
{
    if (!physics->is_blurred)
        return closure_of(physics)->eddies(physics, mean, with_source);
    double viscosity = viscosity_scale(physics) / 4;
    ClosureTerms eddies = {viscosity, .diffusivity = viscosity};
    for (int k = 0; k < MAX_TRANSPORTED; k++)
        for (int d = 0; d < 3; d++)
            eddies.diffusion[k][d] = viscosity * mean->gradients[k][d];
    return eddies;
}
