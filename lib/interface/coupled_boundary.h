/* A coupled boundary: outer faces whose equations reach beyond their own element. It is a periodic
 * side with a phase lag, or a spanwise ring of a plane. The plane is a side of an interface, or an
 * inlet or outlet that is non-reflecting or in radial equilibrium. A plane in 2D is one ring.
 *
 * A field on a coupled boundary is [components][modes of one face after another]. The field of the
 * trace holds the trace's modes. Any other field holds its moments against those modes, over the
 * face's measure. Coupled boundaries keep the shape of the baseline mesh. */
#pragma once

#include "hdg/space.h"

/* A face of a plane, at the points of a quadrature rule. */
typedef struct {
    Tabulation basis;
    double *weights; /* areas, over the face's measure */
    double (*positions)[3], (*normals)[3];
    double (*coordinates)[3]; /* pitchwise and spanwise */
} FaceQuadrature;

typedef struct {
    Group faces;
    const Plane *plane; /* null for a periodic side */
    int row, size;      /* its blade row, and the number of modes on all its faces */
    int *first_modes;   /* [faces + 1] */
    int *indices; /* [components][size]: indices in a vector of the space; NONE on other ranks */
    double *measures; /* [size]: the length or area of each mode's face */
    double measure;   /* the length or area of all faces */
    /* Only for a ring of a plane: */
    /* [faces]: at their elements' own points, where the state is admissible. */
    FaceQuadrature *quadratures;
    double max_wavenumber; /* the largest wavenumber that may be asked for */
    struct SpanwiseBasis *spanwise;
} CoupledBoundary;

CoupledBoundary coupled_boundary_new(Pool *pool, const Space *space, Group faces);

/* `face` is an index into the boundary's own faces. */
FaceQuadrature face_quadrature_new(Pool *pool, const Space *space, const CoupledBoundary *boundary,
                                   int face, Points rule);

/* The mass matrix over the face's measure, [modes][modes]. It takes the modes of a trace to the
 * form of any other field. */
double *face_quadrature_mass(Pool *pool, const FaceQuadrature *quadrature);

static inline int coupled_boundary_face_modes(const CoupledBoundary *boundary, int face)
{
    return boundary->first_modes[face + 1] - boundary->first_modes[face];
}
