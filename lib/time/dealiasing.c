/* The search for uniform time steps that dealias a set of frequencies. */
#include "time/dealiasing.h"

#include "time/instants.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdlib.h>

/* Amplitudes are relative to the strongest forcing. Each factor of a product beyond the first
 * scales the amplitude by NONLINEARITY. Components below NEGLIGIBLE may alias freely, and each of
 * the others may add up to TOLERANCE to a member. */
static const double NONLINEARITY = 0.2, NEGLIGIBLE = 2e-3, TOLERANCE = 5e-4;

/* Uniform steps that alias more than this fraction of a sum or difference are rejected. */
static const double MAX_LEAKAGE = 0.3;

/* The instants may span MAX_CYCLES of the highest frequency, provided that a member and the forcing
 * frequency that it represents drift apart by at most MAX_DRIFT cycles in that time. */
static const double MAX_CYCLES = 2e4, MAX_DRIFT = 1e-5;

enum {
    SPANS = 128,           /* the number of approximate common periods that are tried */
    MAX_EXTRA_FACTOR = 4,  /* the instants beyond 3K + 1 are at most this many times 2K + 1 ... */
    MAX_EXTRA_FOR_FEW = 60 /* ... or this many, if that is more */
};

static void add_line(Pool *pool, SpectralLines *lines, double frequency, double amplitude)
{
    if (amplitude >= NEGLIGIBLE)
        *APPEND(pool, lines->items, lines->count) = (SpectralLine){fabs(frequency), amplitude};
}

static int by_frequency(const void *a, const void *b)
{
    double first = ((const SpectralLine *)a)->frequency,
           second = ((const SpectralLine *)b)->frequency;
    return (first > second) - (first < second);
}

/* Sorts the spectral lines, and keeps the strongest at each frequency. */
static SpectralLines merge(SpectralLines lines)
{
    int kept = 0;
    if (lines.count)
        qsort(lines.items, (size_t)lines.count, sizeof(SpectralLine), by_frequency);
    for (int k = 0; k < lines.count; k++) {
        SpectralLine *last = &lines.items[kept ? kept - 1 : 0];
        if (kept && frequencies_are_same(last->frequency, lines.items[k].frequency))
            last->amplitude = fmax(last->amplitude, lines.items[k].amplitude);
        else
            lines.items[kept++] = lines.items[k];
    }
    lines.count = kept;
    return lines;
}

/* The spectral lines of `a`, together with those of the product of `a` and `b`. */
static SpectralLines multiply(Pool *pool, SpectralLines a, SpectralLines b)
{
    SpectralLines product = {0};
    for (const SpectralLine *x = a.items; x < a.items + a.count; x++) {
        add_line(pool, &product, x->frequency, x->amplitude);
        for (const SpectralLine *y = b.items; y < b.items + b.count; y++) {
            double amplitude = NONLINEARITY * x->amplitude * y->amplitude;
            add_line(pool, &product, x->frequency + y->frequency, amplitude);
            if (!frequencies_are_same(x->frequency, y->frequency))
                add_line(pool, &product, x->frequency - y->frequency, amplitude);
        }
    }
    return merge(product);
}

static SpectralLines unite(Pool *pool, SpectralLines a, SpectralLines b)
{
    SpectralLines both = {0};
    for (int k = 0; k < a.count + b.count; k++) {
        SpectralLine line = k < a.count ? a.items[k] : b.items[k - a.count];
        add_line(pool, &both, line.frequency, line.amplitude);
    }
    return merge(both);
}

/* The members of the set, and the forcing frequencies that are not among them. */
static SpectralLines list_sources(Pool *pool, Frequencies set, SpectralLines forcing)
{
    SpectralLines sources = {0};
    for (int k = 0; k < set.count; k++)
        add_line(pool, &sources, set.values[k], 1);
    for (const SpectralLine *line = forcing.items; line < forcing.items + forcing.count; line++)
        if (frequencies_find(set, line->frequency) < 0)
            add_line(pool, &sources, line->frequency, line->amplitude);
    return merge(sources);
}

/* The spectrum of the residual: the sources, their quadratic products, and the cubic products of
 * the forcing. The cubic products matter because the forcing is by far the strongest source: with
 * one harmonic at four instants, the lift of a pitching airfoil changes by 0.7% with the origin of
 * time. */
static SpectralLines list_waves(Pool *pool, SpectralLines sources, SpectralLines forcing)
{
    return unite(pool, multiply(pool, sources, sources),
                 multiply(pool, multiply(pool, forcing, forcing), forcing));
}

/* The modulus of the mean of exp(2 pi i f t) over uniform steps, which is the Dirichlet kernel. */
static double dirichlet_kernel(double frequency, double step, int count)
{
    double angle = M_PI * remainder(frequency * step, 1);
    return angle != 0 ? fabs(sin(count * angle) / (count * sin(angle))) : 1;
}

/* The most that any wave adds to the mean, or to a member of another frequency. The search stops as
 * soon as the error exceeds `cutoff`. */
static double aliasing_error(Frequencies set, SpectralLines waves, double step, int count,
                             double cutoff)
{
    double worst = 0;
    for (const SpectralLine *wave = waves.items + waves.count;
         wave-- > waves.items && worst <= cutoff;) {
        double leakage = dirichlet_kernel(wave->frequency, step, count);
        for (int k = 0; k < set.count; k++) {
            leakage = fmax(leakage, dirichlet_kernel(wave->frequency + set.values[k], step, count));
            if (!frequencies_are_same(wave->frequency, set.values[k]))
                leakage =
                    fmax(leakage, dirichlet_kernel(wave->frequency - set.values[k], step, count));
        }
        worst = fmax(worst, wave->amplitude * leakage);
    }
    return worst;
}

