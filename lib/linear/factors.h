/* Exact factors of a hybridised system, by static condensation.
 *
 * With an element's matrix [A B; C D], the interior unknowns are eliminated through A^-1, and the
 * sum of the Schur complements D - C A^-1 B goes to the sparse solver. */
#pragma once

#include "linear/pattern.h"

typedef struct Factors Factors;

/* The sparsity is the pattern's, and may serve many factors. */
Factors *factors_new(Pool *pool, const Pattern *pattern, const Sparsity *sparsity,
                     Arithmetic arithmetic);

/* Roughly the bytes that such factors take, with their share of a factorisation's work space. */
double factors_memory(const Pattern *pattern, int copies, Arithmetic arithmetic);

/* A factorisation is: factors_open, factors_condense for every element, factors_close. */
void factors_open(Factors *factors);

/* Work space for one thread's calls of factors_condense, in any arithmetic. */
void *factors_workspace(Pool *pool, const Pattern *pattern);

/* Takes an element's matrix by rows, interior unknowns first. Threads may do different elements. */
void factors_condense(Factors *factors, int element, const double *real, const double *imaginary,
                      void *workspace);

/* The same for an element without an interior, whose entries lie as those of a vector to solve. */
void factors_set(Factors *factors, int element, const double *matrix, int stride);

/* The entries of the condensed matrix, between factors_open and factors_close. */
void *factors_entries(const Factors *factors);

bool factors_are_singular(const Factors *factors); /* in some element */

/* Fails as sparse_factor does. */
Status factors_close(Factors *factors, Error *error);

/* A solve works in place on a vector whose entries lie `stride` doubles apart, each imaginary part
 * after its real one. */
Status factors_solve(Factors *factors, double *vector, int stride, Error *error);

/* The same for the transposed matrix, without conjugation. */
Status factors_solve_transposed(Factors *factors, double *vector, int stride, Error *error);

/* The first and last steps of factors_solve. The first leaves the condensed right-hand side in the
 * traces; the last wants the solution there. */
void factors_reduce(const Factors *factors, double *vector, int stride);
void factors_recover(const Factors *factors, double *vector, int stride);
