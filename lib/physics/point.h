/* The one contract of pointwise physics.
 *
 * A kernel is a pure function from a point to a few numbers: a flux, a boundary's equations, an
 * output. Each is written once, in kernels/, over a type `scalar`, and compiled for double and for
 * double complex. The complex version gives exact derivatives, by a complex step in any member of
 * the point. */
#pragma once

#include <complex.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MAX_CARRIED = 2, /* variables of a turbulence model, after the flow's own */
    MAX_COMPONENTS = 5 + MAX_CARRIED,
    MAX_KERNEL_INPUTS = 5 * MAX_COMPONENTS,
    MAX_KERNEL_OUTPUTS = 4 * MAX_COMPONENTS
};

/* Values that the case prescribes, and last those that the mesh does. A vector takes several slots.
 */
typedef enum {
    GIVEN_DENSITY,
    GIVEN_PRESSURE,
    GIVEN_TEMPERATURE,
    GIVEN_INTENSITY, /* of turbulence */
    GIVEN_VISCOSITY_RATIO,
    GIVEN_TOTAL_PRESSURE,
    GIVEN_TOTAL_TEMPERATURE,
    GIVEN_ANGLE,
    GIVEN_VALUE,
    GIVEN_DIFFUSIVITY,
    GIVEN_ROUND, /* marks an inlet, or a wall among turning rows, as a surface of revolution */
    GIVEN_VELOCITY,
    GIVEN_DIRECTION = GIVEN_VELOCITY + 3,
    GIVEN_CENTER = GIVEN_DIRECTION + 3, /* of moments */
    GIVEN_SOURCE = GIVEN_CENTER + 3,
    GIVEN_GUST = GIVEN_SOURCE + MAX_COMPONENTS, /* its velocity: see kernels/gust.h */
    GIVEN_GUST_GRADIENT = GIVEN_GUST + 3,       /* the first of those that the mesh gives */
    GIVEN_WALL_DISTANCE = GIVEN_GUST_GRADIENT + 9,
    GIVEN_EXTENT, /* the element's length in each direction, a symmetric tensor */
    GIVEN_COUNT = GIVEN_EXTENT + 6
} Given;

typedef uint64_t Slots; /* a set of them */
#define GIVEN_BIT(slot) ((Slots)1 << (slot))

static inline int extent_slot(int i, int j)
{
    return GIVEN_EXTENT + (i > j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i);
}

/* That of the derivative of a gust's component i along axis j. */
static inline int gust_slot(int i, int j)
{
    return GIVEN_GUST_GRADIENT + 3 * i + j;
}

/* Everything is in the case's units. Velocities are absolute. In a row that turns, the axes of all
 * positions and vectors turn with it. */
#define POINT_MEMBERS(Number)                                                                      \
    Number state[MAX_COMPONENTS];       /* conserved variables, from inside the element */         \
    Number gradient[3][MAX_COMPONENTS]; /* of the conserved variables */                           \
    Number trace[MAX_COMPONENTS];       /* the state on the face */                                \
    Number flux[MAX_COMPONENTS];        /* out of a face, by the face's own kernel; for outputs */ \
    Number position[3], grid_velocity[3];                                                          \
    Number normal[3];          /* of a face: unit, out of the element */                           \
    Number size;               /* of the element; on a face, across the face */                    \
    Number given[GIVEN_COUNT]; /* zero unless prescribed */                                        \
    Number row_velocity[3];    /* the part of the grid's that is not vibration */                  \
    double spin[3];            /* the row's angular velocity */                                    \
    double time;                                                                                   \
    int order; /* of the polynomials */                                                            \
    Slots has; /* the given values that are */

typedef struct {
    POINT_MEMBERS(double)
} RealPoint;

typedef struct {
    POINT_MEMBERS(double complex)
} ComplexPoint;

static const double TINY_STEP = 0x1p-100; /* the imaginary one */

typedef struct Physics Physics;
typedef void RealKernel(const Physics *physics, const RealPoint *point, double out[]);
typedef void ComplexKernel(const Physics *physics, const ComplexPoint *point, double complex out[]);

/* A kernel's inputs come in groups of one value a component: the state, each direction of the
 * gradient, and the trace. These are the derivatives of its results by each. */
typedef double Slopes[MAX_KERNEL_INPUTS][MAX_KERNEL_OUTPUTS];

/* Sets those of the groups that need no complex step at this point, and returns a bit for each. */
typedef unsigned Shortcut(const Physics *physics, const RealPoint *point, Slopes jacobian);

typedef struct {
    RealKernel *real;
    ComplexKernel *stepped;
    Shortcut *shortcut; /* or null */
} Kernel;

/* The matrices of conditions on a plane, which hold for small waves about its mean state. A is the
 * Jacobian of the flux out of the plane, S the damping of the numerical flux, and T takes a change
 * of the wave variables to one of the conserved. See interface/conditions.h for their use. */
typedef enum {
    RULE_DAMPING,    /* S */
    RULE_UPWIND,     /* A / S */
    RULE_SLACK,      /* (S - A A / S) T, which matters only where a wave stands still */
    RULE_BALANCE,    /* adds a pressure to the one that an outlet is given */
    RULE_ABSORB,     /* A T times the projection on entering waves, as if all were plane */
    RULE_OBLIQUE,    /* what that lacks for a wave of this frequency and wavenumber */
    RULE_OPEN_INLET, /* takes the leaving wave out of an inlet's equations */
    RULE_OPEN_OUTLET,
} RuleKind;

static inline bool rule_depends_on_wave(RuleKind kind)
{
    return kind == RULE_OBLIQUE || kind == RULE_OPEN_INLET || kind == RULE_OPEN_OUTLET;
}

/* The wave is exp(i (omega t + kappa along.x)), in the frame at rest. */
typedef struct {
    RuleKind kind;
    double omega, kappa, along[3];
} Rule;

/* They take the mean state for the point's trace, and give the real and the imaginary part of the
 * matrix, [2][components][components]. */
typedef void RealRuler(const Physics *physics, const RealPoint *point, const Rule *rule,
                       double out[]);
typedef void ComplexRuler(const Physics *physics, const ComplexPoint *point, const Rule *rule,
                          double complex out[]);

typedef struct {
    RealRuler *real;
    ComplexRuler *stepped;
} Ruler;

#define DECLARE_RULER(name) \
    RealRuler name##_real;  \
    ComplexRuler name##_stepped

#define RULER(name)                 \
    {                               \
        name##_real, name##_stepped \
    }

/* A turbulence model, in both types: see kernels/closure.h. */
typedef struct {
    const struct Closure_real *of_real;
    const struct Closure_stepped *of_stepped;
} Closures;

#define DECLARE_CLOSURE(name)                     \
    extern const struct Closure_real name##_real; \
    extern const struct Closure_stepped name##_stepped
#define CLOSURE(name)                 \
    {                                 \
        &name##_real, &name##_stepped \
    }

#define DECLARE_KERNEL(name) \
    RealKernel name##_real;  \
    ComplexKernel name##_stepped
#define KERNEL(name)                      \
    {                                     \
        name##_real, name##_stepped, NULL \
    }
#define HOT_KERNEL(name)                             \
    {                                                \
        name##_real, name##_stepped, name##_shortcut \
    }
