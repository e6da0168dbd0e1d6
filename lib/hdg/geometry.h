/* One element where it lies at one instant. */
#pragma once

#include "hdg/space.h"

/* Arrays over points cover the reference's: the volume's, then the sides'. */
typedef struct {
    double volume, side_areas[MAX_SIDES];
    double size;         /* the volume over the largest side */
    double *weight;      /* [points]: the volume or area that each stands for */
    double *weight_rate; /* [volume points]: the rate at which that volume changes */
    double (*position)[3], (*grid_velocity)[3];
    double (*normal)[3]; /* [side points] */
    double *metric;      /* [volume points][dim][dim]: weight times the gradient of each reference
                            coordinate */
    double *mass;        /* [modes][modes] */
    /* The modes of a gradient, from those of the state and the traces: q = grad u, plus the lift of
     * (trace - u) n. [dim][modes + trace modes][modes] */
    double *gradient;
} Geometry;

size_t geometry_bytes(const Reference *reference);

/* Fills memory of that size. False if the element is folded at a quadrature point. */
bool geometry_build(Geometry *geometry, const Space *space, int element,
                    const Placement *placement);

/* Makes memory of that size a geometry of zeros. */
void geometry_clear(Geometry *geometry, const Reference *reference);

/* The transpose of the change of a geometry with its nodes. `pull` holds the pulls of all but the
 * growth and the two matrices. Adds to those of the element's positions and velocities. */
void geometry_reverse(const Geometry *geometry, const Geometry *adjoint, const Reference *reference,
                      const double nodes[][3], double positions[][3], double velocities[][3]);

/* Turns rows of moments against the modes into modes, in place. [rows][modes] */
void geometry_solve_mass(const Geometry *geometry, int modes, int rows, double moments[]);

/* The mass matrix for other weights, [volume points]. */
void geometry_weighted_mass(const Reference *reference, const double weight[], double mass[]);

/* The discrete geometric conservation law fails by a rate of expansion that a uniform state would
 * feel as a source. `growth` is the time scheme's derivative of the weights, [volume points]. Gives
 * weights for a mass matrix that the residual adds, and which cancels that rate. */
void geometry_gcl_source(const Reference *reference, const Geometry *geometry,
                         const double weight_rate[], double gcl_weights[]);

/* The values of rows of modes at the element's points, [rows][points], by a table of its basis. */
double *evaluate_modes(Pool *pool, const Reference *reference, const double table[], int rows,
                       const double modes[]);
