/* The implicit schemes of time marching. */
#pragma once

enum { MAX_STAGES = 3 };

/* Butcher's table of a diagonally implicit Runge-Kutta scheme whose last stage is its result. Each
 * row sums to the time of its stage. A backward difference has the one stage of Euler's method. */
typedef struct {
    const char *name;
    int stages;
    int looks_back; /* the steps before the last that it uses: 1 for BDF2 */
    double table[MAX_STAGES][MAX_STAGES];
} Scheme;

/* Ends with a null name. */
extern const Scheme schemes[];
