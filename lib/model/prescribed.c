/* Evaluation of prescribed values. */
#include "model/prescribed.h"

#include "base/text.h"

#include <math.h>

void prescribed_set(PrescribedData *data, int slot, Formula *formula)
{
    data->formulas[slot] = formula;
    data->has |= PRESCRIBED_BIT(slot);
}

void prescribed_clear(PrescribedData *data, int slot)
{
    data->formulas[slot] = NULL;
    data->has &= ~PRESCRIBED_BIT(slot);
}

void prescribed_default(Pool *pool, PrescribedData *data, int slot, double value)
{
    if (!prescribed_has(data, slot))
        prescribed_set(data, slot, formula_constant(pool, value));
}

bool prescribed_is_uniform(const PrescribedData *data)
{
    for (int slot = 0; slot < PRESCRIBED_COUNT; slot++)
        if (formula_uses_position(data->formulas[slot]))
            return false;
    return true;
}

void prescribed_merge(PrescribedData *data, const PrescribedData *more)
{
    data->is_on_meridian |= more->is_on_meridian;
    for (int slot = 0; slot < PRESCRIBED_COUNT; slot++)
        if (prescribed_has(more, slot))
            prescribed_set(data, slot, more->formulas[slot]);
}

/* The requirement that a value violates, or null. */
static const char *violated_rule(int slot, double value)
{
    if (!isfinite(value))
        return "be finite";
    if (slot <= PRESCRIBED_TOTAL_TEMPERATURE && value <= 0)
        return "be above zero";
    if (slot == PRESCRIBED_DIFFUSIVITY && value < 0)
        return "not be negative";
    return NULL;
}

Status prescribed_evaluate(const PrescribedData *data, int dim, double time, RealPoint *point,
                           Error *error)
{
    point->has = data->has;
    for (int slot = 0; slot < PRESCRIBED_COUNT; slot++) {
        point->prescribed[slot] = 0;
        if (!prescribed_has(data, slot))
            continue;
        double value = point->prescribed[slot] =
            formula_value(data->formulas[slot], point->position, time);
        const char *rule = violated_rule(slot, value);
        if (rule)
            return FAIL(error, "%s: it must %s, and is %g at %s, t = %g",
                        formula_location(data->formulas[slot]), rule, value,
                        text_position(dim, point->position).text, time);
    }
    return STATUS_OK;
}
