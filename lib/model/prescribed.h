/* Prescribed data: the formulas that fill the prescribed slots of a point. */
#pragma once

#include "base/formula.h"
#include "physics/physics.h"

typedef struct {
    Slots has;
    bool is_on_meridian; /* the velocity is that on the meridian, and rotates with the position */
    Formula *formulas[PRESCRIBED_COUNT];
} PrescribedData;

static inline bool prescribed_has(const PrescribedData *data, int slot)
{
    return data->has & PRESCRIBED_BIT(slot);
}

void prescribed_set(PrescribedData *data, int slot, Formula *formula);
void prescribed_clear(PrescribedData *data, int slot);

/* Sets a slot that has no formula yet. */
void prescribed_default(Pool *pool, PrescribedData *data, int slot, double value);

/* Whether no formula depends on the position. */
bool prescribed_is_uniform(const PrescribedData *data);

/* Adds the formulas of `more`, which replace those of the same slots. */
void prescribed_merge(PrescribedData *data, const PrescribedData *more);

/* Sets the point's prescribed values at its position. Fails on a value that is not finite, or that
 * has a sign that it cannot have. */
Status prescribed_evaluate(const PrescribedData *data, int dim, double time, RealPoint *point,
                           Error *error);
