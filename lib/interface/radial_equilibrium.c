/* Integrals across the span, from where the pressure is given. */
#include "interface/radial_equilibrium.h"

#include "base/vec3.h"

enum { MEAN_DEGREE = MOST_SHAPES + 1 };

typedef struct {
    const Seam *source;
    int count;
    double slope;               /* of the radius along the span */
    double origin[MOST_SHAPES]; /* the integrals where the pressure is given */
} Rise;

static void rises(const void *context, double height, double values[])
{
    const Rise *rise = context;
    ripple_integrate(rise->source, height, values);
    for (int j = 0; j < rise->count; j++)
        values[j] = rise->slope * (values[j] - rise->origin[j]);
}

/* Over the area of all rings. */
static void average_origin(int count, const Seam rings[], Rise *rise)
{
    SCRATCH_POOL(scratch);
    Points rule = points_quadrature(scratch, SHAPE_LINE, MEAN_DEGREE);
    double area = 0;
    for (int k = 0; k < count * rule.count; k++) {
        const Plane *ring = rings[k / rule.count].plane;
        double depth = ring->high - ring->low,
               height = ring->low + depth * rule.at[k % rule.count][0];
        double x[3], integrals[MOST_SHAPES];
        plane_point(ring, 0, height, x);
        double weight = depth * rule.weights[k % rule.count] * track_radius(&ring->track, x);
        area += weight;
        ripple_integrate(rise->source, height, integrals);
        for (int j = 0; j < rise->count; j++)
            rise->origin[j] += weight / area * (integrals[j] - rise->origin[j]);
    }
}

Ripple balance_between(Pool *pool, int count, const Seam rings[], Balance balance, int source,
                       int target)
{
    const Plane *hub = rings->plane, *shroud = rings[count - 1].plane;
    Ripple ripple = ripple_mean(&rings[source]);
    double radial[3], share = balance == BALANCE_HUB ? 0 : balance == BALANCE_SHROUD ? 1 : 0.5;
    track_radial(&hub->track, radial);
    Rise rise = {&rings[source], ripple.count, .slope = vector_dot(hub->span, radial)};
    if (balance == BALANCE_MEAN)
        average_origin(count, rings, &rise);
    else
        ripple_integrate(rise.source, hub->low + share * (shroud->high - hub->low), rise.origin);
    ripple.shapes = ripple_profiles(pool, &rings[target], ripple.count, rises, &rise);
    return ripple;
}
