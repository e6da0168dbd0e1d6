/* The choice of instants for a set of frequencies. Chaurasia (2014), section 5.2.2.
 *
 * The transform is the matrix exp(2 pi i f_k t_n) over 0 and both signs of each frequency. Its
 * condition number bounds how much it amplifies what the set leaves out. */
#pragma once

#include "time/frequencies.h"

enum { MAX_INSTANTS = 2001 };

/* The length of the interval in which instants are sought. */
double instants_window(Frequencies set);

/* The number of instants: 2K + 1 times the oversampling, rounded up. */
Status instants_count(Frequencies set, double oversampling, int *count, Error *error);

/* Chooses `count` instants, at least 2K + 1, increasing from 0, with the smallest condition number
 * that a search finds. Instants beyond 2K + 1 also reduce the aliasing of the set's sums and
 * differences onto its members. */
double *instants_choose(Pool *pool, Frequencies set, int count);

/* The initial guess of that search. It is good enough for sampling, and far cheaper for a large
 * set. */
double *instants_spread(Pool *pool, Frequencies set, int count);

/* The condition number of the transform. */
double instants_condition(Frequencies set, int count, const double times[]);

/* Fails if the transform is ill-conditioned, and names the frequencies that the instants cannot
 * distinguish. A moderate condition number gives only a warning. */
Status instants_check(Frequencies set, int count, const double times[], const char *location,
                      Error *error);
