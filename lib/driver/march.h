/* Time marching, from the dataset's last moment to the case's end. */
#pragma once

#include "driver/run.h"

/* Fails as solve_dataset does. The pool owns what is added to the dataset. */
Status march_solve(Pool *pool, Run *run, Error *error);

/* Roughly the bytes that it takes beyond Newton's method. */
double march_memory(const Space *space);
