/* Equation sets, their boundaries and their outputs, as tables of kernels. */
#pragma once

#include "base/formula.h"
#include "physics/point.h"
#include "thermo/fluid.h"

/* What the flow does at a boundary that can let waves out. */
typedef enum { OPEN_BOUNDARY_NONE, OPEN_BOUNDARY_INLET, OPEN_BOUNDARY_OUTLET } OpenBoundary;

/* Its kernel gives a face's numerical flux, [components], then the equations of its trace. */
typedef struct {
    const char *name;
    Kernel kernel;
    Slots takes;             /* those that a case may set */
    bool removes_null_space; /* it fixes the level of the solution; without one that does, mass is
                                free */
    bool is_wall;            /* it counts in the forces over all walls */
    bool is_no_slip; /* a viscous fluid sticks to it, and wall distances are taken from it */
    bool is_far_field;
    OpenBoundary opening;
} BoundaryType;

typedef enum {
    OUTPUT_FIELD,    /* a value at any point */
    OUTPUT_SURFACE,  /* a value at a point of a boundary */
    OUTPUT_INTEGRAL, /* integrated over a boundary */
    OUTPUT_CHANGE,   /* from one station to another */
} OutputKind;

typedef struct {
    const char *name, *units, *meaning;
    OutputKind kind;
    Kernel kernel;
    int index;         /* among the kernel's results */
    int part;          /* 1, 2 or 3 for that of a vector along x, y or z; else 0 */
    bool needs_axis;   /* it is undefined unless the case lies round one */
    bool needs_stream; /* it is undefined if the free stream is at rest */
    bool needs_depth;  /* it is zero in 2D, and left out of lists there */
    bool is_relative;  /* it is in a row's frame, and left out of lists unless a row moves */
    bool is_local;     /* a field that needs gradients or the mesh, which a uniform state lacks */
    bool per_period;   /* the kernel gives its rate */
    bool needs_work;   /* it is undefined unless something can do work on the flow */
    const char *only; /* "rans", one such model's name, or "shock_capturing"; null for every case */
} OutputType;

typedef struct {
    const char *name, *units, *meaning;
} Component;

/* The variables that a turbulence model adds to a flow's, each times the density. */
typedef struct {
    int count;
    Closures closures;
    Component components[MAX_TRANSPORTED];
    double max_change[MAX_TRANSPORTED]; /* of each per mass, in one Newton step; 0 for no limit */
    bool has_stand_in;                  /* a sturdier model serves where the physics is eased */
    /* The first element's thickness in wall units at which a flat plate's friction is 10% off, as
     * the coefficients of 1, the order and its square. */
    double max_y_plus[3];
} Turbulence;

/* Lists end with a null name. */
typedef struct {
    const char *name;
    bool is_flow, is_viscous;
    bool is_lumped;  /* it has no space, and lives on mesh_cell with its one boundary type */
    Kernel volume;   /* the flux, [dim][components], then the source, [components] */
    Kernel face;     /* the numerical flux out of the element, [components] */
    Kernel state;    /* the conserved variables of the given values */
    Kernel guess;    /* for a turbulent flow: those with a boundary layer, by the wall distance */
    Kernel crossing; /* of a trace: its convective flux, its wave variables, and its swirl */
    OperatorKernel operator_kernel;
    Turbulence turbulence;
    const BoundaryType *boundaries;
    BoundaryType cut; /* of a flow: a face between elements, whose trace keeps its value */
    const OutputType *outputs;
    Component (*component)(const Physics *physics, int index);
    /* The speed at which signals cross the point's element, by waves and by diffusion. */
    double (*signal_speed)(const Physics *physics, const RealPoint *point);
    /* Whether a Newton step may change a state that much. Null for linear equations. */
    bool (*allows_change)(const Physics *physics, const double before[], const double after[]);
} Equations;

extern const Equations equation_sets[];

typedef struct {
    double reference;  /* at the free stream's temperature; 0 for an inviscid flow */
    double sutherland; /* Sutherland's temperature over the free stream's; 0 for a constant */
    double prandtl, turbulent_prandtl;
    bool is_fluids; /* a real fluid gives the viscosity and the conductivity, in place of those */
} Viscosity;

/* The state to which coefficients and scales refer. */
typedef struct {
    double density, pressure, temperature, entropy, sound_speed;
    double total_pressure, total_temperature;
    double grueneisen,
        isobaric_energy; /* dp = grueneisen (d(density e) - isobaric_energy d(density)) */
    double velocity[3], speed;
    double intensity, viscosity_ratio; /* of its turbulence */
    double conserved[MAX_COMPONENTS];
    double axial[MAX_COMPONENTS]; /* the same, without any momentum across the axis of a machine */
} FreeStream;

/* The total state that isentropic Mach numbers refer to. */
typedef struct {
    double enthalpy, entropy;
} Reservoir;

/* From this Mach number on, the stabilisation is that of upwinding with the true speed of sound. */
static const double FULL_UPWIND_MACH = 0.2;

