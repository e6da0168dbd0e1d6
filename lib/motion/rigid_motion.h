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

Deformation *deformation_new(Pool *pool, const Case *setup);
bool deformation_moves(const Deformation *deformation, int element);

/* Before a march starts, its mesh is checked at this many times, which are spread unevenly. */
enum { MARCH_CHECKS = 16 };
double motion_check_time(const Marching *march, int number);

Placement placement_new(Pool *pool, const Mesh *mesh);

/* Fails if the mesh folds, or its periodic sides part. */
Status deformation_place(const Deformation *deformation, const Timeline *timeline, int instant,
                         const Placement *placement, Error *error);

/* The transpose of a placement's change with the mesh's nodes: adds to the pulls of those. The
 * shares belong to the baseline, and do not change. */
void deformation_pull_back(const Deformation *deformation, const Timeline *timeline, int instant,
                           const Placement *pull, double nodes[][3]);

/* Adds the displacement of the body's point that lies at x in the mesh file. */
void motion_displace(const Motion *motion, const double x[3], double time, double position[3]);
