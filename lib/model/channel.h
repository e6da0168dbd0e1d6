/* The hub and the shroud of a machine, and the span between them. Designs and pictures both take
 * theirs from here. */
#pragma once

#include "mesh/polyline.h"
#include "model/meridian.h"

/* A point of the hub or the shroud. */
typedef struct {
    double place[3];
    int row, node; /* the latter is some node of its wall */
} Spot;

typedef struct {
    Meridian meridian;
    Group faces; /* of the end walls */
    int spot_count;
    Spot *spots;
    int wall_count; /* 3 stands for any more than two */
    /* In the meridional plane; empty unless there are two walls. Both run the same way: that in
     * which the axial coordinate rises, or else the radius. */
    Polyline hub, shroud;
    Chart
        *charts; /* [rows]: fitted to the faces that are round; Cartesian unless it is a passage */
} Channel;

/* The mesh is the case's own, or its baseline. */
Channel channel_new(Pool *pool, const Case *setup, const Mesh *mesh);

/* Fails unless it has a hub and a shroud, which the functions below need. */
Status channel_check(const Channel *channel, Error *error);

/* The span of the row's chart. Where that has no walls, it is the place's distance from the hub,
 * over the sum of its distances from the hub and the shroud. */
double channel_span(const Channel *channel, int row, const double place[2]);

/* The row whose wall is nearest to a place. */
int channel_row_near(const Channel *channel, const double place[2]);

/* The axial coordinate, unless the line hardly changes it. */
int channel_leading_coordinate(Polyline line);
