/* The derivatives of a flow's fluxes by the gradient, and on a face by the element's state. The
 * fluxes are nearly linear in these, so most of each is the flux's own formula on a unit vector.
 * A point in a shock is left to the complex step. */
#include "physics/closure_change.h"
#include "physics/kernels/face.h"
#include "physics/kernels/shock.h"

/* What all columns share. `face` is null in the volume. */
typedef struct {
    const Flow *flow;
    const FaceFlow *face;
    Change slopes[3];
    Diffusion diffusion;
    Mean mean;
} Base;

/* Adds what a change of the gradient along one axis does through the turbulence model. Returns the
 * change of a face's diffusivity. */
static inline double add_eddies(int dim, const Physics *physics, const Base *base, int axis,
                                const double unit[], const Change *change,
                                double flux[4][MAX_COMPONENTS])
{
    const Flow *flow = base->flow;
    Mean shift = {0};
    shift.density_slope[axis] = change->density;
    for (int k = 0; k < dim; k++) {
        double slope = base->slopes[axis].velocity[k], mirrored = base->slopes[k].velocity[axis];
        shift.vorticity_squared += 2 * change->velocity[k] * (slope - mirrored);
        shift.strain_squared += 2 * change->velocity[k] * (slope + mirrored);
    }
    for (int k = 0; k < MAX_TRANSPORTED && k < transported_count(physics); k++)
        shift.slopes[k][axis] = carried_change(dim, flow, unit, k);
    Diffusion more = {0};
    closure_change(physics, &base->mean, &shift, !base->face, &more.eddies);
    if (physics->is_frozen)
        more.eddies.viscosity = more.eddies.diffusivity = 0;
    add_eddy_viscosity(physics, flow, &more);
    add_viscous_flux(dim, &more, flow, base->slopes, flux);
    for (int k = 0; k < transported_count(physics); k++)
        for (int d = 0; d <= dim; d++)
            flux[d][dim + 2 + k] = flow->gas.density *
                                   (d < dim ? -more.eddies.diffusion[k][d] : more.eddies.source[k]);
    return face_diffusivity(physics, flow, &more);
}

/* `m` is the number of components. The flux's last row is the source. */
static inline void by_gradient(int dim, int m, const Physics *physics, const Point *point,
                               const Base *base, Slopes jacobian)
{
    for (int c = 0; c < m; c++) {
        double unit[MAX_COMPONENTS] = {c == 0, c == 1, c == 2, c == 3, c == 4, c == 5, c == 6};
        Change change = flow_change(dim, base->flow, unit);
#pragma GCC unroll 3
        for (int axis = 0; axis < dim; axis++) {
            Change slopes[3] = {0};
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
                            const FaceFlow *face, Slopes jacobian)
{
    Change jump = flow_change(dim, &face->flow, face->jump);
    for (int c = 0; c < physics->components; c++) {
        double unit[MAX_COMPONENTS] = {c == 0, c == 1, c == 2, c == 3, c == 4, c == 5, c == 6};
        for (int k = 0; k < MAX_COMPONENTS; k++)
            jacobian[c][k] = 0;
        add_stabilization(dim, physics, face, point->normal, unit, jacobian[c]);
        if (!physics->captures_shocks)
            continue;
        double rise = JUMP_FLOOR * JUMP_FLOOR *
                      dot(dim, jump.velocity, flow_change(dim, &face->flow, unit).velocity);
        const Stabilization *s = &face->stabilization;
        Waves change = {rise / s->moduli.carried, rise / s->moduli.outgoing,
                        rise / s->moduli.incoming};
        add_waves_of(dim, physics, &face->flow, s->sound, point->normal, change, face->jump,
                     jacobian[c]);
    }
}

static inline unsigned shortcut(int dim, const Physics *physics, const Point *point,
                                const Flow *flow, const FaceFlow *face, Slopes jacobian)
{
    Base base;
    base.flow = flow, base.face = face;
    flow_slopes(dim, flow, point, base.slopes);
    if (needs_shock_flux(physics, point) &&
        shock_acts((Shock[]){shock_of(dim, point, flow, base.slopes)}))
        return 0;
    if (face)
        by_state(dim, physics, point, face, jacobian);
    if (!physics_gradients(physics))
        return face != NULL;
    base.diffusion = face ? face->diffusion
                     : physics->equations->is_viscous
                         ? diffusion_of(dim, physics, point, flow, base.slopes, false)
                         : (Diffusion){0};
    if (transported_count(physics)) {
        base.mean =
            mean_of(dim, physics, point, flow, base.slopes, viscosity_of(physics, &flow->gas));
        by_gradient(dim, physics->components, physics, point, &base, jacobian);
    } else {
        by_gradient(dim, dim + 2, physics, point, &base, jacobian);
    }
    return (2U << dim) - 2 + (face != NULL);
}

static inline unsigned in_volume(int dim, const Physics *physics, const Point *point,
                                 Slopes jacobian)
{
    Flow flow = flow_of(dim, physics, point->state);
    return shortcut(dim, physics, point, &flow, NULL, jacobian);
}

static inline unsigned on_face(int dim, const Physics *physics, const Point *point, Slopes jacobian)
{
    double flux[MAX_COMPONENTS];
    FaceFlow face = numerical_flux(dim, physics, point, flux);
    return shortcut(dim, physics, point, &face.flow, &face, jacobian);
}

__attribute__((flatten)) unsigned flow_volume_shortcut(const Physics *physics, const Point *point,
                                                       Slopes jacobian)
{
    return physics->dim == 2 ? in_volume(2, physics, point, jacobian)
                             : in_volume(3, physics, point, jacobian);
}

__attribute__((flatten)) unsigned flow_face_shortcut(const Physics *physics, const Point *point,
                                                     Slopes jacobian)
{
    return physics->dim == 2 ? on_face(2, physics, point, jacobian)
                             : on_face(3, physics, point, jacobian);
}
