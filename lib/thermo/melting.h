/* The melting line. Above the melting pressure a fluid is solid. */
#pragma once

enum { MELTING_TERMS = 4, MAX_MELTING_SEGMENTS = 16 };

/* p = constant + the sum of a (T / temperature - shift)^t, from min_temperature up to that of the
 * next segment. Datasets store these numbers in this order. */
typedef struct {
    double min_temperature, temperature, shift, constant;
    double a[MELTING_TERMS], t[MELTING_TERMS];
} MeltingSegment;

/* Only the branch that rises from the triple point is kept, since no state is colder than that
 * point. */
typedef struct {
    int count;
    const MeltingSegment *segments;
} MeltingLine;

/* Infinite if the line is not known. The last segment is extrapolated. */
double melting_pressure(const MeltingLine *line, double temperature);
