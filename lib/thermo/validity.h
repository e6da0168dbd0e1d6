/* Where a fluid's viscosity and conductivity are known to be poor. */
#pragma once

#include "thermo/substance.h"

/* From its formula, its species or its vapour pressure. */
bool substance_is_polar(const Substance *substance);

/* Fails, and says why, where either property may be off by tens of percent or more. */
Status transport_check(const Substance *substance, double density, double temperature,
                       Error *error);

/* Warns of that, and of a critical enhancement that is missing. Returns whether it has warned. */
bool transport_warn(const Substance *substance, double density, double temperature);
