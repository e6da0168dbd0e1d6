/* Questions about a case's blade rows, and the waves in them. */
#pragma once

#include "model/case.h"

/* Lengths that agree to this fraction count as equal. */
static const double PITCH_TOLERANCE = 1e-6;

static inline int case_face_row(const Case *setup, int face)
{
    return setup->element_rows[setup->mesh->faces[face].element[0]];
}

/* Whether it lies in a boundary that is a surface of revolution. */
static inline bool case_face_is_round(const Case *setup, int face)
{
    return setup->face_boundaries[face] && setup->face_boundaries[face]->is_round;
}

/* A motion of the whole mesh counts as the first row's. */
static inline int case_motion_row(const Case *setup, const Motion *motion)
{
    return motion->group ? case_face_row(setup, motion->group->members[0]) : 0;
}

/* Those of the faces that lie in a row. */
Group case_row_faces(Pool *pool, const Case *setup, int row, const Group *faces);

/* The periodic pairs of a row. Returns their count. */
int case_row_pairs(Pool *pool, const Case *setup, int row, FacePair **pairs);

/* By the name of a zone in it. */
Status case_find_row(const Case *setup, const char *name, int *row, Error *error);

/* Between its periodic sides. */
static inline double row_span(const Row *row)
{
    return row->pitch * row->passages;
}

/* Whether its zone gives a set of frequencies, in place of that of [time]. */
static inline bool row_has_own_set(const Row *row)
{
    return spectrum_gives_set(&row->zone->spectrum);
}

/* Whether any row moves past an adjacent row. */
bool rows_slide(const Case *setup);

/* Whether a periodic pair lies across the pitch, and not along the span. */
bool pair_is_pitchwise(const Case *setup, const FacePair *pair);

/* How far a shift goes along the case's track. */
double case_pitchwise_distance(const Case *setup, PeriodicTransform shift);

/* Such a distance for a person: an angle is in degrees. */
Position case_pitch_text(const Case *setup, double distance);

/* Where a point of the row's frame is at a time. */
void row_carry(const Row *row, const double x[3], double time, double position[3]);

/* Sets a point's time, position, row velocity and spin, from its place in the row's frame. A row
 * that slides carries the position along, and one that turns takes the axes with it. */
void row_locate(const Row *row, const double x[3], double time, RealPoint *point);

/* prescribed_evaluate at such a point. The formulas are those of a frame at rest. */
Status row_evaluate(const Case *setup, const Row *row, const PrescribedData *prescribed_data,
                    RealPoint *point, Error *error);

/* Adds to the pull of its place, for pulls of those values. They are smooth over `length`. */
void row_evaluate_reverse(const Case *setup, const Row *row, const PrescribedData *prescribed_data,
                          const RealPoint *point, double length,
                          const double pulls[PRESCRIBED_COUNT], double place[3]);

/* Turns the vectors among given values. */
void case_turn_prescribed(const Case *setup, PeriodicTransform shift,
                          double given[PRESCRIBED_COUNT]);

/* The frequency at which a row's blades pass another; 0 if they do not. */
double row_passing(const Row *row, const Row *seen_from);

/* That of its wave at one of its frequencies. */
double row_wavenumber(const Row *row, double frequency);

/* The waves of one wavenumber that a marched row is expected to hold, the likeliest first. Their
 * frequencies have either sign. Returns their count, which is at least 1. */
int row_expect_waves(Pool *pool, const Row *row, double wavenumber, Wave **waves);

/* A row's flow at a time, that many pitches on, is the sum of its values at the instants times
 * these weights. */
double *row_weights(Pool *pool, const Row *row, const TimeGrid *time_grid, double time,
                    double pitches);

/* Whether the flow at a pair's two faces may differ, by a phase lag. */
bool case_pair_lags(const Case *setup, const FacePair *pair);

/* The frequencies that reach a row from the others and from what forces them, the simplest first.
 */
Frequencies case_arriving_frequencies(Pool *pool, const Case *setup, int row);

/* A usual speed of the flow through the fastest row, from that of its blades. */
double case_through_speed(const Case *setup);

/* Coarse levels lose so much that a compressor would stall there, or flow backwards. So its outlet
 * gives way below this speed. 0 unless a row moves and the pressure rises. */
double case_throttle_speed(const Case *setup);
