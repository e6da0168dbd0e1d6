/* The problem that a case poses on a mesh: boundaries, blade rows, time grid, physics and designs.
 * model/build.h derives it from a description. */
#pragma once

#include "design/design_basis.h"
#include "mesh/periodic.h"
#include "mesh/plane.h"
#include "model/description.h"
#include "model/prescribed.h"
#include "motion/rigid_motion.h"
#include "thermo/substance.h"
#include "time/marching_schemes.h"
#include "time/time_grid.h"

enum { MAX_ORDER = 6, MAX_FACE_MODES = (MAX_ORDER + 1) * (MAX_ORDER + 1) };

typedef struct {
    const char *location;
    const Group *group;
    const BoundaryType *type;
    PrescribedData prescribed_data;
    const BoundaryDescription *description;
    bool is_axisymmetric; /* it is a surface of revolution about the machine axis */
    bool is_nonreflecting;
    RadialEquilibrium radial_equilibrium;
    const Plane *plane; /* null unless it is non-reflecting or in radial equilibrium */
} Boundary;

/* Two periodic sides: a range of the case's face pairs. */
typedef struct {
    const char *location;
    int first, count;
    const Expression *phase_angle; /* in degrees; may be null */
} Periodic;

/* The surface at which two blade rows meet. */
typedef struct {
    const char *location;
    bool is_mixing_plane; /* it passes only the pitchwise mean; otherwise it slides */
    Plane sides[2];
    int rows[2];
} Interface;

/* The wave exp(2 pi i (frequency t - wavenumber y)), with y along the pitchwise direction. Round a
 * machine axis y is the angle, and 2 pi times the wavenumber is the number of nodal diameters. */
typedef struct {
    double frequency, wavenumber;
} Wave;

/* A blade row: a connected part of the mesh, with a frame and frequencies of its own. A case
 * without zones and interfaces is one row. */
typedef struct {
    const char *name;
    const ZoneDescription *zone; /* empty if the case describes none for the row */
    Group elements;
    PeriodicTransform motion; /* the row's displacement in unit time */
    double speed;             /* along the pitchwise direction */
    double pitch; /* of one passage; 0 without periodic sides, unless it is a whole ring */
    int passages;
    double time_lead; /* the time by which a blade's vibration leads that of the previous blade */
    double vibration_period; /* of the blades' vibration; 0 if unknown */
    /* The waves in the row's frame: one for each of its frequencies, or for a march those to be
     * expected. */
    int wave_count;
    Wave *waves;
} Row;

/* A march from t = 0. Its last step may be shorter than the others. */
typedef struct {
    const MarchingScheme *scheme;
    double step, end;
    int steps;
    Frequencies set; /* the frequencies at which the march is analysed */
    double window;   /* the time before the end that is analysed; 0 without a period or a set */
    double period;   /* the unit of the keys `steps` and `periods`, or 0 */
    double periodic_tolerance; /* 0 for no stop before the end */
    bool from_steady;
    int snapshots;
    const char *record, *record_location; /* the quantities to record, separated by spaces */
} Marching;

/* The time after this many steps. */
double marching_time(const Marching *march, int step);

/* The number of steps that are complete at a time. */
int marching_steps_until(const Marching *march, double time);

/* A group of design variables: a range of the case's variables. */
typedef struct {
    const char *name, *location;
    const DesignBasis *basis; /* null if the variables are parameters */
    const char *key;          /* the name of the key whose values the variables are, or "" */
    int first, count;
} Design;

typedef struct {
    const char *name;
    double value, lower, upper;
    const Design *design;
    int parameter; /* the parameter that the variable is; NONE for the variable of a shape */
} Variable;

/* The optimisation problem. tsadjoint parses its expressions. */
typedef struct {
    const char *objective, *constraints; /* null if absent */
    bool maximizes;
    int evaluations;
    double tolerance;
} OptimizationProblem;

typedef struct Absorption Absorption; /* see absorbing_layer.h */

