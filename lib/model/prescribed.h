/* The formulas that fill the given slots of a point. */
#pragma once

#include "base/formula.h"
#include "physics/physics.h"

typedef struct {
    Slots has;
    bool swirls; /* its velocity is that on the meridian, and turns with the place */
    Formula *formulas[PRESCRIBED_COUNT];
} PrescribedData;

static inline bool prescribed_has(const PrescribedData *prescribed_data, int slot)
{
    return prescribed_data->has & PRESCRIBED_BIT(slot);
}

void prescribed_set(PrescribedData *prescribed_data, int slot, Formula *formula);
void prescribed_clear(PrescribedData *prescribed_data, int slot);

/* Sets a slot that has no formula yet. */
void prescribed_default(Pool *pool, PrescribedData *prescribed_data, int slot, double value);

/* Whether none depends on the position. */
bool prescribed_is_uniform(const PrescribedData *prescribed_data);

/* Adds those of `more`. */
void prescribed_merge(PrescribedData *prescribed_data, const PrescribedData *more);

/* Sets the point's given values at its position. Fails on one that is not finite, or that has a
 * sign that it cannot have. */
Status prescribed_evaluate(const PrescribedData *prescribed_data, int dim, double time,
                           RealPoint *point, Error *error);
