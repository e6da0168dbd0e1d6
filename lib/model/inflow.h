/* Checking that the prescribed flow of each inlet enters the domain. */
#pragma once

#include "model/case.h"

/* Refuses an inlet whose direction points outward on a tenth of its area, and warns of less. */
Status case_check_inflow(const Case *setup, Error *error);
