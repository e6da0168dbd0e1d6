/* Time marching, from the dataset's last time level to the case's end. */
#pragma once

#include "driver/run.h"

/* Fails as solve_dataset does. The pool owns what is added to the dataset. */
Status march_solve(Pool *pool, Run *run, Error *error);

/* Roughly the bytes that a march takes beyond those of Newton's method. */
double march_memory(const Space *space);
