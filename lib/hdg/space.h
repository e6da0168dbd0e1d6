/* The unknowns of one instant, at one order.
 *
 * A vector holds each element's modes, [components][modes], and then each trace's. Two periodic
 * faces share a trace. Its entries are the conserved variables over the scales of the physics. */
#pragma once

#include "element/reference.h"
#include "hdg/motion.h"
#include "linear/pattern.h"

typedef struct {
    int trace;
    int symmetry;             /* takes the side to the coordinates of its trace */
    const Boundary *boundary; /* null between elements */
} Side;

typedef struct {
    const Reference *reference;
    Side sides[MAX_SIDES];
    bool on_boundary;
} Cell;

typedef struct {
    const Case *setup;
    const Physics *physics;
    const Deformation *deformation;
    int order, components;
    int cell_count, size;
    Cell *cells;
    const Reference *references[SHAPE_COUNT]; /* of the shapes in use */
    Pattern pattern; /* an element's links are [components][trace modes of all its sides] */
} Space;

/* Fails if the unknowns are too many to number. */
Status space_new(Pool *pool, const Case *setup, int order, Space **space, Error *error);
