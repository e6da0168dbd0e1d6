/* The waves that a case's prescribed values impose, and whether the blade rows can represent them.
 */
#pragma once

#include "model/case.h"

/* Refuses a periodic case in which a row would lose such a wave. The weaker harmonics of a profile,
 * such as a wake, get a warning instead. */
Status case_check_imposed_waves(const Case *setup, Error *error);
