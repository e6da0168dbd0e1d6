/* A multi-start search for instants. Each start is a greedy choice among random times, or a set of
 * uniform steps. BFGS then minimises a smooth approximation of the condition number. */
#include "time/instants.h"

#include "base/report.h"

#include <cblas.h>
#define __GSL_CBLAS_H__ /* NOLINT: OpenBLAS has declared the same */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_multimin.h>
#include <gsl/gsl_rng.h>
#include <gsl/gsl_sort_double.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum {
    UNIFORM_TRIALS = 1 << 21, /* the trial steps times the frequencies, over all starts */
    CANDIDATES = 16,          /* the random candidates for each instant */
    MAX_STARTS = 200,
    FINALISTS = 4, /* the starts that are optimised to the end */
    MAX_NAMED = 8, /* frequencies in a message */
};

/* The window holds BEATS of the longest beat period, but at most MAX_CYCLES of the highest
 * frequency. Over more cycles, a frequency's tenth digit would show in its phase. */
static const double BEATS = 128, MAX_CYCLES = 1e5;
/* Aliasing weighs less than conditioning, since good conditioning already keeps second-order terms
 * out of the mean. */
static const double LEAK_WEIGHT = 0.2;
static const double POOR_CONDITION = 10, MAX_CONDITION = 1e3;

typedef struct {
    Frequencies set, guards; /* the guard frequencies must not alias onto the set */
    int count, width, guard_width;
    double unit;      /* the unit of time in the minimiser */
    double sharpness; /* p in the p-norms that approximate the extreme eigenvalues */
    /* The Fourier basis at the instants, [count][width or guard_width], and the cost's derivative
     * with respect to it. */
    double *basis, *guard_basis, *basis_adjoint, *guard_adjoint;
    /* The Gram matrix's eigenvectors and eigenvalues, work space, and its adjoint variable. */
    double *vectors, *eigenvalues, *scaled, *gram_adjoint;
    double *leaks; /* [width][guard_width] */
} Search;

Status instants_count(Frequencies set, double oversampling, int *count, Error *error)
{
    double wanted = set.count ? ceil(oversampling * (2 * set.count + 1) - 1e-9) : 1;
    *count = (int)fmin(wanted, MAX_INSTANTS);
    if (oversampling >= 1 && wanted <= MAX_INSTANTS)
        return STATUS_OK;
    return FAIL(error, "oversampling must be at least 1, and give at most %d instants",
                MAX_INSTANTS);
}

double instants_window(Frequencies set)
{
    double period = frequencies_period(set);
    double window =
        fmin(BEATS * frequencies_beat_period(set), MAX_CYCLES / set.values[set.count - 1]);
    return period > 0 ? fmin(period, window) : window;
}

/* The real form of the transform, [count][1 + 2K], scaled so that at best it is orthogonal. */
static void tabulate(Frequencies set, int count, const double times[], double unit, double basis[])
{
    for (int n = 0, width = 1 + 2 * set.count; n < count; n++) {
        frequencies_fourier_basis(set, unit * times[n], &basis[n * width]);
        cblas_dscal(width, sqrt(2.0 / count), &basis[n * width], 1);
        basis[n * width] *= M_SQRT1_2;
    }
}

static Search search_new(Pool *pool, Frequencies set, Frequencies guards, int count)
{
    int width = 1 + 2 * set.count, guard_width = 1 + 2 * guards.count;
    return (Search){.set = set,
                    .guards = guards,
                    .count = count,
                    .width = width,
                    .guard_width = guard_width,
                    .unit = 1,
                    .basis = NEW(pool, double, (count * width)),
                    .guard_basis = NEW(pool, double, (count * guard_width)),
                    .basis_adjoint = NEW(pool, double, (count * width)),
                    .guard_adjoint = NEW(pool, double, (count * guard_width)),
                    .vectors = NEW(pool, double, (width * width)),
                    .scaled = NEW(pool, double, (width * width)),
                    .gram_adjoint = NEW(pool, double, (width * width)),
                    .eigenvalues = NEW(pool, double, width),
                    .leaks = NEW(pool, double, (width * guard_width))};
}

/* Computes the eigenvalues of the Gram matrix in increasing order, with an eigenvector in each
 * row. */
static void decompose(Search *s, const double times[])
{
    int width = s->width;
    tabulate(s->set, s->count, times, s->unit, s->basis);
    cblas_dsyrk(CblasColMajor, CblasUpper, CblasNoTrans, width, s->count, 1, s->basis, width, 0,
                s->vectors, width);
    LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'U', width, s->vectors, width, s->eigenvalues);
    for (int k = 0; k < width; k++)
        s->eigenvalues[k] = fmax(s->eigenvalues[k], 1e-16);
}

