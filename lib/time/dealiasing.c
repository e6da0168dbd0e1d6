/* The search for even steps that dealias a set of frequencies. */
#include "time/dealiasing.h"

#include "time/instants.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdlib.h>

/* The size of a wave is taken relative to the strongest forcing. Each factor of a product beyond
 * the first makes it smaller by NONLINEARITY. Waves below NEGLIGIBLE may alias, and the others may
 * add up to TOLERANCE to a member. */
static const double NONLINEARITY = 0.2, NEGLIGIBLE = 2e-3, TOLERANCE = 5e-4;

/* Even steps that leave more than this fraction of a sum or difference are of no use. */
static const double USELESS_LEAKAGE = 0.3;

/* The instants may span this many cycles of the highest frequency, provided that a member and the
 * forcing that it stands for drift apart by no more than this many cycles meanwhile. */
static const double MOST_CYCLES = 2e4, MOST_DRIFT = 1e-5;

enum {
    SPANS = 128,      /* the nearest common periods that are tried */
    MOST_FACTOR = 4,  /* the instants beyond 3K + 1 are at most this many times 2K + 1 ... */
    MOST_FOR_FEW = 60 /* ... or this many, if that is more */
};

static void add_line(Pool *pool, Lines *lines, double frequency, double strength)
{
    if (strength >= NEGLIGIBLE)
        *APPEND(pool, lines->items, lines->count) = (Line){fabs(frequency), strength};
}

static int by_frequency(const void *a, const void *b)
{
    double first = ((const Line *)a)->frequency, second = ((const Line *)b)->frequency;
    return (first > second) - (first < second);
}

/* Sorts the lines, and keeps the strongest of those that have one frequency. */
static Lines merge(Lines lines)
{
    int kept = 0;
    if (lines.count)
        qsort(lines.items, (size_t)lines.count, sizeof(Line), by_frequency);
    for (int k = 0; k < lines.count; k++) {
        Line *last = &lines.items[kept ? kept - 1 : 0];
        if (kept && frequencies_are_same(last->frequency, lines.items[k].frequency))
            last->strength = fmax(last->strength, lines.items[k].strength);
        else
            lines.items[kept++] = lines.items[k];
    }
    lines.count = kept;
    return lines;
}

/* The lines of `a`, and those of its product with `b`. */
static Lines multiply(Pool *pool, Lines a, Lines b)
{
    Lines product = {0};
    for (const Line *x = a.items; x < a.items + a.count; x++) {
        add_line(pool, &product, x->frequency, x->strength);
        for (const Line *y = b.items; y < b.items + b.count; y++) {
            double strength = NONLINEARITY * x->strength * y->strength;
            add_line(pool, &product, x->frequency + y->frequency, strength);
            if (!frequencies_are_same(x->frequency, y->frequency))
                add_line(pool, &product, x->frequency - y->frequency, strength);
        }
    }
    return merge(product);
}

static Lines unite(Pool *pool, Lines a, Lines b)
{
    Lines both = {0};
    for (int k = 0; k < a.count + b.count; k++) {
        Line line = k < a.count ? a.items[k] : b.items[k - a.count];
        add_line(pool, &both, line.frequency, line.strength);
    }
    return merge(both);
}

/* The members, and the forcing that they lack. */
static Lines list_sources(Pool *pool, Frequencies set, Lines forcing)
{
    Lines sources = {0};
    for (int k = 0; k < set.count; k++)
        add_line(pool, &sources, set.values[k], 1);
    for (const Line *line = forcing.items; line < forcing.items + forcing.count; line++)
        if (frequencies_find(set, line->frequency) < 0)
            add_line(pool, &sources, line->frequency, line->strength);
    return merge(sources);
}

/* The waves of the residual: the sources, their products in pairs, and the forcing's in threes. The
 * last matter because the forcing is by far the strongest: with one harmonic at four instants, the
 * lift of a pitching airfoil changes by 0.7% with the origin of time. */
static Lines list_waves(Pool *pool, Lines sources, Lines forcing)
{
    return unite(pool, multiply(pool, sources, sources),
                 multiply(pool, multiply(pool, forcing, forcing), forcing));
}

/* The modulus of the mean of a wave over even steps, by Dirichlet's kernel. */
static double mean_of_wave(double frequency, double step, int count)
{
    double angle = M_PI * remainder(frequency * step, 1);
    return angle != 0 ? fabs(sin(count * angle) / (count * sin(angle))) : 1;
}

/* The most that any wave adds to the mean or to a member that is not its own. The search stops as
 * soon as that is above `enough`. */
