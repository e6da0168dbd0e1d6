/* Menter's shear-stress transport model, as NASA's SST-Vm, in the variables phi = k / omega and
 * theta = ln omega.
 *
 * At the edge of a boundary layer k and omega both fall by orders of magnitude, and the quotient of
 * two polynomials' errors would make a wild eddy viscosity. Phi falls to zero there linearly. Its
 * equation is that of k, over omega, less phi times that of theta. */
#include "physics/kernels/closure.h"

enum { PHI, THETA };

static const double BETA_STAR = 0.09, KAPPA = 0.41, A1 = 0.31, PRODUCTION_LIMIT = 20;

/* Inner and outer. */
static const double SIGMA_K[] = {0.85, 1}, SIGMA_OMEGA[] = {0.5, 0.856}, BETA[] = {0.075, 0.0828};

/* Bounds that only the front at a layer's edge reaches. Inside the layer |grad theta| d is at most
 * 2, the vorticity about a third of omega, and omega d more than a fifth of the speed. */
static const double MOST_STEEPNESS = 4, MOST_VORTICITY = 1, LEAST_OMEGA = 0.05;

/* Where a polynomial has dipped below zero, phi recovers as Spalart and Allmaras's variable does.
 */
static const double RECOVERY = 3;

/* This share of the eddy viscosity escapes the stress limiter. A stress that does not grow with the
 * strain at all leaves a separating layer with nothing to hold its velocity. */
static const double UNLIMITED = 0.05;

static double gamma_of(int set)
{
    return BETA[set] / BETA_STAR - SIGMA_OMEGA[set] * KAPPA * KAPPA / sqrt(BETA_STAR);
}

static scalar blend(scalar f1, const double pair[2])
{
    return pair[1] + f1 * (pair[0] - pair[1]);
}

/* min(1, 1 / x), exact outside 0.5 < x < 1.5. */
static scalar curb(scalar x)
{
    return inverse(1 + rounded_ramp(x - 1, 0.5));
}

typedef struct {
    scalar omega, time_scale; /* and its inverse */
    scalar phi;               /* its positive part */
    scalar theta_gradient[3]; /* of theta, within its bound */
    scalar theta_gradient_squared,
        gradient_product;           /* that times itself, and times the slope of phi */
    scalar cross_diffusion;         /* grad k . grad omega / omega^2 */
    scalar vorticity_ratio_squared; /* (vorticity / omega)^2 */
    scalar f1, f2;
    scalar limiter;                          /* the eddy viscosity over phi */
    scalar k_diffusivity, omega_diffusivity; /* their eddy diffusivities */
} Terms;

/* The larger of two arguments is the root of a sum of powers: where they are alike, both functions
 * are 1. The viscous one stands outside the limit of the cross-diffusion, which wiggles at the wall
 * would trip. */
static void set_blending(const MeanFlow *mean, Terms *t)
{
    scalar d2 = square(mean->wall_distance);
    t->f1 = t->f2 = 1;
    if (real_of(d2 * t->omega) < 100 * real_of(mean->viscosity))
        return;
    scalar per_length = t->time_scale * inverse(d2);
    scalar viscous = square(500 * mean->viscosity * per_length);
    scalar turbulent = t->phi * per_length * (1 / (BETA_STAR * BETA_STAR));
    scalar crossing = real_of(t->cross_diffusion) > 0
                          ? 0.5 * t->cross_diffusion * d2 * inverse(t->phi + mean->viscosity)
                          : 0;
    scalar excess = square(turbulent * square(crossing));
    t->f1 = hyperbolic_tangent(square(turbulent) * inverse(square_root(1 + square(excess))) +
                               square(viscous));
    t->f2 = hyperbolic_tangent(4 * turbulent + viscous);
}

/* The stress limiter looks at the rate of strain, as in Menter's model of 2003. With the vorticity
 * it is ill posed ahead of a nose, where a ripple in that would switch a large stress on and off.
 * Its corner is kept narrow, since the log layer lies 3% from it. */
static Terms terms_of(const Physics *physics, const MeanFlow *mean)
{
    const scalar *slope = mean->gradients[THETA];
    scalar phi = mean->values[PHI];
    Terms t = {.omega = physics->omega_unit * exponential(mean->values[THETA])};
    t.time_scale = inverse(t.omega);
    if (real_of(phi) > 0)
        t.phi = phi * square(phi) * inverse(square(phi) + square(0.01 * mean->viscosity));
    scalar share = square_root(
        curb(dot(3, slope, slope) * square(mean->wall_distance * (1 / MOST_STEEPNESS))));
    for (int d = 0; d < 3; d++)
        t.theta_gradient[d] = share * slope[d];
    t.theta_gradient_squared = dot(3, t.theta_gradient, t.theta_gradient);
    t.gradient_product = dot(3, t.theta_gradient, mean->gradients[PHI]);
    t.cross_diffusion = t.gradient_product + t.phi * t.theta_gradient_squared;
    t.vorticity_ratio_squared = mean->vorticity_squared * square(t.time_scale);
    set_blending(mean, &t);
    scalar strain = square_root(mean->strain_squared * square(t.time_scale) + 1e-4);
    t.limiter =
        UNLIMITED + (1 - UNLIMITED) * inverse(1 + rounded_ramp(t.f2 * strain * (1 / A1) - 1, 0.03));
    t.k_diffusivity = blend(t.f1, SIGMA_K) * t.limiter * t.phi;
    t.omega_diffusivity = blend(t.f1, SIGMA_OMEGA) * t.limiter * t.phi;
    return t;
}

