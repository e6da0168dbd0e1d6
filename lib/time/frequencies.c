/* Comparison, combination and reading of frequencies. */
#include "time/frequencies.h"

#include "base/formula.h"
#include "base/report.h"
#include "base/text.h"

#include <ctype.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

enum { LONGEST_PERIOD = 1000 }; /* in cycles of the lowest frequency */

/* Tolerances on relative differences. Neighbouring harmonics are never within CLOSE. */
static const double EXACT = 1e-10, SAME = 1e-5, CLOSE = 2e-3;

Frequencies frequencies_harmonic(Pool *pool, double fundamental, int count)
{
    Frequencies set = {count, NEW(pool, double, count)};
    for (int k = 0; k < count; k++)
        set.values[k] = (k + 1) * fundamental;
    return set;
}

Frequencies frequencies_sorted(Pool *pool, Frequencies set)
{
    set.values = pool_copy(pool, set.values, (size_t)set.count, sizeof *set.values);
    gsl_sort(set.values, 1, (size_t)set.count);
    return set;
}

static bool have_period(Frequencies set, double period)
{
    for (int k = 0; k < set.count; k++) {
        double cycles = set.values[k] * period;
        if (fabs(cycles - round(cycles)) > EXACT * cycles)
            return false;
    }
    return true;
}

double frequencies_period(Frequencies set)
{
    if (!set.count)
        return 0;
    for (int cycles = 1; cycles <= LONGEST_PERIOD; cycles++)
        if (have_period(set, cycles / set.values[0]))
            return cycles / set.values[0];
    return 0;
}

bool frequencies_are_harmonic(Frequencies set)
{
    for (int k = 1; k < set.count; k++)
        if (fabs(set.values[k] - (k + 1) * set.values[0]) > EXACT * set.values[k])
            return false;
    return true;
}

double frequencies_beat_period(Frequencies set)
{
    double beat = 0;
    for (int k = 0; k < set.count; k++)
        beat = fmax(beat, 1 / (set.values[k] - (k ? set.values[k - 1] : 0)));
    return beat;
}

static bool are_within(double a, double b, double tolerance)
{
    return fabs(a - b) <= tolerance * fmax(a, b);
}

Status frequencies_check(Frequencies set, Error *error)
{
    if (set.count > MAX_HARMONICS)
        return FAIL(error, "there are %d frequencies; keep at most %d", set.count, MAX_HARMONICS);
    for (int k = 1; k < set.count; k++) {
        double low = set.values[k - 1], high = set.values[k];
        if (are_within(low, high, 1e-14))
            return FAIL(error, "the frequency %.12g is repeated; give it once", low);
        if (are_within(low, high, SAME))
            return FAIL(error, "the frequencies %.15g and %.15g are nearly equal; keep one of them",
                        low, high);
    }
    return STATUS_OK;
}

void frequencies_warn_if_close(Frequencies set, const char *location)
{
    for (int k = 1; k < set.count; k++)
        if (are_within(set.values[k - 1], set.values[k], CLOSE))
            report_warning("%s: the frequencies %.12g and %.12g are nearly equal, and beat once in "
                           "a time of %.4g; if they are meant as one, keep one",
                           location, set.values[k - 1], set.values[k],
                           1 / (set.values[k] - set.values[k - 1]));
}

bool frequencies_are_same(double a, double b)
{
    return are_within(a, b, SAME);
}

int frequencies_find(Frequencies set, double frequency)
{
    for (int k = 0; k < set.count; k++)
        if (frequencies_are_same(set.values[k], frequency))
            return k;
    return -1;
}

void frequencies_add(Pool *pool, Frequencies *set, double frequency)
{
    if (frequencies_find(*set, frequency) < 0)
        *APPEND(pool, set->values, set->count) = frequency;
}

void frequencies_combine(Pool *pool, Frequencies *set, Frequencies a, Frequencies b, int max_count)
{
    for (int i = 0; i < a.count; i++)
        for (int j = 0; j < b.count; j++) {
            if (set->count < max_count && !are_within(a.values[i], b.values[j], SAME))
                frequencies_add(pool, set, fabs(a.values[i] - b.values[j]));
            if (set->count < max_count)
                frequencies_add(pool, set, a.values[i] + b.values[j]);
        }
}

const char *frequencies_text(Pool *pool, Frequencies set, int digits)
{
    const char *text = "";
    for (int k = 0; k < set.count; k++)
        text = pool_format(pool, "%s%s%.*g", text, k ? ", " : "", digits, set.values[k]);
    return text;
}

/* Finds text such as "0,2", which would otherwise be read as the mean and 2. */
static bool has_decimal_comma(const char *text)
{
    for (const char *c = text; (c = strstr(c, "0,")); c++)
        if ((c == text || isspace((unsigned char)c[-1]) || c[-1] == ',') &&
            isdigit((unsigned char)c[2]))
            return true;
    return false;
}

Status frequencies_parse(Pool *pool, const char *text, Frequencies *set, Error *error)
{
    char **parts;
    Frequencies parsed = {0};
    if (has_decimal_comma(text))
        return FAIL(error,
                    "in '%.200s', commas separate values, and decimals take a point; if the 0 is "
                    "the mean, leave it out",
                    text);
    for (int k = 0, count = text_split(pool, text, ',', &parts); k < count; k++) {
        double value;
        if (!*parts[k])
            return FAIL(error, "a value of '%.200s' is missing; remove the spare comma", text);
        TRY(formula_number(parts[k], &value, error));
        if (value < 0)
            return FAIL(error, "the frequency %g is negative; give its magnitude", value);
        if (value > 0)
            *APPEND(pool, parsed.values, parsed.count) = value;
    }
    *set = frequencies_sorted(pool, parsed);
    return frequencies_check(*set, error);
}

void frequencies_fourier_basis(Frequencies set, double time, double basis[])
{
    basis[0] = 1;
    for (int k = 0; k < set.count; k++) {
        double cycles = set.values[k] * time;
        sincos(2 * M_PI * (cycles - round(cycles)), &basis[2 * k + 2], &basis[2 * k + 1]);
    }
}
