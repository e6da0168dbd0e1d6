/* Modal and nodal polynomial bases on the reference shapes, and the isoparametric mapping. The
 * bases of one order span the same space, and their functions are numbered as the lattice is. */
#pragma once

#include "element/points.h"

/* The values and derivatives of a basis at a set of points. */
typedef struct {
    int functions, points, dim;
    double *value;         /* [functions][points] */
    double *derivative[3]; /* [functions][points] for each reference direction */
} Tabulation;

/* Orthonormal modes: Dubiner's on the simplex, Legendre's along the intervals. */
Tabulation basis_modal(Pool *pool, Shape shape, int order, Points points);

/* The Lagrange polynomials of the lattice points. */
Tabulation basis_nodal(Pool *pool, Shape shape, int order, Points points);

/* basis_nodal without a matrix to invert: `projection` is basis_projection from `order` to
 * `order`. */
Tabulation basis_nodal_with(Pool *pool, Shape shape, int order, Points points,
                            const double projection[]);
/* The Bernstein polynomials, which are positive and sum to 1. Only the values are tabulated. */
Tabulation basis_bernstein(Pool *pool, Shape shape, int order, Points points);

/* The L2 projection on the reference shape, as the matrix [lattice of `from`][modes of `to`] that
 * takes values at lattice points to modal coefficients. */
double *basis_projection(Pool *pool, Shape shape, int from, int to);

/* The map from a reference shape to an element, at one point. In 2D, z maps to itself. */
typedef struct {
    double position[3];
    double tangent[3][3];  /* [reference direction][x] */
    double cofactor[3][3]; /* the determinant times the gradient of each reference coordinate */
    double determinant;
} Mapping;

Mapping basis_map(const Tabulation *nodal, int point, const double nodes[][3]);

/* The metric tensor, which gives the element's length in each direction at the point. It is the sum
 * of w e e^T / |e| over the edge vectors e, with weights w that give the identity for a regular
 * element with unit edges. */
void mapping_metric_tensor(Shape shape, const Mapping *map, double metric[3][3]);

/* Reverse mode of mapping_metric_tensor: adds to the adjoints of the tangents. The adjoint of the
 * metric tensor must be symmetric. */
void mapping_metric_tensor_reverse(Shape shape, const Mapping *map,
                                   const double metric_adjoint[3][3], Mapping *map_adjoint);

/* Reverse mode of basis_map. `map_adjoint` holds the derivatives of a scalar with respect to the
 * members of `map`. Adds the scalar's derivatives with respect to the nodes to `nodes_adjoint`. */
void basis_reverse(const Tabulation *nodal, int point, const Mapping *map,
                   const Mapping *map_adjoint, double nodes_adjoint[][3]);
