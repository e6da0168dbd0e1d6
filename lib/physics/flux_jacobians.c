/* The analytic derivatives of a flow's fluxes by the gradient, and on a face by the element's
 * state. They are much cheaper than complex steps. The fluxes are nearly linear in these inputs, so
 * most of each column is the flux's own formula applied to a unit vector. A point where the
 * artificial viscosity acts is left to the complex step. */
#include "physics/closure_derivative.h"
#include "physics/kernels/numerical_flux.h"

/* The state about which all columns are linearised. `face` is null in the volume. */
typedef struct {
    const Flow *flow;
    const FaceFlow *face;
    PrimitiveChange gradients[3];
    Diffusion diffusion;
    MeanFlow mean;
} Linearization;

static inline void set_unit_vector(int c, double unit[MAX_COMPONENTS])
{
    for (int k = 0; k < MAX_COMPONENTS; k++)
        unit[k] = k == c;
}

/* Adds what a change of the gradient along one axis does through the turbulence model. Returns the
 * change of a face's diffusivity. */
static inline double add_closure_derivative(int dim, const Physics *physics,
                                            const Linearization *base, int axis,
                                            const double unit[], const PrimitiveChange *change,
                                            double flux[4][MAX_COMPONENTS])
{
    const Flow *flow = base->flow;
    MeanFlow mean_change = {0};
    mean_change.density_gradient[axis] = change->density;
    for (int k = 0; k < dim; k++) {
        double derivative = base->gradients[axis].velocity[k],
               transposed = base->gradients[k].velocity[axis];
        mean_change.vorticity_squared += 2 * change->velocity[k] * (derivative - transposed);
        mean_change.strain_squared += 2 * change->velocity[k] * (derivative + transposed);
    }
    for (int k = 0; k < MAX_TRANSPORTED && k < transported_count(physics); k++)
        mean_change.gradients[k][axis] = transported_change(dim, flow, unit, k);
    Diffusion diffusion_change = {0};
    closure_derivative(physics, &base->mean, &mean_change, !base->face,
                       &diffusion_change.turbulence);
    if (physics->has_frozen_eddy_viscosity)
        diffusion_change.turbulence.eddy_viscosity = diffusion_change.turbulence.diffusivity = 0;
    add_eddy_viscosity(physics, flow, &diffusion_change);
    add_viscous_flux(dim, &diffusion_change, flow, base->gradients, flux);
    for (int k = 0; k < transported_count(physics); k++)
        for (int d = 0; d <= dim; d++)
            flux[d][dim + 2 + k] =
                flow->gas.density * (d < dim ? -diffusion_change.turbulence.diffusion[k][d]
                                             : diffusion_change.turbulence.source[k]);
    return face_diffusivity(physics, flow, &diffusion_change);
}

/* The columns of the gradient's components. `m` is the number of components. The last row of `flux`
 * is the source. */
static inline void by_gradient(int dim, int m, const Physics *physics, const Point *point,
                               const Linearization *base, KernelJacobian jacobian)
{
    for (int c = 0; c < m; c++) {
        double unit[MAX_COMPONENTS];
        set_unit_vector(c, unit);
        PrimitiveChange change = primitive_change(dim, base->flow, unit);
#pragma GCC unroll 3
        for (int axis = 0; axis < dim; axis++) {
            PrimitiveChange gradients[3] = {0};
            double flux[4][MAX_COMPONENTS] = {{0}};
            double *column = jacobian[(1 + axis) * m + c];
            double tau_change = 0;
            gradients[axis] = change;
            add_viscous_flux(dim, &base->diffusion, base->flow, gradients, flux);
            /* No closure depends on the gradient of the energy. */
            if (m > dim + 2 && c != dim + 1)
                tau_change = add_closure_derivative(dim, physics, base, axis, unit, &change, flux) /
                             point->size;
            for (int k = 0; k < m; k++)
                if (base->face)
                    column[k] =
                        dot(dim, (double[]){flux[0][k], flux[1][k], flux[2][k]}, point->normal) +
                        tau_change * base->face->jump[k];
                else
                    for (int d = 0; d <= dim; d++)
                        column[d * m + k] = flux[d][k];
        }
    }
}

