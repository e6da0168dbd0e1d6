/* The surface at one fraction of the span, unrolled. The map keeps angles, and at `radius` lengths.
 */
#pragma once

#include "model/channel.h"

typedef struct {
    Channel channel;
    double level; /* of the span; it keeps clear of the walls, and of faces at round fractions */
    Polyline line;
    double *distances; /* [line.count]: where its points lie on the map */
    double radius;     /* 1 for a cascade */
} Slice;

Status slice_find(Pool *pool, const Case *setup, double span, Slice *slice, Error *error);

/* How far downstream on the map a place near the slice lies. */
double slice_distance(const Slice *slice, const double place[2]);
