/* What every kind of interface condition uses to list its coupling terms. A condition is named by
 * its index in InterfaceConditions.items. */
#pragma once

#include "interface/conditions.h"

typedef struct {
    Pool *pool;
    InterfaceConditions *interfaces;
    const Case *setup;
} InterfaceBuilder;

static inline double harmonic_frequency(const InterfaceCondition *condition, int harmonic)
{
    return harmonic ? condition->time_grid->set.values[harmonic - 1] : 0;
}

static inline const Row *row_of(const InterfaceBuilder *b, int condition)
{
    return &b->setup->rows[b->interfaces->items[condition].boundary.row];
}

static inline bool is_marched(const InterfaceConditions *interfaces)
{
    return interfaces->space->setup->marching && interfaces->time_grid->time_scale > 0;
}

/* The wavenumber that the phase lag of a condition's row gives to one of its harmonics. */
double harmonic_wavenumber(const InterfaceBuilder *b, int condition, int harmonic);

/* Appends a condition without terms, and returns its index. Pointers to conditions become
 * invalid. */
int builder_add_condition(const InterfaceBuilder *b, CoupledBoundary boundary);

/* Appends a characteristic operator for a wave, given in the frame of the condition's row, and
 * returns its index. */
int builder_add_operator(const InterfaceBuilder *b, int condition, CharacteristicOperatorKind kind,
                         Wave wave);

/* Appends a copy of `term` that takes this field through this operator, with its factor multiplied
 * by `factor`. */
void builder_add_term(const InterfaceBuilder *b, int condition, CouplingTerm term,
                      InterfaceField field, int operator_index, double factor);

/* Appends P f' - penalty S (x - P x') for every harmonic, where P is the mortar from `source`, and
 * S is the operator, or the identity if that is NONE. */
void builder_add_mortar_terms(const InterfaceBuilder *b, int condition, int source,
                              const Mortar *mortar, int operator_index, double penalty);

/* Lists the waves that a condition's row has at one harmonic, up to the boundary's largest
 * wavenumber, and returns their count. The mean is real, so its waves of negative wavenumber are
 * implied. */
int builder_list_waves(Pool *pool, const InterfaceBuilder *b, int condition, int harmonic,
                       Wave **waves);

/* A term that takes one circumferential mode of a boundary to the same mode of that boundary. */
CouplingTerm builder_wave_term(const InterfaceBuilder *b, int condition, int harmonic, Wave wave);
