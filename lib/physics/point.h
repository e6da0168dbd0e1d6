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
    MAX_TRANSPORTED = 2, /* variables of a turbulence model, after the flow's own */
    MAX_COMPONENTS = 5 + MAX_TRANSPORTED,
    MAX_KERNEL_INPUTS = 5 * MAX_COMPONENTS,
    MAX_KERNEL_OUTPUTS = 4 * MAX_COMPONENTS
};

/* Values that the case prescribes, and last those that the mesh does. A vector takes several slots.
 */
typedef enum {
    PRESCRIBED_DENSITY,
    PRESCRIBED_PRESSURE,
    PRESCRIBED_TEMPERATURE,
    PRESCRIBED_INTENSITY, /* of turbulence */
    PRESCRIBED_VISCOSITY_RATIO,
    PRESCRIBED_TOTAL_PRESSURE,
    PRESCRIBED_TOTAL_TEMPERATURE,
    PRESCRIBED_ANGLE,
    PRESCRIBED_VALUE,
    PRESCRIBED_DIFFUSIVITY,
    PRESCRIBED_ROUND, /* marks an inlet, or a wall among turning rows, as a surface of revolution */
    PRESCRIBED_VELOCITY,
    PRESCRIBED_DIRECTION = PRESCRIBED_VELOCITY + 3,
    PRESCRIBED_CENTER = PRESCRIBED_DIRECTION + 3, /* of moments */
    PRESCRIBED_SOURCE = PRESCRIBED_CENTER + 3,
    PRESCRIBED_GUST = PRESCRIBED_SOURCE + MAX_COMPONENTS, /* its velocity: see kernels/gust.h */
    PRESCRIBED_GUST_GRADIENT = PRESCRIBED_GUST + 3, /* the first of those that the mesh gives */
    PRESCRIBED_WALL_DISTANCE = PRESCRIBED_GUST_GRADIENT + 9,
    PRESCRIBED_METRIC_TENSOR, /* the element's length in each direction, a symmetric tensor */
    PRESCRIBED_COUNT = PRESCRIBED_METRIC_TENSOR + 6
} PrescribedSlot;

typedef uint64_t Slots; /* a set of them */
#define PRESCRIBED_BIT(slot) ((Slots)1 << (slot))

static inline int metric_tensor_slot(int i, int j)
{
    return PRESCRIBED_METRIC_TENSOR + (i > j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i);
}

/* That of the derivative of a gust's component i along axis j. */
static inline int gust_slot(int i, int j)
{
    return PRESCRIBED_GUST_GRADIENT + 3 * i + j;
}

/* Everything is in the case's units. Velocities are absolute. In a row that turns, the axes of all
 * positions and vectors turn with it. */
#define POINT_MEMBERS(Number)                                                                      \
    Number state[MAX_COMPONENTS];       /* conserved variables, from inside the element */         \
    Number gradient[3][MAX_COMPONENTS]; /* of the conserved variables */                           \
    Number trace[MAX_COMPONENTS];       /* the state on the face */                                \
    Number flux[MAX_COMPONENTS];        /* out of a face, by the face's own kernel; for outputs */ \
    Number position[3], grid_velocity[3];                                                          \
    Number normal[3];               /* of a face: unit, out of the element */                      \
    Number size;                    /* of the element; on a face, across the face */               \
    Number given[PRESCRIBED_COUNT]; /* zero unless prescribed */                                   \
    Number row_velocity[3];         /* the part of the grid's that is not vibration */             \
    double spin[3];                 /* the row's angular velocity */                               \
    double time;                                                                                   \
    int order; /* of the polynomials */                                                            \
    Slots has; /* the given values that are */

typedef struct {
    POINT_MEMBERS(double)
} RealPoint;

typedef struct {
    POINT_MEMBERS(double complex)
} ComplexPoint;

static const double COMPLEX_STEP_SIZE = 0x1p-100; /* the imaginary one */

typedef struct Physics Physics;
typedef void RealKernel(const Physics *physics, const RealPoint *point, double out[]);
typedef void ComplexKernel(const Physics *physics, const ComplexPoint *point, double complex out[]);

/* A kernel's inputs come in groups of one value a component: the state, each direction of the
 * gradient, and the trace. These are the derivatives of its results by each. */
typedef double KernelJacobian[MAX_KERNEL_INPUTS][MAX_KERNEL_OUTPUTS];

/* Sets those of the groups that need no complex step at this point, and returns a bit for each. */
typedef unsigned AnalyticJacobian(const Physics *physics, const RealPoint *point,
                                  KernelJacobian jacobian);

typedef struct {
    RealKernel *real;
    ComplexKernel *stepped;
    AnalyticJacobian *analytic_jacobian; /* or null */
} Kernel;

/* The matrices of conditions on a plane, which hold for small waves about its mean state. A is the
 * Jacobian of the flux out of the plane, S the damping of the numerical flux, and T takes a change
 * of the wave variables to one of the conserved. See interface/conditions.h for their use. */
typedef enum {
    OPERATOR_STABILIZATION, /* S */
    OPERATOR_UPWIND,        /* A / S */
    OPERATOR_SLACK,         /* (S - A A / S) T, which matters only where a wave stands still */
    OPERATOR_BALANCE,       /* adds a pressure to the one that an outlet is given */
    OPERATOR_ABSORB,        /* A T times the projection on entering waves, as if all were plane */
    OPERATOR_OBLIQUE,       /* what that lacks for a wave of this frequency and wavenumber */
    OPERATOR_OPEN_INLET,    /* takes the leaving wave out of an inlet's equations */
    OPERATOR_OPEN_OUTLET,
} CharacteristicOperatorKind;

static inline bool operator_depends_on_wave(CharacteristicOperatorKind kind)
{
    return kind == OPERATOR_OBLIQUE || kind == OPERATOR_OPEN_INLET || kind == OPERATOR_OPEN_OUTLET;
}

/* The wave is exp(i (omega t + kappa along.x)), in the frame at rest. */
typedef struct {
    CharacteristicOperatorKind kind;
    double omega, kappa, along[3];
} CharacteristicOperator;

/* They take the mean state for the point's trace, and give the real and the imaginary part of the
 * matrix, [2][components][components]. */
typedef void RealOperatorKernel(const Physics *physics, const RealPoint *point,
                                const CharacteristicOperator *op, double out[]);
typedef void ComplexOperatorKernel(const Physics *physics, const ComplexPoint *point,
                                   const CharacteristicOperator *op, double complex out[]);

typedef struct {
    RealOperatorKernel *real;
    ComplexOperatorKernel *stepped;
} OperatorKernel;

#define DECLARE_OPERATOR_KERNEL(name) \
    RealOperatorKernel name##_real;   \
    ComplexOperatorKernel name##_stepped

#define OPERATOR_KERNEL(name)       \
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
#define KERNEL_WITH_JACOBIAN(name)                   \
    {                                                \
        name##_real, name##_stepped, name##_shortcut \
    }
