/* Flexible GMRES, with modified Gram-Schmidt and Givens rotations. */
#include "linear/gmres.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum { CHUNKS = 64, WORTH_THREADS = 20000, PATIENCE = 60 /* iterations, to gain 30% */ };

double long_dot(size_t size, const double x[], const double y[])
{
    double sums[CHUNKS], total = 0;
#pragma omp parallel for if (size > WORTH_THREADS)
    for (size_t k = 0; k < CHUNKS; k++) {
        size_t first = size * k / CHUNKS, end = size * (k + 1) / CHUNKS;
        sums[k] = cblas_ddot((int)(end - first), x + first, 1, y + first, 1);
    }
    for (int k = 0; k < CHUNKS; k++)
        total += sums[k];
    return total;
}

void long_combine(size_t size, const double x[], double factor, const double y[], double sum[])
{
#pragma omp parallel for simd if (parallel : size > WORTH_THREADS)
    for (size_t i = 0; i < size; i++)
        sum[i] = x[i] + factor * y[i];
}

/* Vectors are allocated as the space grows. */
typedef struct {
    Pool *pool;
    double **basis, **directions;
    double *triangle; /* packed by columns */
    double *cosine, *sine, *right;
} Krylov;

static double normalize(size_t size, double x[])
{
    double norm = sqrt(long_dot(size, x, x));
    for (size_t i = 0; norm > 0 && i < size; i++)
        x[i] *= 1 / norm;
    return norm;
}

/* Adds direction j, after which the residual's norm is |right[j + 1]|. */
static Status extend(const Operator *op, Krylov *k, int j, Error *error)
{
    double *next = k->basis[j + 1] = NEW(k->pool, double, op->size);
    double *column = &k->triangle[j * (j + 1) / 2];
    k->directions[j] = NEW(k->pool, double, op->size);
    TRY(op->precondition(op->context, k->basis[j], k->directions[j], error));
    op->multiply(op->context, k->directions[j], next);
    for (int i = 0; i <= j; i++) {
        column[i] = long_dot(op->size, k->basis[i], next);
        long_combine(op->size, next, -column[i], k->basis[i], next);
    }
    double below = normalize(op->size, next);

    for (int i = 0; i < j; i++)
        cblas_drot(1, &column[i], 1, &column[i + 1], 1, k->cosine[i], k->sine[i]);
    double length = hypot(column[j], below);
    k->cosine[j] = column[j] / length;
    k->sine[j] = below / length;
    column[j] = length;
    k->right[j + 1] = -k->sine[j] * k->right[j];
    k->right[j] *= k->cosine[j];
    return STATUS_OK;
}

Status gmres_solve(const Operator *op, const double b[], double tolerance, int limit, double x[],
                   GmresResult *result, Error *error)
{
    SCRATCH_POOL(scratch);
    Krylov k = {.pool = scratch,
                .basis = NEW(scratch, double *, limit + 1),
                .directions = NEW(scratch, double *, limit),
                .triangle = NEW(scratch, double, (limit * (limit + 1) / 2)),
                .cosine = NEW(scratch, double, limit),
                .sine = NEW(scratch, double, limit),
                .right = NEW(scratch, double, limit + 1)};
    double *reductions = NEW(scratch, double, limit + 1);
    k.basis[0] = pool_copy(scratch, b, op->size, sizeof *b);
    double first = k.right[0] = normalize(op->size, k.basis[0]);
    reductions[0] = first > 0;
    int count = 0;
    for (; count < limit && reductions[count] > tolerance; count++) {
        if (count >= PATIENCE && reductions[count] > 0.7 * reductions[count - PATIENCE])
            break;
        TRY(extend(op, &k, count, error));
        reductions[count + 1] = fabs(k.right[count + 1]) / first;
    }
    *result = (GmresResult){count, reductions[count]};

    cblas_dtpsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, count, k.triangle, k.right,
                1);
    memset(x, 0, op->size * sizeof *x);
    for (int j = 0; j < count; j++)
        long_combine(op->size, x, k.right[j], k.directions[j], x);
    return STATUS_OK;
}
