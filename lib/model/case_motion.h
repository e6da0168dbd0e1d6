/* The motion of a case's mesh. */
#pragma once

#include "model/case.h"
#include "motion/rigid_motion.h"

Deformation *case_deformation(Pool *pool, const Case *setup);

/* Before a march starts, its mesh is checked at this many times, which are spread unevenly. */
enum { MARCH_CHECKS = 16 };
double motion_check_time(const Marching *march, int number);