struct Physics {
    const Equations *equations;
    int dim, components;
    bool has_source, has_gust, captures_shocks, has_moving_row;
    Periodicity periodicity; /* along which rows repeat */
    bool is_annular; /* the free stream is the same all round its axis, and given on the meridian */
    double swept[MAX_COMPONENTS]; /* the state in what the facets of a round wall sweep */
    bool is_eased;         /* a sturdier turbulence model stands in, on the way to the solution */
    double throttle_speed; /* on that way, below which an outlet's pressure gives way; or 0 */
    bool is_blurred;       /* at its start: walls slip, and one eddy viscosity holds everywhere */
    bool is_frozen;        /* derivatives take the eddy viscosity for a constant */
    Formula *rate;         /* of an ODE */
    Fluid fluid;
    Viscosity viscosity;
    FreeStream stream;
    Reservoir reservoir;
    double length, area; /* of coefficients */
    double wall_length,
        reference_speed;          /* the scales of turbulence: the size of the walls, and a speed */
    double omega_unit;            /* as datasets define it; no result depends on it */
    double stabilization_mach;    /* the least Mach number that the stabilisation is scaled to */
    double speed;                 /* a typical signal speed */
    double scale[MAX_COMPONENTS]; /* the solver's unknowns are the conserved variables over these */
};

/* Sets the free stream, the speed and the scales of a flow from a point's given values. False if
 * the fluid has no such state. */
bool physics_set_stream(Physics *physics, const RealPoint *point);

/* Completes those for a turbulence model, once the viscosity and its scales are known. */
void physics_set_turbulence(Physics *physics, double intensity, double viscosity_ratio);

/* Of a point's total conditions. */
Reservoir physics_reservoir(const Physics *physics, const RealPoint *point);

/* Fills in the static state and velocity that a point's total conditions reach at its pressure, or
 * at the speed of sound if that comes first. False if the fluid lacks the total state. */
bool physics_expand_totals(const Physics *physics, RealPoint *point);

/* Whether the fluid has the total state, or else the state, that a point is given. */
bool physics_admits_given(const Physics *physics, const RealPoint *point);

/* Whether the fluid has a state with these conserved variables. */
bool physics_admits(const Physics *physics, const double state[]);

typedef struct {
    double density, pressure, temperature;
} StaticState;

/* Of a flow with these conserved variables; NaN if there is no such state. */
StaticState physics_static_state(const Physics *physics, const double state[]);

/* The number of gradient directions that the fluxes depend on. */
static inline int physics_gradients(const Physics *physics)
{
    return physics->equations->is_viscous || physics->captures_shocks ? physics->dim : 0;
}

/* The given values that the equations want of the mesh. */
static inline Slots physics_mesh_data(const Physics *physics)
{
    Slots extent = PRESCRIBED_BIT(metric_tensor_slot(physics->dim, 0)) -
                   PRESCRIBED_BIT(PRESCRIBED_METRIC_TENSOR);
    return (physics->equations->turbulence.count ? PRESCRIBED_BIT(PRESCRIBED_WALL_DISTANCE) : 0) |
           (physics->captures_shocks ? extent : 0);
}

/* Those of a gust's gradient, if there is one. */
static inline Slots physics_gust_gradient(const Physics *physics)
{
    Slots slots = 0;
    for (int i = 0; i < physics->dim && physics->has_gust; i++)
        slots |= PRESCRIBED_BIT(gust_slot(i, physics->dim)) - PRESCRIBED_BIT(gust_slot(i, 0));
    return slots;
}

/* The derivatives of a kernel's first `outputs` results by its first `groups` groups of inputs. */
void physics_differentiate(const Physics *physics, Kernel kernel, const RealPoint *point,
                           int groups, int outputs, KernelJacobian jacobian);

/* A rule's matrix, [components][components], between scaled variables; or, unless that is negative,
 * its derivative with respect to one component of the scaled mean state. */
void physics_characteristic_operator(const Physics *physics, const RealPoint *mean,
                                     const CharacteristicOperator *op, int component,
                                     double complex matrix[]);

/* Members of a point. MEMBER_GEOMETRY is its position, grid velocity, normal, size and given
 * values. */
enum {
    MEMBER_STATE = 1,
    MEMBER_GRADIENT = 2,
    MEMBER_TRACE = 4,
    MEMBER_FLUX = 8,
    MEMBER_GEOMETRY = 16
};

/* Adds to those members of `pull` the derivatives of the sum of the seeds times a kernel's results.
 */
void physics_reverse(const Physics *physics, Kernel kernel, const RealPoint *point,
                     unsigned members, int outputs, const double seeds[], RealPoint *pull);

/* The values of one group of inputs, in a point of either type. */
#define POINT_GROUP(point, group, gradients)                 \
    ((group) == 0             ? (point)->state               \
     : (group) <= (gradients) ? (point)->gradient[(group)-1] \
                              : (point)->trace)
