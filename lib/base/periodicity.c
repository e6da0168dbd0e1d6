/* Translations, and Rodrigues' rotations. */
#include "base/periodicity.h"

#include "base/vec3.h"

#include <string.h>

static const double TOLERANCE = 1e-6;

Shift shift_of_offset(const double offset[3])
{
    Shift shift = {.distance = vector_length(offset)};
    memcpy(shift.track.direction, offset, sizeof shift.track.direction);
    vector_normalize(shift.track.direction);
    return shift;
}

void shift_vector(Shift shift, const double vector[3], double turned[3])
{
    double across[3], inward[3];
    memmove(turned, vector, sizeof across);
    if (!shift.track.turns || shift.distance == 0)
        return;
    vector_cross(shift.track.direction, turned, across);
    vector_cross(shift.track.direction, across, inward);
    vector_add(turned, sin(shift.distance), across);
    vector_add(turned, 1 - cos(shift.distance), inward);
}

void shift_components(Shift shift, int dim, double *const parts[3], int64_t at)
{
    double vector[3] = {0};
    for (int d = 0; d < dim; d++)
        vector[d] = parts[d][at];
    shift_vector(shift, vector, vector);
    for (int d = 0; d < dim; d++)
        parts[d][at] = vector[d];
}

void shift_point(Shift shift, const double x[3], double moved[3])
{
    memmove(moved, x, sizeof(double[3]));
    if (!shift.track.turns || shift.distance == 0) {
        vector_add(moved, shift.distance, shift.track.direction);
        return;
    }
    vector_add(moved, -1, shift.track.center);
    shift_vector(shift, moved, moved);
    vector_add(moved, 1, shift.track.center);
}

void shift_spin(Shift shift, double spin[3])
{
    for (int d = 0; d < 3; d++)
        spin[d] = shift.track.turns ? shift.distance * shift.track.direction[d] : 0;
}

void shift_velocity(Shift shift, const double x[3], double velocity[3])
{
    double arm[3], spin[3];
    vector_between(shift.track.center, x, arm);
    shift_spin(shift, spin);
    vector_cross(spin, arm, velocity);
    if (!shift.track.turns)
        vector_add(velocity, shift.distance, shift.track.direction);
}

static int largest_component(const double vector[3])
{
    int largest = 0;
    for (int d = 1; d < 3; d++)
        largest = fabs(vector[d]) > fabs(vector[largest]) + TOLERANCE ? d : largest;
    return largest;
}

void track_radial(const Track *track, double radial[3])
{
    memset(radial, 0, sizeof(double[3]));
    radial[(largest_component(track->direction) + 1) % 3] = 1;
    vector_add(radial, -vector_dot(radial, track->direction), track->direction);
    vector_normalize(radial);
}

void track_tangent(const Track *track, double tangent[3])
{
    double radial[3];
    track_radial(track, radial);
    if (track->turns)
        vector_cross(track->direction, radial, tangent);
    else
        memcpy(tangent, track->direction, sizeof radial);
}

double track_coordinate(const Track *track, const double x[3], double near)
{
    if (!track->turns)
        return vector_dot(track->direction, x);
    double arm[3], radial[3], tangent[3];
    vector_between(track->center, x, arm);
    track_radial(track, radial);
    vector_cross(track->direction, radial, tangent);
    double angle = atan2(vector_dot(arm, tangent), vector_dot(arm, radial));
    return angle + 2 * M_PI * round((near - angle) / (2 * M_PI));
}

double track_radius(const Track *track, const double x[3])
{
    double velocity[3];
    shift_velocity((Shift){*track, 1}, x, velocity);
    return track->turns ? vector_length(velocity) : 1;
}

Shift track_to_meridian(const Track *track, const double x[3])
{
    return (Shift){*track, -track_coordinate(track, x, 0)};
}

int track_compare(const Track *a, const Track *b, double length)
{
    double skew[3];
    vector_cross(a->direction, b->direction, skew);
    if (a->turns != b->turns || vector_length(skew) > 10 * TOLERANCE ||
        (a->turns && track_radius(a, b->center) > 10 * TOLERANCE * length))
        return 0;
    return vector_dot(a->direction, b->direction) > 0 ? 1 : -1;
}

Track track_oriented(Track track)
{
    double *way = track.direction;
    vector_normalize(way);
    int leading = track.turns                ? largest_component(way)
                  : fabs(way[1]) > TOLERANCE ? 1
                  : fabs(way[0]) > TOLERANCE ? 0
                                             : 2;
    for (int d = 0, sense = way[leading] < 0 ? -1 : 1; d < 3; d++)
        way[d] = sense * way[d] + 0.0;
    return track;
}

const char *shift_text(Pool *pool, int dim, Shift shift)
{
    double offset[3];
    shift_point(shift, (double[3]){0}, offset);
    if (!shift.track.turns)
        return pool_format(pool, "%s", text_position(dim, offset).text);
    return pool_format(pool, "%.7g degrees about %s%s%s", shift.distance * 180 / M_PI,
                       dim == 3 ? text_position(3, shift.track.direction).text : "",
                       dim == 3 ? " through " : "", text_position(dim, shift.track.center).text);
}
