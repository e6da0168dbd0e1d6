/* A station from hub to shroud, as rules of quadrature along the pitch at evenly spaced heights. */
#pragma once

#include "meridian.h"

/* The points in one element. */
typedef struct {
    int element, side; /* the latter is NONE unless they lie on a boundary */
    Points points;     /* in the element or its side; the weights are distances along the track */
    int *rings;        /* [points] */
} Arcs;

typedef struct {
    int count;
    double (*places)[2]; /* [count], in the meridional plane */
    double *spans;       /* [count] */
    double normal[2];    /* of the straight line from hub to shroud, likewise */
    int arcs_count;
    Arcs *arcs;
} Rings;

/* The station is a boundary, or a level such as axial=0.1 or radius=2. */
Status rings_find(Pool *pool, const Case *setup, const Meridian *meridian, const char *station,
                  int count, Rings *rings, Error *error);
