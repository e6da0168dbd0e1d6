/* Which passages of each blade row to show at a time, as copies of the mesh's elements. A row's
 * sector is what lies between its periodic sides: one passage or several. */
#pragma once

#include "rectangle.h"

#include "io/dataset/dataset.h"

typedef struct {
    int element;
    int passage;                 /* counted along the pitch; 1 is the passage of the mesh file */
    PeriodicTransform transform; /* from the element in the mesh to this copy */
} ElementCopy;

/* The copies, of all rows, that lie `offset` sectors from the mesh. They share one phase-lagged
 * solution. */
typedef struct {
    int offset, count;
    ElementCopy *copies;
} SectorCopy;

typedef struct {
    int count;
    SectorCopy *sectors;
} PassageLayout;

/* 0 for a bare mesh, and for a case without periodic sides. */
double largest_pitch(const Dataset *dataset);

enum { FULL_ANNULUS = 1000000 }; /* more passages than go round an axis */

/* Lays out that many passages of the row with the largest pitch, and those of the other rows that
 * lie beside them. With 0 passages it gives the mesh as it is. */
Status passages_by_count(Pool *pool, const Dataset *dataset, int passages, double time,
                         PassageLayout *layout, Error *error);

/* Lays out all passages that overlap a range of the pitchwise coordinate. Angles are taken on the
 * branch of the mesh's first node. */
Status passages_in_range(Pool *pool, const Dataset *dataset, Interval range, double time,
                         PassageLayout *layout, Error *error);

/* The transform that takes a point of the element, as row_locate gives it, and the vectors there to
 * the copy as it is seen from rest. */
PeriodicTransform element_copy_transform(const Case *setup, const ElementCopy *copy, double time);

/* Gives the copy's nodes at a time. `positions` are the mesh's nodes in the frames of their rows.
 */
void element_copy_nodes(const Dataset *dataset, const ElementCopy *copy,
                        const double positions[][3], double time, double nodes[][3]);
