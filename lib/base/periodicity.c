/* Translations, and Rodrigues' rotations. */
#include "base/periodicity.h"

#include "base/vec3.h"

#include <string.h>

static const double TOLERANCE = 1e-6;

PeriodicTransform transform_of_offset(const double offset[3])
{
    PeriodicTransform shift = {.distance = vec3_length(offset)};
    memcpy(shift.periodicity.direction, offset, sizeof shift.periodicity.direction);
    vec3_normalize(shift.periodicity.direction);
    return shift;
}

void transform_vector(PeriodicTransform shift, const double vector[3], double turned[3])
{
    double across[3], inward[3];
    memmove(turned, vector, sizeof across);
    if (!shift.periodicity.turns || shift.distance == 0)
        return;
    vec3_cross(shift.periodicity.direction, turned, across);
    vec3_cross(shift.periodicity.direction, across, inward);
    vec3_add(turned, sin(shift.distance), across);
    vec3_add(turned, 1 - cos(shift.distance), inward);
}

void transform_components(PeriodicTransform shift, int dim, double *const parts[3], int64_t at)
{
    double vector[3] = {0};
    for (int d = 0; d < dim; d++)
        vector[d] = parts[d][at];
    transform_vector(shift, vector, vector);
    for (int d = 0; d < dim; d++)
        parts[d][at] = vector[d];
}

void transform_point(PeriodicTransform shift, const double x[3], double moved[3])
{
    memmove(moved, x, sizeof(double[3]));
    if (!shift.periodicity.turns || shift.distance == 0) {
        vec3_add(moved, shift.distance, shift.periodicity.direction);
        return;
    }
    vec3_add(moved, -1, shift.periodicity.center);
    transform_vector(shift, moved, moved);
    vec3_add(moved, 1, shift.periodicity.center);
}

void transform_angular_velocity(PeriodicTransform shift, double spin[3])
{
    for (int d = 0; d < 3; d++)
        spin[d] = shift.periodicity.turns ? shift.distance * shift.periodicity.direction[d] : 0;
}

void transform_velocity(PeriodicTransform shift, const double x[3], double velocity[3])
{
    double arm[3], spin[3];
    vec3_between(shift.periodicity.center, x, arm);
    transform_angular_velocity(shift, spin);
    vec3_cross(spin, arm, velocity);
    if (!shift.periodicity.turns)
        vec3_add(velocity, shift.distance, shift.periodicity.direction);
}

static int largest_component(const double vector[3])
{
    int largest = 0;
    for (int d = 1; d < 3; d++)
        largest = fabs(vector[d]) > fabs(vector[largest]) + TOLERANCE ? d : largest;
    return largest;
}

void periodicity_radial(const Periodicity *periodicity, double radial[3])
{
    memset(radial, 0, sizeof(double[3]));
    radial[(largest_component(periodicity->direction) + 1) % 3] = 1;
    vec3_add(radial, -vec3_dot(radial, periodicity->direction), periodicity->direction);
    vec3_normalize(radial);
}

void periodicity_tangent(const Periodicity *periodicity, double tangent[3])
{
    double radial[3];
    periodicity_radial(periodicity, radial);
    if (periodicity->turns)
        vec3_cross(periodicity->direction, radial, tangent);
    else
        memcpy(tangent, periodicity->direction, sizeof radial);
}

double periodicity_coordinate(const Periodicity *periodicity, const double x[3], double near)
{
    if (!periodicity->turns)
        return vec3_dot(periodicity->direction, x);
    double arm[3], radial[3], tangent[3];
    vec3_between(periodicity->center, x, arm);
    periodicity_radial(periodicity, radial);
    vec3_cross(periodicity->direction, radial, tangent);
    double angle = atan2(vec3_dot(arm, tangent), vec3_dot(arm, radial));
    return angle + 2 * M_PI * round((near - angle) / (2 * M_PI));
}

double periodicity_radius(const Periodicity *periodicity, const double x[3])
{
    double velocity[3];
    transform_velocity((PeriodicTransform){*periodicity, 1}, x, velocity);
    return periodicity->turns ? vec3_length(velocity) : 1;
}

PeriodicTransform periodicity_to_meridian(const Periodicity *periodicity, const double x[3])
{
    return (PeriodicTransform){*periodicity, -periodicity_coordinate(periodicity, x, 0)};
}

int periodicity_compare(const Periodicity *a, const Periodicity *b, double length)
{
    double skew[3];
    vec3_cross(a->direction, b->direction, skew);
    if (a->turns != b->turns || vec3_length(skew) > 10 * TOLERANCE ||
        (a->turns && periodicity_radius(a, b->center) > 10 * TOLERANCE * length))
        return 0;
    return vec3_dot(a->direction, b->direction) > 0 ? 1 : -1;
}

Periodicity periodicity_oriented(Periodicity periodicity)
{
    double *way = periodicity.direction;
    vec3_normalize(way);
    int leading = periodicity.turns          ? largest_component(way)
                  : fabs(way[1]) > TOLERANCE ? 1
                  : fabs(way[0]) > TOLERANCE ? 0
                                             : 2;
    for (int d = 0, sense = way[leading] < 0 ? -1 : 1; d < 3; d++)
        way[d] = sense * way[d] + 0.0;
    return periodicity;
}

const char *transform_text(Pool *pool, int dim, PeriodicTransform shift)
{
    double offset[3];
    transform_point(shift, (double[3]){0}, offset);
    if (!shift.periodicity.turns)
        return pool_format(pool, "%s", text_position(dim, offset).text);
    return pool_format(pool, "%.7g degrees about %s%s%s", shift.distance * 180 / M_PI,
                       dim == 3 ? text_position(3, shift.periodicity.direction).text : "",
                       dim == 3 ? " through " : "",
                       text_position(dim, shift.periodicity.center).text);
}
