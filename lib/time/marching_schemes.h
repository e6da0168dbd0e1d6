/* The implicit schemes of time marching. */
#pragma once

enum { MAX_STAGES = 3 };

/* The Butcher tableau of a stiffly accurate, diagonally implicit Runge-Kutta (DIRK) scheme: its
 * last stage is its result. Each row sums to the time of its stage. A backward differentiation
 * formula (BDF) has the single stage of the implicit Euler method. */
typedef struct {
    const char *name;
    int stages;
    int history_levels; /* the earlier time levels that it needs: 1 for BDF2 */
    double butcher[MAX_STAGES][MAX_STAGES];
} MarchingScheme;

/* Ends with a null name. */
extern const MarchingScheme marching_schemes[];
