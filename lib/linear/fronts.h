/* Partial LU factorisation of dense frontal matrices. Static condensation and the multifrontal
 * trace solver are both built on it.
 *
 * A front [A B; C D] eliminates its first unknowns, the pivots. That leaves the Schur complement
 * D - C A^-1 B, its update matrix, on the other unknowns, its border. Rows are exchanged within A
 * only. The factors are two blocks, each stored by rows: the lower block [Q; C] and the upper block
 * -A^-1 B, where Q is the inverse of A after A's rows have been equilibrated and permuted.
 *
 * `parts` is 1 for real numbers, and 2 for complex numbers with the two parts interleaved. */
#pragma once

#include "base/disk_array.h"
#include "linear/pattern.h"

/* How factors are stored. Each precision has a type `Stored`, and a type `Real` for arithmetic. */
typedef enum {
    PRECISION_INT16,  /* 16-bit integers and a scale for each row, computed in float: four digits */
    PRECISION_SINGLE, /* float, computed in double */
    PRECISION_DOUBLE, /* double */
    PRECISION_COUNT
} Precision;

/* The matrix `entries` + `rate` M of one element. The entries lie by rows, with the interior
 * unknowns first. M is block diagonal, with `mass` on each run of `modes` interior unknowns. */
typedef struct {
    const double *entries;
    int parts, modes;
    const double *mass; /* [modes][modes], or null for M = 0 */
    double rate[2];     /* real and imaginary parts */
} ElementMatrix;

/* A dense matrix, stored by rows, which may be the trailing corner of a larger one. */
typedef struct {
    void *allocation; /* the owner of the matrix frees this */
    void *entries;
    int stride; /* from one row to the next, in reals */
    int parts;
    bool is_single; /* the reals are floats, not doubles */
} FrontalMatrix;

/* The entries are not initialised. Rows are aligned and padded for the vector units. */
FrontalMatrix frontal_matrix_new(int rows, int columns, int parts, bool is_single);

static inline double frontal_matrix_entry(const FrontalMatrix *matrix, int i, int j, int part)
{
    size_t k = (size_t)i * matrix->stride + (size_t)j * matrix->parts + part;
    return matrix->is_single ? ((const float *)matrix->entries)[k]
                             : ((const double *)matrix->entries)[k];
}

/* Consecutive unknowns of a front's border that are consecutive in its parent too. */
typedef struct {
    int from, to, length;
} IndexRun;

/* Sizes count unknowns, or numbers that may be complex. -1 stands for no front or element. */
typedef struct {
    int pivots, border;
    int element;         /* if the front is an element's matrix */
    int parent;          /* takes the update matrix */
    int first;           /* the subtree consists of the fronts from `first` to this one */
    int host;            /* a child whose update matrix becomes this front's matrix, in place */
    const int *unknowns; /* [pivots + border]: positions in the vector */
    int *parent_indices; /* [border]: positions among the parent's unknowns */
    int run_count;
    IndexRun *runs;          /* parent_indices, compressed */
    size_t lower, upper;     /* where the two blocks of the factors start */
    size_t rows, pivot_rows; /* the stored rows and the pivots of all earlier fronts */
    size_t update_start;     /* where a forward substitution leaves the front's update vector */
    bool is_trunk;           /* the subtree is too large to be one thread's task */
} Front;

/* The symbolic structure of a forest of fronts. */
typedef struct {
    int count;
    Front *fronts; /* in postorder */
    int branch_count;
    int *branches; /* the roots of the subtrees that are one thread's task each */
    int widest;    /* the most unknowns of any front */
    size_t entries, rows, pivot_rows, update_size; /* totals over the fronts */
} FrontTree;

/* Loops over the children of a front, from the last to the first. */
// NOLINTBEGIN(bugprone-macro-parentheses): it is a declaration
#define FOR_CHILDREN(child, tree, front)                                \
    for (int child = (front)-1; (child) >= (tree)->fronts[front].first; \
         (child) = (tree)->fronts[child].first - 1)
// NOLINTEND(bugprone-macro-parentheses)

/* Sets the offsets of the fronts' factors, and the tree's `widest` and its totals of factors. */
void front_tree_locate_factors(FrontTree *tree);

/* Works on the fronts from `first` to `end` - 1. */
typedef void FrontVisitor(void *context, int first, int end);

typedef struct FrontKernels FrontKernels;

/* The numerical factors of a tree. */
typedef struct {
    const FrontTree *tree;
    const FrontKernels *kernels;
    int parts;
    void *entries;          /* Stored, [tree->entries][parts]; the kernels read a little further */
    void *scales;           /* Real, [tree->rows]: multiplies each stored row */
    void *equilibration;    /* Real, [tree->pivot_rows]: scales the rows of each A */
    int *permutations;      /* [tree->pivot_rows]: the order of the rows of each A */
    FrontalMatrix *updates; /* [fronts]: each update matrix, until it has been assembled */
    bool is_on_disk;
    Pool *pool;      /* owns the file */
    DiskArray *file; /* holds the entries if they are on disk */
} Fronts;

/* One solve in progress. */
typedef struct {
    const Fronts *fronts;
    bool transposed;
    double *vector[2]; /* the real and the imaginary parts */
    void *updates;     /* Real, [tree->update_size][parts]: the fronts' update vectors */
} Substitution;

/* simd/ defines these for each precision and vector unit. */
struct FrontKernels {
    size_t real_size, stored_size;
    bool (*eliminate)(const Fronts *fronts, int front, const ElementMatrix *matrix);
    FrontVisitor *forward, *backward; /* their context is a Substitution */
};

Fronts fronts_new(Pool *pool, const FrontTree *tree, Precision precision, bool is_complex,
                  bool is_on_disk);

static inline bool fronts_compute_in_single(const Fronts *fronts)
{
    return fronts->kernels->real_size == sizeof(float);
}

/* Must precede each factorisation. Factors on disk stay mapped until the pool ends. Fails if the
 * disk has no room for them. */
Status fronts_open(Pool *pool, Fronts *fronts, Error *error);

/* Factors an element's matrix, or if that is null the sum of the children's update matrices, which
 * are freed. Sets the front's own update matrix. Returns false if A is singular. */
bool fronts_eliminate(const Fronts *fronts, int front, const ElementMatrix *matrix);

/* Starts a solve in `vector`, whose imaginary parts follow its `size` real parts. The result has no
 * update vectors yet, and is valid until the pool ends. */
Substitution substitution_new(Pool *pool, const Fronts *fronts, bool transposed, int size,
                              double vector[]);

/* The forward substitution needs this room. */
void substitution_reserve_updates(Pool *pool, Substitution *substitution);

static inline double substitution_update(const Substitution *substitution, size_t index, int part)
{
    size_t k = index * substitution->fronts->parts + part;
    return fronts_compute_in_single(substitution->fronts)
               ? ((const float *)substitution->updates)[k]
               : ((const double *)substitution->updates)[k];
}

/* The estimated cost of real factors on this rank. Complex factors take twice the bytes and four
 * times the operations. */
typedef struct {
    double kept;    /* bytes, for as long as the factors last */
    double waiting; /* more bytes during a factorisation, for each matrix of the batch */
    double working; /* more bytes during a factorisation, once for the whole batch */
    double operations, solve_operations; /* floating-point, of a factorisation and of a solve */
} FactorCost;

FactorCost factor_cost_sum(FactorCost a, FactorCost b);

/* The cost of fronts with this fill and with `scales` scale factors and pivot indices, if each
 * unknown is repeated `copies` times. */
FactorCost fronts_cost(Fill fill, double scales, int copies, Precision precision);
