/* The table of backward differences. */
#include "driver/predictor.h"

#include "linear/vector.h"

#include <math.h>

Predictor predictor_new(Pool *pool, const Pattern *pattern)
{
    Predictor predictor = {.pattern = pattern, .size = (size_t)pattern_size(pattern)};
    for (int k = 0; k < PREDICTOR_DEPTH; k++)
        predictor.differences[k] = NEW(pool, double, predictor.size);
    return predictor;
}

void predictor_update(Predictor *p, double member[])
{
    p->depth += p->depth < PREDICTOR_DEPTH;
    for (int k = 0; k < p->depth; k++) {
        p->norms[k] = sqrt(pattern_dot(p->pattern, p->size, member, member));
        for (size_t i = 0; i < p->size; i++) {
            double old = p->differences[k][i];
            p->differences[k][i] = member[i];
            member[i] -= old;
        }
    }
}

void predictor_add(const Predictor *p, double factor, double x[])
{
    for (int k = 0; k < p->depth && (k == 0 || p->norms[k] < p->norms[k - 1]); k++)
        vector_combine(p->size, x, factor, p->differences[k], x);
}
