/* A sector of a machine, made by repeating the passage of each blade row. */
#pragma once

#include "mesh/periodic.h"

/* How one blade row's passage is repeated. */
typedef struct {
    Group elements;
    int count; /* of passages */
    PeriodicTransform pitch;
    int pair_count;
    FacePair *pairs; /* its periodic faces, each pair one pitch apart */
} Repetition;

/* Builds the sector. The passage's nodes, elements and faces come first, and keep their numbers. A
 * group holds all its copies, except for periodic faces that have become interior. Each boundary
 * that is `numbered` also gets a group for each copy: NAME.1, NAME.2 and so on. */
Status sector_new(Pool *pool, const Mesh *passage, int count, const Repetition repetitions[],
                  const bool numbered[], const Mesh **sector, Error *error);
