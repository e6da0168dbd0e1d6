/* Small queries about a case: the values of its expressions, its time levels and its instants. */
#include "model/case.h"

#include "model/rows.h"
#include "time/instants.h"

#include <math.h>

Formula *case_formula(const Case *setup, const Expression *expression)
{
    return expression ? setup->formulas[expression->index] : NULL;
}

double case_number(const Case *setup, const Expression *expression, double otherwise)
{
    return expression ? formula_value(case_formula(setup, expression), (double[3]){0}, 0)
                      : otherwise;
}

void case_vector(const Case *setup, const VectorExpression *expression, double vector[3])
{
    if (!expression->location)
        return;
    for (int d = 0; d < 3; d++)
        vector[d] = case_number(setup, expression->components[d], 0);
}

PrescribedData case_prescribed(const Case *setup, const PrescribedExpressions *expressions)
{
    PrescribedData data = {0};
    for (int slot = 0; slot < PRESCRIBED_COUNT; slot++)
        if (expressions->slots[slot])
            prescribed_set(&data, slot, case_formula(setup, expressions->slots[slot]));
    return data;
}

double marching_time(const Marching *march, int step)
{
    return step < march->steps ? step * march->step : march->end;
}

int marching_steps_until(const Marching *march, double time)
{
    double steps = floor(time / march->step + 1e-6);
    return time > march->end - 1e-6 * march->step ? march->steps
                                                  : (int)fmin(steps, march->steps - 1);
}

static const char *describe_instants(Pool *pool, const TimeGrid *time_grid)
{
    if (!time_grid->set.count)
        return "steady";
    if (frequencies_are_harmonic(time_grid->set))
        return pool_format(pool, "%d harmonic%s of frequency %g, at %d instants",
                           time_grid->set.count, time_grid->set.count > 1 ? "s" : "",
                           time_grid->set.values[0], time_grid->count);
    return pool_format(pool, "frequencies %s, at %d instants with condition number %.3g",
                       frequencies_text(pool, time_grid->set, 7), time_grid->count,
                       instants_condition(time_grid->set, time_grid->count, time_grid->times));
}

const char *case_describe_time(Pool *pool, const Case *setup)
{
    const Marching *march = setup->marching;
    if (march)
        return pool_format(pool, "%d steps of %g by %s, to t = %g", march->steps, march->step,
                           march->scheme->name, march->end);
    if (!setup->time_grid->parts)
        return describe_instants(pool, setup->time_grid);
    const char *text = "";
    for (const int *r = setup->row_order; r < setup->row_order + setup->row_count; r++)
        text = pool_format(pool, "%s%s%s: %s", text, *text ? "; " : "", setup->rows[*r].name,
                           describe_instants(pool, setup->time_grid->parts[*r]));
    return text;
}

static Instants instants_of(const TimeGrid *time_grid, bool rescales)
{
    return (Instants){time_grid->count, time_grid->times, time_grid->set.count,
                      .frequency = rescales && time_grid->set.count ? time_grid->set.values[0] : 0};
}

Instants case_instants(Pool *pool, const Case *setup, bool rescales)
{
    Instants earlier = instants_of(setup->time_grid, rescales),
             *rows = NEW(pool, Instants, setup->row_count);
    for (earlier.rows = rows; earlier.row_count < setup->time_grid->part_count; earlier.row_count++)
        rows[earlier.row_count] = instants_of(setup->time_grid->parts[earlier.row_count], rescales);
    return earlier;
}

Group case_no_slip_faces(Pool *pool, const Case *setup, int row)
{
    Group faces = {0};
    for (int f = 0; f < setup->mesh->face_count; f++)
        if (setup->face_boundaries[f] && setup->face_boundaries[f]->type->is_no_slip &&
            (row == NONE || case_face_row(setup, f) == row))
            *APPEND(pool, faces.members, faces.count) = f;
    return faces;
}
