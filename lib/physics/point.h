/* The contract of pointwise physics.
 *
 * A kernel is a pure function from a point to a few numbers: a flux, the equations of a boundary,
 * an output. Each kernel is written once, in kernels/ or boundaries/, over a type `scalar`, and
 * compiled for double and for double complex. The complex version gives derivatives that are exact
 * to round-off by the complex-step method, f'(x) = Im f(x + i h) / h, in any member of the
 * point. */
#pragma once

#include <complex.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MAX_TRANSPORTED = 2, /* transported scalars: the variables of a turbulence model */
    MAX_COMPONENTS = 5 + MAX_TRANSPORTED,
    MAX_KERNEL_INPUTS = 5 * MAX_COMPONENTS,
    MAX_KERNEL_OUTPUTS = 4 * MAX_COMPONENTS
};

/* The slots of the prescribed values at a point. Those that the case prescribes come first, and
 * those that are computed from the mesh last. A vector takes several slots. */
typedef enum {
    PRESCRIBED_DENSITY,
    PRESCRIBED_PRESSURE,
    PRESCRIBED_TEMPERATURE,
    PRESCRIBED_INTENSITY, /* of turbulence */
    PRESCRIBED_VISCOSITY_RATIO,
    PRESCRIBED_TOTAL_PRESSURE,
    PRESCRIBED_TOTAL_TEMPERATURE,
    PRESCRIBED_ANGLE,
    PRESCRIBED_VALUE, /* of a scalar; or the throttle speed of a throttled outlet */
    PRESCRIBED_DIFFUSIVITY,
    PRESCRIBED_AXISYMMETRIC, /* marks an inlet, or a wall among rotating rows, as a surface of
                                revolution */
    PRESCRIBED_VELOCITY,
    PRESCRIBED_DIRECTION = PRESCRIBED_VELOCITY + 3,
    PRESCRIBED_CENTER = PRESCRIBED_DIRECTION + 3, /* the reference point of moments */
    PRESCRIBED_SOURCE = PRESCRIBED_CENTER + 3,
    PRESCRIBED_GUST =
        PRESCRIBED_SOURCE + MAX_COMPONENTS,         /* the gust's velocity: see kernels/gust.h */
    PRESCRIBED_GUST_GRADIENT = PRESCRIBED_GUST + 3, /* the first slot that the mesh fills */
    PRESCRIBED_WALL_DISTANCE = PRESCRIBED_GUST_GRADIENT + 9,
    PRESCRIBED_METRIC_TENSOR, /* symmetric: the element's length in each direction */
    PRESCRIBED_COUNT = PRESCRIBED_METRIC_TENSOR + 6
} PrescribedSlot;

typedef uint64_t Slots; /* a set of slots, one bit each */
#define PRESCRIBED_BIT(slot) ((Slots)1 << (slot))

static inline int metric_tensor_slot(int i, int j)
{
    return PRESCRIBED_METRIC_TENSOR + (i > j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i);
}

/* The slot of dg_i/dx_j, where g is the gust's velocity. */
static inline int gust_slot(int i, int j)
{
    return PRESCRIBED_GUST_GRADIENT + 3 * i + j;
}

/* The members of a point, all in the case's units. Velocities are absolute. In a rotating blade
 * row, the axes of all positions and vectors rotate with the row. */
#define POINT_MEMBERS(Number)                                                               \
    Number state[MAX_COMPONENTS];       /* conserved variables, from inside the element */  \
    Number gradient[3][MAX_COMPONENTS]; /* of the conserved variables */                    \
    Number trace[MAX_COMPONENTS];       /* the state on the face */                         \
    Number flux[MAX_COMPONENTS];        /* the numerical flux out of a face; for outputs */ \
    Number position[3], grid_velocity[3];                                                   \
    Number normal[3];                    /* of a face: unit, out of the element */          \
    Number size;                         /* of the element; on a face, across the face */   \
    Number prescribed[PRESCRIBED_COUNT]; /* zero in a slot that `has` lacks */              \
    Number row_velocity[3];              /* the grid velocity without the vibration */      \
    double spin[3];                      /* the row's angular velocity */                   \
    double time;                                                                            \
    int order; /* of the polynomials */                                                     \
    Slots has; /* the slots that hold a prescribed value */

