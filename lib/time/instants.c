/* A multi-start search for instants: greedy picks from random times, or even steps, and then BFGS
 * on a smooth form of the condition number. */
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

enum { EVEN_TRIALS = 1 << 21 /* waves, in all */, MOST_NAMED = 8 };
enum { CHOICES = 16 /* random times for each pick */, MOST_STARTS = 200, FINALISTS = 4 };

/* The window holds this many of the slowest beats, and no more than this many of the fastest
 * cycles: over more, a frequency's tenth digit would show in its phase. */
static const double BEATS = 128, MOST_CYCLES = 1e5;
/* Leaks count less than conditioning, which is what keeps second-order terms out of the mean. */
static const double LEAK_WEIGHT = 0.2;
static const double POOR_CONDITION = 10, HOPELESS_CONDITION = 1e3;

typedef struct {
    Frequencies set, guards; /* the latter must not alias onto the former */
    int count, width, guard_width;
    double unit;      /* of the times that the minimiser sees */
    double sharpness; /* p in the p-norms that stand for the extreme eigenvalues */
    double *waves, *guard_waves, *pull, *guard_pull; /* [count][width or guard_width] */
    double *vectors, *scaled, *slopes, *eigenvalues; /* of the Gram matrix */
    double *leaks;                                   /* [width][guard_width] */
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
    double window = fmin(BEATS * frequencies_beat(set), MOST_CYCLES / set.values[set.count - 1]);
    return period > 0 ? fmin(period, window) : window;
}

/* The real form of the transform, [count][1 + 2K], scaled so that at best it is orthogonal. */
static void tabulate(Frequencies set, int count, const double times[], double unit, double waves[])
{
    for (int n = 0, width = 1 + 2 * set.count; n < count; n++) {
        frequencies_waves(set, unit * times[n], &waves[n * width]);
        cblas_dscal(width, sqrt(2.0 / count), &waves[n * width], 1);
        waves[n * width] *= M_SQRT1_2;
    }
}

static Search search_new(Pool *pool, Frequencies set, Frequencies guards, int count)
{
    int width = 1 + 2 * set.count, guard_width = 1 + 2 * guards.count;
    return (Search){set,
                    guards,
                    count,
                    width,
                    guard_width,
                    .unit = 1,
                    .waves = NEW(pool, double, (count * width)),
                    .guard_waves = NEW(pool, double, (count * guard_width)),
                    .pull = NEW(pool, double, (count * width)),
                    .guard_pull = NEW(pool, double, (count * guard_width)),
                    .vectors = NEW(pool, double, (width * width)),
                    .scaled = NEW(pool, double, (width * width)),
                    .slopes = NEW(pool, double, (width * width)),
                    .eigenvalues = NEW(pool, double, width),
                    .leaks = NEW(pool, double, (width * guard_width))};
}

/* Leaves the eigenvalues of the Gram matrix in rising order, and a vector in each row. */
static void decompose(Search *s, const double times[])
{
    int width = s->width;
    tabulate(s->set, s->count, times, s->unit, s->waves);
    cblas_dsyrk(CblasColMajor, CblasUpper, CblasNoTrans, width, s->count, 1, s->waves, width, 0,
                s->vectors, width);
    LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'U', width, s->vectors, width, s->eigenvalues);
    for (int k = 0; k < width; k++)
        s->eigenvalues[k] = fmax(s->eigenvalues[k], 1e-16);
}

/* The logarithm of the condition number as the sharpness grows. Sets `pull`, its derivative by the
 * waves. */
static double smooth_condition(Search *s)
{
    int width = s->width;
    double p = s->sharpness, least = s->eigenvalues[0], most = s->eigenvalues[width - 1];
    double above = 0, below = 0;
    for (int k = 0; k < width; k++) {
        above += pow(s->eigenvalues[k] / most, p);
        below += pow(least / s->eigenvalues[k], p);
    }
    for (int k = 0; k < width; k++) {
        double value = s->eigenvalues[k];
        double slope = (pow(value / most, p) / above - pow(least / value, p) / below) / value;
        for (int i = 0; i < width; i++)
            s->scaled[k * width + i] = slope * s->vectors[k * width + i];
    }
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, width, width, width, 1, s->vectors, width,
                s->scaled, width, 0, s->slopes, width);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, s->count, width, width, 1, s->waves,
                width, s->slopes, width, 0, s->pull, width);
    return (log(most / least) + log(above * below) / p) / 2;
}

