/* The prescribed values that come from the mesh: the wall distance, and the metric tensor, which
 * gives an element's length in each direction. */
#pragma once

#include "hdg/problem.h"

/* The distance to the no-slip walls of an element's row, from a point x in the row's frame. */
double wall_distance_at(const Problem *problem, int element, int instant, const double x[3]);

/* Prepares a point for the kernel that guesses a boundary layer. problem_locate has placed the
 * point at x. Sets its wall distance, and if the nearest wall has a prescribed velocity, makes that
 * the grid velocity. */
void wall_distance_for_guess(const Problem *problem, int element, int instant, const double x[3],
                             RealPoint *point);

/* Sets those of the two that `slots` asks for, from the element's mapping at the point. */
void mesh_data_set(const Problem *problem, int element, int instant, const Mapping *map,
                   Slots slots, double prescribed[PRESCRIBED_COUNT]);

/* Reverse mode of the metric tensor, whose adjoints are in its slots of `prescribed`. `nodal`
 * tabulates the element's nodal basis, and `point` is one of its points. Adds to `sum`, which is
 * indexed like mesh->element_nodes. */
void metric_tensor_reverse(const Problem *problem, int element, int instant,
                           const Tabulation *nodal, int point,
                           const double prescribed[PRESCRIBED_COUNT], const Placement *sum);

/* Reverse mode of the wall distance, with the arguments of metric_tensor_reverse. It also adds to
 * the nodes of the nearest wall's element. */
void wall_distance_reverse(const Problem *problem, int element, int instant,
                           const Tabulation *nodal, int point, double adjoint,
                           const Placement *sum);
