/* Parametrisations of a shape. Each variable moves the nodes of some boundary faces along one
 * direction of their frames, in proportion to its value. */
#pragma once

#include "design/body.h"
#include "design/passage_coordinates.h"

enum { MAX_VARIABLES = 10000 };

typedef struct {
    Body body;
    double length;    /* of the body */
    bool is_cut;      /* by its box, whose control points there stay */
    bool keeps_round; /* a surface of revolution stays one */
    int count, node_count;
    int *nodes;
    double (*frames)[3][3];  /* [node_count]: three vectors at each, in the mesh as it lies */
    double *weights;         /* [count][node_count] */
    double (*directions)[3]; /* [count], in those */
} DesignBasis;

/* With the body's nodes listed, the joined body's x, y and z for their frames, and no variable. */
DesignBasis design_basis_new(Pool *pool, Body body);

/* Makes room for that many, of zeros. */
Status design_basis_reserve(Pool *pool, DesignBasis *form, int count, Error *error);

/* Hicks and Henne (1978), on curves. The bumps are dealt out among the sides, upper ones first. */
Status design_basis_hicks_henne(Pool *pool, int count, DesignBasis *form, Error *error);

/* Free-form deformation, by Sederberg and Parry (1986). In the chart of a passage the box lies
 * round the body's mean surface, and its ends along theta are always fitted. */
typedef struct {
    double angle;      /* of its axes about z, in degrees */
    bool is_placed;    /* otherwise it is fitted round the faces */
    double ends[3][2]; /* along its axes */
    int points[3];     /* control points */
    bool moves[3];     /* the axes along which those do */
    Chart chart;
} FreeFormBox;

const char *design_axis_name(bool in_passage, int axis);

Status design_basis_free_form(Pool *pool, FreeFormBox box, DesignBasis *form, Error *error);

/* Adds to the displacements of the mesh's nodes. */
void design_basis_displace(const DesignBasis *form, const double values[], double nodes[][3]);

/* Its transpose, which adds to the values. */
void design_basis_reverse(const DesignBasis *form, const double nodes[][3], double values[]);