/* Returns a smooth function that tends to the logarithm of the condition number as the sharpness
 * grows. Sets basis_adjoint to its derivative. */
static double smooth_condition(Search *s)
{
    int width = s->width;
    double p = s->sharpness, smallest = s->eigenvalues[0], largest = s->eigenvalues[width - 1];
    double above = 0, below = 0;
    for (int k = 0; k < width; k++) {
        above += pow(s->eigenvalues[k] / largest, p);
        below += pow(smallest / s->eigenvalues[k], p);
    }
    for (int k = 0; k < width; k++) {
        double value = s->eigenvalues[k];
        double derivative =
            (pow(value / largest, p) / above - pow(smallest / value, p) / below) / value;
        for (int i = 0; i < width; i++)
            s->scaled[k * width + i] = derivative * s->vectors[k * width + i];
    }
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, width, width, width, 1, s->vectors, width,
                s->scaled, width, 0, s->gram_adjoint, width);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, s->count, width, width, 1, s->basis,
                width, s->gram_adjoint, width, 0, s->basis_adjoint, width);
    return (log(largest / smallest) + log(above * below) / p) / 2;
}

/* Returns the weighted mean square of what the guard frequencies alias onto the set. Adds its
 * derivative to basis_adjoint, and sets guard_adjoint. */
static double leakage(Search *s, const double times[])
{
    int width = s->width, guards = s->guard_width;
    double weight = LEAK_WEIGHT / s->guards.count;
    tabulate(s->guards, s->count, times, s->unit, s->guard_basis);
    cblas_dscal(s->count, 0, s->guard_basis, guards); /* the mean is not a guard */
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, width, guards, s->count, 1, s->basis,
                width, s->guard_basis, guards, 0, s->leaks, guards);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, s->count, width, guards, 2 * weight,
                s->guard_basis, guards, s->leaks, guards, 1, s->basis_adjoint, width);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, s->count, guards, width, 2 * weight,
                s->basis, width, s->leaks, guards, 0, s->guard_adjoint, guards);
    return weight * cblas_ddot(width * guards, s->leaks, 1, s->leaks, 1);
}

/* Reverse mode of the Fourier basis at one instant: returns the derivative with respect to the
 * time. */
static double fourier_basis_reverse(Frequencies set, const double basis[],
                                    const double basis_adjoint[])
{
    double sum = 0;
    for (int k = 0; k < set.count; k++)
        sum += 2 * M_PI * set.values[k] *
               (basis_adjoint[2 * k + 2] * basis[2 * k + 1] -
                basis_adjoint[2 * k + 1] * basis[2 * k + 2]);
    return sum;
}

static void cost_and_gradient(const gsl_vector *times, void *search, double *cost,
                              gsl_vector *gradient)
{
    Search *s = search;
    decompose(s, times->data);
    *cost = smooth_condition(s);
    *cost += s->guards.count ? leakage(s, times->data) : 0;
    if (!gradient)
        return;
    for (int n = 0; n < s->count; n++)
        gradient->data[n] =
            s->unit * (fourier_basis_reverse(s->set, &s->basis[n * s->width],
                                             &s->basis_adjoint[n * s->width]) +
                       fourier_basis_reverse(s->guards, &s->guard_basis[n * s->guard_width],
                                             &s->guard_adjoint[n * s->guard_width]));
}

static double cost_alone(const gsl_vector *times, void *search)
{
    double cost;
    cost_and_gradient(times, search, &cost, NULL);
    return cost;
}

static void gradient_alone(const gsl_vector *times, void *search, gsl_vector *gradient)
{
    cost_and_gradient(times, search, &(double){0}, gradient);
}

/* Improves the times by BFGS, and returns their cost. */
static double minimize(Search *s, double sharpness, int iterations, double times[])
{
    size_t count = (size_t)s->count;
    gsl_multimin_function_fdf function = {cost_alone, gradient_alone, cost_and_gradient, count, s};
    gsl_multimin_fdfminimizer *minimizer =
        gsl_multimin_fdfminimizer_alloc(gsl_multimin_fdfminimizer_vector_bfgs2, count);
    gsl_vector_view start = gsl_vector_view_array(times, count);
    s->sharpness = sharpness;
    gsl_multimin_fdfminimizer_set(minimizer, &function, &start.vector, 0.05, 0.5);
    while (iterations-- && gsl_multimin_test_gradient(minimizer->gradient, 1e-6) == GSL_CONTINUE &&
           gsl_multimin_fdfminimizer_iterate(minimizer) == GSL_SUCCESS)
        continue;
    double cost = minimizer->f;
    memcpy(times, minimizer->x->data, count * sizeof *times);
    gsl_multimin_fdfminimizer_free(minimizer);
    return cost;
}

