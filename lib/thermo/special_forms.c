/* The forms of transport correlations that only one fluid uses. Their series are in published.c. */
#include "thermo/special_forms.h"

/* Laesecke and Muzny (2017), equation 4. */
ComplexStep co2_dilute_viscosity(const Correlation *f, const TransportState *state)
{
    const double *a = f->c;
    ComplexStep sixth = cstep_power(state->temperature, 1.0 / 6), third = sixth * sixth,
                half = third * sixth;
    return 1.0055e-3 * half /
           (a[0] + a[1] * sixth + a[2] * cstep_exp(a[3] * third) +
            (a[4] + a[5] * third) * cstep_exp(-third) + a[6] * half);
}

/* Arp, McCarty and Friend (1998): exp(A + B) in ln(T) and the density, where ln(T) stops rising at
 * 300 K and another dilute part takes over at 100 K. Both changes are smoothed over a few percent
 * of the temperature. The formula's unit is the micropoise. */
ComplexStep helium_viscosity(const Correlation *f, const TransportState *state)
{
    const double width = 0.02;
    ComplexStep t = state->temperature, log_t = cstep_log(t);
    ComplexStep x = log_t - cstep_ramp(log_t - log(300), width);
    ComplexStep cold = cstep_exp(series_sum(f->series[0], x, 1));
    ComplexStep hot = 196 * cstep_power(t, 0.71938) * cstep_exp((12.451 - 295.67 / t) / t - 4.1249);
    return 1e-7 * (cold * cstep_exp(series_sum(f->series[1], x, state->density / f->density)) +
                   cstep_logistic((log_t - log(100)) / width) * (hot - cold));
}

/* Xiang, Laesecke and Huber (2006): a virial series in the gas blends into Enskog's theory. A is
 * the second virial coefficient in T / epsilon, and B the hard spheres' diameter. */
ComplexStep methanol_viscosity(const Correlation *f, const TransportState *state)
{
    const double molar_mass = 0.03204216, sigma = 0.3408e-9, dipole = 0.4575;
    ComplexStep t = state->temperature / 577.87, delta = state->density / f->density;
    ComplexStep polar = 0.10225 * cstep_power(t, -0.97346) + 0.10657 * cstep_exp(-0.34528 * t) -
                        0.44557 * cstep_exp(-2.58055 * t);
    ComplexStep collision = lennard_jones_collision_integral(t) *
                            (1 + dipole * dipole / (1 + 0.95976e-3 * pow(dipole, 6)) * polar);
    ComplexStep dilute = 2.66957e-26 * cstep_sqrt(1e3 * molar_mass * state->temperature) /
                         (sigma * sigma * collision);

    ComplexStep molecules = AVOGADRO * state->density / molar_mass, n = molecules * pow(sigma, 3);
    ComplexStep third = 1.86222085e-3 * t * t * t * cstep_exp(9.990338 / cstep_sqrt(t));
    ComplexStep gas = 1 + n * (series_sum(f->series[0], 1 / t, 1) + n * third);

    ComplexStep diameter =
        0.7193422e-9 * series_sum(f->series[1], f->temperature / state->temperature, delta);
    ComplexStep b = 2 * M_PI / 3 * molecules * cstep_power(diameter, 3);
    ComplexStep contact = (1 - b / 8) / cstep_power(1 - b / 4, 3);
    ComplexStep liquid = 1 / contact + b * (0.8 + 0.761 * contact * b);
    return dilute * (gas + cstep_logistic(5 * (delta - 1)) * (liquid - gas));
}

static ComplexStep hyperbolic_secant(ComplexStep z)
{
    double value = 1 / cosh(creal(z));
    return cstep_apply(value, -value * tanh(creal(z)), z);
}

/* Shan, Penoncello and Jacobsen (2000), for both properties, less the dilute part. The density is
 * in mol/l. The constants are C1, C2, the activation energy, the limiting density and the peak. */
