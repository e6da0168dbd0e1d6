/* The nonlinear program of an [optimize] section: an objective, and constraints. */
#pragma once

#include "objective.h"

typedef enum { AT_MOST = 1, EQUAL = 0, AT_LEAST = -1 } Relation;

/* Function 0 is the objective, and each other function is the left side of a constraint. */
typedef struct {
    int count;
    Objective *functions;
    /* The objective's relation is AT_MOST to minimise it, and AT_LEAST to maximise it. */
    Relation *relations;
    Formula **limits; /* the right sides, as formulas of the function's value at the first design */
    const char **texts; /* of the whole constraints */
    /* The index of the automatic constraint on the mesh quality, or NONE. That constraint steers a
     * search along the edge of the valid meshes, which failures alone would not. A design that
     * violates it still counts as feasible. */
    int quality_constraint;
} NonlinearProgram;

Status nonlinear_program_parse(Pool *pool, const Case *setup, NonlinearProgram *program,
                               Error *error);

/* Fails if the objective or a constraint names a frequency that no longer exists once the
 * parameters have changed by a fraction of these sizes. */
Status nonlinear_program_check_frequencies(const Case *setup, const double sizes[], Error *error);