/* The columns of the element's state: tau, and with shock capturing the derivative of tau times the
 * jump, since the floor of its eigenvalues depends on the jump. */
static inline void by_state(int dim, const Physics *physics, const Point *point,
                            const FaceFlow *face, KernelJacobian jacobian)
{
    PrimitiveChange jump = primitive_change(dim, &face->flow, face->jump);
    for (int c = 0; c < physics->components; c++) {
        double unit[MAX_COMPONENTS];
        set_unit_vector(c, unit);
        for (int k = 0; k < MAX_COMPONENTS; k++)
            jacobian[c][k] = 0;
        add_stabilization(dim, physics, face, point->normal, unit, jacobian[c]);
        if (!physics->captures_shocks)
            continue;
        double floor_change =
            JUMP_FLOOR * JUMP_FLOOR *
            dot(dim, jump.velocity, primitive_change(dim, &face->flow, unit).velocity);
        const Stabilization *tau = &face->stabilization;
        Eigenvalues change = {floor_change / tau->moduli.convective,
                              floor_change / tau->moduli.outgoing,
                              floor_change / tau->moduli.incoming};
        add_matrix_function_with_sound_speed(dim, physics, &face->flow, tau->sound_speed,
                                             point->normal, change, face->jump, jacobian[c]);
    }
}

/* Returns the groups of inputs whose derivatives it has set, as an AnalyticJacobian does. */
static inline unsigned analytic_jacobian(int dim, const Physics *physics, const Point *point,
                                         const Flow *flow, const FaceFlow *face,
                                         KernelJacobian jacobian)
{
    Linearization base;
    base.flow = flow;
    base.face = face;
    primitive_gradients(dim, flow, point, base.gradients);
    if (needs_shock_flux(physics, point) &&
        shock_viscosity_is_active(
            (ShockViscosity[]){shock_viscosity_at(dim, point, flow, base.gradients)}))
        return 0;
    if (face)
        by_state(dim, physics, point, face, jacobian);
    unsigned state_group = face != NULL, gradient_groups = (2U << dim) - 2;
    if (!physics_gradient_count(physics))
        return state_group;
    if (face)
        base.diffusion = face->diffusion;
    else if (physics->equations->is_viscous)
        base.diffusion = diffusion_at(dim, physics, point, flow, base.gradients, false);
    else
        base.diffusion = (Diffusion){0};
    if (transported_count(physics)) {
        base.mean = mean_flow_at(dim, physics, point, flow, base.gradients,
                                 viscosity_of(physics, &flow->gas));
        by_gradient(dim, physics->components, physics, point, &base, jacobian);
    } else {
        by_gradient(dim, dim + 2, physics, point, &base, jacobian);
    }
    return gradient_groups | state_group;
}

static inline unsigned in_volume(int dim, const Physics *physics, const Point *point,
                                 KernelJacobian jacobian)
{
    Flow flow = flow_from_state(dim, physics, point->state);
    return analytic_jacobian(dim, physics, point, &flow, NULL, jacobian);
}

static inline unsigned on_face(int dim, const Physics *physics, const Point *point,
                               KernelJacobian jacobian)
{
    double flux[MAX_COMPONENTS];
    FaceFlow face = numerical_flux(dim, physics, point, flux);
    return analytic_jacobian(dim, physics, point, &face.flow, &face, jacobian);
}

__attribute__((flatten)) unsigned flow_volume_jacobian(const Physics *physics, const Point *point,
                                                       KernelJacobian jacobian)
{
    return physics->dim == 2 ? in_volume(2, physics, point, jacobian)
                             : in_volume(3, physics, point, jacobian);
}

__attribute__((flatten)) unsigned flow_face_jacobian(const Physics *physics, const Point *point,
                                                     KernelJacobian jacobian)
{
    return physics->dim == 2 ? on_face(2, physics, point, jacobian)
                             : on_face(3, physics, point, jacobian);
}
