/* Whether the frequencies of a periodic solution suffice, and whether anything drives them. */
#pragma once

#include "io/dataset/dataset.h"

/* Whether no motion or given value of a case varies in time, and no row moves past another. */
bool harmonics_are_unforced(const Case *setup);

/* Warns of each blade row whose spectrum has not decayed at the end of its set, and of a solution
 * that is steady because nothing drives it. All ranks call it together. */
void harmonics_warn(const Case *setup, const State *state);
