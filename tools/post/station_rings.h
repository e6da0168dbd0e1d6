/* A station from hub to shroud, divided into rings at evenly spaced fractions of the span. Each
 * ring is a quadrature rule along the pitch. */
#pragma once

#include "element/basis.h"
#include "model/meridian.h"

/* The quadrature points, of all rings, that lie in one element. */
typedef struct {
    int element, side; /* `side` is NONE unless the station is a boundary */
    Points points;     /* in the element or its side; the weights are pitchwise distances */
    int *rings;        /* [points]: the ring of each point */
} RingArcs;

typedef struct {
    int count;
    double (*positions)[2]; /* [count], in the meridional plane */
    double *spans;          /* [count]: fractions of the span */
    double normal[2];       /* of the straight line from hub to shroud, in the meridional plane */
    int arcs_count;
    RingArcs *arcs;
} StationRings;

/* The station is a boundary, or a level such as axial=0.1 or radius=2. */
Status station_rings_find(Pool *pool, const Case *setup, const Meridian *meridian,
                          const char *station, int count, StationRings *rings, Error *error);
