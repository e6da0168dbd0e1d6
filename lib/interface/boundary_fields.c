/* Copying the entries of a vector that lie on coupled boundaries. */
#include "interface/boundary_fields.h"

static double integer_power(double x, int power)
{
    if (power == 0)
        return 1;
    return power > 0 ? x : 1 / x;
}

static void exchange(const InterfaceConditions *interfaces, double factor, int power,
                     const double from[], bool to_field, double to[])
{
    for (const InterfaceCondition *condition = interfaces->items;
         condition < interfaces->items + interfaces->count; condition++)
        for (int i = 0; i < interfaces->space->components * condition->boundary.size; i++) {
            if (condition->boundary.indices[i] == NONE)
                continue;
            double measure = condition->boundary.measures[i % condition->boundary.size];
            double weight = factor * integer_power(measure, power);
            for (size_t n = 0; n < (size_t)condition->time_grid->count; n++) {
                size_t in_field = n * interfaces->width + condition->offset + i;
                size_t in_vector = n * interfaces->space->size + condition->boundary.indices[i];
                if (to_field)
                    to[in_field] += weight * from[in_vector];
                else
                    to[in_vector] += weight * from[in_field];
            }
        }
}

double *field_gather(Pool *pool, const InterfaceConditions *interfaces, double factor, int power,
                     const double vector[])
{
    double *field = NEW(pool, double, field_length(interfaces));
    exchange(interfaces, factor, power, vector, true, field);
    comm_allreduce(space_comm(interfaces->space), REDUCE_SUM, field_length(interfaces), field);
    return field;
}

void field_scatter(const InterfaceConditions *interfaces, double factor, int power,
                   const double field[], double vector[])
{
    exchange(interfaces, factor, power, field, false, vector);
}
