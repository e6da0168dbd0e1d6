/* Whether the frequencies of a periodic solution suffice, and whether anything forces them. */
#pragma once

#include "io/dataset/dataset.h"

/* Whether no motion or prescribed value of a case varies in time, and no blade row moves past
 * another. */
bool harmonics_are_unforced(const Case *setup);

/* Warns of each blade row whose spectrum has not decayed at the end of its set, and of a solution
 * that is steady because nothing forces it. All ranks call this together. */
void harmonics_warn(const Case *setup, const State *state);
