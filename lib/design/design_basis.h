/* Shape parametrisations that are linear in the design variables a_v. Boundary node n moves by
 *
 *     dx_n = F_n^T sum over v of a_v w_vn d_v,
 *
 * where w_vn is a weight, d_v is the direction of variable v, and the rows of F_n are the axes
 * of the node's local frame. */
#pragma once

#include "design/body.h"
#include "design/passage_coordinates.h"

enum { MAX_VARIABLES = 10000 };

typedef struct {
    Body body;
    double length;          /* the extent of the body */
    bool is_cut;            /* the free-form box cuts the body, so some control points are fixed */
    bool keeps_axisymmetry; /* a surface of revolution stays a surface of revolution */
    int count;              /* of design variables */
    int node_count;
    int *nodes;              /* [node_count]: the mesh's nodes that lie on the body */
    double (*frames)[3][3];  /* [node_count]: F, in the Cartesian components of the mesh */
    double *weights;         /* [count][node_count]: w */
    double (*directions)[3]; /* [count]: d, in the local frames */
} DesignBasis;

/* Returns a basis that lists the body's nodes and has no variables yet. The local frames are the
 * x, y and z axes of the joined body. */
DesignBasis design_basis_new(Pool *pool, Body body);

/* Allocates the weights and directions of `count` variables, as zeros. */
Status design_basis_reserve(Pool *pool, DesignBasis *basis, int count, Error *error);

/* Adds the bump functions of Hicks and Henne (1978) to a new basis, in 2D. The `count` bumps are
 * divided evenly among the body's sides, and upper sides come first. */
Status design_basis_hicks_henne(Pool *pool, int count, DesignBasis *basis, Error *error);

/* The box of a free-form deformation (Sederberg and Parry 1986). In passage coordinates the box
 * follows the body's mean surface, and its ends along theta are always fitted to the body. */
typedef struct {
    double angle;      /* of the box's axes about z, in degrees */
    bool has_ends;     /* the ends are prescribed; otherwise the box is fitted to the body */
    double ends[3][2]; /* lower and upper, along each of the box's axes */
    int points[3];     /* the number of control points along each axis */
    bool moves[3];     /* whether the control points move along each axis */
    PassageCoordinates coordinates;
} FreeFormBox;

/* The name of an axis in the case file: x, y or z; in a passage, meridional, theta or span. */
const char *design_axis_name(bool in_passage, int axis);

/* Adds one variable to a new basis for each free control point and each axis along which the
 * point moves. */
Status design_basis_free_form(Pool *pool, FreeFormBox box, DesignBasis *basis, Error *error);

/* Adds the displacement dx of each node of the body to `nodes`, which is [nodes of the mesh]. */
void design_basis_displace(const DesignBasis *basis, const double values[], double nodes[][3]);

/* The transpose of design_basis_displace. It adds to `values_adjoint`. */
void design_basis_reverse(const DesignBasis *basis, const double nodes_adjoint[][3],
                          double values_adjoint[]);
