/* Transforming between the absolute frame, in which a case prescribes its values, and a row's
 * frame. */
#include "base/vec3.h"
#include "model/prescribed_signal.h"
#include "model/rows.h"

#include <string.h>

void row_carry(const Row *row, const double x[3], double time, double position[3])
{
    transform_point(transform_times(row->motion, time), x, position);
}

void row_locate(const Row *row, const double x[3], double time, RealPoint *point)
{
    const Periodicity *periodicity = &row->motion.periodicity;
    point->time = time;
    for (int d = 0; d < 3; d++) {
        double rate = row->motion.distance * periodicity->direction[d];
        point->spin[d] = periodicity->turns ? rate : 0;
        point->row_velocity[d] = periodicity->turns ? 0 : rate;
        point->position[d] = x[d] + time * point->row_velocity[d];
    }
    if (periodicity->turns)
        transform_velocity(row->motion, point->position, point->row_velocity);
}

/* The last is a flow's alone. */
static const int vectors[] = {PRESCRIBED_VELOCITY, PRESCRIBED_DIRECTION, PRESCRIBED_SOURCE + 1};

static int vector_count(const Case *setup)
{
    return setup->periodicity.turns ? LENGTH(vectors) - !setup->physics.equations->is_flow : 0;
}

/* The first slot of the vector that a slot is a part of; NONE unless that turns. */
static int find_vector(const Case *setup, int slot)
{
    for (int k = 0; k < vector_count(setup); k++)
        if (slot >= vectors[k] && slot < vectors[k] + setup->physics.dim)
            return vectors[k];
    return NONE;
}

void case_turn_prescribed(const Case *setup, PeriodicTransform shift,
                          double given[PRESCRIBED_COUNT])
{
    for (int k = 0; k < vector_count(setup); k++)
        transform_components(shift, setup->physics.dim, (double *[]){given, given + 1, given + 2},
                             vectors[k]);
}

/* What is left to do for a located point to be in the frame at rest. */
static PeriodicTransform turn_of(const Row *row, const RealPoint *point)
{
    return row->motion.periodicity.turns ? transform_times(row->motion, point->time)
                                         : (PeriodicTransform){0};
}

Status row_evaluate(const Case *setup, const Row *row, const PrescribedData *prescribed_data,
                    RealPoint *point, Error *error)
{
    double place[3], *velocity = &point->given[PRESCRIBED_VELOCITY];
    PeriodicTransform turn = turn_of(row, point);
    memcpy(place, point->position, sizeof place);
    transform_point(turn, place, point->position);
    Status status =
        prescribed_evaluate(prescribed_data, setup->physics.dim, point->time, point, error);
    if (prescribed_data->swirls)
        transform_vector(
            transform_times(periodicity_to_meridian(&setup->periodicity, point->position), -1),
            velocity, velocity);
    case_turn_prescribed(setup, transform_times(turn, -1), point->given);
    memcpy(point->position, place, sizeof place);
    return status;
}

void row_evaluate_reverse(const Case *setup, const Row *row, const PrescribedData *prescribed_data,
                          const RealPoint *point, double length,
                          const double pulls[PRESCRIBED_COUNT], double place[3])
{
    double at_rest[PRESCRIBED_COUNT], x[3], sum[3] = {0};
    PeriodicTransform turn = turn_of(row, point);
    transform_point(turn, point->position, x);
    case_turn_prescribed(setup, turn, memcpy(at_rest, pulls, sizeof at_rest));
    for (int slot = 0; slot < PRESCRIBED_WALL_DISTANCE; slot++)
        for (int d = 0; d < setup->physics.dim && at_rest[slot] != 0; d++)
            sum[d] += at_rest[slot] *
                      formula_slope(prescribed_data->formulas[slot], x, point->time, d, length);
    double velocity[3], change[3], tangent[3];
    transform_velocity((PeriodicTransform){setup->periodicity, 1}, x, tangent);
    if (prescribed_data->swirls && vec3_length(tangent) > 0) {
        transform_vector(transform_times(periodicity_to_meridian(&setup->periodicity, x), -1),
                         setup->physics.stream.velocity, velocity);
        vec3_cross(setup->periodicity.direction, velocity, change);
        vec3_add(sum, vec3_dot(change, &at_rest[PRESCRIBED_VELOCITY]) / vec3_dot(tangent, tangent),
                 tangent);
    }
    transform_vector(transform_times(turn, -1), sum, sum);
    vec3_add(place, 1, sum);
}

/* Gives the vector that the value is a part of, or else the value alone, and returns its place. */
static int read_whole(const PrescribedSignal *signal, const double x[3], double time,
                      double whole[3])
{
    const Case *setup = signal->setup;
    double position[3];
    int vector = find_vector(setup, signal->slot), first = vector == NONE ? signal->slot : vector,
        count = vector == NONE ? 1 : setup->physics.dim;
    row_carry(signal->row, x, time, position);
    for (int d = 0; d < 3; d++)
        whole[d] = d < count
                       ? formula_value(signal->prescribed_data->formulas[first + d], position, time)
                       : 0;
    if (count > 1 && !signal->prescribed_data->swirls)
        transform_vector(periodicity_to_meridian(&setup->periodicity, position), whole, whole);
    return signal->slot - first;
}

double prescribed_signal_at(const PrescribedSignal *signal, const double x[3], double time)
{
    double whole[3];
    return whole[read_whole(signal, x, time, whole)];
}

double prescribed_signal_magnitude(const PrescribedSignal *signal, const double x[3])
{
    double whole[3];
    read_whole(signal, x, 0, whole);
    return vec3_length(whole);
}

bool prescribed_signal_varies_in_space(const PrescribedSignal *signal)
{
    return formula_uses_position(signal->prescribed_data->formulas[signal->slot]) ||
           (prescribed_has(signal->prescribed_data, signal->slot) &&
            find_vector(signal->setup, signal->slot) != NONE);
}
