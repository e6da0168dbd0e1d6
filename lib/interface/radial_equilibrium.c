/* Integration of the pressure gradient across the span, from where the pressure is prescribed. */
#include "interface/radial_equilibrium.h"

#include "base/vec3.h"

enum { MEAN_DEGREE = MAX_SPANWISE_MODES + 1 };

typedef struct {
    const CoupledBoundary *source;
    int count;
    double slope;                      /* the derivative of the radius along the span */
    double origin[MAX_SPANWISE_MODES]; /* the integrals where the pressure is prescribed */
} PressureRise;

static void pressure_rises(const void *context, double height, double values[])
{
    const PressureRise *rise = context;
    circumferential_mode_integrate(rise->source, height, values);
    for (int j = 0; j < rise->count; j++)
        values[j] = rise->slope * (values[j] - rise->origin[j]);
}

/* Sets the origin to the mean of the integrals over the area of all rings. */
static void average_origin(int count, const CoupledBoundary rings[], PressureRise *rise)
{
    SCRATCH_POOL(scratch);
    Points rule = points_quadrature(scratch, SHAPE_LINE, MEAN_DEGREE);
    double area = 0;
    for (int k = 0; k < count * rule.count; k++) {
        const Plane *ring = rings[k / rule.count].plane;
        double depth = ring->high - ring->low;
        double height = ring->low + depth * rule.at[k % rule.count][0];
        double x[3], integrals[MAX_SPANWISE_MODES];
        plane_point(ring, 0, height, x);
        double weight =
            depth * rule.weights[k % rule.count] * periodicity_radius(&ring->periodicity, x);
        area += weight;
        circumferential_mode_integrate(rise->source, height, integrals);
        for (int j = 0; j < rise->count; j++)
            rise->origin[j] += weight / area * (integrals[j] - rise->origin[j]);
    }
}

static double span_fraction(RadialEquilibrium reference)
{
    if (reference == EQUILIBRIUM_HUB)
        return 0;
    return reference == EQUILIBRIUM_SHROUD ? 1 : 0.5;
}

/* The test functions take the swirl of the source ring, and the shapes give the pressure that it
 * adds in the target ring. */
static CircumferentialMode pressure_mode(Pool *pool, int count, const CoupledBoundary rings[],
                                         RadialEquilibrium reference, int source, int target)
{
    const Plane *hub = rings->plane, *shroud = rings[count - 1].plane;
    CircumferentialMode mode = circumferential_mode_mean(&rings[source]);
    double radial[3];
    periodicity_radial(&hub->periodicity, radial);
    PressureRise rise = {&rings[source], mode.count, .slope = vec3_dot(hub->span, radial)};
    if (reference == EQUILIBRIUM_MEAN)
        average_origin(count, rings, &rise);
    else
        circumferential_mode_integrate(
            rise.source, hub->low + span_fraction(reference) * (shroud->high - hub->low),
            rise.origin);
    mode.shapes =
        circumferential_mode_profiles(pool, &rings[target], mode.count, pressure_rises, &rise);
    return mode;
}

void radial_equilibrium_add_terms(const InterfaceBuilder *b, RadialEquilibrium reference, int count,
                                  const CoupledBoundary rings[], int first, int target)
{
    int operator_index =
        builder_add_operator(b, first + target, OPERATOR_RADIAL_EQUILIBRIUM, (Wave){0});
    for (int source = 0; source < count; source++) {
        CouplingTerm term = {.source = first + source,
                             .factor = 1,
                             .wave =
                                 pressure_mode(b->pool, count, rings, reference, source, target)};
        builder_add_term(b, first + target, term, INTERFACE_SWIRL, operator_index, 1);
    }
}
