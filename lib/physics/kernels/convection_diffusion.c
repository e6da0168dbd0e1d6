/* The linear convection-diffusion equation, with its numerical flux and boundary conditions:
 *
 *     du/dt + div(c u - k grad u) = f,
 *     flux = c.n trace - k grad u.n + tau (u - trace),    tau = |c.n| + k / h. */
#include "physics/kernels/wave_speed.h"

static inline scalar relative_velocity(const Point *point, int d)
{
    return point->prescribed[PRESCRIBED_VELOCITY + d] - point->grid_velocity[d];
}

static inline scalar normal_speed(int dim, const Point *point)
{
    return dot(dim, &point->prescribed[PRESCRIBED_VELOCITY], point->normal) -
           dot(dim, point->grid_velocity, point->normal);
}

static inline scalar normal_derivative(int dim, const Point *point)
{
    scalar derivative = 0;
    for (int d = 0; d < dim; d++)
        derivative += point->gradient[d][0] * point->normal[d];
    return derivative;
}

static inline scalar stabilization(int dim, const Physics *physics, const Point *point)
{
    double least = WAVE_FLOOR * physics->speed_scale;
    return smooth_abs(normal_speed(dim, point), least * least) +
           point->prescribed[PRESCRIBED_DIFFUSIVITY] * inverse(point->size);
}

DEFINE_KERNEL(convection_diffusion_volume)
{
    for (int d = 0; d < dim; d++)
        out[d] = relative_velocity(point, d) * point->state[0] -
                 point->prescribed[PRESCRIBED_DIFFUSIVITY] * point->gradient[d][0];
    out[dim] = point->prescribed[PRESCRIBED_SOURCE];
}

DEFINE_KERNEL(convection_diffusion_face)
{
    out[0] = normal_speed(dim, point) * point->trace[0] -
             point->prescribed[PRESCRIBED_DIFFUSIVITY] * normal_derivative(dim, point) +
             stabilization(dim, physics, point) * (point->state[0] - point->trace[0]);
}

DEFINE_KERNEL(convection_diffusion_dirichlet)
{
    convection_diffusion_face(dim, physics, point, out);
    out[1] = stabilization(dim, physics, point) *
             (point->prescribed[PRESCRIBED_VALUE] - point->trace[0]);
}

/* The prescribed value is du/dn, along the outward normal. */
DEFINE_KERNEL(convection_diffusion_neumann)
{
    convection_diffusion_face(dim, physics, point, out);
    out[1] = out[0] - normal_speed(dim, point) * point->trace[0] +
             point->prescribed[PRESCRIBED_DIFFUSIVITY] * point->prescribed[PRESCRIBED_VALUE];
}

DEFINE_KERNEL(convection_diffusion_interface_values)
{
    out[0] = normal_speed(dim, point) * point->trace[0];
    out[1] = point->trace[0];
    out[2] = 0;
}

void KERNEL_NAME(convection_diffusion_characteristic_operator)(const Physics *physics,
                                                               const Point *point,
                                                               const CharacteristicOperator *op,
                                                               scalar out[])
{
    scalar a = normal_speed(physics->dim, point), tau = stabilization(physics->dim, physics, point);
    scalar weight = 1;
    if (op->kind == OPERATOR_INCOMING_PLANE)
        weight = incoming_switch(a, physics->speed_scale);
    else if (operator_depends_on_wave(op->kind))
        weight = 0; /* a scalar has no acoustic waves */
    out[0] = weight * operator_eigenvalue(op->kind, a, tau);
    out[1] = 0;
}

DEFINE_KERNEL(convection_diffusion_state)
{
    out[0] = point->prescribed[PRESCRIBED_VALUE];
}

DEFINE_KERNEL(convection_diffusion_fields)
{
    out[0] = point->state[0];
    out[1] = point->flux[0];
}
