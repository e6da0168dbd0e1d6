/* Whether a boundary's values go on across the periodic sides at its ends. */
#include "io/case/sections.h"

#include "base/report.h"

#include <math.h>

enum { MOMENTS = 12 };
static const double NOTICEABLE = 0.1; /* of the range of the values */

/* The value at one end, as the row's instants hold it and that many pitches on. */
static double lagged_value(const Case *setup, int number, Reading reading, const double x[3],
                           double time, double pitches)
{
    SCRATCH_POOL(scratch);
    const Row *row = &setup->rows[number];
    const TimeGrid *line = time_grid_part(setup->time_grid, number);
    if (setup->marching)
        return reading_at(&reading, x, time);
    const double *weights = row_weights(scratch, row, line, time, pitches);
    double sum = 0;
    for (int n = 0; n < line->count; n++)
        sum += weights[n] * reading_at(&reading, x, line->times[n]);
    return sum;
}

/* What the instants miss at either end is allowed for: other checks speak of that. */
static void doubt_formula(const Case *setup, const Boundary *boundary, Reading reading,
                          const double ends[2][3])
{
    SCRATCH_POOL(scratch);
    int number = case_face_row(setup, boundary->group->members[0]);
    const Row *row = &setup->rows[number];
    Places places = mesh_places(scratch, setup->mesh, boundary->group);
    double span =
        setup->marching ? setup->marching->end : time_grid_part(setup->time_grid, number)->span;
    double low = INFINITY, high = -INFINITY, jump = 0, miss = 0;
    for (int k = 0; k < MOMENTS; k++) {
        double time = span * fmod(k * (sqrt(5) - 1) / 2, 1),
               there = reading_at(&reading, ends[1], time);
        for (int p = 0; p < places.count; p++) {
            low = fmin(low, reading_at(&reading, places.at[p], time));
            high = fmax(high, reading_at(&reading, places.at[p], time));
        }
        jump = fmax(
            jump, fabs(there - lagged_value(setup, number, reading, ends[0], time, row->passages)));
        miss = fmax(miss, fabs(there - lagged_value(setup, number, reading, ends[1], time, 0)));
    }
    if (jump - 3 * miss > NOTICEABLE * (high - low) + 1e-12 * reading_size(&reading, *ends))
        report_warning("%s: it jumps by %.3g across the periodic sides of '%s', which are %s "
                       "apart; make it one travelling wave for "
                       "each frequency, or take enough 'passages' for it to repeat",
                       formula_place(reading.prescribed_data->formulas[reading.slot]), jump,
                       row->name, case_pitch_text(setup, row_span(row)).text);
}

void wrapping_give_warnings(const Case *setup)
{
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count;
         b++) {
        const Row *row = &setup->rows[case_face_row(setup, b->group->members[0])];
        Plane plane;
        if (row->pitch == 0 ||
            plane_find(setup->mesh, b->group, &setup->periodicity, &plane, &(Error){{0}}) !=
                STATUS_OK ||
            !periodicity_compare(&plane.periodicity, &setup->periodicity, INFINITY) ||
            fabs(plane.length - row_span(row)) > PITCH_TOLERANCE * plane.length)
            continue;
        double ends[2][3];
        for (int s = 0; s < 2; s++)
            plane_point(&plane, plane.start + s * plane.length, (plane.low + plane.high) / 2,
                        ends[s]);
        for (int slot = 0; slot < PRESCRIBED_COUNT; slot++) {
            Reading reading = {setup, row, &b->prescribed_data, slot};
            if (reading_depends_on_place(&reading))
                doubt_formula(setup, b, reading, ends);
        }
    }
}
