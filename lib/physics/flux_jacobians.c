/* The derivatives of a flow's fluxes by the gradient, and on a face by the element's state. The
 * fluxes are nearly linear in these, so most of each is the flux's own formula on a unit vector.
 * A point in a shock is left to the complex step. */
#include "physics/closure_derivative.h"
#include "physics/kernels/artificial_viscosity.h"
#include "physics/kernels/numerical_flux.h"

/* What all columns share. `face` is null in the volume. */
typedef struct {
    const Flow *flow;
    const FaceFlow *face;
    PrimitiveChange gradients[3];
    Diffusion diffusion;
    MeanFlow mean;
} Base;

/* Adds what a change of the gradient along one axis does through the turbulence model. Returns the
 * change of a face's diffusivity. */
static inline double add_eddies(int dim, const Physics *physics, const Base *base, int axis,
                                const double unit[], const PrimitiveChange *change,
                                double flux[4][MAX_COMPONENTS])
{
    const Flow *flow = base->flow;
    MeanFlow shift = {0};
    shift.density_gradient[axis] = change->density;
    for (int k = 0; k < dim; k++) {
        double slope = base->gradients[axis].velocity[k],
               mirrored = base->gradients[k].velocity[axis];
        shift.vorticity_squared += 2 * change->velocity[k] * (slope - mirrored);
        shift.strain_squared += 2 * change->velocity[k] * (slope + mirrored);
    }
    for (int k = 0; k < MAX_TRANSPORTED && k < transported_count(physics); k++)
        shift.gradients[k][axis] = transported_change(dim, flow, unit, k);
    Diffusion more = {0};
    closure_derivative(physics, &base->mean, &shift, !base->face, &more.turbulence);
    if (physics->is_frozen)
        more.turbulence.eddy_viscosity = more.turbulence.diffusivity = 0;
    add_eddy_viscosity(physics, flow, &more);
    add_viscous_flux(dim, &more, flow, base->gradients, flux);
    for (int k = 0; k < transported_count(physics); k++)
        for (int d = 0; d <= dim; d++)
            flux[d][dim + 2 + k] = flow->gas.density * (d < dim ? -more.turbulence.diffusion[k][d]
                                                                : more.turbulence.source[k]);
    return face_diffusivity(physics, flow, &more);
}

/* `m` is the number of components. The flux's last row is the source. */
static inline void by_gradient(int dim, int m, const Physics *physics, const Point *point,
                               const Base *base, KernelJacobian jacobian)
{
    for (int c = 0; c < m; c++) {
        double unit[MAX_COMPONENTS] = {c == 0, c == 1, c == 2, c == 3, c == 4, c == 5, c == 6};
        PrimitiveChange change = primitive_change(dim, base->flow, unit);
#pragma GCC unroll 3
        for (int axis = 0; axis < dim; axis++) {
            PrimitiveChange slopes[3] = {0};
            double flux[4][MAX_COMPONENTS] = {{0}}, *column = jacobian[(1 + axis) * m + c],
                   damping = 0;
            slopes[axis] = change;
            add_viscous_flux(dim, &base->diffusion, base->flow, slopes, flux);
            if (m > dim + 2 && c != dim + 1)
                damping = add_eddies(dim, physics, base, axis, unit, &change, flux) / point->size;
            for (int k = 0; k < m; k++)
                if (base->face)
                    column[k] =
                        dot(dim, (double[]){flux[0][k], flux[1][k], flux[2][k]}, point->normal) +
                        damping * base->face->jump[k];
                else
                    for (int d = 0; d <= dim; d++)
                        column[d * m + k] = flux[d][k];
        }
    }
}

/* The damping S, and its own change where it looks at the jump for shocks. */
static inline void by_state(int dim, const Physics *physics, const Point *point,
                            const FaceFlow *face, KernelJacobian jacobian)
{
    PrimitiveChange jump = primitive_change(dim, &face->flow, face->jump);
    for (int c = 0; c < physics->components; c++) {
        double unit[MAX_COMPONENTS] = {c == 0, c == 1, c == 2, c == 3, c == 4, c == 5, c == 6};
        for (int k = 0; k < MAX_COMPONENTS; k++)
            jacobian[c][k] = 0;
        add_stabilization(dim, physics, face, point->normal, unit, jacobian[c]);
        if (!physics->captures_shocks)
            continue;
        double rise = JUMP_FLOOR * JUMP_FLOOR *
                      dot(dim, jump.velocity, primitive_change(dim, &face->flow, unit).velocity);
        const Stabilization *s = &face->stabilization;
        Eigenvalues change = {rise / s->moduli.convective, rise / s->moduli.outgoing,
                              rise / s->moduli.incoming};
        add_matrix_function_with_sound_speed(dim, physics, &face->flow, s->sound_speed,
                                             point->normal, change, face->jump, jacobian[c]);
    }
}

static inline unsigned shortcut(int dim, const Physics *physics, const Point *point,
                                const Flow *flow, const FaceFlow *face, KernelJacobian jacobian)
{
    Base base;
    base.flow = flow, base.face = face;
    primitive_gradients(dim, flow, point, base.gradients);
    if (needs_shock_flux(physics, point) &&
        shock_viscosity_is_active(
            (ShockViscosity[]){shock_viscosity_at(dim, point, flow, base.gradients)}))
        return 0;
    if (face)
        by_state(dim, physics, point, face, jacobian);
    if (!physics_gradients(physics))
        return face != NULL;
    base.diffusion = face ? face->diffusion
                     : physics->equations->is_viscous
                         ? diffusion_at(dim, physics, point, flow, base.gradients, false)
                         : (Diffusion){0};
    if (transported_count(physics)) {
        base.mean = mean_flow_at(dim, physics, point, flow, base.gradients,
                                 viscosity_of(physics, &flow->gas));
        by_gradient(dim, physics->components, physics, point, &base, jacobian);
    } else {
        by_gradient(dim, dim + 2, physics, point, &base, jacobian);
    }
    return (2U << dim) - 2 + (face != NULL);
}

static inline unsigned in_volume(int dim, const Physics *physics, const Point *point,
                                 KernelJacobian jacobian)
{
    Flow flow = flow_from_state(dim, physics, point->state);
    return shortcut(dim, physics, point, &flow, NULL, jacobian);
}

static inline unsigned on_face(int dim, const Physics *physics, const Point *point,
                               KernelJacobian jacobian)
{
    double flux[MAX_COMPONENTS];
    FaceFlow face = numerical_flux(dim, physics, point, flux);
    return shortcut(dim, physics, point, &face.flow, &face, jacobian);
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
