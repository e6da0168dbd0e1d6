/* Between the frame at rest, in which a case gives its values, and that of a row. */
#include "io/case/sections.h"

#include "base/vec3.h"

#include <string.h>

void row_carry(const Row *row, const double x[3], double time, double position[3])
{
    shift_point(shift_times(row->motion, time), x, position);
}

void row_locate(const Row *row, const double x[3], double time, RealPoint *point)
{
    const Track *track = &row->motion.track;
    point->time = time;
    for (int d = 0; d < 3; d++) {
        double rate = row->motion.distance * track->direction[d];
        point->spin[d] = track->turns ? rate : 0;
        point->row_velocity[d] = track->turns ? 0 : rate;
        point->position[d] = x[d] + time * point->row_velocity[d];
    }
    if (track->turns)
        shift_velocity(row->motion, point->position, point->row_velocity);
}

/* The last is a flow's alone. */
static const int vectors[] = {GIVEN_VELOCITY, GIVEN_DIRECTION, GIVEN_SOURCE + 1};

static int vector_count(const Case *setup)
{
    return setup->track.turns ? LENGTH(vectors) - !setup->physics.model->is_flow : 0;
}

/* The first slot of the vector that a slot is a part of; NONE unless that turns. */
static int find_vector(const Case *setup, int slot)
{
    for (int k = 0; k < vector_count(setup); k++)
        if (slot >= vectors[k] && slot < vectors[k] + setup->physics.dim)
            return vectors[k];
    return NONE;
}

void case_turn_givens(const Case *setup, Shift shift, double given[GIVEN_COUNT])
{
    for (int k = 0; k < vector_count(setup); k++)
        shift_components(shift, setup->physics.dim, (double *[]){given, given + 1, given + 2},
                         vectors[k]);
}

/* What is left to do for a located point to be in the frame at rest. */
static Shift turn_of(const Row *row, const RealPoint *point)
{
    return row->motion.track.turns ? shift_times(row->motion, point->time) : (Shift){0};
}

Status row_evaluate(const Case *setup, const Row *row, const Givens *givens, RealPoint *point,
                    Error *error)
{
    double place[3], *velocity = &point->given[GIVEN_VELOCITY];
    Shift turn = turn_of(row, point);
    memcpy(place, point->position, sizeof place);
    shift_point(turn, place, point->position);
    Status status = givens_evaluate(givens, setup->physics.dim, point->time, point, error);
    if (givens->swirls)
        shift_vector(shift_times(track_to_meridian(&setup->track, point->position), -1), velocity,
                     velocity);
    case_turn_givens(setup, shift_times(turn, -1), point->given);
    memcpy(point->position, place, sizeof place);
    return status;
}

void row_pull_givens(const Case *setup, const Row *row, const Givens *givens,
                     const RealPoint *point, double length, const double pulls[GIVEN_COUNT],
                     double place[3])
{
    double at_rest[GIVEN_COUNT], x[3], sum[3] = {0};
    Shift turn = turn_of(row, point);
    shift_point(turn, point->position, x);
    case_turn_givens(setup, turn, memcpy(at_rest, pulls, sizeof at_rest));
    for (int slot = 0; slot < GIVEN_WALL_DISTANCE; slot++)
        for (int d = 0; d < setup->physics.dim && at_rest[slot] != 0; d++)
            sum[d] +=
                at_rest[slot] * formula_slope(givens->formulas[slot], x, point->time, d, length);
    double velocity[3], change[3], tangent[3];
    shift_velocity((Shift){setup->track, 1}, x, tangent);
    if (givens->swirls && vector_length(tangent) > 0) {
        shift_vector(shift_times(track_to_meridian(&setup->track, x), -1),
                     setup->physics.stream.velocity, velocity);
        vector_cross(setup->track.direction, velocity, change);
        vector_add(sum, vector_dot(change, &at_rest[GIVEN_VELOCITY]) / vector_dot(tangent, tangent),
                   tangent);
    }
    shift_vector(shift_times(turn, -1), sum, sum);
    vector_add(place, 1, sum);
}

/* Gives the vector that the value is a part of, or else the value alone, and returns its place. */
static int read_whole(const Reading *reading, const double x[3], double time, double whole[3])
{
    const Case *setup = reading->setup;
    double position[3];
    int vector = find_vector(setup, reading->slot), first = vector == NONE ? reading->slot : vector,
        count = vector == NONE ? 1 : setup->physics.dim;
    row_carry(reading->row, x, time, position);
    for (int d = 0; d < 3; d++)
        whole[d] =
            d < count ? formula_value(reading->givens->formulas[first + d], position, time) : 0;
    if (count > 1 && !reading->givens->swirls)
        shift_vector(track_to_meridian(&setup->track, position), whole, whole);
    return reading->slot - first;
}

double reading_at(const Reading *reading, const double x[3], double time)
{
    double whole[3];
    return whole[read_whole(reading, x, time, whole)];
}

double reading_size(const Reading *reading, const double x[3])
{
    double whole[3];
    read_whole(reading, x, 0, whole);
    return vector_length(whole);
}

bool reading_depends_on_place(const Reading *reading)
{
    return formula_uses_position(reading->givens->formulas[reading->slot]) ||
           (givens_have(reading->givens, reading->slot) &&
            find_vector(reading->setup, reading->slot) != NONE);
}
