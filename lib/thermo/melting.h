/* The melting line, above whose pressure a fluid is a solid. */
#pragma once

enum { MELTING_TERMS = 4, MAX_MELTING_SEGMENTS = 16 };

/* p = constant + the sum of a (T / temperature - shift)^t, from least_temperature up to the next
 * segment's. Datasets store these numbers in this order. */
typedef struct {
    double least_temperature, temperature, shift, constant;
    double a[MELTING_TERMS], t[MELTING_TERMS];
} MeltingSegment;

/* Only the part that rises from the triple point, as no state is colder than that. */
typedef struct {
    int count;
    const MeltingSegment *segments;
} MeltingLine;

/* Infinite if the line is not known. The last segment is extrapolated. */
double melting_pressure(const MeltingLine *line, double temperature);
