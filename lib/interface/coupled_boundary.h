/* A seam: outer faces whose equations reach beyond their own element. It is a periodic side that
 * lags, or a ring of a plane: of a side of an interface, or of an inlet or outlet that lets waves
 * out. A plane in 2D is one ring.
 *
 * A field on it is [components][modes of one face after another]. That of a trace holds the trace's
 * modes. Any other holds its moments against them, over the face's measure. Seams keep the shape
 * that they have in the mesh file. */
#pragma once

#include "hdg/space.h"

/* A face of a plane, at the points of a rule. */
typedef struct {
    Tabulation basis;
    double *weights; /* areas, over the face's measure */
    double (*positions)[3], (*normals)[3];
    double (*places)[3]; /* along the track and the span */
} FaceQuadrature;

typedef struct {
    Group faces;
    const Plane *plane; /* null for a periodic side */
    int row, size;      /* the latter counts the modes of all faces */
    int *first_modes;   /* [faces + 1] */
    int *places;        /* [components][size]: in a vector of the space; NONE on other ranks */
    double *measures;   /* [size]: the length or area of each mode's face */
    double measure;     /* of all faces */
    /* Of a plane: */
    FaceQuadrature *tiles; /* [faces]: at their elements' own points, where a state is physical */
    double finest;         /* the largest wavenumber that may be asked for */
    struct SpanwiseBasis *spanwise;
} CoupledBoundary;

CoupledBoundary coupled_boundary_new(Pool *pool, const Space *space, Group faces);

/* `face` counts among the seam's own. */
FaceQuadrature face_quadrature_new(Pool *pool, const Space *space, const CoupledBoundary *boundary,
                                   int face, Points rule);

/* From the modes of a trace to those of any other field, [modes][modes]. */
double *face_quadrature_mass(Pool *pool, const FaceQuadrature *quadrature);

static inline int coupled_boundary_face_modes(const CoupledBoundary *boundary, int face)
{
    return boundary->first_modes[face + 1] - boundary->first_modes[face];
}
