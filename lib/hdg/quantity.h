/* Numbers that a flow has at each instant: NAME over all walls, NAME:GROUP, and FIELD@x,y[,z]. */
#pragma once

#include "hdg/sample.h"

typedef struct {
    const char *text;
    const OutputType *output;
    Group faces;  /* of an integral */
    int element;  /* of a field ... */
    double at[3]; /* ... and the reference coordinates there */
} Quantity;

Status quantity_parse(Pool *pool, const Case *setup, const char *text, Quantity *quantity,
                      Error *error);

bool quantity_is_same(const Quantity *a, const Quantity *b);

/* [instants] */
double *quantity_values(Pool *pool, const Quantity *quantity, const Problem *problem,
                        const double vector[]);

/* Adds the pulls for the sum of those values times `weights`, [instants]. */
void quantity_pull_back(const Quantity *quantity, const Problem *problem, const double vector[],
                        const double weights[], const Pulls *sums);

/* Whether a list of this case's outputs should hold it. */
bool output_is_listed(const OutputType *output, const Physics *physics);

/* Interpolates the element at a face, and gives the patch of that face. */
Patch local_select_face(Local *local, int face, int instant, const double vector[]);

/* local_point, with the flux. */
void local_face_point(const Local *local, const Patch *patch, int index, RealPoint *point);
