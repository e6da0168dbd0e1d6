/* The build compiles simd/ once for each family of vector units, and this picks the machine's. */
#pragma once

#include "linear/dense.h"
#include "linear/fronts.h"

/* See dense.h. */
typedef struct {
    void (*product)(int m, int n, int k, Strided a, const double *b, int ldb, double *c, int ldc,
                    bool add);
    void (*products)(int count, Steps steps, int m, int n, int k, Strided a, const double *b,
                     int ldb, double *c, int ldc);
    void (*contract)(int n, int k, const double *a, int lda, const double *b, int ldb, double *c);
} DenseKernels;

typedef struct {
    const char *name;
    const DenseKernels *dense;
    const FrontKernels *fronts[PRECISION_COUNT];
} VectorUnit;

/* Those that this machine can run, from the narrowest. Returns their count. */
int simd_units(const VectorUnit **units);

/* The one in use: at first the widest. */
extern const VectorUnit *simd;
