/* What a user states about a problem, as typed values. A description does not change once it has
 * been read. model/build.h derives a Case from a description, a mesh and values of the parameters.
 *
 * An expression is null if the case leaves the value out, and so is the location of a Setting or a
 * Word. A location, such as "case.ini:12", serves only for messages. */
#pragma once

#include "model/expression.h"
#include "physics/physics.h"
#include "thermo/substance.h"
#include "time/marching_schemes.h"

/* Defaults for air, in SI. Sutherland's constants are those of the U.S. Standard Atmosphere. */
static const double AIR_GAMMA = 1.4, AIR_GAS_CONSTANT = 287.058, AIR_PRANDTL = 0.72;
static const double AIR_TEMPERATURE = 288.15, AIR_SUTHERLAND = 110.4,
                    AIR_SUTHERLAND_FACTOR = 1.458e-6;

enum { MAX_TIME_STEPS = 100000000 };

/* A count, a switch or a choice. No parameter can change it. */
typedef struct {
    const char *location;
    int value;
} Setting;

typedef struct {
    const char *location, *text;
} Word;

/* A point or a vector. A component that is left out is zero. */
typedef struct {
    const char *location;
    const Expression *components[3];
} VectorExpression;

typedef struct {
    const char *location; /* of the section */
    const Expression *slots[PRESCRIBED_COUNT];
} PrescribedExpressions;

typedef enum { VISCOSITY_CONSTANT, VISCOSITY_SUTHERLAND, VISCOSITY_OF_FLUID } ViscosityLaw;

typedef struct {
    const char *location;
    const Equations *equations;
    const Expression *mach, *alpha, *temperature;
    Setting viscosity_law; /* a ViscosityLaw; it has a location even for a numeric viscosity */
    const Expression *viscosity, *reynolds, *prandtl, *sutherland_temperature;
    const Expression *turbulence_intensity, *viscosity_ratio, *turbulent_prandtl;
    const Expression *reference_length, *reference_area;
    VectorExpression moment_center;
    PrescribedExpressions volume_data; /* sources, and the scalar equation's coefficients */
    const Expression *rate;            /* du/dt of an ODE */
    bool captures_shocks;
    Setting absorbing_layer; /* whether a layer is allowed */
    double absorbing_start;  /* the distance at which the layer starts; 0 is automatic */
} FlowDescription;

typedef struct {
    const Substance *substance; /* null for an ideal gas */
    const Expression *gamma, *gas_constant;
} FluidDescription;

/* A set of frequencies: a list, or harmonics of a fundamental frequency. */
typedef struct {
    const char *location; /* of the section */
    const Expression *frequency;
    Setting harmonics;
    const char *list_location;
    int list_count; /* 0 without a list */
    /* A zone's list may use the names of rows, so it is bound only once the rows are known. */
    const Expression *list;
} SpectrumDescription;

typedef struct {
    const char *location;
    SpectrumDescription spectrum;
    const MarchingScheme *scheme; /* null for the spectral scheme */
    const char *scheme_location;
    Word unused_key; /* the first key that has no effect on this scheme */
    /* For the spectral scheme: */
    double oversampling; /* the number of instants over 2 K + 1; 0 takes enough to dealias */
    const char *oversampling_location;
    Setting prescribe_initial;
    /* For a march: */
    Setting steps, snapshots;
    const Expression *step, *periods, *end, *periodic_tolerance;
    bool from_steady;
    Word record;
} TimeDescription;

/* A blade row, which is named by one of its zones. */
typedef struct {
    const char *location, *name;
    VectorExpression velocity, axis, center;
    const Expression *rpm;
    Setting passages;
    SpectrumDescription spectrum;
} ZoneDescription;

typedef struct {
    const char *location;
    const char *boundary; /* "" if the whole mesh moves */
    const Expression *translation[3], *pitch, *radius;
    VectorExpression pivot, axis;
} MotionDescription;

/* The ways in which a boundary can be joined to a partner, in place of a boundary condition. */
typedef enum {
    CONNECTION_PERIODIC,
    CONNECTION_SLIDING,
    CONNECTION_MIXING,
    CONNECTION_NONE
} Connection;

/* The name of the boundary type that stands for a connection. */
static inline const char *connection_name(Connection connection)
{
    static const char *const names[] = {"periodic", "sliding", "mixing-plane", ""};
    return names[connection];
}

/* Where an outlet in radial equilibrium has its prescribed pressure. */
typedef enum {
    EQUILIBRIUM_OFF,
    EQUILIBRIUM_HUB,
    EQUILIBRIUM_MIDSPAN,
    EQUILIBRIUM_SHROUD,
    EQUILIBRIUM_MEAN
} RadialEquilibrium;

typedef struct {
    const char *location, *name;
    const BoundaryType *type; /* null for a connection */
    Connection connection;
    const char *partner; /* null if absent */
    PrescribedExpressions prescribed;
    const Expression *phase_angle; /* in degrees */
    const Expression *rpm;
    Setting reflecting;
    Setting radial_equilibrium; /* a RadialEquilibrium */
} BoundaryDescription;

typedef struct {
    const char *name;      /* of the case file */
    Parameters parameters; /* with the values that the case was read with */
    int expression_count;
    const Expression **expressions; /* all that stand below, apart from lists of frequencies */

    FlowDescription flow;
    FluidDescription fluid;
    TimeDescription time;
    int order;
    double stabilization_mach; /* 0 is automatic */
    PrescribedExpressions initial, exact, gust;
    int zone_count, motion_count, boundary_count;
    ZoneDescription *zones;
    MotionDescription *motions;
    BoundaryDescription *boundaries;
} CaseDescription;

static inline bool spectrum_gives_set(const SpectrumDescription *spectrum)
{
    return spectrum->harmonics.location || spectrum->list_count;
}

/* The location of the list of frequencies, or of the section if there is no list. */
static inline const char *spectrum_location(const SpectrumDescription *spectrum)
{
    return spectrum->list_count ? spectrum->list_location : spectrum->location;
}
