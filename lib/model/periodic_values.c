/* Warning of prescribed values that are not continuous across the periodic sides of their boundary.
 */
#include "base/report.h"
#include "model/prescribed_signal.h"
#include "model/rows.h"
#include "model/warnings.h"

#include <math.h>

enum { SAMPLE_TIMES = 12 };
static const double NOTICEABLE = 0.1; /* of the range of the values */

/* The value at x, interpolated from the row's instants, and with the phase lag of that many
 * pitches. */
static double lagged_value(const Case *setup, int number, PrescribedSignal signal,
                           const double x[3], double time, double pitches)
{
    SCRATCH_POOL(scratch);
    const Row *row = &setup->rows[number];
    const TimeGrid *time_grid = time_grid_part(setup->time_grid, number);
    if (setup->marching)
        return prescribed_signal_at(&signal, x, time);
    const double *weights = row_interpolation_weights(scratch, row, time_grid, time, pitches);
    double sum = 0;
    for (int n = 0; n < time_grid->count; n++)
        sum += weights[n] * prescribed_signal_at(&signal, x, time_grid->times[n]);
    return sum;
}

/* The error of the interpolation in time is allowed for, since case_check_forcing reports that. */
static void check_continuity(const Case *setup, const Boundary *boundary, PrescribedSignal signal,
                             const double ends[2][3])
{
    SCRATCH_POOL(scratch);
    int number = case_face_row(setup, boundary->group->members[0]);
    const Row *row = &setup->rows[number];
    SamplePoints points = mesh_sample_points(scratch, setup->mesh, boundary->group);
    double span =
        setup->marching ? setup->marching->end : time_grid_part(setup->time_grid, number)->span;
    double low = INFINITY, high = -INFINITY, jump = 0, interpolation_error = 0;
    for (int k = 0; k < SAMPLE_TIMES; k++) {
        double time = span * fmod(k * (sqrt(5) - 1) / 2, 1),
               there = prescribed_signal_at(&signal, ends[1], time);
        for (int p = 0; p < points.count; p++) {
            low = fmin(low, prescribed_signal_at(&signal, points.at[p], time));
            high = fmax(high, prescribed_signal_at(&signal, points.at[p], time));
        }
        jump = fmax(
            jump, fabs(there - lagged_value(setup, number, signal, ends[0], time, row->passages)));
        interpolation_error =
            fmax(interpolation_error,
                 fabs(there - lagged_value(setup, number, signal, ends[1], time, 0)));
    }
    if (jump - 3 * interpolation_error >
        NOTICEABLE * (high - low) + 1e-12 * prescribed_signal_magnitude(&signal, *ends))
        report_warning("%s: it jumps by %.3g across the periodic sides of '%s', which are %s "
                       "apart; make it one travelling wave for "
                       "each frequency, or take enough 'passages' for it to repeat",
                       formula_location(signal.prescribed_data->formulas[signal.slot]), jump,
                       row->name, case_pitch_text(setup, row_sector_width(row)).text);
}

void periodic_values_give_warnings(const Case *setup)
{
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count;
         b++) {
        const Row *row = &setup->rows[case_face_row(setup, b->group->members[0])];
        Plane plane;
        if (row->pitch == 0 ||
            plane_find(setup->mesh, b->group, &setup->periodicity, &plane, &(Error){{0}}) !=
                STATUS_OK ||
            !periodicity_compare(&plane.periodicity, &setup->periodicity, INFINITY) ||
            fabs(plane.length - row_sector_width(row)) > PITCH_TOLERANCE * plane.length)
            continue;
        double ends[2][3];
        for (int s = 0; s < 2; s++)
            plane_point(&plane, plane.start + s * plane.length, (plane.low + plane.high) / 2,
                        ends[s]);
        for (int slot = 0; slot < PRESCRIBED_COUNT; slot++) {
            PrescribedSignal signal = {setup, row, &b->prescribed_data, slot};
            if (prescribed_signal_varies_in_space(&signal))
                check_continuity(setup, b, signal, ends);
        }
    }
}
