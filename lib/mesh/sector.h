/* A sector of a machine, made by repeating the passage of each blade row. */
#pragma once

#include "mesh/periodic.h"

typedef struct {
    Group elements;
    int count; /* of passages */
    PeriodicTransform pitch;
    int pair_count;
    FacePair *pairs; /* its periodic faces, each with the pitch for its shift */
} Repetition;

/* The passage's nodes, elements and faces come first, and keep their numbers. A group holds all of
 * its copies, but for those that periodic sides have closed on. The boundaries that are `numbered`
 * also get a group for each copy: NAME.1, NAME.2 and so on. */
Status sector_new(Pool *pool, const Mesh *passage, int count, const Repetition repetitions[],
                  const bool numbered[], const Mesh **sector, Error *error);
