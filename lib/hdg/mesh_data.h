/* The given values that come from the mesh: the distance to a wall, and an element's extent. */
#pragma once

#include "hdg/problem.h"

/* To the walls of an element's row, from a point in its frame. */
double wall_distance_at(const Problem *problem, int element, int instant, const double x[3]);

/* For a first guess at a located point, whose place in its row's frame is x: sets its wall
 * distance, and if the nearest wall has a velocity of its own, makes that the grid's. */
void wall_distance_for_guess(const Problem *problem, int element, int instant, const double x[3],
                             RealPoint *point);

/* Sets those slots of a point, from the map of its element there. */
void mesh_data_set(const Problem *problem, int element, int instant, const Mapping *map,
                   Slots slots, double prescribed[PRESCRIBED_COUNT]);

/* The transposes add to the pulls of a placement over mesh->element_nodes. This one is for the
 * extent, whose pulls are among `given`, at a point of a table of the element's nodal basis. */
void metric_tensor_reverse(const Problem *problem, int element, int instant,
                           const Tabulation *nodal, int point,
                           const double prescribed[PRESCRIBED_COUNT], const Placement *sum);

/* This one reaches the wall's element as well. */
void wall_distance_reverse(const Problem *problem, int element, int instant,
                           const Tabulation *nodal, int point, double adjoint,
                           const Placement *sum);
