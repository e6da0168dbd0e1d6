/* What an [optimize] section asks for: an objective, and constraints. */
#pragma once

#include "objective.h"

typedef enum { AT_MOST = 1, EQUAL = 0, AT_LEAST = -1 } Relation;

/* Function 0 is the objective, and each other the left side of a constraint. */
typedef struct {
    int count;
    Objective *functions;
    Relation
        *relations;     /* the objective's is AT_MOST to minimise it, and AT_LEAST to maximise it */
    Formula **limits;   /* of one term: the function's value at the first design */
    const char **texts; /* of the whole constraints */
    /* A constraint that no one wrote, or NONE. It steers a search along the edge of the valid
     * meshes, which failures alone would not; a design that misses it still counts. */
    int guard;
} Aims;

Status aims_parse(Pool *pool, const Case *setup, Aims *aims, Error *error);

/* Fails if they would no longer read once the numbers have changed by a share of these sizes. */
Status aims_check_frequencies(const Case *setup, const double sizes[], Error *error);
