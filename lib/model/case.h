/* The problem that a case file poses on a mesh. */
#pragma once

#include "design/design_basis.h"
#include "io/case/document.h"
#include "mesh/periodic.h"
#include "mesh/plane.h"
#include "model/prescribed.h"
#include "thermo/substance.h"
#include "time/marching_schemes.h"
#include "time/time_grid.h"

enum { MAX_ORDER = 6, MAX_FACE_MODES = (MAX_ORDER + 1) * (MAX_ORDER + 1) };

/* Where an outlet in radial equilibrium has its given pressure. */
typedef enum {
    EQUILIBRIUM_OFF,
    EQUILIBRIUM_HUB,
    EQUILIBRIUM_MIDSPAN,
    EQUILIBRIUM_SHROUD,
    EQUILIBRIUM_MEAN
} RadialEquilibrium;

typedef struct {
    const char *place;
    const Group *group;
    const BoundaryType *type;
    PrescribedData prescribed_data;
    const Section *section;
    bool is_round; /* a surface of revolution about the case's axis */
    bool lets_waves_out;
    RadialEquilibrium radial_equilibrium;
    const Plane *plane; /* of an inlet or an outlet that has either of those; else null */
} Boundary;

/* A section's periodic sides: a run of the case's pairs. */
typedef struct {
    const char *place;
    int first, count;
    const Entry *phase_angle; /* may be null */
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
    const Section *section; /* its [zone]; an empty one if there is none */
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

/* A rotation about the pivot, and then a translation. */
typedef struct {
    const char *place;
    const Group *group; /* null if the whole mesh moves */
    Formula *translation[3], *pitch;
    double pivot[3], axis[3];
    double radius;           /* 0 leaves it to the size of the body */
    double lead;             /* of a later blade of a sector, in time ... */
    PeriodicTransform shift; /* ... and in space */
} Motion;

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
} Variable;

/* The [optimize] section. Its expressions are tsadjoint's to read. */
typedef struct {
    const Entry *objective, *constraints; /* null if absent */
    bool maximizes;
    int evaluations;
    double tolerance;
} Goal;

typedef struct Absorption Absorption; /* see absorption.h */

typedef struct {
    const char *text;     /* with the overrides applied */
    const char *settings; /* the values that it took for keys that the text leaves out */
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

/* The frequencies at which a row sees motions and given values vary, with each one's strongest
 * first. */
Frequencies case_forcing_frequencies(Pool *pool, const Case *setup, int row);

/* Refuses values that vary in time in a way that the instants cannot follow, and warns of smaller
 * losses. */
Status case_check_forcing(const Case *setup, Error *error);

/* Warns of boundary values that look like a slip in the units or that cannot drive a flow, and of
 * slips in [time]. */
void case_give_warnings(const Document *document, const Case *setup);

/* Refuses a flow that would take a poor viscosity or conductivity from its fluid. */
Status case_check_transport(const Document *document, const Case *setup, Error *error);

/* Fails if a part of the domain is closed, so that nothing decides how much it holds. */
Status case_check_closed_domain(const Case *setup, Error *error);

/* The faces that the fluid sticks to: in one row, or in all if that is NONE. */
Group case_no_slip_faces(Pool *pool, const Case *setup, int row);

/* The units to show for a quantity that has these in SI. */
static inline const char *case_units(const Case *setup, const char *si)
{
    return setup->is_dimensional ? si : "1";
}
