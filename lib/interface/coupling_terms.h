/* The sum of a problem's links, and its transpose. Fields are on all seams, [instants][width]. */
#pragma once

#include "interface/conditions.h"

/* Which links are meant: those into one row, or into all if that is NONE. */
typedef struct {
    int row;
    bool skips_local; /* those that stay within a face and an instant */
} Share;

static const Share ALL_LINKS = {NONE, false};

/* Adds to `equations`. `matrices` are those of the rules, [rules][components][components]. Links
 * from a null field are left out, and so are those without a rule if `only_ruled`. */
void links_add(const Ties *ties, Share share, const double complex matrices[], bool only_ruled,
               const double *const fields[TIE_FIELDS], double equations[]);

/* Adds to the pulls of the fields that are not null. */
void links_add_transposed(const Ties *ties, Share share, const double complex matrices[],
                          const double equations[], double *const fields[TIE_FIELDS]);

/* A link's factor times its rule's matrix, [components][components]. */
void link_matrix(const Link *link, int components, const double complex matrices[],
                 double complex matrix[]);

/* What an overlap's projection is multiplied by. */
double complex link_lag(const Link *link, const Overlap *overlap);
