/* Translations, and rotations by Rodrigues' formula. */
#include "base/periodicity.h"

#include "base/vec3.h"

#include <string.h>

static const double TOLERANCE = 1e-6;

PeriodicTransform transform_of_offset(const double offset[3])
{
    PeriodicTransform transform = {.distance = vec3_length(offset)};
    memcpy(transform.periodicity.direction, offset, sizeof transform.periodicity.direction);
    vec3_normalize(transform.periodicity.direction);
    return transform;
}

void transform_vector(PeriodicTransform transform, const double vector[3], double image[3])
{
    double across[3], inward[3];
    memmove(image, vector, sizeof across);
    if (!transform.periodicity.is_rotational || transform.distance == 0)
        return;
    vec3_cross(transform.periodicity.direction, image, across);
    vec3_cross(transform.periodicity.direction, across, inward);
    vec3_add(image, sin(transform.distance), across);
    vec3_add(image, 1 - cos(transform.distance), inward);
}

void transform_components(PeriodicTransform transform, int dim, double *const parts[3], int64_t at)
{
    double vector[3] = {0};
    for (int d = 0; d < dim; d++)
        vector[d] = parts[d][at];
    transform_vector(transform, vector, vector);
    for (int d = 0; d < dim; d++)
        parts[d][at] = vector[d];
}

void transform_point(PeriodicTransform transform, const double x[3], double image[3])
{
    memmove(image, x, sizeof(double[3]));
    if (!transform.periodicity.is_rotational || transform.distance == 0) {
        vec3_add(image, transform.distance, transform.periodicity.direction);
        return;
    }
    vec3_add(image, -1, transform.periodicity.center);
    transform_vector(transform, image, image);
    vec3_add(image, 1, transform.periodicity.center);
}

void transform_angular_velocity(PeriodicTransform transform, double angular_velocity[3])
{
    for (int d = 0; d < 3; d++)
        angular_velocity[d] = transform.periodicity.is_rotational
                                  ? transform.distance * transform.periodicity.direction[d]
                                  : 0;
}

void transform_velocity(PeriodicTransform transform, const double x[3], double velocity[3])
{
    double offset_from_center[3], angular_velocity[3];
    vec3_between(transform.periodicity.center, x, offset_from_center);
    transform_angular_velocity(transform, angular_velocity);
    vec3_cross(angular_velocity, offset_from_center, velocity);
    if (!transform.periodicity.is_rotational)
        vec3_add(velocity, transform.distance, transform.periodicity.direction);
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
    if (periodicity->is_rotational)
        vec3_cross(periodicity->direction, radial, tangent);
    else
        memcpy(tangent, periodicity->direction, sizeof radial);
}

double periodicity_coordinate(const Periodicity *periodicity, const double x[3], double near)
{
    if (!periodicity->is_rotational)
        return vec3_dot(periodicity->direction, x);
    double offset_from_center[3], radial[3], tangent[3];
    vec3_between(periodicity->center, x, offset_from_center);
    periodicity_radial(periodicity, radial);
    vec3_cross(periodicity->direction, radial, tangent);
    double angle =
        atan2(vec3_dot(offset_from_center, tangent), vec3_dot(offset_from_center, radial));
    return angle + 2 * M_PI * round((near - angle) / (2 * M_PI));
}

double periodicity_radius(const Periodicity *periodicity, const double x[3])
{
    double velocity[3];
    transform_velocity((PeriodicTransform){*periodicity, 1}, x, velocity);
    return periodicity->is_rotational ? vec3_length(velocity) : 1;
}

PeriodicTransform periodicity_to_meridian(const Periodicity *periodicity, const double x[3])
{
    return (PeriodicTransform){*periodicity, -periodicity_coordinate(periodicity, x, 0)};
}

int periodicity_compare(const Periodicity *a, const Periodicity *b, double length)
{
    double skew[3];
    vec3_cross(a->direction, b->direction, skew);
    if (a->is_rotational != b->is_rotational || vec3_length(skew) > 10 * TOLERANCE ||
        (a->is_rotational && periodicity_radius(a, b->center) > 10 * TOLERANCE * length))
        return 0;
    return vec3_dot(a->direction, b->direction) > 0 ? 1 : -1;
}

Periodicity periodicity_oriented(Periodicity periodicity)
{
    double *direction = periodicity.direction;
    vec3_normalize(direction);
    int leading = 2;
    if (periodicity.is_rotational)
        leading = largest_component(direction);
    else if (fabs(direction[1]) > TOLERANCE)
        leading = 1;
    else if (fabs(direction[0]) > TOLERANCE)
        leading = 0;
    for (int d = 0, sense = direction[leading] < 0 ? -1 : 1; d < 3; d++)
        direction[d] = sense * direction[d] + 0.0;
    return periodicity;
}

const char *transform_text(Pool *pool, int dim, PeriodicTransform transform)
{
    double offset[3];
    transform_point(transform, (double[3]){0}, offset);
    if (!transform.periodicity.is_rotational)
        return pool_format(pool, "%s", text_position(dim, offset).text);
    return pool_format(pool, "%.7g degrees about %s%s%s", transform.distance * 180 / M_PI,
                       dim == 3 ? text_position(3, transform.periodicity.direction).text : "",
                       dim == 3 ? " through " : "",
                       text_position(dim, transform.periodicity.center).text);
}
