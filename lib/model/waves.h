/* The pitchwise waves that drive the flow, as each blade row sees them. waves.c explains the
 * method. */
#pragma once

#include "model/case.h"

enum {
    MAX_SOURCES = 24,
    UNLIKELY_COST = 1000 /* the cost of the blade passing of a row without blades */
};

/* A wave comes from a row's blades; from a prescribed value that varies along the pitch; or from a
 * motion or a value that is uniform along the pitch, and so has the row's phase angle. */
typedef enum { SOURCE_BLADES, SOURCE_TRAVELLING, SOURCE_UNIFORM } SourceKind;

/* The source waves in the frame of one row. The simplest combination of them is that of least cost.
 */
typedef struct {
    int count;
    Wave waves[2 * MAX_SOURCES];
    double costs[2 * MAX_SOURCES]; /* per multiple; a nearer source is a little cheaper */
    int origins[2 * MAX_SOURCES];  /* the rows in which they arise */
    SourceKind kinds[2 * MAX_SOURCES];
} SourceWaves;

/* Leaves out the sources that are steady in the row's frame. */
SourceWaves waves_find_sources(const Case *setup, int row);

/* The number of sliding interfaces between a row and each row, [rows]; NONE if no waves get
 * through. */
int *waves_count_interfaces(Pool *pool, const Case *setup, int row);

/* The fewest passages that hold whole cycles of a wave with this many in a pitch, or 0. */
int waves_fitting_passages(double cycles);

/* Advice on what to change so that a row can represent a wave of its own frame, whose frequency is
 * not negative. The first is for a frequency that the row's set lacks, and the second for a phase
 * lag that the row does not have at that frequency. */
const char *waves_advise_frequency(Pool *pool, const Case *setup, int row, Wave wave);
const char *waves_advise_phase_lag(Pool *pool, const Case *setup, int row, Wave wave);

/* Gives each row the wave of each of its frequencies, or for a march the waves to expect. Fails if
 * a wave does not fit the sector of a march. */
Status waves_assign(Pool *pool, Case *setup, Error *error);

/* Warns of waves that a row cannot represent, or that the steps of a march do not resolve. */
void waves_give_warnings(const Case *setup);
