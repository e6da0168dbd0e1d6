/* Flexible GMRES (Saad 1993). It tolerates a preconditioner that rounds to single precision. */
#pragma once

#include "linear/pattern.h"

typedef struct {
    const Pattern *pattern; /* a vector is several of its own, joined: see sharing.h */
    size_t size;
    void *context;
    void (*multiply)(void *context, const double x[], double y[]);
    /* y is roughly the solution for the right-hand side x. */
    Status (*precondition)(void *context, const double x[], double y[], Error *error);
    /* Given a rough solution, the reduction beyond which no more is of use. May be null. */
    double (*useful_reduction)(void *context, const double x[]);
} Operator;

typedef struct {
    int iterations;
    double reduction;   /* of the residual's norm */
    double tolerance;   /* as it stood in the end */
    double first_guess; /* the length of what the preconditioner makes of b */
} GmresResult;

/* The vectors of a Krylov space, which grow as they are needed and serve one solve after another:
 * fresh memory costs more than an iteration's arithmetic on it. */
typedef struct {
    Pool *pool;
    int count;
    double **basis, **directions;
} KrylovSpace;

/* Starts from x = 0, and ends at the reduction `tolerance`, after `limit` iterations, or when
 * progress stops. Each iteration keeps two vectors: on the wave-like problems that need many, a
 * restart would stall. */
Status gmres_solve(const Operator *op, KrylovSpace *space, const double b[], double tolerance,
                   int limit, double x[], GmresResult *result, Error *error);
