/* Whether a boundary's values go on across the periodic sides at its ends. */
#include "case/parts.h"

#include "base/report.h"
#include "base/vector.h"

#include <math.h>

enum { MOMENTS = 12 };
static const double NOTICEABLE = 0.1; /* of the range of the values */

static double value_at(const Row *row, Formula *formula, const double x[3], double time)
{
    double position[3];
    row_carry(row, x, time, position);
    return formula_value(formula, position, time);
}

/* The value at one end, as the row's instants hold it and that many pitches on. */
static double lagged_value(const Case *setup, int number, Formula *formula, const double x[3],
                           double time, double pitches)
{
    SCRATCH_POOL(scratch);
    const Row *row = &setup->rows[number];
    const Timeline *line = timeline_part(setup->timeline, number);
    if (setup->marching)
        return value_at(row, formula, x, time);
    const double *weights = row_weights(scratch, row, line, time, pitches);
    double sum = 0;
    for (int n = 0; n < line->count; n++)
        sum += weights[n] * value_at(row, formula, x, line->times[n]);
    return sum;
}

/* What the instants miss at either end is allowed for: other checks speak of that. */
static void doubt_formula(const Case *setup, const Boundary *boundary, Formula *formula,
                          const double ends[2][3])
{
    SCRATCH_POOL(scratch);
    int number = case_face_row(setup, boundary->group->members[0]);
    const Row *row = &setup->rows[number];
    Places places = mesh_places(scratch, setup->mesh, boundary->group);
    double span =
        setup->marching ? setup->marching->end : timeline_part(setup->timeline, number)->span;
    double low = INFINITY, high = -INFINITY, jump = 0, miss = 0;
    for (int k = 0; k < MOMENTS; k++) {
        double time = span * fmod(k * (sqrt(5) - 1) / 2, 1),
               there = value_at(row, formula, ends[1], time);
        for (int p = 0; p < places.count; p++) {
            low = fmin(low, value_at(row, formula, places.at[p], time));
            high = fmax(high, value_at(row, formula, places.at[p], time));
        }
        jump = fmax(
            jump, fabs(there - lagged_value(setup, number, formula, ends[0], time, row->passages)));
        miss = fmax(miss, fabs(there - lagged_value(setup, number, formula, ends[1], time, 0)));
    }
    if (jump - 3 * miss > NOTICEABLE * (high - low) + 1e-12 * fabs(high))
        report_warning("%s: it jumps by %.3g across the periodic sides of '%s', which are %.7g "
                       "apart; make it one travelling wave for "
                       "each frequency, or take enough 'passages' for it to repeat",
                       formula_place(formula), jump, row->name, row_span(row));
}

void wrapping_warn_of_doubts(const Case *setup)
{
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count;
         b++) {
        const Row *row = &setup->rows[case_face_row(setup, b->group->members[0])];
        Plane plane;
        if (row->pitch == 0 ||
            plane_find(setup->mesh, b->group, &plane, &(Error){{0}}) != STATUS_OK ||
            fabs(plane.length * vector_dot(plane.along, setup->pitchwise) - row_span(row)) >
                PITCH_TOLERANCE * plane.length)
            continue;
        double ends[2][3];
        for (int s = 0; s < 2; s++)
            plane_point(&plane, plane.start + s * plane.length, ends[s]);
        for (int slot = 0; slot < GIVEN_COUNT; slot++)
            if (formula_uses_position(b->givens.formulas[slot]))
                doubt_formula(setup, b, b->givens.formulas[slot], ends);
    }
}
