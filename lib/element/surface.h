/* A curved face as a polynomial, and the closest-point projection onto it. */
#pragma once

#include "element/shape.h"

enum { MAX_SURFACE_TERMS = 36 };

/* The monomials in a face's reference coordinates, in the order of the face's lattice. */
typedef struct {
    Shape shape;
    int order;
    Lattice lattice;
    double *coefficients; /* [terms][nodes]: of each Lagrange polynomial */
} MonomialBasis;

MonomialBasis monomial_basis_new(Pool *pool, Shape shape, int order);

/* Evaluates the Lagrange polynomials of the nodes at a point. */
void monomial_basis_nodal_values(const MonomialBasis *basis, const double at[2], double values[]);

typedef struct {
    const MonomialBasis *basis;
    double (*nodes)[3], (*coefficients)[3];
} Surface;

Surface surface_new(Pool *pool, const MonomialBasis *basis, const double nodes[][3]);

typedef struct {
    double at[2];     /* in reference coordinates */
    double offset[3]; /* from the closest point to x */
    double distance;  /* the length of the offset */
} ClosestPoint;

ClosestPoint surface_closest_point(const Surface *surface, const double x[3]);
