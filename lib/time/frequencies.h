/* Sets of frequencies, in cycles per unit time. */
#pragma once

#include "base/pool.h"

#include <stdbool.h>

enum { MAX_HARMONICS = 200 };

/* All frequencies are above zero; the mean is implied. */
typedef struct {
    int count;
    double *values;
} Frequencies;

/* The first `count` harmonics of a fundamental frequency. */
Frequencies frequencies_harmonic(Pool *pool, double fundamental, int count);

/* Returns a copy in increasing order. The functions of the next group need that order. */
Frequencies frequencies_sorted(Pool *pool, Frequencies set);

/* The common period; 0 if there is none within a thousand cycles of the lowest frequency. */
double frequencies_period(Frequencies set);
bool frequencies_are_harmonic(Frequencies set);

/* The longest beat period between neighbouring frequencies, counting the mean as frequency 0. */
double frequencies_beat_period(Frequencies set);

/* The first function refuses two frequencies that count as the same, and the second warns of two
 * that are close. */
Status frequencies_check(Frequencies set, Error *error);
void frequencies_warn_if_close(Frequencies set, const char *location);

/* Whether two frequencies count as the same, which they do if they agree to five digits. */
bool frequencies_are_same(double a, double b);

/* The index of the member that is the same as `frequency`, or -1. */
int frequencies_find(Frequencies set, double frequency);

/* Appends the frequency, unless the set has it. The set must have been built by this function
 * alone. */
void frequencies_add(Pool *pool, Frequencies *set, double frequency);

/* Adds the sums and differences of a member of `a` and a member of `b`, until the set has
 * `max_count` members. */
void frequencies_combine(Pool *pool, Frequencies *set, Frequencies a, Frequencies b, int max_count);

/* Lists the frequencies, as in "0.2, 0.52". */
const char *frequencies_text(Pool *pool, Frequencies set, int digits);

/* Reads expressions with commas between them, and sorts them. A 0 stands for the mean. */
Status frequencies_parse(Pool *pool, const char *text, Frequencies *set, Error *error);

/* Evaluates the real Fourier basis at a time: 1, and then the cosine and the sine of each
 * frequency, [1 + 2 count]. */
void frequencies_fourier_basis(Frequencies set, double time, double basis[]);
