/* The error indicator of frequency adaptation: which frequencies a solution lacks. Chaurasia
 * (2014), sections 5.2.1 and 5.3.1. */
#pragma once

#include "io/dataset/dataset.h"

/* The indicator of the zones that share a set of frequencies: those of one blade row, or of all
 * rows. */
typedef struct {
    int row;                /* or NONE */
    Frequencies candidates; /* rising */
    Groups zones;
    /* [zones][candidates]: the largest amplitude of the residual at any node and in any equation,
     * as a rate of change. For a flow it is that of the scaled variables. */
    double *values;
    double noise; /* what the solver's own residual would amount to, in those units */
} FrequencyIndicator;

typedef struct {
    int count;
    FrequencyIndicator *items;
} FrequencyIndicators;

/* The candidates for a row's set: the frequencies that force the row or reach it from other rows,
 * and their integer combinations with the set's members, as far as the set lacks them. Combinations
 * of up to three terms are all that a cubic nonlinearity makes. */
Frequencies frequency_candidates(Pool *pool, const Case *setup, int row);

Status indicators_measure(Pool *pool, const Dataset *solution, FrequencyIndicators *indicators,
                          Error *error);

/* The columns zone, frequency and indicator. */
Table *indicators_table(Pool *pool, const FrequencyIndicators *indicators);
