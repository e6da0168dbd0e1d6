/* The integrals of a kernel's results over outer faces of one row, at one of its instants. */
#pragma once

#include "hdg/adjoint_variables.h"

typedef enum {
    WEIGHT_NONE, /* the kernel sees the whole point, with its flux */
    WEIGH_AREA,  /* it sees the trace as the state */
    WEIGH_MASS,  /* likewise, and each area counts times its mass flux */
} Weighing;

typedef struct {
    Kernel kernel;
    Weighing weighing;
} Integrand;

typedef struct {
    double of[MAX_KERNEL_OUTPUTS];
    double weight,
        absolute_weight; /* the sum of the weights, and of their sizes; the latter has no pull */
    double mass_flow;    /* out of the domain; nor has this */
} Sums;

void sums_add(Sums *sums, double factor, const Sums *more);

/* A point of quadrature, as the kernel is to see it. */
void sums_add_point(Sums *sums, const Physics *physics, Integrand integrand, const RealPoint *point,
                    double area, double mass_flux);

/* One of them over the weight; NaN if the weights cancel. */
double sums_mean(const Sums *sums, int index);

/* Adds the pulls for that times the seed. */
void sums_mean_reverse(const Sums *sums, int index, double seed, Sums *adjoints);

/* Over all ranks. */
Sums faces_integrate(Local *local, const Group *faces, Integrand integrand, int instant,
                     const double vector[]);

/* Adds the pulls for the sum of those times `seeds`. */
void faces_reverse(ReverseSweep *sweep, const Group *faces, Integrand integrand, int instant,
                   const double vector[], const Sums *seeds, const AdjointVariables *adjoints);

/* Interpolates the element at a face that this rank has, and gives the patch of that face. */
QuadratureBlock local_select_face(Local *local, int face, int instant, const double vector[]);

/* local_point, with the flux. */
void local_face_point(const Local *local, const QuadratureBlock *block, int index,
                      RealPoint *point);

/* With its trace for a state, as fields on a boundary take it. */
RealPoint point_on_trace(const RealPoint *point);
