/* The terms that the formulas of transport correlations have in common. */
#include "thermo/transport_terms.h"

ComplexStep series_sum(Series series, ComplexStep u, ComplexStep v)
{
    ComplexStep sum = 0;
    for (int k = 0; k < series.count; k++) {
        const Monomial *m = &series.terms[k];
        ComplexStep term = m->n * cstep_power(u, m->t) * cstep_power(v, m->d);
        sum += m->g == 0 ? term : term * cstep_exp(m->g * cstep_power(v, m->l));
    }
    return sum;
}

ComplexStep lennard_jones_collision_integral(ComplexStep reduced_temperature)
{
    return 1.16145 * cstep_power(reduced_temperature, -0.14874) +
           0.52487 * cstep_exp(-0.7732 * reduced_temperature) +
           2.16178 * cstep_exp(-2.43787 * reduced_temperature);
}
