/* Reference shapes, their sides, symmetries and lattices.
 *
 * Every shape is the unit simplex in its first `simplex_dim` coordinates times the unit interval in
 * each of the others. That one description gives all lattices, bases and quadrature rules. */
#pragma once

#include "base/pool.h"

#include <stdbool.h>

/* Datasets store these numbers. */
typedef enum {
    SHAPE_LINE = 0,
    SHAPE_TRIANGLE = 1,
    SHAPE_QUADRILATERAL = 2,
    SHAPE_TETRAHEDRON = 3,
    SHAPE_PRISM = 4,
    SHAPE_HEXAHEDRON = 5,
    SHAPE_POINT = 6, /* it has unit measure, no sides, and one mode at any order */
    SHAPE_COUNT
} Shape;

enum { MAX_VERTICES = 8, MAX_SIDES = 6, MAX_SIDE_VERTICES = 4, MAX_SYMMETRIES = 8 };

/* A side's vertices run anticlockwise seen from outside; in 2D, the element is on their left. */
typedef struct {
    Shape shape;
    int vertices[MAX_SIDE_VERTICES];
} ShapeSide;

typedef struct {
    const char *name;
    int dim, simplex_dim, vertex_count, side_count;
    int vertices[MAX_VERTICES][3];
    ShapeSide sides[MAX_SIDES];
} ShapeInfo;

extern const ShapeInfo shapes[SHAPE_COUNT];

/* The lattice of an order is the set of multi-indices from 0 to `order` whose simplex part sums to
 * at most `order`, with the first index running fastest. Index i stands for the point i / order, or
 * for the mode of degree i. */
typedef struct {
    int count;
    int (*index)[3];
} Lattice;

int lattice_count(Shape shape, int order);
Lattice lattice_new(Pool *pool, Shape shape, int order);
int lattice_position(Shape shape, int order, const int index[3]);
int lattice_vertex(Shape shape, int order, int vertex);

/* Maps the coordinates `at` on a side to the element's reference coordinates. */
void shape_side_point(Shape shape, int side, const double at[3], double point[3]);

/* The outward normal. Its length is the side's measure over that of the side's own reference
 * shape. */
void shape_side_normal(Shape shape, int side, double normal[3]);

/* How far a point lies outside the shape; not positive inside. */
double shape_distance_outside(Shape shape, const double point[3]);

/* Symmetries of a face: symmetry k takes vertex v to shape_symmetry_vertex(face, k, v), and
 * symmetry 0 is the identity. */
int shape_symmetry_count(Shape face);
int shape_symmetry_vertex(Shape face, int symmetry, int vertex);
bool shape_symmetry_reflects(Shape face, int symmetry);
void shape_symmetry_point(Shape face, int symmetry, const double at[3], double image[3]);

/* Returns the symmetry k with from[v] == to[shape_symmetry_vertex(face, k, v)] for all v, or -1. */
int shape_symmetry_between(Shape face, const int from[], const int to[]);
