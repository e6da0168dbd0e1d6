/* Transforming between the absolute frame, in which a case prescribes its values, and a row's
 * frame. */
#include "base/vec3.h"
#include "model/prescribed_signal.h"
#include "model/rows.h"

#include <string.h>

void row_absolute_position(const Row *row, const double x[3], double time, double position[3])
{
    transform_point(transform_scaled(row->motion, time), x, position);
}

void row_locate(const Row *row, const double x[3], double time, RealPoint *point)
{
    const Periodicity *periodicity = &row->motion.periodicity;
    point->time = time;
    for (int d = 0; d < 3; d++) {
        double rate = row->motion.distance * periodicity->direction[d];
        point->spin[d] = periodicity->is_rotational ? rate : 0;
        point->row_velocity[d] = periodicity->is_rotational ? 0 : rate;
        point->position[d] = x[d] + time * point->row_velocity[d];
    }
    if (periodicity->is_rotational)
        transform_velocity(row->motion, point->position, point->row_velocity);
}

/* The first slots of the prescribed vectors. Only a flow has the last vector, its source of
 * momentum. */
static const int vectors[] = {PRESCRIBED_VELOCITY, PRESCRIBED_DIRECTION, PRESCRIBED_SOURCE + 1};

static int vector_count(const Case *setup)
{
    return setup->periodicity.is_rotational ? LENGTH(vectors) - !setup->physics.equations->is_flow
                                            : 0;
}

/* The first slot of the vector that a slot belongs to; NONE if it belongs to none, or if the case
 * has no machine axis. */
static int find_vector(const Case *setup, int slot)
{
    for (int k = 0; k < vector_count(setup); k++)
        if (slot >= vectors[k] && slot < vectors[k] + setup->physics.dim)
            return vectors[k];
    return NONE;
}

void case_rotate_prescribed(const Case *setup, PeriodicTransform transform,
                            double values[PRESCRIBED_COUNT])
{
    for (int k = 0; k < vector_count(setup); k++)
        transform_components(transform, setup->physics.dim,
                             (double *[]){values, values + 1, values + 2}, vectors[k]);
}

/* The rotation that takes a point from row_locate to the absolute frame. */
static PeriodicTransform rotation_of(const Row *row, const RealPoint *point)
{
    return row->motion.periodicity.is_rotational ? transform_scaled(row->motion, point->time)
                                                 : (PeriodicTransform){0};
}

Status row_evaluate(const Case *setup, const Row *row, const PrescribedData *prescribed_data,
                    RealPoint *point, Error *error)
{
    double in_row[3], *velocity = &point->prescribed[PRESCRIBED_VELOCITY];
    PeriodicTransform rotation = rotation_of(row, point);
    memcpy(in_row, point->position, sizeof in_row);
    transform_point(rotation, in_row, point->position);
    Status status =
        prescribed_evaluate(prescribed_data, setup->physics.dim, point->time, point, error);
    if (prescribed_data->is_on_meridian)
        transform_vector(
            transform_scaled(periodicity_to_meridian(&setup->periodicity, point->position), -1),
            velocity, velocity);
    case_rotate_prescribed(setup, transform_scaled(rotation, -1), point->prescribed);
    memcpy(point->position, in_row, sizeof in_row);
    return status;
}

void row_evaluate_reverse(const Case *setup, const Row *row, const PrescribedData *prescribed_data,
                          const RealPoint *point, double length,
                          const double values_adjoint[PRESCRIBED_COUNT], double position_adjoint[3])
{
    double absolute_adjoint[PRESCRIBED_COUNT], x[3], sum[3] = {0};
    PeriodicTransform rotation = rotation_of(row, point);
    transform_point(rotation, point->position, x);
    case_rotate_prescribed(setup, rotation,
                           memcpy(absolute_adjoint, values_adjoint, sizeof absolute_adjoint));
    for (int slot = 0; slot < PRESCRIBED_WALL_DISTANCE; slot++)
        for (int d = 0; d < setup->physics.dim && absolute_adjoint[slot] != 0; d++)
            sum[d] +=
                absolute_adjoint[slot] * formula_space_derivative(prescribed_data->formulas[slot],
                                                                  x, point->time, d, length);
    double velocity[3], change[3], tangent[3];
    transform_velocity((PeriodicTransform){setup->periodicity, 1}, x, tangent);
    if (prescribed_data->is_on_meridian && vec3_length(tangent) > 0) {
        transform_vector(transform_scaled(periodicity_to_meridian(&setup->periodicity, x), -1),
                         setup->physics.stream.velocity, velocity);
        vec3_cross(setup->periodicity.direction, velocity, change);
        vec3_add(sum,
                 vec3_dot(change, &absolute_adjoint[PRESCRIBED_VELOCITY]) /
                     vec3_dot(tangent, tangent),
                 tangent);
    }
    transform_vector(transform_scaled(rotation, -1), sum, sum);
    vec3_add(position_adjoint, 1, sum);
}

/* Evaluates the whole vector that the signal is a component of, or else the scalar alone. Returns
 * the index of the signal's component. */
static int evaluate_vector(const PrescribedSignal *signal, const double x[3], double time,
                           double components[3])
{
    const Case *setup = signal->setup;
    double position[3];
    int vector = find_vector(setup, signal->slot), first = vector == NONE ? signal->slot : vector,
        count = vector == NONE ? 1 : setup->physics.dim;
    row_absolute_position(signal->row, x, time, position);
    for (int d = 0; d < 3; d++)
        components[d] =
            d < count ? formula_value(signal->prescribed_data->formulas[first + d], position, time)
                      : 0;
    if (count > 1 && !signal->prescribed_data->is_on_meridian)
        transform_vector(periodicity_to_meridian(&setup->periodicity, position), components,
                         components);
    return signal->slot - first;
}

double prescribed_signal_at(const PrescribedSignal *signal, const double x[3], double time)
{
    double components[3];
    return components[evaluate_vector(signal, x, time, components)];
}

double prescribed_signal_magnitude(const PrescribedSignal *signal, const double x[3])
{
    double components[3];
    evaluate_vector(signal, x, 0, components);
    return vec3_length(components);
}

bool prescribed_signal_varies_in_space(const PrescribedSignal *signal)
{
    return formula_uses_position(signal->prescribed_data->formulas[signal->slot]) ||
           (prescribed_has(signal->prescribed_data, signal->slot) &&
            find_vector(signal->setup, signal->slot) != NONE);
}
