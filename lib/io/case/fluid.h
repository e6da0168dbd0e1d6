/* The [fluid] section. */
#pragma once

#include "io/case/read.h"

/* Checks that the keys suit the fluid model, and opens a real fluid. The substance is null for an
 * ideal gas. */
Status fluid_read(Pool *pool, Document *document, const RestartContext *restart,
                  const Substance **substance, Error *error);
