/* Menter's shear-stress transport (SST) turbulence model, as NASA's SST-Vm:
 *
 *     Dk/Dt = min(nu_t W^2, 20 beta* k omega) - beta* k omega + diffusion,
 *     D omega/Dt = gamma W^2 - beta omega^2 + diffusion
 *                  + 2 (1 - F1) sigma_omega2 grad k . grad omega / omega,
 *     nu_t = a1 k / max(a1 omega, F2 S),
 *
 * with the vorticity W, the rate of strain S, and the diffusivities nu + sigma nu_t.
 *
 * The unknowns are phi = k / omega and theta = ln omega. At the edge of a boundary layer k and
 * omega both fall by orders of magnitude, and the quotient of two polynomials' errors would make an
 * erratic eddy viscosity. Phi falls to zero there linearly. The equation of phi is that of k, over
 * omega, less phi times that of theta. */
#include "physics/kernels/closure.h"

enum { PHI, THETA };

static const double BETA_STAR = 0.09, KAPPA = 0.41, A1 = 0.31, PRODUCTION_LIMIT = 20;

/* The inner (k-omega) and the outer (k-epsilon) set of constants, which F1 blends. */
static const double SIGMA_K[] = {0.85, 1}, SIGMA_OMEGA[] = {0.5, 0.856}, BETA[] = {0.075, 0.0828};

/* Bounds that only the front at a boundary layer's edge reaches. Inside the layer, with the wall
 * distance d, |grad theta| d is at most 2, the vorticity is about a third of omega, and omega d is
 * more than a fifth of the speed. */
static const double MAX_THETA_GRADIENT = 4, MAX_VORTICITY = 1, MIN_OMEGA = 0.05;

/* Where a polynomial has dipped below zero, phi recovers as Spalart and Allmaras's variable does.
 */
static const double RECOVERY = 3;

/* This fraction of the eddy viscosity escapes the stress limiter. A stress that does not grow with
 * the strain at all leaves the velocity of a separating layer undetermined. */
static const double UNLIMITED_FRACTION = 0.05;

static double gamma_of(int set)
{
    return BETA[set] / BETA_STAR - SIGMA_OMEGA[set] * KAPPA * KAPPA / sqrt(BETA_STAR);
}

static scalar blend(scalar f1, const double pair[2])
{
    return pair[1] + f1 * (pair[0] - pair[1]);
}

/* min(1, 1 / x), exact outside 0.5 < x < 1.5. */
static scalar smooth_min_inverse(scalar x)
{
    return inverse(1 + rounded_ramp(x - 1, 0.5));
}

typedef struct {
    scalar omega;
    scalar time_scale;        /* 1 / omega */
    scalar phi;               /* the positive part of phi */
    scalar theta_gradient[3]; /* limited by MAX_THETA_GRADIENT */
    scalar theta_gradient_squared;
    scalar gradient_product;                 /* grad theta . grad phi */
    scalar cross_diffusion;                  /* grad k . grad omega / omega^2 */
    scalar vorticity_ratio_squared;          /* (vorticity / omega)^2 */
    scalar f1, f2;                           /* the blending functions */
    scalar limiter;                          /* the eddy viscosity over phi */
    scalar k_diffusivity, omega_diffusivity; /* the turbulent parts, sigma nu_t */
} Auxiliaries;

/* F1 and F2. Menter's maximum of two arguments becomes the root of a sum of powers: where the
 * arguments are alike, both functions are 1. The viscous argument stands outside the limit by the
 * cross-diffusion, which oscillations at the wall would trigger. */
static void set_blending(const MeanFlow *mean, Auxiliaries *t)
{
    scalar d2 = square(mean->wall_distance);
    t->f1 = t->f2 = 1;
    if (real_of(d2 * t->omega) < 100 * real_of(mean->viscosity))
        return;
    scalar per_length = t->time_scale * inverse(d2);
    scalar viscous = square(500 * mean->viscosity * per_length);
    scalar turbulent = t->phi * per_length * (1 / (BETA_STAR * BETA_STAR));
    scalar cross_limit = real_of(t->cross_diffusion) > 0
                             ? 0.5 * t->cross_diffusion * d2 * inverse(t->phi + mean->viscosity)
                             : 0;
    scalar excess = square(turbulent * square(cross_limit));
    t->f1 = hyperbolic_tangent(square(turbulent) * inverse(square_root(1 + square(excess))) +
                               square(viscous));
    t->f2 = hyperbolic_tangent(4 * turbulent + viscous);
}

