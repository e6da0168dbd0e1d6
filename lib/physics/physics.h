/* Equation sets, their boundary types and their outputs, as tables of kernels; and the physical
 * constants of a case. */
#pragma once

#include "base/formula.h"
#include "physics/point.h"
#include "thermo/fluid.h"

/* Subsonic inflow or outflow. Such a boundary can be made non-reflecting. */
typedef enum { OPEN_BOUNDARY_NONE, OPEN_BOUNDARY_INLET, OPEN_BOUNDARY_OUTLET } OpenBoundary;

/* A row of boundary_types.c. */
typedef struct {
    const char *name;
    Kernel kernel; /* the numerical flux, [components], then the trace's equations, [components] */
    Slots accepted_slots; /* the values that a case may prescribe */
    bool is_permeable;    /* a flow can cross it, or it fixes a scalar's value */
    bool is_wall;         /* it counts in the forces over all walls */
    bool is_no_slip;      /* a viscous fluid adheres to it, and wall distances are taken from it */
    bool is_far_field;
    OpenBoundary open_boundary;
} BoundaryType;

typedef enum {
    OUTPUT_FIELD,    /* a value at any point */
    OUTPUT_SURFACE,  /* a value at a point of a boundary */
    OUTPUT_INTEGRAL, /* integrated over a boundary */
    OUTPUT_CHANGE,   /* from one station to another */
} OutputKind;

/* A row of output_types.c. */
typedef struct {
    const char *name, *units, *meaning;
    OutputKind kind;
    Kernel kernel;
    int index;                /* among the kernel's results */
    int vector_component;     /* 1, 2 or 3 for the x, y or z component of a vector; else 0 */
    bool needs_axis;          /* it is undefined unless the case has a machine axis */
    bool needs_moving_stream; /* it is undefined if the free stream is at rest */
    bool needs_3d;            /* it is zero in 2D, and left out of lists there */
    bool is_relative;         /* it is in a row's frame, and left out of lists unless a row moves */
    bool needs_mesh;          /* it needs gradients or the mesh, which a uniform state lacks */
    bool per_period;          /* it is the period times the kernel's result */
    bool needs_work;          /* it is undefined unless something can do work on the flow */
    const char *restricted_to; /* "rans", one such model's name, or "shock_capturing"; null for
                                  every case */
} OutputType;

typedef struct {
    const char *name, *units, *meaning;
} Component;

/* A turbulence model. Its transported scalars, each times the density, follow the flow's conserved
 * variables. */
typedef struct {
    int count; /* of the transported scalars; 0 without a model */
    Component components[MAX_TRANSPORTED];
    TurbulenceVariablesPair variables; /* what the scalars mean: their inflow and wall values */
    ClosurePair closure;               /* their equations, and the eddy viscosity */
    /* Other equations for the same scalars, on which Newton's method converges from further away;
     * null if there is no need. */
    ClosurePair robust_closure;
    /* The most that one Newton step may change each scalar; 0 for no limit. */
    double max_change[MAX_TRANSPORTED];
    /* The first element's thickness in wall units at which a flat plate's friction is 10% off, as
     * the coefficients of 1, the order and its square. */
    double max_y_plus[3];
} Turbulence;

/* The scales of an element's equations, for an equation set that has no free stream to give them.
 */
typedef struct {
    double size[MAX_COMPONENTS]; /* of each conserved variable */
    double rate; /* the stiffness: a residual over it is about Newton's correction */
} ResidualScales;

/* What the user is told to try after a failure for which no particular cause has been found. */
typedef struct {
    const char *bad_start;      /* the first residual is not finite */
    const char *nonconvergence; /* of a steady or periodic problem */
    const char *failed_step;    /* a time step fails, however short it is */
} Advice;

/* A row of equation_sets.c: du/dt + div F(u, grad u) = s. Each table ends with a null name. */
typedef struct {
    const char *name;
    bool is_flow, is_viscous;
    Kernel volume; /* the flux F, [dim][components], then the source s, [components] */
    Kernel face;   /* the numerical flux out of the element, [components]; null if F = 0 */
    Kernel prescribed_state;       /* the conserved variables of the prescribed values */
    Kernel boundary_layer_profile; /* turbulent flows: a state with a boundary layer, by the wall
                                      distance */
    Kernel interface_values; /* of a trace: convective flux, primitive variables, radial pressure
                                gradient */
    OperatorKernel characteristic_operator;
    Turbulence turbulence;
    const BoundaryType *boundaries;
    BoundaryType subdomain_cut; /* flows: the edge of a subdomain, on which the trace is fixed */
    const OutputType *outputs;
    Component (*component)(const Physics *physics, int index);
    /* The speed at which signals cross the point's element, by waves and by diffusion. Null if F =
     * 0. */
    double (*signal_speed)(const Physics *physics, const RealPoint *point);
    /* The scales that an element's mean state has over `count` instants. Null if the residual norm
     * keeps the scales of the free stream. */
    ResidualScales (*residual_scales)(const Physics *physics, int count, const RealPoint means[],
                                      bool is_unsteady);
    /* Whether one Newton step may take a state from `before` to `after`. Null for linear
     * equations. */
    bool (*allows_change)(const Physics *physics, const double before[], const double after[]);
    Advice advice;
} Equations;

extern const Equations equation_sets[];

/* Equations without a flux need no mesh, and are solved on a point. */
static inline bool equations_have_flux(const Equations *equations)
{
    return equations->face.real;
}

