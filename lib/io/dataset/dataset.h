/* The dataset: what the tools pass to each other, as one netCDF file. docs/datasets.md describes
 * the file. */
#pragma once

#include "base/table.h"
#include "linear/triplets.h"
#include "model/case.h"
#include "model/state.h"
#include "precond/history.h"

enum { FORMAT_VERSION = 7 };

/* The kinds are bits, so that a sum of kinds is a set. */
typedef enum {
    DATASET_MESH = 1,
    DATASET_SYSTEM = 2,
    DATASET_SOLUTION = 4,
    DATASET_TABLE = 8,
    DATASET_WITH_MESH = 7, /* every kind but a table */
    DATASET_ANY = 15
} DatasetKind;

/* How far the continuation has come towards the case's own order and harmonics. */
typedef struct {
    bool converged;
    int order, harmonics; /* of the last stage; order 0 is a first state that was never solved */
    double cfl;           /* of the next pseudo-time step; 0 leaves the choice to the solver */
    bool has_slip_walls;  /* the state is of the start-up stage with slip walls and one eddy
                             viscosity */
    bool has_unresolved_walls; /* the solve has ended, but the wall layers are unresolved */
} ContinuationProgress;

/* The values of some objectives, their gradients and their adjoint fields. */
typedef struct {
    int count; /* of objectives */
    const char **names;
    double *values;
    double *gradients; /* [count][design variables] */
    /* [count]: the adjoint fields psi. If a source ds is added to the equations, the objective
     * changes by the mean over the instants of the integral of psi . ds. */
    State **fields;
    double (*sensitivity)[3]; /* [count][nodes]: the gradient with respect to boundary nodes */
} AdjointSolution;

typedef enum { TRIAL_FAILED, TRIAL_SOLVED, TRIAL_DIFFERENTIATED } TrialOutcome;

/* A design that the optimiser has evaluated. */
typedef struct {
    TrialOutcome outcome;
    double violation;  /* of the worst constraint, as a distance in scaled variables */
    double *variables; /* [variables] */
    double *values;    /* [functions] */
    double *gradients; /* [functions][variables] */
} TrialDesign;

/* The history of an optimisation. Function 0 is the objective, and the other functions are the
 * left sides of the constraints. */
typedef struct {
    int function_count;
    const char **names; /* [function_count] */
    int count;          /* of trial designs */
    int best;           /* the trial design whose case and flow the dataset holds */
    TrialDesign *trials;
    bool is_finished;
} OptimizationHistory;

/* The warnings that came up in making a dataset. Each text has one warning on each line, or is
 * null. */
typedef struct {
    const char *mesh;     /* kept for as long as the mesh is */
    const char *setup;    /* about the case, or about a fluid table */
    const char *solution; /* about the present state */
} Warnings;

typedef struct {
    DatasetKind kind;
    const char *name;    /* of the file that the dataset was read from */
    const char *history; /* the commands that made the dataset, one on each line */
    Warnings warnings;
    const Mesh *mesh;           /* null in a table */
    const Substance *substance; /* the fluid of a table */
    /* A system or a solution has these too: */
    const Case *setup;
    const State *state;
    ContinuationProgress progress;
    Triplets *matrix;   /* the condensed Newton matrix; may be null */
    Table *convergence; /* the convergence history of a solution */
    /* A march that has begun has these three, from which it can resume. */
    Table *record; /* see output/record.h */
    int boundary_wave_size;
    const double *boundary_waves; /* see interface/time_domain_nonreflecting.h */
    size_t band_pass_size;
    const double *band_pass;           /* see driver/band_pass.h */
    const AdjointSolution *adjoint;    /* may be null */
    OptimizationHistory *optimization; /* may be null */
    /* Only checkpoint_write sets this, and it is not read back: see io/dataset/destination.h. */
    const char *checkpoint_name;
} Dataset;

/* `wanted` is the sum of the kinds that the caller can use. All ranks read together, and each
 * keeps its own part of the state. */
Status dataset_read(Pool *pool, const char *path, int wanted, Dataset *dataset, Error *error);

/* All ranks write together, and the file is the same on any number of ranks. */
Status dataset_write(const Dataset *dataset, const char *path, Error *error);

/* Reads the tabulated fluid of a table, or of a system or solution that uses a table. */
Status dataset_read_table(Pool *pool, const char *path, const Substance **substance, Error *error);

/* The real fluid that a dataset holds, or null. */
const Substance *dataset_substance(const Dataset *dataset);

/* Whether a file's name or first bytes say that it is meant as a dataset. */
bool dataset_is_likely(const char *path);

/* Refuses an unconverged solution, unless `force`. */
Status dataset_require_converged(const Dataset *dataset, bool force, Error *error);

/* Reports all of the dataset's stored warnings again. */
void dataset_repeat_warnings(const Dataset *dataset);

void dataset_add_history(Pool *pool, Dataset *dataset, const char *command);
const char *dataset_kind_name(DatasetKind kind);

/* Returns an empty convergence history, with the columns that the case needs. */
Table *convergence_history_new(Pool *pool, const Case *setup);
