/* Factors of a hybridised system, by static condensation.
 *
 * With an element's matrix [A B; C D], the interior unknowns are eliminated through A^-1, which
 * leaves the Schur complement D - C A^-1 B on the traces. Those are then either condensed in the
 * same way, up a tree of fronts, or handed to MUMPS, which can choose its pivots anywhere. */
#pragma once

#include "linear/elimination.h"

/* A rough solve is right to about four digits, at a quarter of the memory of a full one. The last
 * is as full, and has MUMPS choose the pivots of the traces. */
typedef enum {
    PRECISION_ROUGH,
    PRECISION_MIXED,
    PRECISION_FULL,
    PRECISION_PIVOTED,
    PRECISION_COUNT
} Precision;

/* What factors of one pattern share. */
typedef struct {
    const Pattern *pattern;
    Precision precision;
    const FrontTree *tree;
    const Sparsity *sparsity; /* for MUMPS; else null */
} FactorPlan;

FactorPlan *plan_new(Pool *pool, const Pattern *pattern, Precision precision);

typedef struct Factors Factors;

Factors *factors_new(Pool *pool, const FactorPlan *plan, bool is_complex);

/* Roughly the bytes that real factors take, with their share of a factorisation's work space. */
double factors_memory(const Pattern *pattern, int copies, Precision precision);

/* The entries by rows, interior unknowns first, and each of `parts` doubles. To these is added
 * `rate` times a mass matrix, if there is one, on each run of `modes` interior unknowns. */
typedef struct {
    const double *entries;
    int parts, modes;
    const double *mass;
    double rate[2]; /* real and imaginary */
} ElementMatrix;

/* Where matrices come from. `open` makes one thread's work space, and `supply` calls factors_take
 * with an element's matrix for each of the factors. */
typedef struct {
    void *context;
    void *(*open)(Pool *pool, void *context);
    void (*supply)(void *work, int element);
} Supplier;

void factors_take(Factors *factors, int element, const ElementMatrix *matrix);

/* Of several matrices with one plan. Fails as sparse_factor does. */
Status factors_compute(int count, Factors *const each[], Supplier supplier, Error *error);

/* The first half of that, for pivoted factors: gives the entries of the condensed matrix, as the
 * plan's sparsity lists them, or null if an element is singular. */
const double *factors_condense(Factors *factors, Supplier supplier);

/* In place. Complex factors take the imaginary parts from right after the real ones. A transpose is
 * without conjugation. */
Status factors_solve(const Factors *factors, bool transposed, double vector[], Error *error);

/* The first and last steps of a real solve with pivoted factors. The first leaves the condensed
 * right-hand side in the traces; the last wants the solution there. */
void factors_reduce(const Factors *factors, double *vector);
void factors_recover(const Factors *factors, double *vector);
