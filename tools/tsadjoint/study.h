/* A flow solution that follows the design variables from one set of values to the next, and keeps
 * its factors. */
#pragma once

#include "io/dataset/dataset.h"
#include "model/shaping.h"
#include "nonlinear/newton.h"

typedef struct {
    const Case *base_case;
    Elasticity *elasticity;  /* null for an ODE */
    double *typical_changes; /* [variables]: a typical change of each */
    /* The current design. Newton's method holds these members by their address. */
    Space space;
    TimeGrid time_grid, **parts;
    Problem problem;
    Pool *pool; /* owns the current design */
    Newton *newton;
    Table *steps;
    bool is_solved;
    double *values, *state; /* of the last design that was solved */
    double frequencies;     /* the sum of the frequencies when the factors were last discarded */
} Study;

/* Refuses a solution that has no exact adjoint. */
Status study_check(const Dataset *solution, Error *error);

/* `objectives` is how many adjoints will be kept at once. */
Status study_open(Pool *pool, const Dataset *solution, LinearMethod linear, int objectives,
                  Study **study, Error *error);

/* Takes one more Newton step if it helps, and leaves its factors for the adjoints. */
void study_refine(Study *study, double record[]);

/* Makes the adjoints of the current design treat the eddy viscosity as a constant. */
Status study_freeze_turbulence(Study *study, Error *error);

/* Sets the typical changes of the variables from these values. */
void study_set_typical_changes(Study *study, const double values[]);

/* Solves the flow for other values of the variables, to a residual of `tolerance` or to round-off.
 * It starts from `guess`, or if that is null from a tangent prediction. Fails as unconverged if
 * there is no such case, mesh or flow, or on an interrupt. */
Status study_solve(Study *study, const double values[], const double guess[], double tolerance,
                   Error *error);

/* Gives a dataset the case, the mesh and the flow of the current design. */
Status study_export(Pool *pool, const Study *study, Dataset *dataset, Error *error);
