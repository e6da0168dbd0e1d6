/* The calls to MUMPS. Numbers in ICNTL and INFOG are those of its manual. */
#include "linear/sparse.h"

#include "base/file.h"
#include "base/machine.h"

#include <dmumps_c.h>
#include <limits.h>
#include <omp.h>
#include <stdio.h>
#include <zmumps_c.h>

#define ICNTL(number) icntl[(number)-1]
#define CNTL(number) cntl[(number)-1]
#define INFO(number) info[(number)-1]
#define INFOG(number) infog[(number)-1]

enum { JOB_START = -1, JOB_END = -2, JOB_ANALYZE = 1, JOB_FACTOR = 2, JOB_SOLVE = 3 };
enum {
    MAX_ENLARGEMENTS = 8, /* of the work space, in one factorisation */
    LARGE_FRONT = 600,    /* unknowns; a larger front gains from the threads of BLAS */
};

static const double ENLARGEMENT = 1.5;

/* MUMPS does not scale blocks, and the rows of faces differ as the faces' areas do. With its usual
 * threshold of 0.01 it would delay sound pivots of small faces. GMRES recovers the accuracy that a
 * weak pivot loses. */
static const double PIVOT_THRESHOLD = 1e-6;

struct SparseLU {
    bool is_complex, is_analyzed;

    union {
        DMUMPS_STRUC_C d;
        ZMUMPS_STRUC_C z;
    } instance;
    const Sparsity *sparsity;
    int *icntl, *info, *infog; /* into the instance */
    Pool *storage;             /* owns the work space, which holds the factors and is reused */
    void *workspace;
    int workspace_size; /* in numbers; if negative, in millions of them */
};

/* The two structures have the same members, at different offsets. */
#define RUN(mumps, id)                                                         \
    do {                                                                       \
        (id).job = job;                                                        \
        (id).par = 1;                                                          \
        (id).comm_fortran = ranks_handle(sparsity->comm);                      \
        (id).n = sparsity->size;                                               \
        (id).nnz = (id).nnz_loc = sparsity->count;                             \
        (id).irn = (id).irn_loc = sparsity->rows;                              \
        (id).jcn = (id).jcn_loc = sparsity->columns;                           \
        (id).perm_in = sparsity->order;                                        \
        (id).nelt = sparsity->block_count;                                     \
        (id).eltptr = sparsity->block_start;                                   \
        (id).eltvar = sparsity->unknowns;                                      \
        (id).nblk = sparsity->run_count;                                       \
        (id).blkptr = sparsity->run_start;                                     \
        (id).CNTL(1) = PIVOT_THRESHOLD;                                        \
        (id).a = (id).a_elt = (id).a_loc = job == JOB_FACTOR ? numbers : NULL; \
        (id).rhs = job == JOB_SOLVE ? numbers : NULL;                          \
        (id).wk_user = sparse->workspace;                                      \
        (id).lwk_user = sparse->workspace_size;                                \
        mumps(&(id));                                                          \
        sparse->icntl = (id).icntl;                                            \
        sparse->info = (id).info;                                              \
        sparse->infog = (id).infog;                                            \
    } while (0)

/* Returns MUMPS's error number, which is negative, or else 0 or a warning. */
static int run(SparseLU *sparse, int job, void *numbers)
{
    const Sparsity *sparsity = sparse->sparsity;
#pragma omp critical(mumps)
    if (sparse->is_complex)
        RUN(zmumps_c, sparse->instance.z);
    else
        RUN(dmumps_c, sparse->instance.d);
    return sparse->INFOG(1);
}

static void destroy(void *sparse)
{
    run(sparse, JOB_END, NULL);
}

SparseLU *sparse_new(Pool *pool, const Sparsity *sparsity, bool is_complex)
{
    SparseLU *sparse = NEW(pool, SparseLU, 1);
    sparse->is_complex = is_complex;
    sparse->sparsity = sparsity;
    sparse->storage = pool_new(pool);
    run(sparse, JOB_START, NULL);
    pool_adopt(pool, sparse, destroy);
    sparse->ICNTL(1) = sparse->ICNTL(2) = sparse->ICNTL(3) = sparse->ICNTL(4) = 0; /* silence */
    sparse->ICNTL(6) = 0; /* the analysis looks at no values */
    sparse->ICNTL(7) = 1; /* our ordering */
    sparse->ICNTL(5) = sparsity->block_count > 0;
    sparse->ICNTL(15) = sparsity->run_count > 0;
    sparse->ICNTL(18) =
        sparsity->comm && !sparsity->block_count ? 3 : 0; /* each rank has triplets of its own */
    return sparse;
}

