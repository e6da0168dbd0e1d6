/* Prescribed motion of bodies, and the deformation of the mesh round them. Each node follows each
 * body's motion with a blending weight, which is 1 on the body and falls to 0 with distance. */
#pragma once

#include "base/formula.h"
#include "mesh/periodic.h"
#include "time/time_grid.h"

/* A rotation about the pivot, and then a translation. Formulas of the position bend the body. */
typedef struct {
    const char *location;
    const Group *group; /* the body's faces; null if the whole mesh moves */
    Formula *translation[3], *pitch;
    double pivot[3], axis[3];
    double radius; /* at which the blending weight reaches 0; 0 leaves it to the size of the body */
    /* For a later blade of a sector: its lead in time over the first blade, and the periodic
     * transform from the first blade to it. */
    double time_lead;
    PeriodicTransform transform;
} Motion;

/* The part of the mesh that one motion may deform. */
typedef struct {
    const Group *elements;
    int time_grid_part; /* whose instants those elements have */
} MotionRegion;

typedef struct {
    const Mesh *mesh;     /* at rest */
    const Mesh *baseline; /* before any design has shaped it; weights and formulas use its nodes */
    int motion_count, pair_count;
    const Motion *motions;
    const MotionRegion *regions; /* [motions] */
    const FacePair *pairs;       /* periodic faces, which must stay matched */
    double **weights;            /* [motions][nodes]; deformation_new sets them */
} Deformation;

/* The nodes of a moving mesh at one instant. */
typedef struct {
    double (*positions)[3], (*velocities)[3]; /* [nodes] */
} Placement;

/* Copies a deformation whose other members are set, and computes its blending weights. */
Deformation *deformation_new(Pool *pool, Deformation deformation);

/* The distance from a moving boundary at which the mesh stands still. */
double motion_radius(const Mesh *baseline, const Motion *motion);

bool deformation_moves(const Deformation *deformation, int element);

Placement placement_new(Pool *pool, const Mesh *mesh);

/* Sets the positions and grid velocities at an instant. Fails if the mesh folds, or if its periodic
 * sides separate. */
Status deformation_place(const Deformation *deformation, const TimeGrid *time_grid, int instant,
                         const Placement *placement, Error *error);

/* Reverse mode of deformation_place: adds to the adjoint variables of the nodes at rest. The
 * weights belong to the baseline, and so are constants. */
void deformation_reverse(const Deformation *deformation, const TimeGrid *time_grid, int instant,
                         const Placement *placement_adjoint, double nodes_adjoint[][3]);

/* Adds to `position` the displacement of the body's point that lies at x in the baseline. */
void motion_displace(const Motion *motion, const double x[3], double time, double position[3]);
