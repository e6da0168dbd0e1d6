/* A flow that follows its design from one set of values to the next, and keeps its factors. */
#pragma once

#include "io/dataset/dataset.h"
#include "model/shaping.h"
#include "nonlinear/newton.h"

typedef struct {
    const Case *origin;
    Elasticity *elasticity; /* null for an ODE */
    double *sizes;          /* [variables]: a typical change of each */
    /* The design at hand. Newton's method holds these by their address. */
    Space space;
    TimeGrid time_grid, **parts;
    Problem problem;
    Pool *pool; /* of that design */
    Newton *newton;
    Table *steps;
    bool is_solved;
    double *values, *state; /* of the last design that was solved */
    double frequencies;     /* their sum, when the factors were last discarded */
} Study;

/* Refuses a solution that has no exact adjoint. */
Status study_check(const Dataset *solution, Error *error);

/* `objectives` is how many adjoints will be kept at once. */
Status study_open(Pool *pool, const Dataset *solution, LinearMethod linear, int objectives,
                  Study **study, Error *error);

/* Takes one more Newton step if it helps, and leaves its factors for the adjoints. */
void study_refine(Study *study, double record[]);

/* The adjoints of the design at hand will take the eddy viscosity for a constant. */
Status study_freeze_turbulence(Study *study, Error *error);

/* Bases the sizes on these values. */
void study_set_sizes(Study *study, const double values[]);

/* Solves for other values, from a guess or else along the tangent of the last solution, to a
 * residual of `goal` or of round-off. Fails as unconverged if there is no such case, mesh or flow,
 * or on an interrupt. */
Status study_move(Study *study, const double values[], const double guess[], double goal,
                  Error *error);

/* Gives a dataset the design at hand. */
Status study_export(Pool *pool, const Study *study, Dataset *dataset, Error *error);
