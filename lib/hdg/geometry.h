/* The geometry of one element K at one instant: quadrature weights, metric terms, the mass matrix,
 * and the operator that eliminates the gradient. With the modes phi_i, the state u and the trace
 * uhat,
 *
 *     M_ij = (phi_i, phi_j)_K
 *     (q, phi_i)_K = (grad u, phi_i)_K + <(uhat - u) n, phi_i>_dK
 *
 * where ( , ) integrates over the element and < , > over its sides. The second equation is linear
 * and local, so it is solved once for each geometry: q = G_u u + G_t uhat. */
#pragma once

#include "hdg/space.h"

/* Arrays over points follow the reference element: first the volume's points, then the sides'. */
typedef struct {
    double volume, side_areas[MAX_SIDES];
    double size;         /* the volume over the area of the largest side */
    double *weight;      /* [points]: quadrature weights, which are volumes or areas */
    double *weight_rate; /* [volume points]: the exact time derivative of the weights */
    double (*position)[3], (*grid_velocity)[3];
    double (*normal)[3]; /* [side points]: unit, out of the element */
    /* The weight times the gradient of each reference coordinate: [volume points][dim][dim]. */
    double *metric;
    double *mass; /* M, [modes][modes] */
    /* G_u and G_t, transposed: [dim][modes + trace modes][modes]. */
    double *gradient;
} Geometry;

/* The size of a Geometry together with its arrays, which follow it in memory. */
size_t geometry_bytes(const Reference *reference);

/* Fills geometry_bytes of memory. Returns false if the element is inverted at a quadrature
 * point. */
bool geometry_build(Geometry *geometry, const Space *space, int element,
                    const Placement *placement);

/* Makes geometry_bytes of memory a geometry of zeros. */
void geometry_clear(Geometry *geometry, const Reference *reference);

/* Reverse mode of geometry_build. `adjoint` holds the adjoint of each member but weight_rate, mass
 * and gradient. Adds to the adjoints of the positions and velocities of the element's nodes. */
void geometry_reverse(const Geometry *geometry, const Geometry *adjoint, const Reference *reference,
                      const double nodes[][3], double positions[][3], double velocities[][3]);

/* Multiplies each row by M^-1, in place, which turns moments into modes. The array is
 * [rows][modes]. */
void geometry_solve_mass(const Geometry *geometry, int modes, int rows, double moments[]);

/* The mass matrix for other quadrature weights, [volume points]. */
void geometry_weighted_mass(const Reference *reference, const double weight[], double mass[]);

/* The source that restores the discrete geometric conservation law (GCL). On a mesh with grid
 * velocity v, the state u = 1 leaves the residual
 *
 *     (s, phi) = (v, grad phi) - <v.n, phi> + sum over points of weight_rate phi
 *
 * where `weight_rate` is the time scheme's derivative of the weights. Sets `gcl_weights` to -s
 * times the weights; both arrays are [volume points]. The residual adds their mass matrix times u,
 * so a uniform flow stays uniform. */
void geometry_gcl_source(const Reference *reference, const Geometry *geometry,
                         const double weight_rate[], double gcl_weights[]);

/* Evaluates rows of modes at the element's points, [rows][points]. `table` holds the values of the
 * basis, or one of its derivatives. */
double *evaluate_modes(Pool *pool, const Reference *reference, const double table[], int rows,
                       const double modes[]);
