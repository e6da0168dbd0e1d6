/* Evaluation of prescribed values. */
#include "model/prescribed.h"

#include "base/text.h"

#include <math.h>

void givens_set(Givens *givens, int slot, Formula *formula)
{
    givens->formulas[slot] = formula;
    givens->has |= GIVEN_BIT(slot);
}

void givens_clear(Givens *givens, int slot)
{
    givens->formulas[slot] = NULL;
    givens->has &= ~GIVEN_BIT(slot);
}

void givens_default(Pool *pool, Givens *givens, int slot, double value)
{
    if (!givens_have(givens, slot))
        givens_set(givens, slot, formula_constant(pool, value));
}

bool givens_are_uniform(const Givens *givens)
{
    for (int slot = 0; slot < GIVEN_COUNT; slot++)
        if (formula_uses_position(givens->formulas[slot]))
            return false;
    return true;
}

void givens_merge(Givens *givens, const Givens *more)
{
    givens->swirls |= more->swirls;
    for (int slot = 0; slot < GIVEN_COUNT; slot++)
        if (givens_have(more, slot))
            givens_set(givens, slot, more->formulas[slot]);
}

Status givens_evaluate(const Givens *givens, int dim, double time, RealPoint *point, Error *error)
{
    point->has = givens->has;
    for (int slot = 0; slot < GIVEN_COUNT; slot++) {
        point->given[slot] = 0;
        if (!givens_have(givens, slot))
            continue;
        double value = point->given[slot] =
            formula_value(givens->formulas[slot], point->position, time);
        const char *rule = !isfinite(value)                                ? "be finite"
                           : slot <= GIVEN_TOTAL_TEMPERATURE && value <= 0 ? "be above zero"
                           : slot == GIVEN_DIFFUSIVITY && value < 0        ? "not be negative"
                                                                           : NULL;
        if (rule)
            return FAIL(error, "%s: it must %s, and is %g at %s, t = %g",
                        formula_place(givens->formulas[slot]), rule, value,
                        text_position(dim, point->position).text, time);
    }
    return STATUS_OK;
}
