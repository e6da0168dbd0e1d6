/* The spectrum of what forces a blade row: its motions and its prescribed values. */
#pragma once

#include "model/case.h"
#include "time/spectral_lines.h"

/* The waves that force a row, in the row's frame. The wavenumber is NaN for a motion, and for a
 * value that is the same everywhere. Returns their count. */
int forcing_waves(Pool *pool, const Case *setup, int row, Wave **waves);

/* The spectral lines of the motions and prescribed values that a row sees, formula by formula. */
SpectralLines forcing_lines(Pool *pool, const Case *setup, int row);
