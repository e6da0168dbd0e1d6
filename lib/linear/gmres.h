/* Flexible GMRES (Saad 1993). It tolerates a preconditioner that rounds to single precision. */
#pragma once

#include "base/pool.h"

#include <stdbool.h>

typedef struct {
    size_t size;
    void *context;
    void (*multiply)(void *context, const double x[], double y[]);
    /* y is roughly the solution for the right-hand side x. */
    Status (*precondition)(void *context, const double x[], double y[], Error *error);
} Operator;

typedef struct {
    int iterations;
    double reduction; /* of the residual's norm */
} GmresResult;

/* Starts from x = 0, and ends at the reduction `tolerance`, after `limit` iterations, or when
 * progress stops. Each iteration keeps two vectors: on the wave-like problems that need many, a
 * restart would stall. */
Status gmres_solve(const Operator *op, const double b[], double tolerance, int limit, double x[],
                   GmresResult *result, Error *error);

/* Vector operations, on all threads. Sums do not depend on how many there are. */
double long_dot(size_t size, const double x[], const double y[]);
/* sum = x + factor y */
void long_combine(size_t size, const double x[], double factor, const double y[], double sum[]);