typedef struct {
    const CaseDescription *description;
    Parameters parameters; /* with the values that this case has */
    Formula **formulas;    /* [the description's expressions], bound to those values */
    /* What lib/io stores with a dataset; the model never reads these two strings. */
    const char *text;     /* the case file, with the overrides applied */
    const char *settings; /* the values that were taken for keys that the text leaves out */
    bool is_varied; /* the parameters or variables may no longer have the values of the text */

    const Mesh *mesh;     /* with the shape that the designs give it */
    const Mesh *baseline; /* as in the mesh file; it differs from `mesh` only in its nodes */
    Physics physics;
    bool is_dimensional; /* false in free-stream units, and for the scalar equation */
    int order;
    const TimeGrid *time_grid;  /* with a part for each row; for a march, the steady grid */
    const Marching *marching;   /* null for the spectral scheme */
    bool lists_frequencies;     /* the frequencies are a list, not harmonics of a fundamental */
    PrescribedData volume_data; /* sources, a gust, and the coefficients of the scalar equation */
    PrescribedData initial, exact;
    const Absorption *absorption; /* null if no waves are absorbed */
    double moment_center[3];
    int boundary_count, pair_count, motion_count;
    Boundary *boundaries;
    FacePair *pairs; /* of periodic faces */
    Motion *motions;
    /* [faces]; null inside the mesh, on periodic sides and on interfaces */
    const Boundary **face_boundaries;

    int row_count, periodic_count, interface_count;
    Row *rows;               /* in the order of their first elements */
    int *element_rows;       /* [elements] */
    int *row_order;          /* [rows]: the rows' indices, from upstream on */
    Periodicity periodicity; /* the pitchwise direction, or the machine axis */
    Periodic *periodics;
    Interface *interfaces;

    int design_count, variable_count;
    Design *designs;
    Variable *variables;
    OptimizationProblem optimization;
} Case;

/* Instants that were chosen earlier, as for a stored dataset. They are kept, whatever a new search
 * would find. */
typedef struct Instants {
    int count;
    const double *times;
    int frequency_count; /* of the set that they were chosen for */
    double frequency;    /* if not 0, the lowest frequency of that set, with which they scale */
    int row_count;       /* 0 unless each row has its own instants */
    const struct Instants *rows;
} Instants;

/* The instants of a case. If `rescales`, they scale with the lowest frequency of the case that
 * takes them over. */
Instants case_instants(Pool *pool, const Case *setup, bool rescales);

/* Describes the scheme, the frequencies, and the instants or steps, for a person. */
const char *case_describe_time(Pool *pool, const Case *setup);

/* The formula of one of the description's expressions; null for a null expression. */
Formula *case_formula(const Case *setup, const Expression *expression);

/* The value of a constant expression, or `otherwise` if the expression is null. */
double case_number(const Case *setup, const Expression *expression, double otherwise);

/* Leaves `vector` as it is if the case does not give the expression. */
void case_vector(const Case *setup, const VectorExpression *expression, double vector[3]);

PrescribedData case_prescribed(const Case *setup, const PrescribedExpressions *expressions);

/* The frequencies at which a row sees motions and prescribed values vary. The strongest frequency
 * of each formula comes first, then the second strongest, and so on. */
Frequencies case_forcing_frequencies(Pool *pool, const Case *setup, int row);

/* Refuses values that vary in time in a way that the instants cannot resolve, and warns of smaller
 * losses. */
Status case_check_forcing(const Case *setup, Error *error);

/* Fails if a part of the domain is closed, so that nothing determines the mass in that part. */
Status case_check_closed_domain(const Case *setup, Error *error);

/* The no-slip faces of one row, or of all rows if `row` is NONE. */
Group case_no_slip_faces(Pool *pool, const Case *setup, int row);

/* The number of unknowns at a point. */
static inline int case_component_count(const Equations *equations, int dim)
{
    return equations->is_flow ? dim + 2 + equations->turbulence.count : 1;
}

/* The units to show for a quantity whose SI units are `si`. */
static inline const char *case_units(const Case *setup, const char *si)
{
    return setup->is_dimensional ? si : "1";
}
