/* The molecular viscosity and conductivity of a flow. */
#pragma once

#include "model/case.h"

/* Sets the viscosity law, once the free stream is known. */
Status viscosity_build(Case *setup, Error *error);

/* Refuses a flow that would take a poor viscosity or conductivity from its real fluid. */
Status case_check_transport(const Case *setup, Error *error);
