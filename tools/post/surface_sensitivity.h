/* Surface sensitivity: an objective's derivative with respect to a normal displacement of a
 * boundary, per unit area. */
#pragma once

#include "element/basis.h"
#include "io/dataset/dataset.h"

/* The bases of one shape of face. */
typedef struct {
    Points rule;
    Tabulation nodal, bernstein; /* at the rule's points */
    Tabulation bernstein_at_nodes;
} FaceBases;

typedef struct {
    const Mesh *mesh;
    const Group *faces;
    FaceBases bases[SHAPE_COUNT];
    double *areas;        /* [nodes]: the integral of the node's Bernstein function */
    double (*normals)[3]; /* [nodes]: the integral of that function times the normal */
    int *face_counts;     /* [nodes]: how many of the faces have the node */
} SensitivitySurface;

typedef struct {
    double position[3], normal[3];
    double area; /* the quadrature weight */
} SurfacePoint;

SensitivitySurface sensitivity_surface_new(Pool *pool, const Mesh *mesh, const Group *faces);

const FaceBases *sensitivity_face_bases(const SensitivitySurface *surface, int face);

/* A quadrature point of a face. */
SurfacePoint sensitivity_surface_point(const SensitivitySurface *surface, int face, int point);

/* The sensitivity to a displacement into the fluid, as coefficients of the Bernstein functions,
 * [nodes]. */
double *sensitivity_coefficients(Pool *pool, const SensitivitySurface *surface,
                                 const AdjointSolution *adjoint, int objective);

/* Evaluates those coefficients at a point of a face, with one of the face's Bernstein tabulations.
 */
double sensitivity_at(const SensitivitySurface *surface, const double coefficients[], int face,
                      const Tabulation *bernstein, int point);

/* The sensitivity as vectors along the normal, [nodes][3]. They are zero off the faces. */
double *sensitivity_vectors(Pool *pool, const Dataset *dataset, int objective, const Group *faces);
