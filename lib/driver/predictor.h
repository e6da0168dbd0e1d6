/* Extrapolation of a sequence of vectors to its next member, by Newton's backward differences. */
#pragma once

#include "linear/halo.h"

enum { PREDICTOR_DEPTH = 5 };

typedef struct {
    const Pattern *pattern;
    size_t size;
    int depth;                            /* how many of the differences are known */
    double *differences[PREDICTOR_DEPTH]; /* the last member, its change, and so on */
    double norms[PREDICTOR_DEPTH];
} Predictor;

Predictor predictor_new(Pool *pool, const Pattern *pattern);

/* Adds the next member to the sequence. `member` is overwritten. */
void predictor_update(Predictor *predictor, double member[]);

/* x += factor times the prediction. The series is summed while its terms shrink, so its order is
 * high for a smooth sequence, and low after a sudden change or at the level of noise. */
void predictor_add(const Predictor *predictor, double factor, double x[]);
