/* The discrete space: the unknowns of one instant, at one polynomial order.
 *
 * A vector holds each element's modes, [components][modes], and then each trace's. Its entries are
 * the conserved variables over physics->scale. Two periodic faces share a trace, unless there is a
 * phase lag between them.
 *
 * With several ranks, each rank has a space of its own elements and of all their traces. These
 * elements are its cells, and an argument `element` in this folder is the index of a cell unless a
 * comment says otherwise. Vectors are consistent: see linear/halo.h. */
#pragma once

#include "element/reference.h"
#include "hdg/trace_rotation.h"
#include "linear/halo.h"
#include "model/case.h"
#include "motion/rigid_motion.h"
#include "parallel/partition.h"

typedef struct {
    int trace;
    int symmetry;                  /* takes the side to the coordinates of its trace */
    const Boundary *boundary;      /* null between elements */
    const TraceRotation *rotation; /* of the trace's momentum; null for none */
} Side;

typedef struct {
    const Reference *reference;
    Side sides[MAX_SIDES];
    bool on_boundary;
    int row, element; /* its blade row, and its number in the mesh */
} Cell;

/* A range of a vector's entries that belong to one blade row. */
typedef struct {
    int first, end, row;
} RowRange;

typedef struct {
    const Case *setup;
    const Mesh *mesh;     /* as the designs have shaped it */
    const Mesh *baseline; /* as it lies in its file */
    const Row *rows;      /* the blade rows, which Cell.row numbers */
    const Physics *physics;
    const Deformation *deformation;
    int order, components;
    int cell_count, size;
    Cell *cells;
    int row_range_count;
    RowRange *row_ranges;
    const Reference *references[SHAPE_COUNT]; /* null for a shape that is not in use */
    Pattern pattern;  /* an element's trace unknowns are [components][trace modes of all sides] */
    int *trace_faces; /* [traces]: each trace's face, and never the periodic image */
    const Partition *partition;
    int *element_cells; /* [the mesh's elements], with a partition: see space_cell */
    int trace_total;    /* the number of traces over all ranks */
    bool is_subdomain;  /* then only the cells and the pattern describe the unknowns */
} Space;

/* Fails if the unknowns are too many to number. */
Status space_new(Pool *pool, const Case *setup, int order, Space **space, Error *error);

/* The space of one rank's part of the mesh. It does not communicate. */
Status space_of_rank(Pool *pool, const Case *setup, const Partition *partition, int order,
                     Space **space, Error *error);

static inline const Communicator *space_comm(const Space *space)
{
    return pattern_comm(&space->pattern);
}

/* The cell of an element of the mesh; NONE if another rank has it. */
static inline int space_cell(const Space *space, int element)
{
    return space->partition ? space->element_cells[element] : element;
}

static inline bool space_has_face(const Space *space, int face)
{
    return partition_owns(space->partition, space->mesh->faces[face].element[0]);
}

/* Sets each element's list of trace unknowns, and the size, once the cells and the pattern's starts
 * are known. */
void space_link_traces(Pool *pool, Space *space);

/* Applies trace_rotation_apply to each of a cell's traces, which are [components][trace modes] with
 * these strides. */
static inline void cell_rotate_traces(const Cell *cell, bool inverse, double traces[],
                                      Strides strides)
{
    for (int s = 0; s < cell->reference->side_count; s++)
        if (cell->sides[s].rotation)
            trace_rotation_apply(cell->sides[s].rotation, inverse,
                                 traces + strides.component +
                                     cell->reference->sides[s].first_mode * strides.mode,
                                 strides);
}

/* The side that has a face's own orientation. This rank must have the face. */
static inline const Side *space_side(const Space *space, int face)
{
    const Face *f = &space->mesh->faces[face];
    return &space->cells[space_cell(space, f->element[0])].sides[f->side[0]];
}
