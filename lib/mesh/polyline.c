/* Measuring along a polyline, and ordering its points. */
#include "mesh/polyline.h"

#include <stdbool.h>

PolylinePoint polyline_nearest(Polyline line, const double x[2])
{
    PolylinePoint best = {.distance = INFINITY};
    for (int k = 0; k + 1 < line.count; k++) {
        const double *a = line.points[k], *b = line.points[k + 1];
        double step[2] = {b[0] - a[0], b[1] - a[1]}, closest[2];
        double fraction = ((x[0] - a[0]) * step[0] + (x[1] - a[1]) * step[1]) /
                          (step[0] * step[0] + step[1] * step[1]);
        double lowest = k ? 0 : -4, highest = k + 2 < line.count ? 1 : 5;
        if (fraction < lowest)
            fraction = lowest;
        else if (fraction > highest)
            fraction = highest;
        point2_interpolate(a, b, fraction, closest);
        if (point2_distance(closest, x) < best.distance)
            best = (PolylinePoint){k, fraction, point2_distance(closest, x)};
    }
    return best;
}

void polyline_point(Polyline line, double fraction, double point[2])
{
    double remaining = 0;
    for (int k = 1; k < line.count; k++)
        remaining += fraction * point2_distance(line.points[k - 1], line.points[k]);
    int k = 1;
    for (; k + 1 < line.count && remaining > point2_distance(line.points[k - 1], line.points[k]);
         k++)
        remaining -= point2_distance(line.points[k - 1], line.points[k]);
    point2_interpolate(line.points[k - 1], line.points[k],
                       remaining / point2_distance(line.points[k - 1], line.points[k]), point);
}

static void swap_points(Polyline line, int a, int b)
{
    for (int d = 0; d < 2; d++) {
        double kept = line.points[a][d];
        line.points[a][d] = line.points[b][d];
        line.points[b][d] = kept;
    }
}

void polyline_reverse(Polyline line)
{
    for (int k = 0; k < line.count / 2; k++)
        swap_points(line, k, line.count - 1 - k);
}

/* A greedy method: the polyline grows by the point that is nearest to either of its ends. */
void polyline_put_in_order(Polyline line)
{
    for (int done = 1; done < line.count; done++) {
        int best = done;
        bool at_start = false;
        double min_gap = INFINITY;
        for (int k = 2 * done; k < 2 * line.count; k++) {
            double gap = point2_distance(line.points[k / 2], line.points[k % 2 ? 0 : done - 1]);
            if (gap < min_gap) {
                min_gap = gap;
                best = k / 2;
                at_start = k % 2;
            }
        }
        if (at_start)
            polyline_reverse((Polyline){done, line.points});
        swap_points(line, done, best);
    }
}
