/* Which passages of each blade row to show at a time, as copies of the mesh's elements. */
#pragma once

#include "post.h"

typedef struct {
    int element;
    int passage;             /* 1 is that of the mesh file, and they count along the pitch */
    PeriodicTransform shift; /* from the element in the mesh */
} Copy;

/* The copies that lie equally many spans of their rows from the mesh, and so share a view. */
typedef struct {
    int spans, count;
    Copy *copies;
} Layer;

typedef struct {
    int count;
    Layer *layers;
} Layout;

/* 0 for a bare mesh, and without periodic sides. */
double largest_pitch(const Dataset *dataset);

enum { WHOLE_WHEEL = 1000000 }; /* more passages than go round an axis */

/* That many passages of the row with the largest pitch, and beside them those of the other rows.
 * With 0, the mesh as it is. */
Status layout_count(Pool *pool, const Dataset *dataset, int passages, double time, Layout *layout,
                    Error *error);

/* All that reach into a stretch of the track. An angle is near that of the mesh's first node. */
Status layout_fill(Pool *pool, const Dataset *dataset, Interval seen, double time, Layout *layout,
                   Error *error);

/* What takes a located point of the element, and its vectors, to the copy as it is seen from rest.
 */
PeriodicTransform copy_shift(const Case *setup, const Copy *copy, double time);

/* Where a copy's nodes are at a time, if the mesh's lie at `positions` in their rows' frames. */
void copy_nodes(const Dataset *dataset, const Copy *copy, const double positions[][3], double time,
                double nodes[][3]);
