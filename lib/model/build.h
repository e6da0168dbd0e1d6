/* Deriving a case from its description, and the same case at other values of its parameters. */
#pragma once

#include "model/case.h"

/* Builds the problem on one passage of each row, with the values that the description was read
 * with. It is built on the baseline of `mesh`, so that nothing but the geometry depends on a
 * design's shape. The rows keep the `earlier` instants if those suit their frequencies. The case
 * has no designs yet. */
Status case_new(Pool *pool, const CaseDescription *description, const Mesh *mesh, Instants earlier,
                Case **setup, Error *error);

/* If a row has several passages, replaces the case by that on the sector. The designs stay those of
 * the passage. */
Status case_repeat_passages(Pool *pool, Case **setup, Error *error);

/* The case at other values of its parameters, [parameters], on the same mesh. Its instants scale
 * with its lowest frequency. The result shares memory with `setup`, and must not outlive it. Fails
 * if the values are out of range. */
Status case_with_parameters(Pool *pool, const Case *setup, const double values[], Case **result,
                            Error *error);

/* As case_with_parameters, for other values of the design variables, [variables]. `mesh` has the
 * shape that those values give: see shaping_mesh. */
Status case_with_variables(Pool *pool, const Case *setup, const double values[], const Mesh *mesh,
                           Case **result, Error *error);
