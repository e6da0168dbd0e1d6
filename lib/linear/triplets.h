/* A sparse linear system in coordinate format. */
#pragma once

#include <stdint.h>

/* The trace system of a Newton step. Indices count from 0. */
typedef struct {
    int size;
    int64_t count;
    int *rows, *columns;
    double *values, *right_side;
} Triplets;
