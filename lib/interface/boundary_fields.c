/* Copying the entries that lie on seams. */
#include "interface/boundary_fields.h"

static double integer_power(double x, int power)
{
    if (power == 0)
        return 1;
    return power > 0 ? x : 1 / x;
}

static void exchange(const InterfaceConditions *ties, double factor, int power, const double from[],
                     bool to_field, double to[])
{
    for (const InterfaceCondition *tie = ties->items; tie < ties->items + ties->count; tie++)
        for (int i = 0; i < ties->space->components * tie->seam.size; i++) {
            if (tie->seam.places[i] == NONE)
                continue;
            double measure = tie->seam.measures[i % tie->seam.size];
            double weight = factor * integer_power(measure, power);
            for (size_t n = 0; n < (size_t)tie->time_grid->count; n++) {
                size_t in_field = n * ties->width + tie->offset + i,
                       in_vector = n * ties->space->size + tie->seam.places[i];
                if (to_field)
                    to[in_field] += weight * from[in_vector];
                else
                    to[in_vector] += weight * from[in_field];
            }
        }
}

double *field_gather(Pool *pool, const InterfaceConditions *ties, double factor, int power,
                     const double vector[])
{
    double *field = NEW(pool, double, field_length(ties));
    exchange(ties, factor, power, vector, true, field);
    comm_combine(space_comm(ties->space), COMBINE_SUM, field_length(ties), field);
    return field;
}

void field_scatter(const InterfaceConditions *ties, double factor, int power, const double field[],
                   double vector[])
{
    exchange(ties, factor, power, field, false, vector);
}