/* A closure for the variables of any turbulence model: one eddy viscosity everywhere. */
extern const ClosurePair uniform_eddy_viscosity;

typedef struct {
    double reference;  /* at the free stream's temperature; 0 for an inviscid flow */
    double sutherland; /* Sutherland's temperature over the free stream's; 0 for a constant */
    double prandtl, turbulent_prandtl;
    bool is_from_fluid; /* a real fluid gives the viscosity and the conductivity instead */
} Viscosity;

/* The state to which coefficients and scales refer. */
typedef struct {
    double density, pressure, temperature, entropy, sound_speed;
    double total_pressure, total_temperature;
    /* dp = grueneisen (d(density e) - isobaric_energy d(density)) */
    double grueneisen, isobaric_energy;
    double velocity[3], speed;
    double intensity, viscosity_ratio; /* of its turbulence */
    double conserved[MAX_COMPONENTS];
    double axial[MAX_COMPONENTS]; /* `conserved` without any momentum across the machine axis */
} FreeStream;

static inline bool free_stream_is_at_rest(const FreeStream *stream)
{
    return stream->speed < 1e-6 * stream->sound_speed;
}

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
    bool has_frozen_eddy_viscosity; /* derivatives take the eddy viscosity for a constant */
    Periodicity periodicity;        /* the pitchwise direction, or the machine axis */
    bool is_annular; /* the free stream is axisymmetric, and is given on the meridian */
    double swept_state[MAX_COMPONENTS]; /* the state in what a rotating wall's facets sweep: see
                                           wall.h */
    Formula *rate;                      /* of an ODE */
    Fluid fluid;
    Viscosity viscosity;
    FreeStream stream;
    Reservoir reservoir;
    double length, area;       /* the references of force and moment coefficients */
    double wall_length;        /* the length scale of turbulence: the size of the walls */
    double reference_speed;    /* the velocity scale of turbulence */
    double omega_unit;         /* of SST's omega, as datasets define it; no result depends on it */
    double stabilization_mach; /* the least Mach number that the stabilisation is scaled to */
    double speed_scale;        /* a typical signal speed */
    double scale[MAX_COMPONENTS]; /* the solver's unknowns are the conserved variables over these */
};

/* Sets the free stream, the speed scale and the unknowns' scales of a flow from a point's
 * prescribed values. False if the fluid has no such state. */
bool physics_set_free_stream(Physics *physics, const RealPoint *point);

/* Adds the transported scalars to the free stream and the scales. The viscosity, wall_length and
 * reference_speed must be known. */
void physics_set_turbulence(Physics *physics, double intensity, double viscosity_ratio);

/* The reservoir of a point's prescribed total pressure and total temperature. */
Reservoir physics_reservoir(const Physics *physics, const RealPoint *point);

/* Prescribes the static state and the velocity that a point's total conditions reach in an
 * isentropic expansion to its pressure, or to the speed of sound if that comes first. False if the
 * fluid lacks the total state. */
bool physics_expand_isentropically(const Physics *physics, RealPoint *point);

/* Whether the fluid has the total state that is prescribed at a point, or without one the static
 * state. */
bool physics_admits_prescribed(const Physics *physics, const RealPoint *point);

/* Whether the fluid has a state with these conserved variables. */
bool physics_admits(const Physics *physics, const double state[]);

typedef struct {
    double density, pressure, temperature;
} StaticState;

/* The static state of a flow with these conserved variables; NaN if the fluid has none. */
StaticState physics_static_state(const Physics *physics, const double state[]);

/* The number of gradient directions that the fluxes depend on. */
static inline int physics_gradient_count(const Physics *physics)
{
    return physics->equations->is_viscous || physics->captures_shocks ? physics->dim : 0;
}

/* The slots that the equations need the mesh to fill: the wall distance and the metric tensor. */
static inline Slots physics_mesh_data(const Physics *physics)
{
    Slots metric = PRESCRIBED_BIT(metric_tensor_slot(physics->dim, 0)) -
                   PRESCRIBED_BIT(PRESCRIBED_METRIC_TENSOR);
    return (physics->equations->turbulence.count ? PRESCRIBED_BIT(PRESCRIBED_WALL_DISTANCE) : 0) |
           (physics->captures_shocks ? metric : 0);
}

/* The slots of a gust's gradient; none without a gust. */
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

/* An operator's matrix between scaled variables, [components][components]. If `component` is not
 * negative, the matrix's derivative by that component of the scaled mean state instead. */
void physics_characteristic_operator(const Physics *physics, const RealPoint *mean,
                                     const CharacteristicOperator *op, int component,
                                     double complex matrix[]);

/* Sets of members of a point. MEMBER_GEOMETRY is the position, the grid velocity, the normal, the
 * size and the prescribed values. */
enum {
    MEMBER_STATE = 1,
    MEMBER_GRADIENT = 2,
    MEMBER_TRACE = 4,
    MEMBER_FLUX = 8,
    MEMBER_GEOMETRY = 16
};

/* Reverse mode for one kernel: adds the derivatives of the sum of seeds[k] times result k to the
 * chosen members of `adjoint`. */
void physics_reverse(const Physics *physics, Kernel kernel, const RealPoint *point,
                     unsigned members, int outputs, const double seeds[], RealPoint *adjoint);

/* The values of one group of inputs, in a point of either type. */
#define POINT_GROUP(point, group, gradients)                 \
    ((group) == 0             ? (point)->state               \
     : (group) <= (gradients) ? (point)->gradient[(group)-1] \
                              : (point)->trace)