typedef struct {
    POINT_MEMBERS(double)
} RealPoint;

typedef struct {
    POINT_MEMBERS(double complex)
} ComplexPoint;

static const double COMPLEX_STEP_SIZE = 0x1p-100;

typedef struct Physics Physics;
typedef void RealKernel(const Physics *physics, const RealPoint *point, double out[]);
typedef void ComplexKernel(const Physics *physics, const ComplexPoint *point, double complex out[]);

/* [input][result]: the derivatives of a kernel's results. The inputs come in groups, each with one
 * value for each component: the state, each direction of the gradient, and the trace. */
typedef double KernelJacobian[MAX_KERNEL_INPUTS][MAX_KERNEL_OUTPUTS];

/* Sets the derivatives by those groups of inputs that need no complex step at this point. Returns a
 * bit for each such group. */
typedef unsigned AnalyticJacobian(const Physics *physics, const RealPoint *point,
                                  KernelJacobian jacobian);

typedef struct {
    RealKernel *real;
    ComplexKernel *stepped;              /* for the complex step */
    AnalyticJacobian *analytic_jacobian; /* or null */
} Kernel;

/* The matrices of characteristic conditions on a plane, linearised about the plane's mean state. A
 * is the Jacobian of the flux out of the plane, tau the stabilisation of the numerical flux, and T
 * takes a change of the primitive variables of kernels/characteristics.c to a change of the
 * conserved ones. See interface/conditions.h for their use. */
typedef enum {
    OPERATOR_STABILIZATION,        /* tau */
    OPERATOR_UPWIND,               /* A / tau */
    OPERATOR_STANDING_WAVE,        /* (tau - A A / tau) T, which matters only for a standing wave */
    OPERATOR_RADIAL_EQUILIBRIUM,   /* adds a pressure to an outlet's prescribed one */
    OPERATOR_INCOMING_PLANE,       /* A T times the projector on incoming plane waves */
    OPERATOR_INCOMING_OBLIQUE,     /* the correction of that for an oblique wave */
    OPERATOR_NONREFLECTING_INLET,  /* removes the outgoing wave from an inlet's equations */
    OPERATOR_NONREFLECTING_OUTLET, /* and from an outlet's */
} CharacteristicOperatorKind;

static inline bool operator_depends_on_wave(CharacteristicOperatorKind kind)
{
    return kind == OPERATOR_INCOMING_OBLIQUE || kind == OPERATOR_NONREFLECTING_INLET ||
           kind == OPERATOR_NONREFLECTING_OUTLET;
}

/* An operator, and the wave that it acts on: exp(i (omega t + kappa along.x)), in the absolute
 * frame. */
typedef struct {
    CharacteristicOperatorKind kind;
    double omega, kappa, along[3];
} CharacteristicOperator;

/* An operator kernel takes the point's trace for the mean state. It gives the real and the
 * imaginary part of the matrix, [2][components][components]. */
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

/* The two halves of a turbulence model, each in both number types: see kernels/closure.h. */
typedef struct {
    const struct Closure_real *of_real;
    const struct Closure_stepped *of_stepped;
} ClosurePair;

typedef struct {
    const struct TurbulenceVariables_real *of_real;
    const struct TurbulenceVariables_stepped *of_stepped;
} TurbulenceVariablesPair;

#define DECLARE_PAIR(Type, name)                 \
    extern const struct Type##_real name##_real; \
    extern const struct Type##_stepped name##_stepped
#define PAIR_OF(name)                 \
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
        name##_real, name##_stepped, name##_jacobian \
    }
