/* The formulas that fill the given slots of a point. */
#pragma once

#include "base/formula.h"
#include "physics/physics.h"

typedef struct {
    Slots has;
    bool swirls; /* its velocity is that on the meridian, and turns with the place */
    Formula *formulas[GIVEN_COUNT];
} Givens;

static inline bool givens_have(const Givens *givens, int slot)
{
    return givens->has & GIVEN_BIT(slot);
}

void givens_set(Givens *givens, int slot, Formula *formula);
void givens_clear(Givens *givens, int slot);

/* Sets a slot that has no formula yet. */
void givens_default(Pool *pool, Givens *givens, int slot, double value);

/* Whether none depends on the position. */
bool givens_are_uniform(const Givens *givens);

/* Adds those of `more`. */
void givens_merge(Givens *givens, const Givens *more);

/* Sets the point's given values at its position. Fails on one that is not finite, or that has a
 * sign that it cannot have. */
Status givens_evaluate(const Givens *givens, int dim, double time, RealPoint *point, Error *error);
