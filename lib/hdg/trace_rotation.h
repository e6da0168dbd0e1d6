/* The axes in which a trace's momentum is stored, where they are not those of the mesh.
 *
 * A periodic image shares the trace of a face that lies one pitch back round the machine axis. A
 * plane with circumferential modes stores the axial, radial and tangential components. In both
 * cases the modes in the mesh's axes are exp(Theta K) times the stored modes, where K is the vector
 * product with the machine axis, and Theta multiplies by the angle within the face's polynomials.
 * That matrix is orthogonal, so its inverse also takes a trace's equations back. */
#pragma once

#include "mesh/plane.h"

typedef struct {
    int dim, modes;
    double axis[3];
    double *cosine, *sine; /* of Theta, [modes][modes] */
} TraceRotation;

/* For a periodic image: the angle is that of the transform, all over the face. */
const TraceRotation *trace_rotation_by_angle(Pool *pool, int dim, int modes,
                                             PeriodicTransform transform);
/* For a face of a plane: the angle is each point's own, from the meridian. */
const TraceRotation *trace_rotation_from_meridian(Pool *pool, const Mesh *mesh, const Plane *plane,
                                                  int face, int order);

/* The layout of a vector's modes: the distance between two components, and between two modes. */
typedef struct {
    size_t component, mode;
} Strides;

/* Rotates in place to the mesh's axes, or from them if `inverse`. A null rotation does nothing. */
void trace_rotation_apply(const TraceRotation *rotation, bool inverse, double momentum[],
                          Strides strides);
