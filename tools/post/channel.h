/* The hub and the shroud of a machine, as lines in the meridional plane, and the surfaces between.
 */
#pragma once

#include "meridian.h"

typedef struct {
    int count;
    double (*points)[2];
} Line;

/* Both run the same way: that in which the axial coordinate rises, or else the radius. */
typedef struct {
    Line hub, shroud;
} Channel;

Status channel_find(Pool *pool, const Case *setup, const Meridian *meridian, Channel *channel,
                    Error *error);

/* A place's distance from the hub, over the sum of its distances from the hub and the shroud. */
double channel_span(const Channel *channel, const double place[2]);

/* The surface at one fraction of the span, unrolled. The map keeps angles, and at `radius` lengths.
 */
typedef struct {
    Channel channel;
    double
        level; /* of channel_span; it keeps clear of the walls, and of faces at round fractions */
    Line line;
    double *distances; /* [line.count]: where its points lie on the map */
    double radius;     /* 1 for a cascade */
} Slice;

Status slice_find(Pool *pool, const Case *setup, const Meridian *meridian, double span,
                  Slice *slice, Error *error);

/* How far downstream on the map a place near the slice lies. */
double slice_distance(const Slice *slice, const double place[2]);
