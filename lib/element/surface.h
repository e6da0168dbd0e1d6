/* A curved face as a polynomial, and the closest-point projection onto it. */
#pragma once

#include "element/shape.h"

enum { MAX_SURFACE_TERMS = 36 };

/* The monomials in a face's reference coordinates, in the order of the face's lattice. */
typedef struct {
    Shape shape;
    int order;
    Lattice lattice;
    double *of_nodes; /* [terms][nodes]: of each Lagrange polynomial */
} Powers;

Powers powers_new(Pool *pool, Shape shape, int order);

/* Evaluates the Lagrange polynomials of the nodes at a point. */
void powers_weigh_nodes(const Powers *basis, const double at[2], double values[]);

typedef struct {
    const Powers *powers;
    double (*nodes)[3], (*terms)[3];
} Surface;

Surface surface_new(Pool *pool, const Powers *basis, const double nodes[][3]);

typedef struct {
    double at[2];    /* in reference coordinates */
    double away[3];  /* from the closest point to x */
    double distance; /* the length of the offset */
} Foot;

Foot surface_find_foot(const Surface *surface, const double x[3]);
