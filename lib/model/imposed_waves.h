/* The waves that a case's given values impose, and whether the blade rows can carry them. */
#pragma once

#include "model/case.h"

/* Refuses a periodic case in which a row would absorb such a wave. The weaker harmonics of a
 * profile, such as a wake, get a warning instead. */
Status case_check_imposed_waves(const Case *setup, Error *error);
