/* The choice of instants for a set of frequencies. Chaurasia (2014), section 5.2.2.
 *
 * The transform is the matrix exp(2 pi i f_k t_n) over 0 and both signs of each frequency. Its
 * condition number bounds how much it amplifies what the set leaves out. */
#pragma once

#include "time/frequencies.h"

enum { MAX_INSTANTS = 2001 };

/* The stretch of time within which instants are sought. */
double instants_window(Frequencies set);

/* 2K + 1 times the oversampling, rounded up. */
Status instants_count(Frequencies set, double oversampling, int *count, Error *error);

/* At least 2K + 1 instants, rising from 0, with the least condition number that a search finds.
 * Any further ones also keep the set's sums and differences from being taken for its members. */
double *instants_choose(Pool *pool, Frequencies set, int count);

/* The first guess of that search: good enough for sampling, and far cheaper for a large set. */
double *instants_spread(Pool *pool, Frequencies set, int count);

double instants_condition(Frequencies set, int count, const double times[]);

/* Names the frequencies that the instants cannot tell apart. Mild trouble is only a warning. */
Status instants_check(Frequencies set, int count, const double times[], const char *place,
                      Error *error);
