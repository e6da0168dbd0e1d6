/* Factors of a hybridised system, by static condensation.
 *
 * With an element's matrix [A B; C D], the interior unknowns are eliminated through A^-1, which
 * leaves the Schur complement D - C A^-1 B on the traces. Those are then either condensed in the
 * same way, up a tree of fronts, or handed to MUMPS, which can choose its pivots anywhere.
 *
 * If the pattern is one rank's part, all ranks call these functions together: see joint.h. */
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

typedef struct {
    Precision precision;
    bool is_on_disk; /* then they are best computed one at a time */
    int count;       /* of those of one plan that will be computed together, roughly */
} FactorKind;

/* What factors of one pattern share. */
typedef struct {
    const Pattern *pattern;
    FactorKind kind;
    const FrontTree *tree;
    const Sparsity *sparsity;         /* for MUMPS; else null */
    struct InterfaceSchurPlan *schur; /* null without sharing */
} FactorPlan;

FactorPlan *plan_new(Pool *pool, const Pattern *pattern, FactorKind kind);

typedef struct Factors Factors;

Factors *factors_new(Pool *pool, const FactorPlan *plan, bool is_complex);

/* Of real factors, on this rank. Complex ones take twice the bytes and four times the work. */
typedef struct {
    double kept;    /* bytes, for as long as they last */
    double waiting; /* more, for each of those that are being computed together */
    double working; /* and more again, for one of them */
    double operations, solve_operations;
} FactorCost;

/* Roughly, for the pattern with each unknown repeated so many times. */
FactorCost factors_cost(const Pattern *pattern, int copies, FactorKind kind);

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

/* For a null Supplier: the room for the matrix of an element without an interior, to be filled as a
 * front's is before the factors are computed. */
void *factors_place(Factors *factors, int element);

/* Of several matrices with one plan. Fails as sparse_factor does. */
Status factors_compute(int count, Factors *const each[], Supplier supplier, Error *error);

/* The first half of that, for pivoted factors: gives the entries of the condensed matrix, as the
 * plan's sparsity lists them, or null if an element is singular. */
const double *factors_condense(Factors *factors, Supplier supplier);

/* In place. Complex factors take the imaginary parts from right after the real ones. A transpose is
 * without conjugation. With sharing, the vector comes split and leaves joined. */
Status factors_solve(const Factors *factors, bool transposed, double vector[], Error *error);

/* The same for several factors of one plan. */
Status factors_solve_each(int count, Factors *const each[], bool transposed,
                          double *const vectors[], Error *error);

/* What rounding has cost: the share of a scattered right-hand side that a solve leaves, with these
 * weights of the equations. The supplier must give the matrix that was factored. */
double factors_error(Factors *factors, Supplier supplier, const double weights[]);

/* The first and last steps of a real solve with pivoted factors. The first leaves the condensed
 * right-hand side in the traces; the last wants the solution there. */
void factors_reduce(const Factors *factors, double *vector);
void factors_recover(const Factors *factors, double *vector);
