/* What the tools pass to each other. docs/datasets.md describes the file. */
#pragma once

#include "base/table.h"
#include "linear/triplets.h"
#include "model/case.h"
#include "model/state.h"
#include "precond/history.h"

enum { FORMAT_VERSION = 7 };

typedef enum {
    DATASET_MESH = 1,
    DATASET_SYSTEM = 2,
    DATASET_SOLUTION = 4,
    DATASET_TABLE = 8,
    DATASET_MESHED = 7, /* those with a mesh */
    DATASET_ANY = 15
} DatasetKind;

/* How far towards the case's resolution the state has been solved. */
typedef struct {
    bool converged;
    int order, harmonics; /* an order of 0 is a guess that was never solved */
    double cfl;           /* of the next pseudo-time step; 0 leaves it to the solver */
    bool is_blurred;      /* see Physics */
    bool is_unresolved;   /* the solve has ended, but was refused for its wall layers */
} Progress;

/* Objectives, and their derivatives. */
typedef struct {
    int count;
    const char **names;
    double *values;
    double *gradients; /* [count][the case's variables] */
    /* [count]: an objective changes by the mean over the instants of the integral of these times a
     * change of the sources. */
    State **fields;
    double (*sensitivity)[3]; /* [count][nodes]: with respect to the nodes of the boundaries */
} AdjointSolution;

typedef enum { TRIAL_FAILED, TRIAL_SOLVED, TRIAL_DIFFERENTIATED } Outcome;

/* A design that an optimisation has tried. */
typedef struct {
    Outcome outcome;
    double violation;  /* of the worst constraint, as a distance in scaled variables */
    double *variables; /* their values */
    double *values;    /* [functions] */
    double *gradients; /* [functions][variables] */
} Trial;

/* The history of an optimisation. Its functions are the objective, then each constraint's left
 * side. */
typedef struct {
    int function_count;
    const char **names;
    int count, best; /* the dataset's case and flow are those of the best */
    Trial *trials;
    bool is_finished;
} Search;

/* The warnings that came up in making a dataset. Each text has one a line, or is null. */
typedef struct {
    const char *mesh;     /* they stay for as long as the mesh does */
    const char *setup;    /* of the case, or of a fluid table */
    const char *solution; /* of the state as it is */
} Warnings;

typedef struct {
    DatasetKind kind;
    const char *name;    /* of the file that it came from */
    const char *history; /* the commands that made it, one a line */
    Warnings warnings;
    const Mesh *mesh;           /* all but a table have it */
    const Substance *substance; /* of a table */
    /* A system or a solution has these too: */
    const Case *setup;
    const State *state;
    Progress progress;
    Triplets *matrix; /* may be null */
    Table *steps;     /* of a solution: its convergence history */
    Table *record;    /* of a march that has begun: see output/record.h */
    int echo_size;
    const double *echoes; /* of such a march: see interface/time_domain_nonreflecting.h */
    size_t band_pass_size;
    const double *band_pass;        /* likewise: see driver/band_pass.h */
    const AdjointSolution *adjoint; /* may be null */
    Search *search;                 /* may be null */
    /* Only checkpoint_write sets this, and it is not read back: see io/dataset/destination.h. */
    const char *checkpoint_name;
} Dataset;

/* `wanted` is a sum of the kinds that the caller can use. Ranks read and write together, and each
 * has its own part of a state. */
Status dataset_read(Pool *pool, const char *path, int wanted, Dataset *dataset, Error *error);
Status dataset_write(const Dataset *dataset, const char *path, Error *error);

/* The same. Ctrl-C ends the rest of a pipeline too; then the dataset goes to `spare`, or if that is
 * null to a file named after the tool, and the path is changed. */
Status dataset_deliver(Pool *pool, const Dataset *dataset, const char **path, const char *spare,
                       const char *tool, Error *error);

/* The fluid of a table, or of a system or solution on one. */
Status dataset_read_table(Pool *pool, const char *path, const Substance **substance, Error *error);

/* The real fluid that a dataset holds, or null. */
const Substance *dataset_substance(const Dataset *dataset);

/* Whether a file's name or first bytes say that it is meant as a dataset. */
bool dataset_is_named(const char *path);

/* Refuses an unconverged solution, unless `force`. */
Status dataset_require_converged(const Dataset *dataset, bool force, Error *error);

/* Gives all of the stored warnings again. */
void dataset_repeat_warnings(const Dataset *dataset);

void dataset_add_history(Pool *pool, Dataset *dataset, const char *command);
const char *dataset_kind_name(DatasetKind kind);

Table *dataset_new_steps(Pool *pool, const Case *setup);
