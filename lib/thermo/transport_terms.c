/* The terms that the formulas of transport correlations have in common. */
#include "thermo/transport_terms.h"

Stepped series_sum(Series series, Stepped u, Stepped v)
{
    Stepped sum = 0;
    for (int k = 0; k < series.count; k++) {
        const Monomial *m = &series.terms[k];
        Stepped term = m->n * stepped_power(u, m->t) * stepped_power(v, m->d);
        sum += m->g == 0 ? term : term * stepped_exp(m->g * stepped_power(v, m->l));
    }
    return sum;
}

Stepped lennard_jones_collision_integral(Stepped reduced_temperature)
{
    return 1.16145 * stepped_power(reduced_temperature, -0.14874) +
           0.52487 * stepped_exp(-0.7732 * reduced_temperature) +
           2.16178 * stepped_exp(-2.43787 * reduced_temperature);
}
