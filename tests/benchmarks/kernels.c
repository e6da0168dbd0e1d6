/* Times the element kernels against dgemm, on one thread, at the state of a dataset. */
#include "base/machine.h"
#include "hdg/element_matrix.h"
#include "hdg/residual.h"
#include "hdg/transfer.h"
#include "interface/coupled_problem.h"
#include "io/dataset/dataset.h"
#include "linear/condensation.h"
#include "linear/simd.h"

#include <cblas.h>
#include <stdlib.h>

enum { ROUNDS = 5, SQUARE = 1000 };

typedef struct {
    const double *state;
    double *result, *squares;
    Jacobian *jacobian;
    Assembler assembler;
    double *matrix;
    Condensation *condensation;
} Bench;

static void multiply_squares(const Bench *b)
{
    const double *next = b->squares + SQUARE * SQUARE;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, SQUARE, SQUARE, SQUARE, 1, next, SQUARE,
                next, SQUARE, 0, b->squares, SQUARE);
}

static void evaluate(const Bench *b)
{
    problem_residual(b->jacobian->problem, b->state, b->result);
}

static void linearize(const Bench *b)
{
    jacobian_linearize(b->jacobian, b->state);
}

static void multiply(const Bench *b)
{
    jacobian_multiply(b->jacobian, b->state, b->result);
}

static void assemble(const Bench *b)
{
    const Problem *problem = b->jacobian->problem;
    for (int e = 0; e < problem->space->cell_count; e++)
        for (int n = 0; n < problem->time_grid->count; n++)
            assembler_matrix(&b->assembler, e, n, b->matrix);
}

/* In the solver too, a matrix is still in the cache when it is condensed. */
static void condense(const Bench *b)
{
    const Problem *problem = b->jacobian->problem;
    for (int n = 0; n < problem->time_grid->count; n++)
        for (int e = 0; e < problem->space->cell_count; e++) {
            FrontalMatrix schur_complement;
            condensation_eliminate(b->condensation, e, &(ElementMatrix){b->matrix, .parts = 1},
                                   &schur_complement);
            free(schur_complement.allocation);
        }
}

static double fastest(void (*work)(const Bench *), const Bench *bench)
{
    double best = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        double start = machine_seconds();
        work(bench);
        best = fmin(best, machine_seconds() - start);
    }
    return best;
}

typedef struct {
    double product, matrix, condensation;
} Flops;

/* The operations of an interior element. Work on padding, and on trial functions that are zero,
 * does not count. */
static Flops count_flops(const Jacobian *jacobian)
{
    const Space *space = jacobian->problem->space;
    const Reference *r = space->cells[0].reference;
    double m = space->components, gradients = physics_gradient_count(space->physics),
           modes = r->modes, all = modes + r->trace_modes, points = r->points.count, traces = 0;
    double loads = r->dim * r->volume_points + r->side_points, n = m * modes,
           t = m * r->trace_modes;
    for (int s = 0; s < r->side_count; s++)
        traces += r->sides[s].modes * r->sides[s].points;
    return (Flops){
        2 * m *
            (modes * (gradients * all + (1 + gradients) * points + loads) + 2 * traces +
             m * ((1 + gradients) * loads + r->side_points)),
        2 * (gradients * all * modes * points +
             m * m * (loads * (modes + gradients * all) + traces + all * (modes * loads + traces))),
        2 * n * (n * n + n * t + t * t)};
}

static void report(const char *name, double seconds, double flops, double dgemm)
{
    printf("%s\t%.1f\t", name, 1e6 * seconds);
    if (flops > 0)
        printf("%.1f\t%.1f\n", flops / seconds / 1e9, 100 * flops / seconds / dgemm);
    else
        puts("-\t-");
}

static Status run(Pool *pool, const char *path, Error *error)
{
    Dataset dataset;
    Space *space;
    Problem *problem;
    TRY(dataset_read(pool, path, DATASET_SYSTEM | DATASET_SOLUTION, &dataset, error));
    TRY(space_new(pool, dataset.setup, dataset.setup->order, &space, error));
    TRY(coupled_problem_new(pool, space, dataset.setup->time_grid, &problem, error));
    int largest = pattern_largest_element(&space->pattern);
    const CondensationPlan *plan = condensation_plan_new(pool, &space->pattern);
    Bench b = {.state = transfer_project(pool, problem, dataset.state),
               .result = NEW(pool, double, problem->size),
               .squares = NEW(pool, double, 2 * SQUARE * SQUARE),
               .jacobian = jacobian_new(pool, problem),
               .matrix = NEW(pool, double, (largest * largest)),
               .condensation = condensation_new(pool, plan, PRECISION_DOUBLE, false, false)};
    b.assembler = assembler_new(pool, b.jacobian);
    for (int k = 0; k < 2 * SQUARE * SQUARE; k++)
        b.squares[k] = drand48();
    double dgemm = 2.0 * SQUARE * SQUARE * SQUARE / fastest(multiply_squares, &b),
           each = 1.0 / space->cell_count / problem->time_grid->count;
    Flops flops = count_flops(b.jacobian);
    printf("# vector unit %s; dgemm does %.1f Gflop/s\n", simd->name, dgemm / 1e9);
    puts("kernel\tmicroseconds\tgigaflops\tpercent_of_dgemm");
    report("residual", each * fastest(evaluate, &b), 0, dgemm);
    report("linearisation", each * fastest(linearize, &b), 0, dgemm);
    double product = each * fastest(multiply, &b), matrix = each * fastest(assemble, &b),
           condensation = each * fastest(condense, &b);
    report("product", product, flops.product, dgemm);
    report("matrix", matrix, flops.matrix, dgemm);
    report("condensation", condensation, flops.condensation, dgemm);
    report("those three", product + matrix + condensation,
           flops.product + flops.matrix + flops.condensation, dgemm);
    return STATUS_OK;
}

/* The mesh must have elements of one shape. */
int main(int argc, char *argv[])
{
    SCRATCH_POOL(pool);
    Error error = {"usage: kernels DATASET"};
    machine_use_threads(1);
    if (argc == 2 && run(pool, argv[1], &error) == STATUS_OK)
        return EXIT_SUCCESS;
    fprintf(stderr, "%s\n", error.message);
    return EXIT_FAILURE;
}
