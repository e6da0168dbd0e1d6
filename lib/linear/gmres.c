/* Flexible GMRES, with classical Gram-Schmidt and Givens rotations. */
#include "linear/gmres.h"

#include "linear/halo.h"
#include "linear/vector.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* A vector whose squared norm misses 1 by this much is orthogonalised a second time. */
static const double ORTHOGONALITY_TOLERANCE = 1e-9;

typedef struct {
    KrylovSpace *space;
    double *triangle;      /* the Hessenberg matrix after the rotations, packed by columns */
    double *cosine, *sine; /* of the rotations */
    double *right_side;    /* of the least-squares problem, after the rotations */
    double *coefficients;  /* work space */
} Arnoldi;

static void reserve_vectors(KrylovSpace *space, size_t size, int count)
{
    for (int k = space->count; k < count; k++) {
        *APPEND(space->pool, space->basis, space->count) =
            pool_reserve(space->pool, size, sizeof(double));
        space->directions =
            pool_extend(space->pool, space->directions, (size_t)k, sizeof(double *));
        space->directions[k] = pool_reserve(space->pool, size, sizeof(double));
    }
}

/* Orthonormalises basis[count] against the vectors before it, in at most two passes. Sets `column`
 * to its components along those vectors, and returns the norm of the remainder. */
static double orthonormalize(const LinearOperator *op, int count, double *const basis[],
                             double coefficients[], double column[])
{
    double length = 1, square = 0;
    memset(column, 0, count * sizeof *column);
    for (int pass = 0; pass < 2 && !(fabs(square - 1) < ORTHOGONALITY_TOLERANCE); pass++) {
        pattern_dots(op->pattern, op->size, count + 1, basis, basis[count], coefficients);
        double norm = sqrt(coefficients[count]), along = cblas_dnrm2(count, coefficients, 1) / norm;
        if (!(norm > 0))
            return norm;
        cblas_daxpy(count, length, coefficients, 1, column, 1);
        double rest = sqrt(fmax(1 - along * along, 1e-8)); /* by Pythagoras */
        cblas_dscal(count, -1 / (rest * norm), coefficients, 1);
        square = vector_accumulate(op->size, 1 / (rest * norm), count, coefficients, basis,
                                   basis[count]);
        pattern_reduce_dots(op->pattern, op->size, 1, &basis[count], basis[count], &square);
        length *= rest * norm;
    }
    return square > 0.5 ? length : 0; /* else nothing but round-off is left */
}

/* Adds direction j, after which the residual's norm is |right_side[j + 1]|. */
static Status arnoldi_step(const LinearOperator *op, Arnoldi *k, int j, Error *error)
{
    reserve_vectors(k->space, op->size, j + 2);
    double **basis = k->space->basis, *direction = k->space->directions[j],
           *column = &k->triangle[j * (j + 1) / 2];
    TRY(op->precondition(op->context, basis[j], direction, error));
    op->multiply(op->context, direction, basis[j + 1]);
    double subdiagonal = orthonormalize(op, j + 1, basis, k->coefficients, column);

    for (int i = 0; i < j; i++)
        cblas_drot(1, &column[i], 1, &column[i + 1], 1, k->cosine[i], k->sine[i]);
    double length = hypot(column[j], subdiagonal);
    k->cosine[j] = column[j] / length;
    k->sine[j] = subdiagonal / length;
    column[j] = length;
    k->right_side[j + 1] = -k->sine[j] * k->right_side[j];
    k->right_side[j] *= k->cosine[j];
    return STATUS_OK;
}

static void form_solution(size_t size, const Arnoldi *k, int count, double x[])
{
    memcpy(k->coefficients, k->right_side, count * sizeof *k->coefficients);
    cblas_dtpsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, count, k->triangle,
                k->coefficients, 1);
    vector_accumulate(size, 0, count, k->coefficients, k->space->directions, x);
}

/* Whether the solution so far means something, and enough work is left to pay for the question. */
static bool is_time_to_review(const GmresStopping *stopping, int count, double residual,
                              double tolerance)
{
    return count > 1 && residual < stopping->review_residual &&
           count * (log(tolerance) / log(residual) - 1) > stopping->review_iterations;
}

static bool has_stagnated(const GmresStopping *stopping, int count, const double residuals[])
{
    int before = count - stopping->stagnation_window;
    return before >= 0 && residuals[count] > stopping->stagnation_ratio * residuals[before];
}

/* The first direction is P^-1 b / |b|. */
static void assess_preconditioner(const LinearOperator *op, const KrylovSpace *space, double b_norm,
                                  double x[], GmresResult *result)
{
    double *first = space->directions[0], products[2];
    pattern_dots(op->pattern, op->size, 2, (double *[]){first, x}, x, products);
    double norm = b_norm * sqrt(pattern_dot(op->pattern, op->size, first, first));
    double distance_squared = norm * norm - 2 * b_norm * products[0] + products[1];
    result->preconditioned_norm = norm;
    result->preconditioner_error = sqrt(fabs(distance_squared) / products[1]);
}

Status gmres_solve(const LinearOperator *op, KrylovSpace *space, const double b[],
                   GmresOptions options, double x[], GmresResult *result, Error *error)
{
    SCRATCH_POOL(scratch);
    int limit = options.max_iterations;
    Arnoldi k = {.space = space,
                 .triangle = NEW(scratch, double, (limit * (limit + 1) / 2)),
                 .cosine = NEW(scratch, double, limit),
                 .sine = NEW(scratch, double, limit),
                 .right_side = NEW(scratch, double, limit + 1),
                 .coefficients = NEW(scratch, double, limit + 1)};
    double *residuals = NEW(scratch, double, limit + 1); /* relative, after each iteration */
    double b_norm = k.right_side[0] = sqrt(pattern_dot(op->pattern, op->size, b, b));
    reserve_vectors(space, op->size, 1);
    vector_accumulate(op->size, 0, 1, (double[]){b_norm > 0 ? 1 / b_norm : 0},
                      (double *[]){(double *)b}, space->basis[0]);
    residuals[0] = b_norm > 0;
    int count = 0;
    double tolerance = options.tolerance;
    bool may_review = op->useful_tolerance;
    while (count < limit && residuals[count] > tolerance &&
           !has_stagnated(&options.stopping, count, residuals)) {
        TRY(arnoldi_step(op, &k, count, error));
        count++;
        residuals[count] = fabs(k.right_side[count]) / b_norm;
        if (may_review &&
            is_time_to_review(&options.stopping, count, residuals[count], tolerance)) {
            form_solution(op->size, &k, count, x);
            tolerance = fmax(tolerance, op->useful_tolerance(op->context, x));
            may_review = false;
        }
    }
    form_solution(op->size, &k, count, x);
    *result = (GmresResult){
        .iterations = count, .relative_residual = residuals[count], .tolerance = tolerance};
    if (count)
        assess_preconditioner(op, space, b_norm, x, result);
    return STATUS_OK;
}