ComplexStep r23_transport(const Correlation *f, const TransportState *state)
{
    const double *c = f->c;
    ComplexStep t = state->temperature, density = state->density / f->density,
                density_gap = c[3] - density;
    ComplexStep liquid = c[1] * c[3] * c[3] / density_gap * cstep_sqrt(t) *
                         cstep_exp(density / density_gap * c[2] / (8.31451 * t));
    return (cstep_power(density_gap / c[3], c[0]) - 1) * state->dilute +
           cstep_power(density / c[3], c[0]) * liquid +
           c[4] * hyperbolic_secant(density - 7.5114) * hyperbolic_secant(t - f->temperature);
}

/* The critical and liquid terms of IAPWS's formulation of 1984, revised in 2007. */
ComplexStep heavy_water_conductivity(const Correlation *f, const TransportState *state)
{
    ComplexStep t = state->temperature / f->temperature, delta = state->density / f->density;
    ComplexStep f1 = cstep_exp((0.144847 - 5.64493 * t) * t);
    ComplexStep f2 = cstep_exp(-2.8 * cstep_power(delta - 1, 2)) -
                     0.080738543 * cstep_exp(-17.943 * cstep_power(delta - 0.125698, 2));
    /* From t = 1.1 up this is 1; the terms that depend on it are negligible there. */
    ComplexStep nearness = creal(t) < 1.1 ? t / (2.2 - t) : 1;
    ComplexStep peak = 5e9 * cstep_power(f1, 4) * cstep_logistic(40 - 60 * nearness) +
                       3.5 * f2 * cstep_logistic(85 - 100 * nearness);
    ComplexStep liquid =
        741.112 * cstep_power(f1, 1.2) * cstep_expm1(-cstep_power(delta / 2.5, 10));
    return f->c[0] * (35429.6 * f1 * f2 * (1 + f2 * f2 * peak) + liquid);
}

/* Methane's conductivity is that of Friend, Ely and Ingham (1989). It has corners at the critical
 * temperature, which are smoothed over this fraction of that temperature. */
static const double METHANE_SMOOTHING = 1e-3;

/* Friend, Ely and Ingham's dilute viscosity in micropascal seconds, from the series A in epsilon /
 * T. */
static ComplexStep methane_dilute_viscosity(const Correlation *f, const TransportState *state)
{
    return 10.5 * series_sum(f->series[0], 174 / state->temperature, 1);
}

/* B is the residual part. In a vapour, one more term is divided by the saturated vapour's density,
 * whose logarithm is C. */
ComplexStep methane_background(const Correlation *f, const TransportState *state)
{
    ComplexStep t = state->temperature, delta = state->density / f->density;
    ComplexStep internal = (1.45885 - 0.4377162 * 174 / t) * (state->ideal_capacity - 1.5);
    ComplexStep log_saturated =
        series_sum(f->series[2], cstep_ramp(1 - t / f->temperature, METHANE_SMOOTHING), 1) *
        cstep_logistic(20 * (1 - delta));
    return 0.51828e-3 * methane_dilute_viscosity(f, state) * (3.75 + internal) +
           6.29638e-3 * (series_sum(f->series[1], f->temperature / t, delta) +
                         1.5554612 * delta * delta * cstep_exp(-log_saturated));
}

/* B / C is Friend, Ely and Ingham's residual viscosity. The compressibility always comes from the
 * equation of state. */
ComplexStep methane_critical(const Correlation *f, const TransportState *state)
{
    ComplexStep tau = f->temperature / state->temperature, delta = state->density / f->density;
    ComplexStep viscosity =
        methane_dilute_viscosity(f, state) +
        12.149 * series_sum(f->series[1], tau, delta) / series_sum(f->series[2], tau, delta);
    ComplexStep distance =
        cstep_power(cstep_power(1 - 1 / tau, 2) + METHANE_SMOOTHING * METHANE_SMOOTHING, 0.25);
    ComplexStep decay = cstep_exp(-2.646 * distance + (0.637 - 2.678 * (1 - delta)) * (1 - delta));
    return 91.855e-3 / viscosity * cstep_power(thermal_pressure_factor(state) / tau, 2) *
           cstep_power(0.28631 * delta * tau / isothermal_stiffness(state), 0.4681) * decay;
}