/* The stress limiter uses the rate of strain, as in Menter's model of 2003. With the vorticity it
 * is ill posed ahead of a leading edge, where a small oscillation of the vorticity would switch a
 * large stress on and off. The limiter's corner is kept narrow, since the log layer lies 3% from
 * it. */
static Auxiliaries auxiliaries_at(const Physics *physics, const MeanFlow *mean)
{
    const scalar *theta_gradient = mean->gradients[THETA];
    scalar phi = mean->values[PHI];
    Auxiliaries t = {.omega = physics->omega_unit * exponential(mean->values[THETA])};
    t.time_scale = inverse(t.omega);
    if (real_of(phi) > 0)
        t.phi = phi * square(phi) * inverse(square(phi) + square(0.01 * mean->viscosity));
    scalar fraction =
        square_root(smooth_min_inverse(dot(3, theta_gradient, theta_gradient) *
                                       square(mean->wall_distance * (1 / MAX_THETA_GRADIENT))));
    for (int d = 0; d < 3; d++)
        t.theta_gradient[d] = fraction * theta_gradient[d];
    t.theta_gradient_squared = dot(3, t.theta_gradient, t.theta_gradient);
    t.gradient_product = dot(3, t.theta_gradient, mean->gradients[PHI]);
    t.cross_diffusion = t.gradient_product + t.phi * t.theta_gradient_squared;
    t.vorticity_ratio_squared = mean->vorticity_squared * square(t.time_scale);
    set_blending(mean, &t);
    scalar strain = square_root(mean->strain_squared * square(t.time_scale) + 1e-4);
    t.limiter =
        UNLIMITED_FRACTION +
        (1 - UNLIMITED_FRACTION) * inverse(1 + rounded_ramp(t.f2 * strain * (1 / A1) - 1, 0.03));
    t.k_diffusivity = blend(t.f1, SIGMA_K) * t.limiter * t.phi;
    t.omega_diffusivity = blend(t.f1, SIGMA_OMEGA) * t.limiter * t.phi;
    return t;
}

/* Just outside a boundary layer, omega is raised towards MIN_OMEGA times the speed over the wall
 * distance. That halves the jump of theta at the front, and the model is by design insensitive to
 * the free stream's omega. */
static scalar omega_floor_source(const Physics *physics, const MeanFlow *mean, const Auxiliaries *t)
{
    scalar rate = square_root(mean->speed_squared + square(0.01 * physics->reference_speed)) *
                  inverse(mean->wall_distance);
    return rate * rounded_ramp(logarithm(MIN_OMEGA * rate * t->time_scale), 0.7);
}

static void set_sources(const Physics *physics, const MeanFlow *mean, const Auxiliaries *t,
                        scalar source[])
{
    scalar nu = mean->viscosity, production = t->limiter * t->vorticity_ratio_squared;
    production *= smooth_min_inverse(production * (1 / (PRODUCTION_LIMIT * BETA_STAR)));
    scalar limited_vorticity =
        t->vorticity_ratio_squared *
        square_root(
            smooth_min_inverse(t->vorticity_ratio_squared * (1 / (MAX_VORTICITY * MAX_VORTICITY))));
    scalar omega_growth =
        t->omega * (blend(t->f1, (double[]){gamma_of(0), gamma_of(1)}) * limited_vorticity -
                    blend(t->f1, BETA)) +
        2 * SIGMA_OMEGA[1] * (1 - t->f1) * t->cross_diffusion;
    source[THETA] = omega_growth + (nu + t->omega_diffusivity) * t->theta_gradient_squared +
                    omega_floor_source(physics, mean, t);
    scalar phi = mean->values[PHI], positive_phi = nu * rounded_ramp(phi * inverse(nu), 0.2);
    source[PHI] = t->omega * (production * positive_phi - BETA_STAR * phi) - phi * omega_growth +
                  (2 * nu + t->k_diffusivity + t->omega_diffusivity) * t->gradient_product +
                  (t->k_diffusivity - t->omega_diffusivity) * t->phi * t->theta_gradient_squared;
    if (real_of(phi) < 0)
        source[PHI] += RECOVERY * square(phi * inverse(mean->wall_distance));
}

