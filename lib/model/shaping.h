/* The deformation of a case's mesh by its shape variables, and the reverse mode of that. */
#pragma once

#include "model/case.h"
#include "motion/elasticity.h"

/* The values of the case's variables, [variables]. */
double *shaping_values(Pool *pool, const Case *setup);

/* Finds the body that consists of one boundary, or of several separated by commas. Refuses a
 * periodic side or an interface. */
Status shaping_find_body(Pool *pool, const Case *setup, const char *names, Body *body,
                         Error *error);

/* The body that consists of all walls and of all faces that designs move. */
Body shaping_body(Pool *pool, const Case *setup);

/* The passage coordinates of the row in which the first of these faces lies. */
PassageCoordinates shaping_passage_coordinates(Pool *pool, const Case *setup, const Group *faces);

/* The elastic problem that deforms the baseline, with the displacement prescribed on the designs'
 * faces. */
Status shaping_elasticity(Pool *pool, const Case *setup, Elasticity **elasticity, Error *error);

/* Gives the mesh for these values of the variables. Fails if the mesh folds, or if a body's sides
 * cross. */
Status shaping_mesh(Pool *pool, const Case *setup, const Elasticity *elasticity,
                    const double values[], const Mesh **mesh, Error *error);

/* Reverse mode of shaping_mesh: adds to the gradient by the shape variables, from the reactions
 * that elasticity_reactions gives. */
void shaping_reverse(const Case *setup, const Elasticity *elasticity, const Mesh *shaped,
                     const double reactions[][3], double gradient[]);

/* Gives a case the mesh for its own values of the variables. */
Status shaping_apply(Pool *pool, Case *setup, Error *error);

/* Whether a design displaces the mesh at these values of the case's variables. */
bool design_changes_shape(const Design *design, const double values[]);

/* The solver lets a surface of revolution rotate in itself. This withdraws that property from each
 * wall that a design may dent, and fails if such a wall has an rpm of its own. */
Status shaping_release_walls(Case *setup, Error *error);
