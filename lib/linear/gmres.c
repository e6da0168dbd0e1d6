/* Flexible GMRES, with classical Gram-Schmidt and PrescribedData rotations. */
#include "linear/gmres.h"

#include "linear/halo.h"
#include "linear/vector.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum { PATIENCE = 60 }; /* iterations, to gain 30% */

/* A vector whose square misses 1 by this much is orthogonalised a second time. */
static const double SLACK = 1e-9;

typedef struct {
    KrylovSpace *space;
    double *triangle; /* packed by columns */
    double *cosine, *sine, *right, *shares;
} Krylov;

static void make_room(KrylovSpace *space, size_t size, int count)
{
    for (int k = space->count; k < count; k++) {
        *APPEND(space->pool, space->basis, space->count) =
            pool_reserve(space->pool, size, sizeof(double));
        space->directions =
            pool_extend(space->pool, space->directions, (size_t)k, sizeof(double *));
        space->directions[k] = pool_reserve(space->pool, size, sizeof(double));
    }
}

/* Makes the last of count + 1 vectors a unit one that is normal to the others, in two passes over
 * them. Gives its former parts along them, and returns the length of the rest. */
static double orthonormalize(const Operator *op, int count, double *const basis[], double shares[],
                             double column[])
{
    double length = 1, square = 0;
    memset(column, 0, count * sizeof *column);
    for (int round = 0; round < 2 && !(fabs(square - 1) < SLACK); round++) {
        pattern_dots(op->pattern, op->size, count + 1, basis, basis[count], shares);
        double whole = sqrt(shares[count]), along = cblas_dnrm2(count, shares, 1) / whole;
        if (!(whole > 0))
            return whole;
        cblas_daxpy(count, length, shares, 1, column, 1);
        double rest = sqrt(fmax(1 - along * along, 1e-8)); /* by Pythagoras */
        cblas_dscal(count, -1 / (rest * whole), shares, 1);
        square =
            vector_accumulate(op->size, 1 / (rest * whole), count, shares, basis, basis[count]);
        pattern_total(op->pattern, op->size, 1, &basis[count], basis[count], &square);
        length *= rest * whole;
    }
    return square > 0.5 ? length : 0; /* else nothing but round-off is left */
}

/* Adds direction j, after which the residual's norm is |right[j + 1]|. */
static Status extend(const Operator *op, Krylov *k, int j, Error *error)
{
    make_room(k->space, op->size, j + 2);
    double **basis = k->space->basis, *direction = k->space->directions[j],
           *column = &k->triangle[j * (j + 1) / 2];
    TRY(op->precondition(op->context, basis[j], direction, error));
    op->multiply(op->context, direction, basis[j + 1]);
    double below = orthonormalize(op, j + 1, basis, k->shares, column);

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

static void form_solution(size_t size, const Krylov *k, int count, double x[])
{
    memcpy(k->shares, k->right, count * sizeof *k->shares);
    cblas_dtpsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, count, k->triangle,
                k->shares, 1);
    vector_accumulate(size, 0, count, k->shares, k->space->directions, x);
}

/* Whether there is a rough solution, and enough work left to be worth a question. */
static bool is_time_to_ask(int count, double reduction, double tolerance)
{
    return count > 1 && reduction < 0.3 && count * (log(tolerance) / log(reduction) - 1) > 3;
}

Status gmres_solve(const Operator *op, KrylovSpace *space, const double b[], double tolerance,
                   int limit, double x[], GmresResult *result, Error *error)
{
    SCRATCH_POOL(scratch);
    Krylov k = {space,
                .shares = NEW(scratch, double, limit + 1),
                .triangle = NEW(scratch, double, (limit * (limit + 1) / 2)),
                .cosine = NEW(scratch, double, limit),
                .sine = NEW(scratch, double, limit),
                .right = NEW(scratch, double, limit + 1)};
    double *reductions = NEW(scratch, double, limit + 1);
    double first = k.right[0] = sqrt(pattern_dot(op->pattern, op->size, b, b));
    make_room(space, op->size, 1);
    vector_accumulate(op->size, 0, 1, (double[]){first > 0 ? 1 / first : 0},
                      (double *[]){(double *)b}, space->basis[0]);
    reductions[0] = first > 0;
    int count = 0;
    bool has_asked = !op->useful_reduction;
    for (; count < limit && reductions[count] > tolerance; count++) {
        if (count >= PATIENCE && reductions[count] > 0.7 * reductions[count - PATIENCE])
            break;
        TRY(extend(op, &k, count, error));
        reductions[count + 1] = fabs(k.right[count + 1]) / first;
        if (has_asked || !is_time_to_ask(count + 1, reductions[count + 1], tolerance))
            continue;
        form_solution(op->size, &k, count + 1, x);
        tolerance = fmax(tolerance, op->useful_reduction(op->context, x));
        has_asked = true;
    }
    *result = (GmresResult){count, reductions[count], tolerance, 0};
    if (count)
        result->first_guess = first * sqrt(pattern_dot(op->pattern, op->size, space->directions[0],
                                                       space->directions[0]));
    form_solution(op->size, &k, count, x);
    return STATUS_OK;
}
