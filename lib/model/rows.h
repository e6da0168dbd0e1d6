/* Queries about a case's blade rows, their frames of reference, and the waves in them. */
#pragma once

#include "model/case.h"

/* Lengths that agree to this fraction count as equal. */
static const double PITCH_TOLERANCE = 1e-6;

static inline int case_face_row(const Case *setup, int face)
{
    return setup->element_rows[setup->mesh->faces[face].element[0]];
}

/* Whether a face lies in a boundary that is a surface of revolution. */
static inline bool case_face_is_axisymmetric(const Case *setup, int face)
{
    return setup->face_boundaries[face] && setup->face_boundaries[face]->is_axisymmetric;
}

/* A motion of the whole mesh counts as the first row's. */
static inline int case_motion_row(const Case *setup, const Motion *motion)
{
    return motion->group ? case_face_row(setup, motion->group->members[0]) : 0;
}

/* The members of `faces` that lie in a row. */
Group case_row_faces(Pool *pool, const Case *setup, int row, const Group *faces);

/* The periodic pairs of a row. Returns their count. */
int case_row_pairs(Pool *pool, const Case *setup, int row, FacePair **pairs);

/* Finds a row by its own name, or by the name of a zone in it. */
Status case_find_row(const Case *setup, const char *name, int *row, Error *error);

/* The pitchwise width of a row's sector: the distance between its periodic sides. */
static inline double row_sector_width(const Row *row)
{
    return row->pitch * row->passages;
}

/* Whether a row's zone gives a set of frequencies, in place of the set of [time]. */
static inline bool row_has_own_set(const Row *row)
{
    return spectrum_gives_set(&row->zone->spectrum);
}

/* Whether any row moves past an adjacent row. */
bool rows_slide(const Case *setup);

/* Whether a periodic pair lies across the pitch, and not along the span. */
bool pair_is_pitchwise(const Case *setup, const FacePair *pair);

/* The distance that a periodic transform covers along the pitchwise direction. */
double case_pitchwise_distance(const Case *setup, PeriodicTransform transform);

/* A pitchwise distance as text for a person; an angle is in degrees. */
Position case_pitch_text(const Case *setup, double distance);

/* The absolute position, at a time, of the point x of the row's frame. */
void row_absolute_position(const Row *row, const double x[3], double time, double position[3]);

/* Sets a point's time, position, frame velocity and angular velocity, from its position x in the
 * row's frame. A row that slides translates the position. For a row that rotates, the position
 * stays in the rotating axes. */
void row_locate(const Row *row, const double x[3], double time, RealPoint *point);

/* Evaluates prescribed data at a point that row_locate has set. The formulas are those of the
 * absolute frame, and the resulting vectors are in the row's axes. */
Status row_evaluate(const Case *setup, const Row *row, const PrescribedData *prescribed_data,
                    RealPoint *point, Error *error);

/* Reverse mode of row_evaluate: adds to the adjoint of the position, from the adjoints of the
 * prescribed values. The formulas must be smooth over `length`. */
void row_evaluate_reverse(const Case *setup, const Row *row, const PrescribedData *prescribed_data,
                          const RealPoint *point, double length,
                          const double values_adjoint[PRESCRIBED_COUNT],
                          double position_adjoint[3]);

/* Rotates the vectors among prescribed values. */
void case_rotate_prescribed(const Case *setup, PeriodicTransform transform,
                            double values[PRESCRIBED_COUNT]);

/* The frequency at which a row's blades pass another row; 0 if they do not. */
double row_passing_frequency(const Row *row, const Row *seen_from);

/* The wavenumber of a row's wave at one of its frequencies. */
double row_wavenumber(const Row *row, double frequency);

/* The waves of one wavenumber that a marched row is expected to hold, the likeliest first. Their
 * frequencies have either sign. Returns their count, which is at least 1. */
int row_expected_waves(Pool *pool, const Row *row, double wavenumber, Wave **waves);

/* Interpolation weights, [instants], with the phase lag: a row's flow at a time, that many pitches
 * further on, is the weighted sum of its values at the instants. */
double *row_interpolation_weights(Pool *pool, const Row *row, const TimeGrid *time_grid,
                                  double time, double pitches);

/* Whether the flow at a pair's two faces may differ, by a phase lag. */
bool case_pair_has_phase_lag(const Case *setup, const FacePair *pair);

/* The frequencies that reach a row from the other rows and from the forcing, the nearest source
 * first. */
Frequencies case_arriving_frequencies(Pool *pool, const Case *setup, int row);

/* A typical throughflow speed of the fastest row, estimated from its blade speed. */
double case_throughflow_speed(const Case *setup);

/* The coarse stages of start-up have such high losses that a compressor would stall or flow
 * backwards. So its outlet lowers the back pressure below this speed. Returns 0 unless a row moves
 * and the pressure rises. */
double case_throttle_speed(const Case *setup);
