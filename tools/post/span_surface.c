/* Following one fraction of the span along the meridional plane. */
#include "span_surface.h"

enum { LINE_POINTS = 65, BISECTIONS = 30 };

/* Bisects between the points at one fraction of the way along the hub and along the shroud. */
static void find_line_point(const SpanSurface *surface, double fraction, double point[2])
{
    double hub[2], shroud[2], across = 0.5;
    polyline_point(surface->channel.hub, fraction, hub);
    polyline_point(surface->channel.shroud, fraction, shroud);
    point2_interpolate(hub, shroud, across, point);
    int row = channel_row_near(&surface->channel, point);
    for (int k = 0; k < BISECTIONS; k++) {
        point2_interpolate(hub, shroud, across, point);
        across +=
            ldexp(channel_span(&surface->channel, row, point) < surface->level ? 1 : -1, -k - 2);
    }
}

Status span_surface_find(Pool *pool, const Case *setup, double span, SpanSurface *surface,
                         Error *error)
{
    const double CLEARANCE = 1e-3, OFFSET = 1e-5, MIN_RADIUS_RATIO = 0.05;
    bool is_annular = setup->periodicity.is_rotational;
    *surface =
        (SpanSurface){.channel = channel_new(pool, setup, setup->mesh),
                      .level = fmax(CLEARANCE, fmin(1 - CLEARANCE, span + OFFSET)),
                      .line = {LINE_POINTS, pool_allocate(pool, LINE_POINTS, sizeof(double[2]))},
                      .distances = NEW(pool, double, LINE_POINTS)};
    TRY(channel_check(&surface->channel, error));
    double(*points)[2] = surface->line.points;
    for (int k = 0; k < LINE_POINTS; k++) {
        find_line_point(surface, k / (LINE_POINTS - 1.0), points[k]);
        surface->radius += (is_annular ? points[k][RADIAL] : 1) / LINE_POINTS;
    }
    surface->distances[0] = points[0][channel_leading_coordinate(surface->line)];
    for (int k = 1; k < LINE_POINTS; k++) {
        double radius = is_annular ? (points[k - 1][RADIAL] + points[k][RADIAL]) / 2 : 1;
        surface->distances[k] =
            surface->distances[k - 1] + point2_distance(points[k - 1], points[k]) /
                                            fmax(MIN_RADIUS_RATIO, radius / surface->radius);
    }
    return STATUS_OK;
}

double span_surface_distance(const SpanSurface *surface, const double point[2])
{
    PolylinePoint nearest = polyline_nearest(surface->line, point);
    const double *ends = &surface->distances[nearest.segment];
    return ends[0] + nearest.fraction * (ends[1] - ends[0]);
}