/* Just outside a layer, omega is raised towards its floor. That halves the jump of theta at the
 * front, and the model is built not to feel it. */
static scalar raise_omega(const Physics *physics, const MeanFlow *mean, const Terms *t)
{
    scalar rate = square_root(mean->speed_squared + square(0.01 * physics->reference_speed)) *
                  inverse(mean->wall_distance);
    return rate * rounded_ramp(logarithm(LEAST_OMEGA * rate * t->time_scale), 0.7);
}

static void set_sources(const Physics *physics, const MeanFlow *mean, const Terms *t,
                        scalar source[])
{
    scalar nu = mean->viscosity, production = t->limiter * t->vorticity_ratio_squared;
    production *= curb(production * (1 / (PRODUCTION_LIMIT * BETA_STAR)));
    scalar swirl =
        t->vorticity_ratio_squared *
        square_root(curb(t->vorticity_ratio_squared * (1 / (MOST_VORTICITY * MOST_VORTICITY))));
    scalar growth = t->omega * (blend(t->f1, (double[]){gamma_of(0), gamma_of(1)}) * swirl -
                                blend(t->f1, BETA)) +
                    2 * SIGMA_OMEGA[1] * (1 - t->f1) * t->cross_diffusion;
    source[THETA] = growth + (nu + t->omega_diffusivity) * t->theta_gradient_squared +
                    raise_omega(physics, mean, t);
    scalar phi = mean->values[PHI], lit = nu * rounded_ramp(phi * inverse(nu), 0.2);
    source[PHI] = t->omega * (production * lit - BETA_STAR * phi) - phi * growth +
                  (2 * nu + t->k_diffusivity + t->omega_diffusivity) * t->gradient_product +
                  (t->k_diffusivity - t->omega_diffusivity) * t->phi * t->theta_gradient_squared;
    if (real_of(phi) < 0)
        source[PHI] += RECOVERY * square(phi * inverse(mean->wall_distance));
}

/* Eased, phi is Spalart and Allmaras's variable, and theta follows it. */
static ClosureTerms eddies(const Physics *physics, const MeanFlow *mean, bool with_source)
{
    Terms t = terms_of(physics, mean);
    scalar phi = mean->values[PHI], nu = mean->viscosity;
    scalar least =
        real_of(phi) > 0 ? nu : nu - phi * square(phi) * inverse(square(phi) + square(nu));
    ClosureTerms result = {t.limiter * t.phi, .diffusivity = least + t.phi};
    for (int d = 0; d < 3; d++) {
        result.diffusion[PHI][d] =
            (least + t.k_diffusivity) * mean->gradients[PHI][d] +
            (t.k_diffusivity - t.omega_diffusivity) * t.phi * t.theta_gradient[d];
        result.diffusion[THETA][d] = (least + t.omega_diffusivity) * mean->gradients[THETA][d];
    }
    if (with_source)
        set_sources(physics, mean, &t, result.source);
    if (!physics->is_eased)
        return result;
    ClosureTerms eased = KERNEL_NAME(spalart_allmaras).eddies(physics, mean, with_source);
    for (int d = 0; d < 3; d++)
        eased.diffusion[THETA][d] = result.diffusion[THETA][d];
    eased.source[THETA] = result.source[THETA];
    return eased;
}

static void inflow(const Physics *physics, scalar viscosity, scalar energy, scalar ratio,
                   scalar values[])
{
    values[PHI] = ratio * viscosity;
    values[THETA] = logarithm(energy * inverse(values[PHI] * physics->omega_unit));
}

/* Omega is 6 nu / (beta y^2) in the sublayer. The polynomial that fits its logarithm best over the
 * element has at the wall the value of a certain height, whose series is Legendre's. With e times
 * that height, the friction hardly depends on the element's thickness. */
static void wall(const Physics *physics, scalar viscosity, scalar thickness, int order,
                 scalar values[])
{
    double folds = 0;
    for (int n = 1; n <= order; n++)
        folds += (2.0 * n + 1) / (n * (n + 1));
    values[PHI] = 0;
    values[THETA] = 2 * folds + logarithm(6 / (BETA[0] * physics->omega_unit) * viscosity *
                                          inverse(square(thickness)));
}

static void show(const Physics *physics, scalar values[])
{
    values[THETA] = physics->omega_unit * exponential(values[THETA]);
    values[PHI] *= values[THETA];
}

static void scales(const Physics *physics, double sizes[])
{
    sizes[PHI] = viscosity_scale(physics);
    sizes[THETA] = 100;
}

const Closure KERNEL_NAME(menter_sst) = {eddies, inflow, wall, show, scales};
