/* The dispatch of SIMD kernels. The build compiles simd/ once for each family of vector units, and
 * the machine's is chosen at start-up. */
#pragma once

#include "linear/dense.h"
#include "linear/fronts.h"

/* See dense.h. */
typedef struct {
    void (*product)(int m, int n, int k, StridedMatrix a, const double *b, int ldb, double *c,
                    int ldc, bool add);
    void (*products)(int count, BatchStrides steps, int m, int n, int k, StridedMatrix a,
                     const double *b, int ldb, double *c, int ldc);
    void (*contract)(int n, int k, const double *a, int lda, const double *b, int ldb, double *c);
} DenseKernels;

typedef struct {
    const char *name;
    const DenseKernels *dense;
    const FrontKernels *fronts[PRECISION_COUNT];
} VectorUnit;

/* Gives the units that this machine can run, from the narrowest, and returns their count. */
int simd_units(const VectorUnit **units);

/* The unit in use: the widest, unless a test has changed it. */
extern const VectorUnit *simd;
