/* A field at one point of an element. */
#pragma once

#include "output/sample.h"

typedef struct {
    int element, row;
    double at[3]; /* reference coordinates */
} Probe;

/* The field's value at each instant of the probe's row. */
double *probe_values(Pool *pool, const Probe *probe, const OutputType *field,
                     const Problem *problem, const double vector[]);

/* Adds to `adjoints` the derivatives of the sum of the probe's values times `weights`. */
void probe_reverse(const Probe *probe, const OutputType *field, const Problem *problem,
                   const double vector[], const double weights[], const AdjointVariables *adjoints);
