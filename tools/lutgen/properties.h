/* The properties that lutgen prints and checks. */
#pragma once

#include "base/table.h"
#include "thermo/equation.h"
#include "thermo/fluid.h"

typedef enum {
    PROPERTY_T,
    PROPERTY_RHO,
    PROPERTY_P,
    PROPERTY_E,
    PROPERTY_H,
    PROPERTY_S,
    PROPERTY_C,
    PROPERTY_CP,
    PROPERTY_CV,
    PROPERTY_DPDRHO,
    PROPERTY_DPDE,
    PROPERTY_Z,
    PROPERTY_MU,
    PROPERTY_K,
    PROPERTY_COUNT
} Property;

extern const Column property_columns[PROPERTY_COUNT];

void properties_list(const Properties *state, Transport transport, double gas_constant,
                     double values[PROPERTY_COUNT]);

/* Sets the scale against which the error of each exact value is measured. The scale is the value
 * itself, unless the value can vanish or diverge. It is infinite for properties that follow from
 * the others. */
void properties_scales(const double values[PROPERTY_COUNT], double gas_constant,
                       double scales[PROPERTY_COUNT]);