static double aliasing_error(Frequencies set, Lines waves, double step, int count, double enough)
{
    double worst = 0;
    for (const Line *wave = waves.items + waves.count; wave-- > waves.items && worst <= enough;) {
        double leakage = mean_of_wave(wave->frequency, step, count);
        for (int k = 0; k < set.count; k++) {
            leakage = fmax(leakage, mean_of_wave(wave->frequency + set.values[k], step, count));
            if (!frequencies_are_same(wave->frequency, set.values[k]))
                leakage = fmax(leakage, mean_of_wave(wave->frequency - set.values[k], step, count));
        }
        worst = fmax(worst, wave->strength * leakage);
    }
    return worst;
}

/* How far from a whole number of cycles any source is after this time. */
static double mismatch(Lines sources, double time)
{
    double worst = 0;
    for (const Line *line = sources.items; line < sources.items + sources.count; line++)
        worst = fmax(worst, line->strength * fabs(remainder(line->frequency * time, 1)));
    return worst;
}

static double longest_span(Frequencies set, Lines forcing)
{
    double span = MOST_CYCLES / set.values[set.count - 1];
    for (const Line *line = forcing.items; line < forcing.items + forcing.count; line++) {
        int k = frequencies_find(set, line->frequency);
        double gap = k < 0 ? 0 : line->strength * fabs(line->frequency - set.values[k]);
        span = gap * span > MOST_DRIFT ? MOST_DRIFT / gap : span;
    }
    return fmax(span, instants_window(set));
}

/* The common period of the sources, or else the times that come nearest to being one, in rising
 * order. Returns their number. */
static int list_spans(Frequencies set, Lines sources, double longest, double spans[SPANS])
{
    SCRATCH_POOL(scratch);
    size_t cycles = (size_t)fmax(1, longest * set.values[0] + 1e-6), best[SPANS];
    double *misses = NEW(scratch, double, cycles);
    for (size_t k = 0; k < cycles; k++) {
        spans[0] = (double)(k + 1) / set.values[0];
        misses[k] = mismatch(sources, spans[0]);
        if (misses[k] < MOST_DRIFT)
            return 1;
    }
    size_t count = cycles < SPANS ? cycles : SPANS;
    gsl_sort_smallest_index(best, count, misses, 1, cycles);
    for (size_t k = 0; k < count; k++)
        spans[k] = (double)(best[k] + 1) / set.values[0];
    gsl_sort(spans, 1, count);
    return (int)count;
}

typedef struct {
    int count;
    double span, error;
} Rule;

/* Of the spans that meet the tolerance the shortest, and otherwise the best, if it is of use. */
static Rule best_rule(Frequencies set, Lines waves, int count, int span_count, const double spans[])
{
    Rule best = {count, 0, USELESS_LEAKAGE * NONLINEARITY};
    for (int k = 0; k < span_count && best.error > TOLERANCE; k++) {
        double error = aliasing_error(set, waves, spans[k] / count, count, best.error);
        if (error < best.error)
            best = (Rule){count, spans[k], error};
    }
    return best;
}

/* The first count that meets the tolerance. If none does, the first that comes within a factor of
 * two of the best. Its span is 0 if no count is of use. */
static Rule find_rule(Frequencies set, Lines sources, Lines forcing, int fewest, int most)
{
    SCRATCH_POOL(scratch);
    Lines waves = list_waves(scratch, sources, forcing);
    double spans[SPANS], least = INFINITY;
    int span_count = list_spans(set, sources, longest_span(set, forcing), spans), tried = 0;
    Rule *rules = NEW(scratch, Rule, most);
    bool are_harmonics = span_count == 1 && spans[0] * set.values[0] < 1.5;
    for (int count = fewest; count <= most; count++) {
        if (are_harmonics && count % 2)
            continue;
        Rule rule = best_rule(set, waves, count, span_count, spans);
        if (rule.error <= TOLERANCE)
            return rule;
        if (rule.span > 0) {
            rules[tried++] = rule;
            least = fmin(least, rule.error);
        }
    }
    for (int k = 0; k < tried; k++)
        if (rules[k].error <= 2 * least)
            return rules[k];
    return (Rule){0};
}

Dealiasing dealiasing_choose(Pool *pool, Frequencies set, Lines forcing, int fewest)
{
    SCRATCH_POOL(scratch);
    int width = 2 * set.count + 1;
    fewest = (int)fmax(fewest, 3 * set.count + 1);
    int most = (int)fmin(MAX_INSTANTS, fewest + fmax(MOST_FACTOR * width, MOST_FOR_FEW));
    forcing = unite(scratch, forcing, (Lines){0});
    Rule rule = find_rule(set, list_sources(scratch, set, forcing), forcing, fewest, most);
    if (rule.span ==
        0) { /* many unrelated frequencies; uneven instants at least spread the error */
        int count = (int)fmax(fewest, 2 * width);
        return (Dealiasing){count, instants_choose(pool, set, count), .leakage = 1};
    }
    double *times = NEW(pool, double, rule.count);
    for (int n = 0; n < rule.count; n++)
        times[n] = rule.span * n / rule.count;
    return (Dealiasing){rule.count, times, rule.error / NONLINEARITY};
}
