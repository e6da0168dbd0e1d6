/* The values of a picture's field at the lattice points of elements. */
#pragma once

#include "post.h"

enum { FINEST_LEVEL = 6 }; /* an element is divided up to 2^6 times along each side */

/* One of the model's, or else a component of an adjoint. */
typedef struct {
    Column column;
    const OutputType *output;
    const State *adjoint;
    int component;
    /* Kept from one time to the next: */
    Sampler samplers[SHAPE_COUNT][FINEST_LEVEL + 1];
    Tabulation adjoints[SHAPE_COUNT][FINEST_LEVEL + 1];
} Field;

/* That of the first argument. */
Status field_find(const Request *request, Field *field, Error *error);

/* A field in one view, and the element at hand. */
typedef struct {
    Pool *lasting;
    Field *field;
    View view;
    const State *adjoint; /* at the view's instants */
    Local local;
    const Sampler *sampler;
    const Tabulation *nodal; /* of the adjoint */
} Easel;

/* For a view that has been shifted by `spans`. */
Easel easel_new(Pool *pool, const Request *request, Field *field, const View *view, int spans);

/* Its lattice has 2^level steps. */
void easel_select(Easel *easel, int element, int instant, int level);

/* Gives the value and the position of a point, once the element has been shifted. */
double easel_value(const Easel *easel, int point, PeriodicTransform shift, double position[3]);