static ClosureTerms sst_terms(const Physics *physics, const MeanFlow *mean, bool with_source)
{
    Auxiliaries t = auxiliaries_at(physics, mean);
    scalar phi = mean->values[PHI], nu = mean->viscosity;
    scalar base_diffusivity =
        real_of(phi) > 0 ? nu : nu - phi * square(phi) * inverse(square(phi) + square(nu));
    ClosureTerms result = {t.limiter * t.phi, .diffusivity = base_diffusivity + t.phi};
    for (int d = 0; d < 3; d++) {
        result.diffusion[PHI][d] =
            (base_diffusivity + t.k_diffusivity) * mean->gradients[PHI][d] +
            (t.k_diffusivity - t.omega_diffusivity) * t.phi * t.theta_gradient[d];
        result.diffusion[THETA][d] =
            (base_diffusivity + t.omega_diffusivity) * mean->gradients[THETA][d];
    }
    if (with_source)
        set_sources(physics, mean, &t, result.source);
    return result;
}

/* Phi obeys the equation of Spalart and Allmaras, which also gives the eddy viscosity. Theta obeys
 * SST's equation, and has no effect on the flow. The solution is a good first state for SST. */
static ClosureTerms spalart_allmaras_terms(const Physics *physics, const MeanFlow *mean,
                                           bool with_source)
{
    ClosureTerms sst = sst_terms(physics, mean, with_source);
    ClosureTerms result = KERNEL_NAME(spalart_allmaras).terms(physics, mean, with_source);
    for (int d = 0; d < 3; d++)
        result.diffusion[THETA][d] = sst.diffusion[THETA][d];
    result.source[THETA] = sst.source[THETA];
    return result;
}

static void inflow(const Physics *physics, scalar viscosity, scalar energy, scalar ratio,
                   scalar values[])
{
    values[PHI] = ratio * viscosity;
    values[THETA] = logarithm(energy * inverse(values[PHI] * physics->omega_unit));
}

/* In the viscous sublayer omega = 6 nu / (beta y^2), which is infinite at the wall. The polynomial
 * that best fits ln omega over the element has at the wall the exact value of a certain height,
 * which follows from the Legendre series of the logarithm. The wall takes the omega of e times that
 * height, with which the friction hardly depends on the element's thickness. */
static void wall(const Physics *physics, scalar viscosity, scalar thickness, int order,
                 scalar values[])
{
    double e_foldings = 0;
    for (int n = 1; n <= order; n++)
        e_foldings += (2.0 * n + 1) / (n * (n + 1));
    values[PHI] = 0;
    values[THETA] = 2 * e_foldings + logarithm(6 / (BETA[0] * physics->omega_unit) * viscosity *
                                               inverse(square(thickness)));
}

/* Gives k and omega. */
static void to_output(const Physics *physics, scalar values[])
{
    values[THETA] = physics->omega_unit * exponential(values[THETA]);
    values[PHI] *= values[THETA];
}

static void scales(const Physics *physics, double sizes[])
{
    sizes[PHI] = viscosity_scale(physics);
    sizes[THETA] = 100;
}

const Closure KERNEL_NAME(menter_sst) = {sst_terms};
const Closure KERNEL_NAME(spalart_allmaras_with_omega) = {spalart_allmaras_terms};

const TurbulenceVariables KERNEL_NAME(menter_sst_variables) = {
    .inflow = inflow, .wall = wall, .to_output = to_output, .scales = scales};