/* QR with column pivoting picks, one by one, the time whose basis values are most independent of
 * those already picked. */
static void pick_greedily(Frequencies set, gsl_rng *random, int count, double times[])
{
    SCRATCH_POOL(scratch);
    int width = 1 + 2 * set.count, candidate_count = CANDIDATES * width;
    double *candidates = NEW(scratch, double, candidate_count), window = instants_window(set);
    double *basis = NEW(scratch, double, (candidate_count * width));
    for (int taken = 0; taken < count;) {
        int *order = NEW(scratch, int, candidate_count);
        for (int n = 0; n < candidate_count; n++)
            candidates[n] = window * (n + gsl_rng_uniform(random)) / candidate_count;
        tabulate(set, candidate_count, candidates, 1, basis);
        LAPACKE_dgeqp3(LAPACK_COL_MAJOR, width, candidate_count, basis, width, order,
                       NEW(scratch, double, width));
        for (int n = 0; n < width && taken < count; n++)
            times[taken++] = candidates[order[n] - 1];
    }
}

static void free_random(void *random)
{
    gsl_rng_free(random);
}

static gsl_rng *random_new(Pool *pool)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    pool_adopt(pool, random, free_random);
    return random;
}

/* Shifts the times to start at 0. Neither a common shift nor a shift by the period changes the
 * condition number. */
static double *start_at_zero(Frequencies set, int count, double times[])
{
    double period = frequencies_period(set);
    if (period > 0)
        for (int n = 0; n < count; n++)
            times[n] -= period * floor(times[n] / period);
    gsl_sort(times, 1, (size_t)count);
    for (int n = count - 1; n >= 0; n--)
        times[n] -= times[0];
    return times;
}

/* Returns uniform steps through the period if their transform is orthogonal, and otherwise null.
 * With more than 2K + 1 instants, the steps must also resolve the highest frequency, or the extra
 * instants would do nothing against aliasing. */
static double *try_uniform(Pool *pool, Frequencies set, int count)
{
    double period = frequencies_period(set), *times = NEW(pool, double, count);
    bool *taken = NEW(pool, bool, count);
    bool is_square = count == 1 + 2 * set.count;
    if (set.count && !(period > 0 && period <= instants_window(set)))
        return NULL;
    for (int k = 0; k < set.count; k++) {
        int number = (int)lround(set.values[k] * period), bin = number % count;
        if (2 * bin % count == 0 || taken[bin] || (!is_square && 2 * number > count))
            return NULL;
        taken[bin] = taken[count - bin] = true;
    }
    for (int n = 0; n < count; n++)
        times[n] = period * n / count;
    return times;
}

double *instants_spread(Pool *pool, Frequencies set, int count)
{
    SCRATCH_POOL(scratch);
    double *times = try_uniform(pool, set, count);
    if (times)
        return times;
    times = NEW(pool, double, count);
    pick_greedily(set, random_new(scratch), count, times);
    return start_at_zero(set, count, times);
}

/* Three groups of frequencies: the set, its sums and differences, and their sums and differences
 * with the set. Uniform steps are well conditioned if the first two groups do not alias onto the
 * mean, and are dealiased if the third does not. */
typedef struct {
    Frequencies all;
    int own, pairs; /* the ends of the first two groups */
} Combinations;

static Combinations combine(Pool *pool, Frequencies set, bool with_triples)
{
    Combinations c = {.own = set.count};
    for (int k = 0; k < set.count; k++)
        *APPEND(pool, c.all.values, c.all.count) = set.values[k];
    frequencies_combine(pool, &c.all, set, set, 6 * set.count);
    c.pairs = c.all.count;
    frequencies_combine(pool, &c.all, frequencies_sorted(pool, c.all), set,
                        with_triples * 2 * c.pairs);
    return c;
}

/* The cost of a uniform step: the weighted sum of the squares of each frequency's discrete mean,
 * which is the Dirichlet kernel. */
static double step_cost(const Combinations *c, int count, double step)
{
    double sum = 0;
    for (int k = 0; k < c->all.count; k++) {
        double angle = M_PI * remainder(c->all.values[k] * step, 1);
        double mean = angle ? sin(count * angle) / (count * sin(angle)) : 1;
        sum += (k < c->pairs ? 1 : 0.25) * mean * mean;
    }
    return sum;
}

