/* The published transport correlations of particular fluids. */
#pragma once

#include "thermo/correlation.h"

extern const Correlations co2_correlations, water_correlations, r1234yf_correlations,
    nitrogen_correlations, propane_correlations, r134a_correlations;

/* The correlations that a fluid's file gives only by name, as "hardcoded". Null for an unknown
 * name. */
const Correlations *published_correlations(const char *name);
