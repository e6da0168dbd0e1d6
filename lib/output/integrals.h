/* The integrals of a kernel's results over outer faces of one row, at one of its instants. */
#pragma once

#include "hdg/adjoint_variables.h"

typedef enum {
    WEIGHT_NONE, /* by area; the kernel sees the whole point, with its numerical flux */
    WEIGHT_AREA, /* by area; the kernel sees the trace as the state */
    WEIGHT_MASS, /* by area times mass flux; the kernel sees the trace as the state */
} Weighting;

typedef struct {
    Kernel kernel;
    Weighting weighting;
} Integrand;

typedef struct {
    /* The weighted integral of each of the kernel's results. */
    double values[MAX_KERNEL_OUTPUTS];
    double weight, absolute_weight; /* the sums of the weights, and of their magnitudes */
    double mass_flow;               /* out of the domain. It and absolute_weight have no adjoint. */
} Sums;

/* sums += factor times more. */
void sums_add(Sums *sums, double factor, const Sums *more);

/* Adds one quadrature point, which must be as the kernel is to see it. */
void sums_add_point(Sums *sums, const Physics *physics, Integrand integrand, const RealPoint *point,
                    double area, double mass_flux);

/* The weighted mean of one result; NaN if the weights cancel. */
double sums_mean(const Sums *sums, int index);

/* Reverse mode of sums_mean: adds to `adjoints`, for the adjoint `seed` of the mean. */
void sums_mean_reverse(const Sums *sums, int index, double seed, Sums *adjoints);

/* The sums over the faces of all ranks. */
Sums faces_integrate(Local *local, const Group *faces, Integrand integrand, int instant,
                     const double vector[]);

/* Reverse mode of faces_integrate: adds to `adjoints`, for the adjoints `seeds` of the sums. */
void faces_reverse(ReverseSweep *sweep, const Group *faces, Integrand integrand, int instant,
                   const double vector[], const Sums *seeds, const AdjointVariables *adjoints);

/* Selects and interpolates the element at a face that this rank has, and returns the face's
 * quadrature block. */
QuadratureBlock local_select_face(Local *local, int face, int instant, const double vector[]);

/* local_point, and also the numerical flux. */
void local_face_point(const Local *local, const QuadratureBlock *block, int index,
                      RealPoint *point);

/* A copy of the point with its trace as its state, as fields on a boundary are evaluated. */
RealPoint point_on_trace(const RealPoint *point);
