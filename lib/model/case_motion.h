/* The motion of a case's mesh. */
#pragma once

#include "model/case.h"

/* Sets the case's motions from their descriptions. */
Status case_motions_build(Pool *pool, Case *setup, Error *error);

/* Each motion deforms the blade row in which its body lies. */
Deformation *case_deformation(Pool *pool, const Case *setup);

/* Before a march starts, its mesh is checked at this many times, which are spread unevenly. */
enum { MARCH_CHECKS = 16 };
double motion_check_time(const Marching *march, int number);
