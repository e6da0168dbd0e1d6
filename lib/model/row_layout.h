/* The division of a mesh into blade rows, and the order of the rows. */
#pragma once

#include "model/case.h"

/* Makes the whole mesh one row that stands still. */
void row_layout_single(Pool *pool, Case *setup);

/* Sets the rows, with their zones, pitches and speeds. The boundaries must have been assigned. Each
 * connected part of the mesh is a row if the case has a zone or an interface. */
Status row_layout_build(Pool *pool, Case *setup, Error *error);

/* Sets the sequence of the rows from upstream on, once the free stream is known. */
void row_layout_order(Case *setup);
