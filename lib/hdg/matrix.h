/* An element's matrix at one instant, by rows: its interior unknowns, and then its links. */
#pragma once

#include "hdg/jacobian.h"

/* One thread's work space. */
typedef struct {
    const Jacobian *jacobian;
    /* Each of these ends in an axis of modes and then trace modes. */
    double *trial;     /* [points][groups of inputs] */
    double *integrand; /* [loads][components] */
    double *rows;      /* [tests][components] */
} Assembler;

Assembler assembler_new(Pool *pool, const Jacobian *jacobian);

/* J, with the pseudo-time terms. Returns the number of rows. */
int assembler_matrix(const Assembler *assembler, int element, int instant, double matrix[]);

/* Adds factor times the mass matrix of each component. Entry (i, j) is at matrix[i * row + j *
 * column]. */
void problem_add_mass(const Problem *problem, int element, int instant, double factor,
                      double matrix[], size_t row, size_t column);
