/* Where a fluid's viscosity and conductivity are known to be poor. */
#pragma once

#include "thermo/substance.h"

/* Whether the fluid is polar, judged by its chemical formula, its species or its vapour
 * pressure. */
bool substance_is_polar(const Substance *substance);

/* Fails, and says why, where either property may be off by tens of percent or more. */
Status transport_check(const Substance *substance, double density, double temperature,
                       Error *error);

/* Warns where transport_check fails, and where a critical enhancement is missing. Returns whether
 * it has warned. */
bool transport_warn(const Substance *substance, double density, double temperature);
