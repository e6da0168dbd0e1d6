/* The meridional channel of a machine: its hub, its shroud, and the span between them. Designs and
 * pictures both use this definition of the span. */
#pragma once

#include "mesh/polyline.h"
#include "model/meridian.h"

/* A point of the hub or the shroud. */
typedef struct {
    double coordinates[3];
    int row, node; /* the node is any node of the same wall */
} EndWallPoint;

typedef struct {
    Meridian meridian;
    Group faces; /* of the end walls */
    int wall_point_count;
    EndWallPoint *wall_points;
    int wall_count; /* 3 stands for any more than two */
    /* In the meridional plane; empty unless there are two walls. Both run in the direction in which
     * the axial coordinate rises, or else the radius. */
    Polyline hub, shroud;
    PassageCoordinates *row_coordinates; /* [rows]: fitted to the axisymmetric faces; Cartesian
                      unless the row is a passage */
} Channel;

/* `mesh` is the case's mesh or its baseline. */
Channel channel_new(Pool *pool, const Case *setup, const Mesh *mesh);

/* Fails unless the channel has a hub and a shroud, which the functions below need. */
Status channel_check(const Channel *channel, Error *error);

/* The span fraction of a meridional point, in the row's passage coordinates. If those have no end
 * walls, it is d_hub / (d_hub + d_shroud), with the point's distances d from the walls. */
double channel_span(const Channel *channel, int row, const double meridional[2]);

/* The row whose wall is nearest to a meridional point. */
int channel_row_near(const Channel *channel, const double meridional[2]);

/* The coordinate along which a line mainly runs: AXIAL, unless the line is almost radial. */
int channel_leading_coordinate(Polyline line);