void sparse_keep_on_disk(SparseLU *sparse)
{
    sparse->ICNTL(22) = 1;
    snprintf(sparse->is_complex ? sparse->instance.z.ooc_tmpdir : sparse->instance.d.ooc_tmpdir,
             sizeof sparse->instance.d.ooc_tmpdir, "%s", file_temporary_folder());
}

static Status explain_failure(const SparseLU *sparse, Error *error)
{
    switch (sparse->INFOG(1)) {
    case -6:
    case -10:
        return FAIL_AS(STATUS_UNCONVERGED, error, "the Newton matrix is singular");
    case -5:
    case -7:
    case -13:
        return FAIL(error,
                    "out of memory for a sparse factor of about %d MB; lower the order, the "
                    "harmonics or the number of elements",
                    sparse->INFOG(16));
    case -90:
        return FAIL(error, "MUMPS cannot keep its factors in %s; point TMPDIR at a disk with room",
                    file_temporary_folder());
    default:
        return FAIL_AS(STATUS_UNCONVERGED, error, "MUMPS failed with error %d (%d)",
                       sparse->INFOG(1), sparse->INFOG(2));
    }
}

/* MUMPS gives a size in millions as a negative number. */
static double decode_size(int size)
{
    return size < 0 ? -1e6 * size : size;
}

static void reserve_workspace(SparseLU *sparse, double numbers)
{
    sparse->workspace_size = numbers < INT_MAX ? (int)numbers : -(int)(numbers / 1e6 + 1);
    pool_clear(sparse->storage);
    sparse->workspace = pool_allocate(sparse->storage, (size_t)decode_size(sparse->workspace_size),
                                      (1 + sparse->is_complex) * sizeof(double));
}

static int run_factorization(SparseLU *sparse, void *values)
{
    bool is_large = sparse->INFOG(5) > LARGE_FRONT && !omp_in_parallel();
    if (is_large)
        machine_use_blas_threads(omp_get_max_threads());
    int code = run(sparse, JOB_FACTOR, values);
    if (is_large)
        machine_use_blas_threads(1);
    return code;
}

/* Across ranks or out of core, MUMPS allocates its own work space. */
Status sparse_factor(SparseLU *sparse, void *values, Error *error)
{
    if (!sparse->sparsity->size) /* MUMPS refuses an empty matrix */
        return STATUS_OK;
    if (!sparse->is_analyzed && run(sparse, JOB_ANALYZE, NULL) < 0)
        return explain_failure(sparse, error);
    if (!sparse->is_analyzed && !sparse->sparsity->comm && !sparse->ICNTL(22))
        reserve_workspace(sparse, decode_size(sparse->INFO(8)));
    sparse->is_analyzed = true;
    for (int tries = 0, code; (code = run_factorization(sparse, values)) < 0; tries++) {
        /* Pivoting has added fill, in the work space or in the messages. */
        bool needs_more_room = code == -8 || code == -9 || code == -17 || code == -20;
        if (!needs_more_room || tries == MAX_ENLARGEMENTS)
            return explain_failure(sparse, error);
        sparse->ICNTL(14) *= 2;
        if (sparse->workspace)
            reserve_workspace(sparse, ENLARGEMENT * decode_size(sparse->workspace_size));
    }
    return STATUS_OK;
}

/* MUMPS reads blocks by columns, so when it is given blocks it holds the transpose. */
Status sparse_solve(SparseLU *sparse, bool transposed, void *vector, Error *error)
{
    const Sparsity *sparsity = sparse->sparsity;
    if (!sparsity->size)
        return STATUS_OK;
    sparse->ICNTL(9) = (sparsity->block_count > 0) == transposed;
    if (run(sparse, JOB_SOLVE, vector) < 0)
        return explain_failure(sparse, error);
    if (sparsity->block_count)
        comm_broadcast(sparsity->comm, 0,
                       (1 + sparse->is_complex) * sizeof(double) * sparsity->size, vector);
    return STATUS_OK;
}
