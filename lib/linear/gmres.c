/* Restarted flexible GMRES, with modified Gram-Schmidt and Givens rotations. */
#include "linear/gmres.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum { CHUNKS = 64, WORTH_THREADS = 20000 };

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
    double *basis[GMRES_RESTART + 1], *directions[GMRES_RESTART];
    double triangle[GMRES_RESTART][GMRES_RESTART + 1]; /* by columns */
    double cosine[GMRES_RESTART], sine[GMRES_RESTART], right[GMRES_RESTART + 1];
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
    if (!k->directions[j]) {
        k->directions[j] = NEW(k->pool, double, op->size);
        k->basis[j + 1] = NEW(k->pool, double, op->size);
    }
    double *next = k->basis[j + 1], *column = k->triangle[j];
    TRY(op->precondition(op->context, k->basis[j], k->directions[j], error));
    op->multiply(op->context, k->directions[j], next);
    for (int i = 0; i <= j; i++) {
        column[i] = long_dot(op->size, k->basis[i], next);
        long_combine(op->size, next, -column[i], k->basis[i], next);
    }
    column[j + 1] = normalize(op->size, next);

    for (int i = 0; i < j; i++)
        cblas_drot(1, &column[i], 1, &column[i + 1], 1, k->cosine[i], k->sine[i]);
    double length = hypot(column[j], column[j + 1]);
    k->cosine[j] = column[j] / length;
    k->sine[j] = column[j + 1] / length;
    column[j] = length;
    k->right[j + 1] = -k->sine[j] * k->right[j];
    k->right[j] *= k->cosine[j];
    return STATUS_OK;
}

static void add_solution(const Operator *op, Krylov *k, int count, double x[])
{
    cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, count, k->triangle[0],
                GMRES_RESTART + 1, k->right, 1);
    for (int j = 0; j < count; j++)
        long_combine(op->size, x, k->right[j], k->directions[j], x);
}

Status gmres_solve(const Operator *op, const double b[], double tolerance, int limit, double x[],
                   GmresResult *result, Error *error)
{
    SCRATCH_POOL(scratch);
    Krylov *k = NEW(scratch, Krylov, 1);
    k->pool = scratch;
    double *residual = k->basis[0] = pool_copy(scratch, b, op->size, sizeof *b);
    double first = k->right[0] = normalize(op->size, residual);
    memset(x, 0, op->size * sizeof *x);
    *result = (GmresResult){0, first > 0};
    while (true) {
        double before = result->reduction;
        int count = 0;
        for (; count < GMRES_RESTART && result->reduction > tolerance && result->iterations < limit;
             count++) {
            TRY(extend(op, k, count, error));
            result->reduction = fabs(k->right[count + 1]) / first;
            result->iterations++;
        }
        add_solution(op, k, count, x);
        if (!(result->reduction > tolerance && result->reduction < before / 2) ||
            result->iterations >= limit)
            return STATUS_OK;
        op->multiply(op->context, x, residual);
        long_combine(op->size, b, -1, residual, residual);
        k->right[0] = normalize(op->size, residual);
    }
}
