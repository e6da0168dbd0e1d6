/* Quadrature blocks: an element's volume and each of its sides, as runs of quadrature points that
 * share a kernel and a set of prescribed values. */
#pragma once

#include "hdg/problem.h"

/* The volume of an element is its block 0, and side s is block 1 + s. */
enum { VOLUME = 0, MAX_QUADRATURE_BLOCKS = 1 + MAX_SIDES };

/* The prescribed values at one point, by their slots. */
typedef double PointData[PRESCRIBED_COUNT];

typedef struct {
    int first, end; /* among the element's points */
    Kernel kernel;
    const Boundary *boundary; /* null in the volume and on an interior side */
    const Row *row;
    const double *prescribed;
    Slots has;
    int order;
    double size, time;
} QuadratureBlock;

QuadratureBlock problem_quadrature_block(const Problem *problem, int element, int instant,
                                         int block);

/* The formulas of a block's prescribed values: the domain's, and its boundary's. */
PrescribedData quadrature_block_prescribed(const QuadratureBlock *block, const Case *setup);

/* Sets all of a point but its state, gradient and trace. Slots that the block lacks are not
 * touched. */
void quadrature_block_point(const QuadratureBlock *block, const Reference *reference,
                            const Geometry *geometry, int index, RealPoint *point);

/* Sets only the members that are the same at all instants: the points, the kernel, the boundary and
 * the slots. `offset` gets the position of the block's prescribed values among the element's. */
QuadratureBlock quadrature_block_layout(const Space *space, int element, int index, size_t *offset);

/* The number of prescribed values that an element stores for each instant. */
size_t element_prescribed_count(const Space *space, int element);
