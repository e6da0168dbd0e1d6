/* Flexible GMRES (Saad 1993), with right preconditioning. Being flexible, it tolerates a
 * preconditioner that rounds to a low precision. */
#pragma once

#include "linear/pattern.h"

typedef struct {
    const Pattern
        *pattern; /* a vector consists of consistent vectors of this pattern: see halo.h */
    size_t size;
    void *context;
    void (*multiply)(void *context, const double x[], double y[]);
    /* y = P^-1 x, where P approximates the matrix. */
    Status (*precondition)(void *context, const double x[], double y[], Error *error);
    /* Given an approximate solution, the relative residual below which more iterations are of no
     * use to the caller. It is asked at most once in a solve. May be null. */
    double (*useful_tolerance)(void *context, const double x[]);
} LinearOperator;

/* When a solve ends before its tolerance. */
typedef struct {
    /* It has stagnated if `stagnation_window` iterations leave more than this of the residual. */
    int stagnation_window;
    double stagnation_ratio;
    /* It asks for the useful tolerance once its relative residual is below `review_residual`, if
     * more than `review_iterations` are still expected. */
    double review_residual, review_iterations;
} GmresStopping;

typedef struct {
    double tolerance; /* of the relative residual */
    int max_iterations;
    GmresStopping stopping;
} GmresOptions;

typedef struct {
    int iterations;
    double relative_residual;   /* |b - A x| / |b| */
    double tolerance;           /* that of the options, or the useful tolerance if that is looser */
    double preconditioned_norm; /* |P^-1 b| */
    double preconditioner_error; /* |P^-1 b - x| / |x| */
} GmresResult;

/* The vectors of a Krylov space. They are allocated as they are needed, and serve one solve after
 * another, since fresh memory costs more than an iteration's arithmetic on it. */
typedef struct {
    Pool *pool;
    int count;
    double **basis;      /* [count]: orthonormal */
    double **directions; /* [count]: P^-1 times the basis */
} KrylovSpace;

/* Starts from x = 0, and ends at the tolerance, at the limit of iterations, or on stagnation. x may
 * be b if there is no useful_tolerance. Each iteration keeps two vectors. The solve does not
 * restart, since that would stall on the wave-like problems that need many iterations. */
Status gmres_solve(const LinearOperator *op, KrylovSpace *space, const double b[],
                   GmresOptions options, double x[], GmresResult *result, Error *error);
