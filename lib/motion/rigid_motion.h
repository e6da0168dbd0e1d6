/* Where the mesh is at a given time. Each node takes a share of each body's motion. */
#pragma once

#include "model/case.h"

typedef struct {
    const Case *setup;
    double **shares; /* [motions][nodes] */
} Deformation;

typedef struct {
    double (*positions)[3], (*velocities)[3]; /* [nodes] */
} Placement;

/* The distance from a moving boundary at which the mesh stands still. */
double motion_radius(const Mesh *baseline, const Motion *motion);

bool deformation_moves(const Deformation *deformation, int element);

Placement placement_new(Pool *pool, const Mesh *mesh);

/* Fails if the mesh folds, or its periodic sides part. */
Status deformation_place(const Deformation *deformation, const TimeGrid *time_grid, int instant,
                         const Placement *placement, Error *error);

/* The transpose of a placement's change with the mesh's nodes: adds to the pulls of those. The
 * shares belong to the baseline, and do not change. */
void deformation_reverse(const Deformation *deformation, const TimeGrid *time_grid, int instant,
                         const Placement *pull, double nodes[][3]);

/* Adds the displacement of the body's point that lies at x in the mesh file. */
void motion_displace(const Motion *motion, const double x[3], double time, double position[3]);