/* The largest distance of any source from a whole number of cycles after this time, weighted by the
 * source's amplitude. */
static double mismatch(SpectralLines sources, double time)
{
    double worst = 0;
    for (const SpectralLine *line = sources.items; line < sources.items + sources.count; line++)
        worst = fmax(worst, line->amplitude * fabs(remainder(line->frequency * time, 1)));
    return worst;
}

static double longest_span(Frequencies set, SpectralLines forcing)
{
    double span = MAX_CYCLES / set.values[set.count - 1];
    for (const SpectralLine *line = forcing.items; line < forcing.items + forcing.count; line++) {
        int k = frequencies_find(set, line->frequency);
        double gap = k < 0 ? 0 : line->amplitude * fabs(line->frequency - set.values[k]);
        span = gap * span > MAX_DRIFT ? MAX_DRIFT / gap : span;
    }
    return fmax(span, instants_window(set));
}

/* Lists the common period of the sources, or else the best approximate periods in increasing order.
 * Returns their number. */
static int list_spans(Frequencies set, SpectralLines sources, double longest, double spans[SPANS])
{
    SCRATCH_POOL(scratch);
    size_t cycles = (size_t)fmax(1, longest * set.values[0] + 1e-6), best[SPANS];
    double *mismatches = NEW(scratch, double, cycles);
    for (size_t k = 0; k < cycles; k++) {
        spans[0] = (double)(k + 1) / set.values[0];
        mismatches[k] = mismatch(sources, spans[0]);
        if (mismatches[k] < MAX_DRIFT)
            return 1;
    }
    size_t count = cycles < SPANS ? cycles : SPANS;
    gsl_sort_smallest_index(best, count, mismatches, 1, cycles);
    for (size_t k = 0; k < count; k++)
        spans[k] = (double)(best[k] + 1) / set.values[0];
    gsl_sort(spans, 1, count);
    return (int)count;
}

/* A quadrature rule of `count` uniform steps through a span, and its aliasing error. */
typedef struct {
    int count;
    double span, error;
} UniformRule;

/* Returns the rule of the shortest span that meets the tolerance, or else of the most accurate
 * span. The rule's span is 0 if all spans alias too much. */
static UniformRule best_rule(Frequencies set, SpectralLines waves, int count, int span_count,
                             const double spans[])
{
    UniformRule best = {count, 0, MAX_LEAKAGE * NONLINEARITY};
    for (int k = 0; k < span_count && best.error > TOLERANCE; k++) {
        double error = aliasing_error(set, waves, spans[k] / count, count, best.error);
        if (error < best.error)
            best = (UniformRule){count, spans[k], error};
    }
    return best;
}

/* Returns the rule with the fewest instants that meets the tolerance. If none does, returns the one
 * with the fewest instants whose error is within twice the smallest. The rule's span is 0 if all
 * rules alias too much. */
static UniformRule find_rule(Frequencies set, SpectralLines sources, SpectralLines forcing,
                             int min_count, int max_count)
{
    SCRATCH_POOL(scratch);
    SpectralLines waves = list_waves(scratch, sources, forcing);
    double spans[SPANS];
    int span_count = list_spans(set, sources, longest_span(set, forcing), spans);
    double min_error = INFINITY;
    int tried = 0;
    UniformRule *rules = NEW(scratch, UniformRule, max_count);
    bool are_harmonics = span_count == 1 && spans[0] * set.values[0] < 1.5;
    for (int count = min_count; count <= max_count; count++) {
        if (are_harmonics && count % 2)
            continue;
        UniformRule rule = best_rule(set, waves, count, span_count, spans);
        if (rule.error <= TOLERANCE)
            return rule;
        if (rule.span > 0) {
            rules[tried++] = rule;
            min_error = fmin(min_error, rule.error);
        }
    }
    for (int k = 0; k < tried; k++)
        if (rules[k].error <= 2 * min_error)
            return rules[k];
    return (UniformRule){0};
}

Dealiasing dealiasing_choose(Pool *pool, Frequencies set, SpectralLines forcing, int min_count)
{
    SCRATCH_POOL(scratch);
    int width = 2 * set.count + 1;
    min_count = (int)fmax(min_count, 3 * set.count + 1);
    int max_count =
        (int)fmin(MAX_INSTANTS, min_count + fmax(MAX_EXTRA_FACTOR * width, MAX_EXTRA_FOR_FEW));
    forcing = unite(scratch, forcing, (SpectralLines){0});
    UniformRule rule =
        find_rule(set, list_sources(scratch, set, forcing), forcing, min_count, max_count);
    if (rule.span == 0) {
        /* There are many unrelated frequencies. Non-uniform instants at least spread the error. */
        int count = (int)fmax(min_count, 2 * width);
        return (Dealiasing){count, instants_choose(pool, set, count), .leakage = 1};
    }
    double *times = NEW(pool, double, rule.count);
    for (int n = 0; n < rule.count; n++)
        times[n] = rule.span * n / rule.count;
    return (Dealiasing){rule.count, times, rule.error / NONLINEARITY};
}
