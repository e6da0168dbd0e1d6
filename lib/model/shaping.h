/* From the values of a case's variables to its mesh, and to another case. */
#pragma once

#include "model/case.h"
#include "motion/elasticity.h"

/* [variables] */
double *shaping_values(Pool *pool, const Case *setup);

/* One boundary, or several with commas between. Refuses a periodic side. */
Status shaping_find_body(Pool *pool, const Case *setup, const char *names, Body *body,
                         Error *error);

/* The faces of walls and of designs. */
Body shaping_body(Pool *pool, const Case *setup);

/* That of the row in which these faces begin. */
Chart shaping_chart(Pool *pool, const Case *setup, const Group *faces);

/* The baseline, driven by the case's designs. */
Status shaping_elasticity(Pool *pool, const Case *setup, Elasticity **elasticity, Error *error);

/* The mesh for these values. Fails if it folds, or if a body's sides cross. */
Status shaping_mesh(Pool *pool, const Case *setup, const Elasticity *elasticity,
                    const double values[], const Mesh **mesh, Error *error);

/* The transpose of that mesh's change with the values, after elasticity_react: adds to the
 * derivatives for the variables of shapes. */
void shaping_reverse(const Case *setup, const Elasticity *elasticity, const Mesh *shaped,
                     const double reactions[][3], double gradient[]);

/* Gives a case the mesh of its own values. */
Status shaping_apply(Pool *pool, Case *setup, Error *error);

/* Whether a design displaces the mesh at these values of the case's variables. */
bool design_changes_shape(const Design *design, const double values[]);

/* The solver lets a surface of revolution rotate in itself. This withdraws that property from each
 * wall that a design may dent, and fails if such a wall has an rpm of its own. */
Status shaping_release_walls(Case *setup, Error *error);
