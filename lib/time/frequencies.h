/* Sets of frequencies, in cycles per unit time. */
#pragma once

#include "base/pool.h"

#include <stdbool.h>

enum { MAX_HARMONICS = 200 };

/* All are above zero; the mean is implied. */
typedef struct {
    int count;
    double *values;
} Frequencies;

/* The first few multiples of a fundamental. */
Frequencies frequencies_harmonic(Pool *pool, double fundamental, int count);

/* A copy in rising order, which the functions of the next group need. */
Frequencies frequencies_sorted(Pool *pool, Frequencies set);

/* The shortest time in which all repeat; 0 if that is over a thousand cycles of the lowest. */
double frequencies_period(Frequencies set);
bool frequencies_are_harmonic(Frequencies set);

/* The period of the slowest beat between two neighbours, the mean among them. */
double frequencies_beat(Frequencies set);

/* Refuses two that count as one, and warns of two that are nearly so. */
Status frequencies_check(Frequencies set, Error *error);
void frequencies_warn_if_close(Frequencies set, const char *place);

/* Whether two count as one. Five digits decide. */
bool frequencies_are_same(double a, double b);

/* The position of the member that counts as `frequency`, or -1. */
int frequencies_find(Frequencies set, double frequency);

/* Appends the frequency, unless the set has it. The set must have been built by this alone. */
void frequencies_add(Pool *pool, Frequencies *set, double frequency);

/* Adds the sums and differences of a member of `a` and one of `b`, while there are under `most`. */
void frequencies_combine(Pool *pool, Frequencies *set, Frequencies a, Frequencies b, int most);

/* "0.2, 0.52" */
const char *frequencies_text(Pool *pool, Frequencies set, int digits);

/* Reads expressions with commas between them, and sorts them. A 0 stands for the mean. */
Status frequencies_parse(Pool *pool, const char *text, Frequencies *set, Error *error);

/* 1, and then the cosine and sine of each frequency at a time, [1 + 2 count]. */
void frequencies_waves(Frequencies set, double time, double waves[]);
