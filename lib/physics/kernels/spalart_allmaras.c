/* The Spalart-Allmaras turbulence model, without the trip term or f_t2, in the conservative form
 * and with the negative branch of Allmaras, Johnson and Spalart (2012). Its variable is the working
 * viscosity nu~:
 *
 *     D nu~/Dt = c_b1 S~ nu~ - c_w1 f_w (nu~ / d)^2 + c_b2 / sigma |grad nu~|^2
 *                + div(rho D) / rho - D . grad rho / rho,
 *     D = (nu + nu~ f_n) / sigma grad nu~,    nu_t = nu~ f_v1(chi),    chi = nu~ / nu,
 *
 * where d is the wall distance. */
#include "physics/kernels/closure.h"

static const double CB1 = 0.1355, CB2 = 0.622, SIGMA = 2.0 / 3, KAPPA = 0.41;
static const double CW2 = 0.3, CW3 = 2, CV1 = 7.1, CV2 = 0.7, CV3 = 0.9, CT3 = 1.2;
#define CW1 (CB1 / (KAPPA * KAPPA) + (1 + CB2) / SIGMA)

static scalar cube(scalar x)
{
    return x * x * x;
}

static scalar fv1(scalar chi)
{
    return cube(chi) * inverse(cube(chi) + CV1 * CV1 * CV1);
}

/* The destruction function, of r = nu~ / (S~ kappa^2 d^2). It reaches its limit to round-off at r =
 * 10. */
static scalar fw(scalar r)
{
    scalar g = r + CW2 * (square(cube(r)) - r);
    scalar ratio = (1 + square(cube(CW3))) * inverse(square(cube(g)) + square(cube(CW3)));
    double value = cbrt(sqrt(real_of(ratio)));
    return g * chain_rule(value, value / (6 * real_of(ratio)), ratio);
}

/* S~ = s + added, for the vorticity s, limited so that it stays above a tenth of s. */
static scalar modified_vorticity(scalar s, scalar added)
{
    if (real_of(added + CV2 * s) >= 0)
        return s + added;
    return s + s * (CV2 * CV2 * s + CV3 * added) * inverse((CV3 - 2 * CV2) * s - added);
}

/* Production less destruction. The vorticity's corner at zero is rounded off. The production of a
 * negative nu~ changes sign gradually, since there is no f_t2 to do that. */
static scalar net_production(const Physics *physics, const MeanFlow *mean, scalar chi)
{
    double vorticity_floor = 0.02 * physics->reference_speed / physics->wall_length;
    scalar nu = mean->values[0],
           s = mean->vorticity_squared *
               inverse(square_root(square_root(square(mean->vorticity_squared) +
                                               square(vorticity_floor * vorticity_floor))));
    scalar rate = nu * inverse(square(mean->wall_distance));
    if (real_of(chi) <= 0)
        return nu * (CB1 * (1 - CT3 * smooth_step(-chi)) * s + CW1 * rate);
    scalar mixing = rate * (1 / (KAPPA * KAPPA));
    scalar modified = modified_vorticity(s, mixing * (1 - chi * inverse(1 + chi * fv1(chi))));
    scalar r = real_of(mixing) < 10 * real_of(modified) ? mixing * inverse(modified) : 10;
    return nu * (CB1 * modified - CW1 * fw(r) * rate);
}

static ClosureTerms terms(const Physics *physics, const MeanFlow *mean, bool with_source)
{
    scalar nu = mean->values[0], chi = nu * inverse(mean->viscosity);
    ClosureTerms result = {
        .eddy_viscosity = real_of(chi) > 0 ? nu * fv1(chi) : 0,
        .diffusivity = (mean->viscosity + working_diffusivity(nu, mean->viscosity)) * (1 / SIGMA)};
    for (int d = 0; d < 3; d++)
        result.diffusion[0][d] = result.diffusivity * mean->gradients[0][d];
    if (with_source)
        result.source[0] =
            net_production(physics, mean, chi) +
            CB2 / SIGMA * dot(3, mean->gradients[0], mean->gradients[0]) -
            inverse(mean->density) * dot(3, mean->density_gradient, result.diffusion[0]);
    return result;
}

/* Solves chi f_v1(chi) = ratio by Newton's method from above, where the equation is convex. The
 * turbulent kinetic energy plays no part. */
static void inflow(const Physics *physics, scalar viscosity, scalar energy, scalar ratio,
                   scalar values[])
{
    (void)physics, (void)energy;
    double c = CV1 * CV1 * CV1, r = real_of(ratio), chi = r + pow(r * c, 0.25), derivative = 1;
    for (int k = 0; k < 8; k++) {
        derivative = chi * chi * (4 * chi - 3 * r);
        chi -= (chi * chi * chi * (chi - r) - r * c) / derivative;
    }
    values[0] = viscosity * chain_rule(chi, (chi * chi * chi + c) / derivative, ratio);
}

static void wall(const Physics *physics, scalar viscosity, scalar thickness, int order,
                 scalar values[])
{
    (void)physics, (void)viscosity, (void)thickness, (void)order;
    values[0] = 0;
}

static void scales(const Physics *physics, double sizes[])
{
    sizes[0] = viscosity_scale(physics);
}

const Closure KERNEL_NAME(spalart_allmaras) = {terms};

const TurbulenceVariables KERNEL_NAME(spalart_allmaras_variables) = {
    .inflow = inflow, .wall = wall, .scales = scales};
