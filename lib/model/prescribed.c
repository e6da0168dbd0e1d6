/* Evaluation of prescribed values. */
#include "model/prescribed.h"

#include "base/text.h"

#include <math.h>

void prescribed_set(PrescribedData *prescribed_data, int slot, Formula *formula)
{
    prescribed_data->formulas[slot] = formula;
    prescribed_data->has |= PRESCRIBED_BIT(slot);
}

void prescribed_clear(PrescribedData *prescribed_data, int slot)
{
    prescribed_data->formulas[slot] = NULL;
    prescribed_data->has &= ~PRESCRIBED_BIT(slot);
}

void prescribed_default(Pool *pool, PrescribedData *prescribed_data, int slot, double value)
{
    if (!prescribed_has(prescribed_data, slot))
        prescribed_set(prescribed_data, slot, formula_constant(pool, value));
}

bool prescribed_is_uniform(const PrescribedData *prescribed_data)
{
    for (int slot = 0; slot < PRESCRIBED_COUNT; slot++)
        if (formula_uses_position(prescribed_data->formulas[slot]))
            return false;
    return true;
}

void prescribed_merge(PrescribedData *prescribed_data, const PrescribedData *more)
{
    prescribed_data->swirls |= more->swirls;
    for (int slot = 0; slot < PRESCRIBED_COUNT; slot++)
        if (prescribed_has(more, slot))
            prescribed_set(prescribed_data, slot, more->formulas[slot]);
}

Status prescribed_evaluate(const PrescribedData *prescribed_data, int dim, double time,
                           RealPoint *point, Error *error)
{
    point->has = prescribed_data->has;
    for (int slot = 0; slot < PRESCRIBED_COUNT; slot++) {
        point->given[slot] = 0;
        if (!prescribed_has(prescribed_data, slot))
            continue;
        double value = point->given[slot] =
            formula_value(prescribed_data->formulas[slot], point->position, time);
        const char *rule = !isfinite(value)                                     ? "be finite"
                           : slot <= PRESCRIBED_TOTAL_TEMPERATURE && value <= 0 ? "be above zero"
                           : slot == PRESCRIBED_DIFFUSIVITY && value < 0        ? "not be negative"
                                                                                : NULL;
        if (rule)
            return FAIL(error, "%s: it must %s, and is %g at %s, t = %g",
                        formula_place(prescribed_data->formulas[slot]), rule, value,
                        text_position(dim, point->position).text, time);
    }
    return STATUS_OK;
}
