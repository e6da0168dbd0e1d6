/* The problem that a case file poses on a mesh. */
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
    const char *place;
    const Group *group;
    const BoundaryType *type;
    PrescribedData prescribed_data;
    const BoundaryDescription *description;
    bool is_round; /* a surface of revolution about the case's axis */
    bool lets_waves_out;
    RadialEquilibrium radial_equilibrium;
    const Plane *plane; /* of an inlet or an outlet that has either of those; else null */
} Boundary;

/* A section's periodic sides: a run of the case's pairs. */
typedef struct {
    const char *place;
    int first, count;
    const Expression *phase_angle; /* in degrees; may be null */
} Periodic;

/* Where two rows meet. */
typedef struct {
    const char *place;
    bool mixes; /* it passes only the mean, as a mixing plane */
    Plane sides[2];
    int rows[2];
} Interface;

/* The wave exp(2 pi i (frequency t - wavenumber y)), with y along the case's track. Its wavenumber
 * times the machine's circumference, which is 2 pi round an axis, is its nodal diameter. */
typedef struct {
    double frequency, wavenumber;
} Wave;

/* A blade row: a connected part of the mesh, with a frame and frequencies of its own. A case
 * without zones and interfaces is one row. */
typedef struct {
    const char *name;
    const ZoneDescription
        *zone; /* all empty, with a null place, if the case has none for the row */
    Group elements;
    PeriodicTransform motion; /* in unit time */
    double speed;             /* along the case's track */
    double
        pitch; /* of one passage, along that; 0 without periodic sides, unless it is a whole ring */
    int passages;
    double lead;   /* the time by which a blade's vibration is ahead of the last one's */
    double period; /* of that vibration; 0 if unknown */
    /* In its own frame, one for each of its frequencies; for a march, those to be expected. */
    int wave_count;
    Wave *waves;
} Row;

/* A march from t = 0. Its last step may be shorter than the others. */
typedef struct {
    const Scheme *scheme;
    double step, end;
    int steps;
    Frequencies set; /* at which it is analysed ... */
    double window;   /* ... over this much time before its end; 0 without a period or a set */
    double period;   /* in which `steps` and `periods` count, or 0 */
    double periodic_tolerance; /* 0 for no stop before the end */
    bool from_steady;
    int snapshots;
    const char *record, *record_place; /* quantities, with spaces between */
} Marching;

double marching_time(const Marching *march, int step);

/* The steps that are complete at a time. */
int marching_steps_until(const Marching *march, double time);

/* A [design] section: a run of the case's variables. */
typedef struct {
    const char *name, *place;
    const DesignBasis *basis; /* null for numbers of the case */
    const char *key;          /* the name of the one that those are, or "" */
    int first, count;
} Design;

typedef struct {
    const char *name;
    double value, lower, upper;
    const Design *design;
    int parameter; /* the parameter that the variable is; NONE for the variable of a shape */
} Variable;

/* The [optimize] section. Its expressions are tsadjoint's to read. */
typedef struct {
    const char *objective, *constraints; /* null if absent */
    bool maximizes;
    int evaluations;
    double tolerance;
} Goal;

typedef struct Absorption Absorption; /* see absorption.h */

typedef struct {
    const CaseDescription *description;
    Parameters parameters; /* with the values that this case has */
    Formula **formulas;    /* [the description's expressions], bound to those values */
    /* What lib/io stores with a dataset; the model never reads these two strings. */
    const char *text;     /* the case file, with the overrides applied */
    const char *settings; /* the values that were taken for keys that the text leaves out */
    bool is_varied; /* the parameters or variables may no longer have the values of the text */

    const Mesh *mesh;     /* as the designs have shaped it */
    const Mesh *baseline; /* as it lies in its file; the two differ only in their nodes */
    Physics physics;
    bool is_dimensional; /* false in free-stream units, and for the scalar equation */
    int order;
    const TimeGrid *time_grid; /* with a part for each row; of a march, the steady one */
    const Marching *marching;  /* null for the spectral scheme */
    bool lists_frequencies;    /* rather than harmonics */
    PrescribedData everywhere, initial, exact;
    const Absorption *absorption; /* null if no waves are absorbed */
    double moment_center[3];
    int boundary_count, pair_count, motion_count;
    Boundary *boundaries;
    FacePair *pairs; /* of periodic faces */
    Motion *motions;
    const Boundary *
        *face_boundaries; /* [faces]; null inside, on periodic sides and on interfaces */

    int row_count, periodic_count, interface_count;
    Row *rows;               /* in the order of their first elements */
    int *element_rows;       /* [elements] */
    int *sequence;           /* [rows]: their numbers, from upstream on */
    Periodicity periodicity; /* along which rows repeat */
    Periodic *periodics;
    Interface *interfaces;

    int design_count, variable_count;
    Design *designs;
    Variable *variables;
    Goal goal;
} Case;

/* The instants of a stored dataset. They stand, whatever a new search would find. */
typedef struct Instants {
    int count;
    const double *times;
    int frequency_count; /* of the set that they were chosen for */
    double frequency; /* if not 0, the lowest that they belong to; they are stretched to another */
    int row_count;    /* 0 unless each row has its own: */
    const struct Instants *rows;
} Instants;

/* Those of a case. They stretch with its frequencies, if `stretch`. */
Instants case_instants(Pool *pool, const Case *setup, bool stretch);

/* Its scheme, frequencies and instants or steps, for a person. */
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

/* The faces that the fluid sticks to: in one row, or in all if that is NONE. */
Group case_no_slip_faces(Pool *pool, const Case *setup, int row);

/* The number of unknowns at a point. */
static inline int case_component_count(const Equations *equations, int dim)
{
    return equations->is_flow ? dim + 2 + equations->turbulence.count : 1;
}

/* The units to show for a quantity that has these in SI. */
static inline const char *case_units(const Case *setup, const char *si)
{
    return setup->is_dimensional ? si : "1";
}
