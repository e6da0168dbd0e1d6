/* One blade row as a hybridised system of its own, for the preconditioners to factor.
 *
 * The terms that couple the row to itself, through a phase lag or a non-reflecting boundary, enter
 * as coupling blocks: further elements of the pattern, without an interior. Where a coupling term
 * reads the fluxes of a coupled boundary, those fluxes become unknowns too. The trace's equation
 * then defines them, and the interface condition stands in their rows.
 *
 * A coupling block belongs to the rank that has its first face. That rank has copies of the other
 * faces' blocks of unknowns, which have no position in its vectors of the space. */
#pragma once

#include "hdg/jacobian.h"

typedef enum {
    COUPLING_BLOCK_FACE,    /* the local coupling terms of one face */
    COUPLING_BLOCK_OVERLAP, /* the terms from one face to another, through a mortar */
    COUPLING_BLOCK_PLANE,   /* the terms between the circumferential modes of one plane */
} CouplingBlockKind;

typedef struct {
    CouplingBlockKind kind;
    int condition;   /* the number of the interface condition */
    int index;       /* of the face or the overlap */
    bool has_fluxes; /* among its unknowns */
} CouplingBlock;

typedef struct {
    const Jacobian *jacobian;
    int row, size;
    bool is_whole;                  /* the system is the whole space, in the same order */
    Group elements;                 /* the row's cells, which come first in the pattern */
    CouplingBlock *coupling_blocks; /* the pattern's other elements */
    Pattern pattern;
    int *unknowns, *equations; /* [size]: positions in a vector of the space, or NONE */
} RowSystem;

/* The system has only the local coupling terms, or else all terms that couple a frequency to
 * itself. */
RowSystem *row_system_new(Pool *pool, const Jacobian *jacobian, int row, bool only_local);

static inline const TimeGrid *row_system_time_grid(const RowSystem *row_system)
{
    return time_grid_part(row_system->jacobian->problem->time_grid, row_system->row);
}

/* Gathers the right-hand side of a solve from a vector of the problem into `own`, [instants][size],
 * and scatters the solution back. */
void row_system_gather(const RowSystem *row_system, bool transposed, const double vector[],
                       double own[]);
void row_system_scatter(const RowSystem *row_system, bool transposed, const double own[],
                        double vector[]);
