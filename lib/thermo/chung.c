/* Chung et al., Ind. Eng. Chem. Res. 27 (1988), in the form of Poling, Prausnitz and O'Connell, The
 * Properties of Gases and Liquids (2001), sections 9-5, 9-6 and 10-5. */
#include "thermo/chung.h"

#include "thermo/transport_terms.h"

static double molar_volume(const Species *s)
{
    return s->molar_mass / s->critical_density;
}

Species chung_mix(int count, const Species species[])
{
    double volume = 0, temperature = 0, acentric = 0, root_mass = 0;
    for (const Species *a = species; a < species + count; a++)
        for (const Species *b = species; b < species + count; b++) {
            double v = sqrt(molar_volume(a) * molar_volume(b));
            double weight = a->fraction * b->fraction * v;
            double t = sqrt(a->critical_temperature * b->critical_temperature);
            volume += weight;
            temperature += weight * t;
            acentric += weight * (a->acentric + b->acentric) / 2;
            root_mass += weight * t / cbrt(v) * sqrt(2 / (1 / a->molar_mass + 1 / b->molar_mass));
        }
    double mass = pow(root_mass * cbrt(volume) / temperature, 2);
    return (Species){1, mass, temperature / volume, .critical_density = mass / volume,
                     .acentric = acentric / volume};
}

/* Each coefficient is a + b omega. */
static const double viscosity_fit[10][2] = {
    {6.32402, 50.4119},   {0.0012102, -0.0011536}, {5.28346, 254.209}, {6.62263, 38.0957},
    {19.7454, 7.63034},   {-1.89992, -12.5367},    {24.2745, 3.44945}, {0.79716, 1.11764},
    {-0.23816, 0.067695}, {0.068629, 0.34793}};
static const double conductivity_fit[7][2] = {
    {2.4166, 0.74824},  {-0.50924, -1.5094}, {6.6107, 5.6207}, {14.543, -8.9139},
    {0.79274, 0.82019}, {-5.8634, 12.801},   {91.089, 128.11}};

/* The dense-fluid corrections: the factor of the dilute gas's value, and the factor of the added
 * term. */
typedef struct {
    ComplexStep dilute, dense;
} DensityFactors;

static DensityFactors density_factors(const double fit[][2], double omega, ComplexStep y)
{
    double b[7];
    for (int k = 0; k < LENGTH(b); k++)
        b[k] = fit[k][0] + fit[k][1] * omega;
    ComplexStep contact = (1 - y / 2) / ((1 - y) * (1 - y) * (1 - y)), u = b[3] * y;
    ComplexStep rise = fabs(creal(u)) < 1e-4 ? 1 - u * (0.5 - u / 6) : (1 - cexp(-u)) / u;
    ComplexStep g = (b[0] * b[3] * rise + (b[1] * cexp(b[4] * y) + b[2]) * contact) /
                    (b[0] * b[3] + b[1] + b[2]);
    return (DensityFactors){1 / g + b[5] * y, b[6] * y * y * g};
}

/* Chung's formulas are in grams and cubic centimetres. */
ChungEstimate chung_estimate(const Species *fluid, ComplexStep molar_density,
                             ComplexStep temperature, ComplexStep capacity)
{
    double omega = fluid->acentric, tc = fluid->critical_temperature, mass = fluid->molar_mass;
    double per_area = pow(1e6 * molar_volume(fluid), -2.0 / 3);
    double unit = 36.344e-7 * sqrt(1e3 * mass * tc) * per_area;
    ComplexStep y = molar_density * molar_volume(fluid) / 6, tr = temperature / tc, t = 1.2593 * tr;
    ComplexStep collision = lennard_jones_collision_integral(t);
    ComplexStep dilute = unit * (1 - 0.2756 * omega) * csqrt(t) / collision;
    ComplexStep exponent = 0;
    for (int k = 9; k >= 7; k--)
        exponent = exponent / t + viscosity_fit[k][0] + viscosity_fit[k][1] * omega;
    DensityFactors factors = density_factors(viscosity_fit, omega, y);
    ComplexStep viscosity = dilute * factors.dilute + unit * factors.dense * cexp(exponent);

    double beta = 0.7862 + (1.3168 * omega - 0.7109) * omega;
    ComplexStep alpha = capacity - 1.5, z = 2 + 10.5 * tr * tr;
    ComplexStep psi = 1 + alpha * (0.215 + 0.28288 * alpha - 1.061 * beta + 0.26665 * z) /
                              (0.6366 + beta * z + 1.061 * alpha * beta);
    factors = density_factors(conductivity_fit, omega, y);
    ComplexStep conductivity = 31.2 * dilute * psi / mass * factors.dilute +
                               3.586e-3 * sqrt(tc / mass) * per_area * csqrt(tr) * factors.dense;
    return (ChungEstimate){dilute, viscosity, conductivity};
}
