/* The [design] and [optimize] sections. */
#pragma once

#include "io/case/document.h"
#include "model/case.h"

/* Sets the designs, their variables and the optimisation problem of a case that has been built from
 * the document.
 */
Status designs_read(Pool *pool, const Document *document, Case *setup, Error *error);
