/* Measuring along a chain of points, and ordering one. */
#include "mesh/polyline.h"

#include <stdbool.h>

Foothold polyline_nearest(Polyline line, const double x[2])
{
    Foothold best = {.distance = INFINITY};
    for (int k = 0; k + 1 < line.count; k++) {
        const double *a = line.points[k], *b = line.points[k + 1];
        double step[2] = {b[0] - a[0], b[1] - a[1]}, foot[2];
        double share = ((x[0] - a[0]) * step[0] + (x[1] - a[1]) * step[1]) /
                       (step[0] * step[0] + step[1] * step[1]);
        double least = k ? 0 : -4, most = k + 2 < line.count ? 1 : 5;
        share = share < least ? least : share > most ? most : share;
        place_between(a, b, share, foot);
        if (place_distance(foot, x) < best.distance)
            best = (Foothold){k, share, place_distance(foot, x)};
    }
    return best;
}

void polyline_point(Polyline line, double share, double point[2])
{
    double left = 0;
    for (int k = 1; k < line.count; k++)
        left += share * place_distance(line.points[k - 1], line.points[k]);
    int k = 1;
    for (; k + 1 < line.count && left > place_distance(line.points[k - 1], line.points[k]); k++)
        left -= place_distance(line.points[k - 1], line.points[k]);
    place_between(line.points[k - 1], line.points[k],
                  left / place_distance(line.points[k - 1], line.points[k]), point);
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

/* A chain grows by the point that is nearest to either of its ends. */
void polyline_put_in_order(Polyline line)
{
    for (int done = 1; done < line.count; done++) {
        int best = done;
        bool at_start = false;
        double least = INFINITY;
        for (int k = 2 * done; k < 2 * line.count; k++) {
            double gap = place_distance(line.points[k / 2], line.points[k % 2 ? 0 : done - 1]);
            if (gap < least)
                least = gap, best = k / 2, at_start = k % 2;
        }
        if (at_start)
            polyline_reverse((Polyline){done, line.points});
        swap_points(line, done, best);
    }
}
