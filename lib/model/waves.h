/* What drives the flow, as each row sees it. See waves.c. */
#pragma once

#include "model/case.h"

enum { MOST_SOURCES = 24, UNLIKELY = 1000 /* the cost of a row without blades */ };

/* A wave comes from a row's blades, from a given value that varies along the pitch, or from a
 * motion or a value that does not, and so has the row's phase angle. */
typedef enum { SOURCE_BLADES, SOURCE_TRAVELLING, SOURCE_UNIFORM } SourceKind;

/* The sources as one row sees them. */
typedef struct {
    int count;
    Wave waves[2 * MOST_SOURCES];
    double costs[2 * MOST_SOURCES]; /* of each order; one that arises nearer is a little cheaper */
    int origins[2 * MOST_SOURCES];  /* the rows in which they arise */
    SourceKind kinds[2 * MOST_SOURCES];
} Bases;

/* Those that are steady in the row are left out. */
Bases waves_find_bases(const Case *setup, int row);

/* How many sliding interfaces lie between a row and each other; NONE if no waves get through. */
int *waves_count_steps(Pool *pool, const Case *setup, int row);

/* The fewest passages that hold whole cycles of a wave with this many in a pitch, or 0. */
int waves_fitting_passages(double cycles);

/* What to change so that a row holds a wave of its own frame, whose frequency is not negative: one
 * for a frequency that its set lacks, and one for a phase lag that it does not have there. */
const char *waves_advise_frequency(Pool *pool, const Case *setup, int row, Wave wave);
const char *waves_advise_lag(Pool *pool, const Case *setup, int row, Wave wave);

/* Gives each row the wave of each of its frequencies, or for a march the waves to expect. Fails if
 * a wave does not fit the sector of a march. */
Status waves_assign(Pool *pool, Case *setup, Error *error);

/* Warns of waves that a row cannot represent, or that the steps of a march do not resolve. */
void waves_give_warnings(const Case *setup);
