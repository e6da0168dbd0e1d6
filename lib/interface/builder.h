/* What every kind of interface condition uses to list its coupling terms. A condition is named by
 * its index in InterfaceConditions.items. */
#pragma once

#include "interface/conditions.h"

typedef struct {
    Pool *pool;
    InterfaceConditions *ties;
    const Case *setup;
} Builder;

static inline double line_frequency(const InterfaceCondition *tie, int line)
{
    return line ? tie->time_grid->set.values[line - 1] : 0;
}

static inline const Row *row_of(const Builder *b, int tie)
{
    return &b->setup->rows[b->ties->items[tie].seam.row];
}

static inline bool is_marched(const InterfaceConditions *ties)
{
    return ties->space->setup->marching && ties->time_grid->time_scale > 0;
}

/* The wavenumber that the phase lag of a condition's row gives to one of its harmonics. */
double line_wavenumber(const Builder *b, int tie, int line);

/* Appends a condition without terms, and returns its index. Pointers to conditions become invalid.
 */
int add_tie(const Builder *b, CoupledBoundary seam);

/* Appends a characteristic operator for a wave, given in the frame of the condition's row, and
 * returns its index. */
int add_rule(const Builder *b, int tie, CharacteristicOperatorKind kind, Wave wave);

/* Appends a copy of `term` that takes this field through this operator, with its factor multiplied
 * by `factor`. */
void add_link(const Builder *b, int tie, CouplingTerm link, InterfaceField field, int rule,
              double factor);

/* Appends P f' - penalty S (x - P x') for every harmonic, where P is the mortar from `source`, and
 * S is the operator, or the identity if that is NONE. */
void link_mortar(const Builder *b, int tie, int source, const Mortar *mortar, int rule,
                 double penalty);

/* Lists the waves that a condition's row has at one harmonic, up to the boundary's largest
 * wavenumber, and returns their count. The mean is real, so its waves of negative wavenumber are
 * implied. */
int list_waves(Pool *pool, const Builder *b, int tie, int line, Wave **waves);

/* A term that takes one circumferential mode of a boundary to the same mode of that boundary. */
CouplingTerm wave_link(const Builder *b, int tie, int line, Wave wave);
