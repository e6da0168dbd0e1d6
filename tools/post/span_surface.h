/* The surface of revolution at one fraction of the span, and its conformal map to the plane: x =
 * integral of (radius / r) dm, y = radius * theta, with m the meridional arc length. The map keeps
 * angles everywhere, and lengths where r = radius. */
#pragma once

#include "model/channel.h"

typedef struct {
    Channel channel;
    double level;      /* the fraction, moved off the walls and off faces at round fractions */
    Polyline line;     /* the surface in the meridional plane */
    double *distances; /* [line.count]: the map's x at the line's points */
    double radius;     /* the surface's mean radius; 1 for a linear cascade */
} SpanSurface;

Status span_surface_find(Pool *pool, const Case *setup, double span, SpanSurface *surface,
                         Error *error);

/* The map's x for a point of the meridional plane near the surface. */
double span_surface_distance(const SpanSurface *surface, const double point[2]);
