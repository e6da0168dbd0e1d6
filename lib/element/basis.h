/* Polynomial bases on the reference shapes. Both span the same space, and follow the lattice. */
#pragma once

#include "element/points.h"

typedef struct {
    int functions, points, dim;
    double *value;    /* [functions][points] */
    double *slope[3]; /* the same for each derivative */
} Tabulation;

/* Orthonormal modes: Dubiner's on the simplex, Legendre's along the intervals. */
Tabulation basis_modal(Pool *pool, Shape shape, int order, Points points);

/* Lagrange's functions of the lattice points. */
Tabulation basis_nodal(Pool *pool, Shape shape, int order, Points points);

/* Bernstein's functions of the lattice points, which are positive and sum to 1. Values only. */
Tabulation basis_bernstein(Pool *pool, Shape shape, int order, Points points);

/* The matrix [lattice of `from`][modes of `to`] that takes values at lattice points to modes. It
 * is the L2 projection on the reference shape. */
double *basis_projection(Pool *pool, Shape shape, int from, int to);

/* The map from a reference shape to an element, at one point. In 2D, z maps to itself. */
typedef struct {
    double position[3];
    double tangent[3][3];  /* [reference direction][x] */
    double cofactor[3][3]; /* the determinant times the gradient of each reference coordinate */
    double determinant;
} Mapping;

Mapping basis_map(const Tabulation *nodal, int point, const double nodes[][3]);

/* The length of an element in each direction there: the sum of the outer products of its edges,
 * each over its length, and counted so that a regular one of unit edges has the identity. */
void mapping_metric_tensor(Shape shape, const Mapping *map, double extent[3][3]);

/* Adds to the pulls of the map's tangents, for a symmetric pull of that. */
void mapping_metric_tensor_reverse(Shape shape, const Mapping *map, const double extent[3][3],
                                   Mapping *pull);

/* `pull` holds the derivatives of some number with respect to the members of that map. Adds its
 * derivatives with respect to the nodes. */
void basis_reverse(const Tabulation *nodal, int point, const Mapping *map, const Mapping *pull,
                   double nodes[][3]);
