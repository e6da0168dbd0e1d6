/* The unknowns of one instant, at one order.
 *
 * A vector holds each element's modes, [components][modes], and then each trace's. Two periodic
 * faces share a trace, unless one lags. Its entries are the conserved variables over the scales of
 * the physics. */
#pragma once

#include "element/reference.h"
#include "hdg/motion.h"
#include "hdg/turn.h"
#include "linear/pattern.h"

typedef struct {
    int trace;
    int symmetry;             /* takes the side to the coordinates of its trace */
    const Boundary *boundary; /* null between elements */
    const Turn *turn;         /* of its trace's momentum, or null */
} Side;

typedef struct {
    const Reference *reference;
    Side sides[MAX_SIDES];
    bool on_boundary;
    int row;
} Cell;

/* A run of a vector's entries that lie in one row. */
typedef struct {
    int first, end, row;
} Stretch;

typedef struct {
    const Case *setup;
    const Physics *physics;
    const Deformation *deformation;
    int order, components;
    int cell_count, size;
    Cell *cells;
    int stretch_count;
    Stretch *stretches;
    const Reference *references[SHAPE_COUNT]; /* of the shapes in use */
    Pattern pattern; /* an element's links are [components][trace modes of all its sides] */
} Space;

/* Fails if the unknowns are too many to number. */
Status space_new(Pool *pool, const Case *setup, int order, Space **space, Error *error);

/* Sets the pattern's links and the size, once the cells and the pattern's starts are known. */
void space_link_traces(Pool *pool, Space *space);

/* Turns the momentum of all of a cell's traces, which are [components][trace modes] by these
 * strides. */
static inline void cell_turn_traces(const Cell *cell, bool back, double traces[], Strides strides)
{
    for (int s = 0; s < cell->reference->side_count; s++)
        if (cell->sides[s].turn)
            turn_apply(cell->sides[s].turn, back,
                       traces + strides.component +
                           cell->reference->sides[s].first_mode * strides.mode,
                       strides);
}

/* The side that has a face's own orientation. */
static inline const Side *space_side(const Space *space, int face)
{
    const Face *f = &space->setup->mesh->faces[face];
    return &space->cells[f->element[0]].sides[f->side[0]];
}