/* The combinations of a few frequencies form a lattice, for which some uniform step is far better
 * than any random choice of instants. Takes the best of some random steps. */
static void pick_uniform(Frequencies set, const Combinations *c, gsl_rng *random, int tries,
                         int count, double times[])
{
    double window = instants_window(set);
    double longest = window / (window == frequencies_period(set) ? 2 : count);
    double smallest = INFINITY, best = 0;
    while (tries--) {
        double step = longest * gsl_rng_uniform_pos(random), cost = step_cost(c, count, step);
        best = cost < smallest ? step : best;
        smallest = fmin(smallest, cost);
    }
    for (int n = 0; n < count; n++)
        times[n] = n * best;
}

double *instants_choose(Pool *pool, Frequencies set, int count)
{
    SCRATCH_POOL(scratch);
    double *best = try_uniform(pool, set, count);
    if (best)
        return best;
    gsl_set_error_handler_off();
    gsl_rng *random = random_new(scratch);
    Combinations c = combine(scratch, set, count > 1 + 2 * set.count);
    Frequencies guards = {count > 1 + 2 * set.count ? c.pairs - c.own : 0, c.all.values + c.own};
    Search s = search_new(scratch, set, guards, count);
    s.unit = 1 / set.values[set.count - 1];

    /* The effort falls as the cost of an iteration grows, so that no search takes many seconds. */
    double effort = 5e4 / ((double)count * s.width);
    int starts = (int)fmax(2, fmin(MAX_STARTS, effort));
    int iterations = (int)fmax(20, fmin(100, 100 * effort));
    double *times = NEW(scratch, double, (starts * count)), *costs = NEW(scratch, double, starts);
    for (int k = 0; k < starts; k++) {
        if (k % 2)
            pick_uniform(set, &c, random, UNIFORM_TRIALS / (starts * c.all.count), count,
                         &times[k * count]);
        else
            pick_greedily(set, random, count, &times[k * count]);
        cblas_dscal(count, 1 / s.unit, &times[k * count], 1);
        costs[k] = minimize(&s, 2, 30, &times[k * count]);
    }
    size_t finalists[FINALISTS], finalist_count = starts < FINALISTS ? 1 : FINALISTS;
    gsl_sort_smallest_index(finalists, finalist_count, costs, 1, (size_t)starts);
    best = times;
    double smallest = INFINITY;
    for (size_t k = 0; k < finalist_count; k++) {
        double *own = &times[finalists[k] * count];
        minimize(&s, 16, iterations, own);
        double cost = minimize(&s, 128, iterations, own);
        best = cost < smallest ? own : best;
        smallest = fmin(smallest, cost);
    }
    cblas_dscal(count, s.unit, best, 1);
    return start_at_zero(set, count, pool_copy(pool, best, (size_t)count, sizeof *best));
}

static double condition_of(const Search *s)
{
    return sqrt(s->eigenvalues[s->width - 1] / s->eigenvalues[0]);
}

double instants_condition(Frequencies set, int count, const double times[])
{
    SCRATCH_POOL(scratch);
    Search s = search_new(scratch, set, (Frequencies){0}, count);
    decompose(&s, times);
    return condition_of(&s);
}

/* The frequencies to name are the large components of the eigenvector with the smallest eigenvalue,
 * which is the signal that the instants see least of. */
Status instants_check(Frequencies set, int count, const double times[], const char *location,
                      Error *error)
{
    SCRATCH_POOL(scratch);
    Search s = search_new(scratch, set, (Frequencies){0}, count);
    decompose(&s, times);
    if (condition_of(&s) < POOR_CONDITION)
        return STATUS_OK;
    Frequencies confused = {0};
    double largest = fabs(s.vectors[cblas_idamax(s.width, s.vectors, 1)]);
    for (int k = 0; k <= set.count && confused.count < MAX_NAMED; k++)
        if (hypot(s.vectors[2 * k], k ? s.vectors[2 * k - 1] : 0) > 0.3 * largest)
            *APPEND(scratch, confused.values, confused.count) = k ? set.values[k - 1] : 0;
    error_set(error,
              "%s: the set is ill-conditioned (%.3g): in %g cycles of its highest frequency, the "
              "instants can hardly tell %.400s apart; drop one of these, or the highest",
              location, condition_of(&s), instants_window(set) * set.values[set.count - 1],
              frequencies_text(scratch, confused, 12));
    if (condition_of(&s) > MAX_CONDITION)
        return STATUS_FAILED;
    report_warning("%s", error->message);
    return STATUS_OK;
}
