/* The pressure on the melting line. */
#include "thermo/melting.h"

#include <math.h>

double melting_pressure(const MeltingLine *line, double temperature)
{
    if (!line->count)
        return INFINITY;
    const MeltingSegment *segment = &line->segments[line->count - 1];
    while (segment > line->segments && temperature < segment->min_temperature)
        segment--;
    double base =
        fmax(temperature, segment->min_temperature) / segment->temperature - segment->shift;
    double pressure = segment->constant;
    for (int k = 0; k < MELTING_TERMS; k++)
        if (segment->a[k] != 0)
            pressure += segment->a[k] * pow(fmax(base, 0), segment->t[k]);
    return pressure;
}
