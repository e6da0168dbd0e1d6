/* The [boundary] sections. */
#pragma once

#include "io/case/values.h"

/* Adds a boundary to the description, and checks its keys against its type. */
Status boundary_read(ValueReader reader, const Section *section, const Mesh *mesh, Error *error);
