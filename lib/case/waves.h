/* What drives the flow, as each row sees it. See waves.c. */
#pragma once

#include "case/parts.h"

enum { MOST_SOURCES = 24, UNLIKELY = 1000 /* the cost of a row without blades */ };

/* The sources as one row sees them. */
typedef struct {
    int count;
    Wave waves[2 * MOST_SOURCES];
    double costs[2 * MOST_SOURCES]; /* of each order; one that arises nearer is a little cheaper */
    int origins[2 * MOST_SOURCES];  /* the rows in which they arise */
    bool of_blades[2 * MOST_SOURCES];
} Bases;

/* Those that are steady in the row are left out. */
Bases waves_find_bases(const Case *setup, int row);
