/* Following one fraction of the span along the meridional plane. */
#include "slice.h"

enum { SLICE_POINTS = 65, HALVINGS = 30 };

static void find_slice_point(const Slice *slice, double share, double point[2])
{
    double hub[2], shroud[2], across = 0.5;
    polyline_point(slice->channel.hub, share, hub);
    polyline_point(slice->channel.shroud, share, shroud);
    place_between(hub, shroud, across, point);
    int row = channel_row_near(&slice->channel, point);
    for (int k = 0; k < HALVINGS; k++) {
        place_between(hub, shroud, across, point);
        across += ldexp(channel_span(&slice->channel, row, point) < slice->level ? 1 : -1, -k - 2);
    }
}

Status slice_find(Pool *pool, const Case *setup, double span, Slice *slice, Error *error)
{
    const double CLEARANCE = 1e-3, NUDGE = 1e-5, NEAREST_AXIS = 0.05;
    bool turns = setup->periodicity.turns;
    *slice = (Slice){channel_new(pool, setup, setup->mesh),
                     .level = fmax(CLEARANCE, fmin(1 - CLEARANCE, span + NUDGE)),
                     .line = {SLICE_POINTS, pool_allocate(pool, SLICE_POINTS, sizeof(double[2]))},
                     .distances = NEW(pool, double, SLICE_POINTS)};
    TRY(channel_check(&slice->channel, error));
    double(*points)[2] = slice->line.points;
    for (int k = 0; k < SLICE_POINTS; k++) {
        find_slice_point(slice, k / (SLICE_POINTS - 1.0), points[k]);
        slice->radius += (turns ? points[k][RADIAL] : 1) / SLICE_POINTS;
    }
    slice->distances[0] = points[0][channel_leading_coordinate(slice->line)];
    for (int k = 1; k < SLICE_POINTS; k++) {
        double radius = turns ? (points[k - 1][RADIAL] + points[k][RADIAL]) / 2 : 1;
        slice->distances[k] =
            slice->distances[k - 1] +
            place_distance(points[k - 1], points[k]) / fmax(NEAREST_AXIS, radius / slice->radius);
    }
    return STATUS_OK;
}

double slice_distance(const Slice *slice, const double place[2])
{
    Foothold nearest = polyline_nearest(slice->line, place);
    const double *ends = &slice->distances[nearest.segment];
    return ends[0] + nearest.share * (ends[1] - ends[0]);
}
