/* The axes in which a trace's momentum is kept, where they are not those of the mesh.
 *
 * A periodic image shares the trace of a face that lies a pitch back. A plane that waves are taken
 * along keeps the components that its vectors have on the meridian: axial, radial and tangential.
 * In both, the modes in the mesh's axes are exp(Theta K) times those kept, where K is the vector
 * product with the axis, and Theta multiplies by the angle within the face's polynomials. That is
 * orthogonal, so a trace's equations go back by its inverse. */
#pragma once

#include "mesh/plane.h"

typedef struct {
    int dim, modes;
    double axis[3];
    double *cosine, *sine; /* of Theta, [modes][modes] */
} TraceRotation;

const TraceRotation *trace_rotation_by_angle(Pool *pool, int dim, int modes,
                                             PeriodicTransform transform);
const TraceRotation *trace_rotation_from_meridian(Pool *pool, const Mesh *mesh, const Plane *plane,
                                                  int face, int order);

/* Where the modes of a vector lie: those of each component `mode` apart, and the components
 * `component` apart. */
typedef struct {
    size_t component, mode;
} Strides;

/* In place, to the mesh's axes or `back`. A null turn does nothing. */
void trace_rotation_apply(const TraceRotation *rotation, bool inverse, double momentum[],
                          Strides strides);