/* The mean square of what a guard's wave leaks into the set. Adds to `pull`. */
static double leakage(Search *s, const double times[])
{
    int width = s->width, guards = s->guard_width;
    double weight = LEAK_WEIGHT / s->guards.count;
    tabulate(s->guards, s->count, times, s->unit, s->guard_waves);
    cblas_dscal(s->count, 0, s->guard_waves, guards); /* the mean is no guard */
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, width, guards, s->count, 1, s->waves,
                width, s->guard_waves, guards, 0, s->leaks, guards);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, s->count, width, guards, 2 * weight,
                s->guard_waves, guards, s->leaks, guards, 1, s->pull, width);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, s->count, guards, width, 2 * weight,
                s->waves, width, s->leaks, guards, 0, s->guard_pull, guards);
    return weight * cblas_ddot(width * guards, s->leaks, 1, s->leaks, 1);
}

/* The derivative by one instant's time, from that by its waves. */
static double chain(Frequencies set, const double waves[], const double pull[])
{
    double sum = 0;
    for (int k = 0; k < set.count; k++)
        sum += 2 * M_PI * set.values[k] *
               (pull[2 * k + 2] * waves[2 * k + 1] - pull[2 * k + 1] * waves[2 * k + 2]);
    return sum;
}

static void cost_and_gradient(const gsl_vector *times, void *search, double *cost,
                              gsl_vector *gradient)
{
    Search *s = search;
    decompose(s, times->data);
    *cost = smooth_condition(s);
    *cost += s->guards.count ? leakage(s, times->data) : 0;
    for (int n = 0; gradient && n < s->count; n++)
        gradient->data[n] =
            s->unit * (chain(s->set, &s->waves[n * s->width], &s->pull[n * s->width]) +
                       chain(s->guards, &s->guard_waves[n * s->guard_width],
                             &s->guard_pull[n * s->guard_width]));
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

/* Moves the times downhill, and gives their cost. */
static double descend(Search *s, double sharpness, int iterations, double times[])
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

/* QR with pivoting takes, one by one, the time whose waves are least like those before. */
static void pick(Frequencies set, gsl_rng *random, int count, double times[])
{
    SCRATCH_POOL(scratch);
    int width = 1 + 2 * set.count, choices = CHOICES * width;
    double *offered = NEW(scratch, double, choices), window = instants_window(set);
    double *waves = NEW(scratch, double, (choices * width));
    for (int taken = 0; taken < count;) {
        int *order = NEW(scratch, int, choices);
        for (int n = 0; n < choices; n++)
            offered[n] = window * (n + gsl_rng_uniform(random)) / choices;
        tabulate(set, choices, offered, 1, waves);
        LAPACKE_dgeqp3(LAPACK_COL_MAJOR, width, choices, waves, width, order,
                       NEW(scratch, double, width));
        for (int n = 0; n < width && taken < count; n++)
            times[taken++] = offered[order[n] - 1];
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

/* A common shift, or one by the period, leaves the condition number as it is. */
static double *start_at_zero(Frequencies set, int count, double times[])
{
    double period = frequencies_period(set);
    for (int n = 0; n < count && period > 0; n++)
        times[n] -= period * floor(times[n] / period);
    gsl_sort(times, 1, (size_t)count);
    for (int n = count - 1; n >= 0; n--)
        times[n] -= times[0];
    return times;
}

/* Even steps through the period, if their transform is orthogonal; else null. Spare instants must
 * also reach the highest frequency, or they would do nothing against aliasing. */
static double *try_even(Pool *pool, Frequencies set, int count)
{
    double period = frequencies_period(set), *times = NEW(pool, double, count);
    bool *taken = NEW(pool, bool, count), is_square = count == 1 + 2 * set.count;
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
    double *times = try_even(pool, set, count);
    if (times)
        return times;
    times = NEW(pool, double, count);
    pick(set, random_new(scratch), count, times);
    return start_at_zero(set, count, times);
}

/* The set, then its sums and differences, and then theirs with the set. Even steps must keep the
 * first two groups away from the mean to be well conditioned, and the third against aliasing. */
typedef struct {
    Frequencies all;
    int own, pairs; /* where the groups end */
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

/* The mean square that even steps leave of each wave, by Dirichlet's kernel. */
static double rate_step(const Combinations *c, int count, double step)
{
    double sum = 0;
    for (int k = 0; k < c->all.count; k++) {
        double angle = M_PI * remainder(c->all.values[k] * step, 1);
        double mean = angle ? sin(count * angle) / (count * sin(angle)) : 1;
        sum += (k < c->pairs ? 1 : 0.25) * mean * mean;
    }
    return sum;
}

/* Combinations of a few frequencies form a lattice, for which some even step is far better than any
 * random pick. This takes the best of some random steps. */
static void pick_even(Frequencies set, const Combinations *c, gsl_rng *random, int tries, int count,
                      double times[])
{
    double least = INFINITY, best = 0,
           longest =
               instants_window(set) / (instants_window(set) == frequencies_period(set) ? 2 : count);
    while (tries--) {
        double step = longest * gsl_rng_uniform_pos(random), cost = rate_step(c, count, step);
        best = cost < least ? step : best;
        least = fmin(least, cost);
    }
    for (int n = 0; n < count; n++)
        times[n] = n * best;
}

double *instants_choose(Pool *pool, Frequencies set, int count)
{
    SCRATCH_POOL(scratch);
    double *best = try_even(pool, set, count), least = INFINITY;
    if (best)
        return best;
    gsl_set_error_handler_off();
    gsl_rng *random = random_new(scratch);
    Combinations c = combine(scratch, set, count > 1 + 2 * set.count);
    Frequencies guards = {count > 1 + 2 * set.count ? c.pairs - c.own : 0, c.all.values + c.own};
    Search s = search_new(scratch, set, guards, count);
    s.unit = 1 / set.values[set.count - 1];

    /* The effort falls as the work of a step grows, so that no search takes many seconds. */
    double effort = 5e4 / ((double)count * s.width);
    int starts = (int)fmax(2, fmin(MOST_STARTS, effort));
    int iterations = (int)fmax(20, fmin(100, 100 * effort));
    double *times = NEW(scratch, double, (starts * count)), *costs = NEW(scratch, double, starts);
    for (int k = 0; k < starts; k++) {
        if (k % 2)
            pick_even(set, &c, random, EVEN_TRIALS / (starts * c.all.count), count,
                      &times[k * count]);
        else
            pick(set, random, count, &times[k * count]);
        cblas_dscal(count, 1 / s.unit, &times[k * count], 1);
        costs[k] = descend(&s, 2, 30, &times[k * count]);
    }
    size_t finalists[FINALISTS], finalist_count = starts < FINALISTS ? 1 : FINALISTS;
    gsl_sort_smallest_index(finalists, finalist_count, costs, 1, (size_t)starts);
    best = times;
    for (size_t k = 0; k < finalist_count; k++) {
        double *own = &times[finalists[k] * count];
        descend(&s, 16, iterations, own);
        double cost = descend(&s, 128, iterations, own);
        best = cost < least ? own : best;
        least = fmin(least, cost);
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

/* The culprits are the large parts of the signal that the instants see least of. */
Status instants_check(Frequencies set, int count, const double times[], const char *place,
                      Error *error)
{
    SCRATCH_POOL(scratch);
    Search s = search_new(scratch, set, (Frequencies){0}, count);
    decompose(&s, times);
    if (condition_of(&s) < POOR_CONDITION)
        return STATUS_OK;
    Frequencies culprits = {0};
    double largest = fabs(s.vectors[cblas_idamax(s.width, s.vectors, 1)]);
    for (int k = 0; k <= set.count && culprits.count < MOST_NAMED; k++)
        if (hypot(s.vectors[2 * k], k ? s.vectors[2 * k - 1] : 0) > 0.3 * largest)
            *APPEND(scratch, culprits.values, culprits.count) = k ? set.values[k - 1] : 0;
    error_set(error,
              "%s: the set is ill-conditioned (%.3g): in %g cycles of its highest frequency, the "
              "instants can hardly tell %.400s apart; drop one of these, or the highest",
              place, condition_of(&s), instants_window(set) * set.values[set.count - 1],
              frequencies_text(scratch, culprits, 12));
    if (condition_of(&s) > HOPELESS_CONDITION)
        return STATUS_FAILED;
    report_warning("%s", error->message);
    return STATUS_OK;
}
