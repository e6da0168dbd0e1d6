/* Sectors: meshes that hold several passages of each blade row. */
#pragma once

#include "model/case.h"

/* Gives the mesh with each row's number of passages; null if every row has one passage. */
Status sectors_repeat(Pool *pool, const Case *setup, const Mesh **sector, Error *error);

/* Gives each blade of a sector its own copy of the passage's motion. */
Status sectors_spread_motions(Pool *pool, Case *setup, Error *error);
