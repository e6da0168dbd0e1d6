/* Derivatives of kernels, by complex steps. */
#include "base/machine.h"
#include "base/vec3.h"
#include "physics/physics.h"

#include <string.h>

static inline void widen(int count, const double from[], double complex to[])
{
    for (int k = 0; k < count; k++)
        to[k] = from[k];
}

static inline void widen_point(const RealPoint *from, ComplexPoint *to)
{
    widen(MAX_COMPONENTS, from->state, to->state);
    widen(MAX_COMPONENTS, from->trace, to->trace);
    widen(MAX_COMPONENTS, from->flux, to->flux);
    for (int d = 0; d < 3; d++)
        widen(MAX_COMPONENTS, from->gradient[d], to->gradient[d]);
    widen(3, from->position, to->position);
    widen(3, from->grid_velocity, to->grid_velocity);
    widen(3, from->normal, to->normal);
    widen(PRESCRIBED_COUNT, from->given, to->given);
    widen(3, from->row_velocity, to->row_velocity);
    memcpy(to->spin, from->spin, sizeof to->spin);
    to->size = from->size;
    to->time = from->time;
    to->order = from->order;
    to->has = from->has;
}

VECTORIZED void physics_differentiate(const Physics *physics, Kernel kernel, const RealPoint *point,
                                      int groups, int outputs, KernelJacobian jacobian)
{
    ComplexPoint stepped;
    widen_point(point, &stepped);
    unsigned known =
        kernel.analytic_jacobian ? kernel.analytic_jacobian(physics, point, jacobian) : 0;
    for (int group = 0, m = physics->components; group < groups; group++)
        for (int c = 0; c < m && !(known >> group & 1); c++) {
            double complex *input = &POINT_GROUP(&stepped, group, physics_gradients(physics))[c];
            double complex out[MAX_KERNEL_OUTPUTS];
            *input = creal(*input) + COMPLEX_STEP_SIZE * I;
            kernel.stepped(physics, &stepped, out);
            *input = creal(*input);
            for (int k = 0; k < outputs; k++)
                jacobian[group * m + c][k] = cimag(out[k]) * (1 / COMPLEX_STEP_SIZE);
        }
}

void physics_characteristic_operator(const Physics *physics, const RealPoint *mean,
                                     const CharacteristicOperator *op, int component,
                                     double complex matrix[])
{
    enum { MOST = 2 * MAX_COMPONENTS * MAX_COMPONENTS };
    int m = physics->components;
    double parts[MOST] = {0};
    if (component < 0) {
        physics->equations->operator_kernel.real(physics, mean, op, parts);
    } else {
        ComplexPoint stepped;
        double complex out[MOST];
        widen_point(mean, &stepped);
        stepped.trace[component] += COMPLEX_STEP_SIZE * I;
        physics->equations->operator_kernel.stepped(physics, &stepped, op, out);
        for (int k = 0; k < 2 * m * m; k++)
            parts[k] = cimag(out[k]) * (physics->scale[component] / COMPLEX_STEP_SIZE);
    }
    for (int k = 0; k < m * m; k++)
        matrix[k] =
            (parts[k] + I * parts[m * m + k]) * (physics->scale[k % m] / physics->scale[k / m]);
}

typedef struct {
    const Physics *physics;
    Kernel kernel;
    ComplexPoint point;
    int outputs;
    const double *seeds;
} Seeded;

/* The inputs are members of the seeded point. */
static void add_adjoints(Seeded *seeded, int count, double complex inputs[], double pulls[])
{
    for (int i = 0; i < count; i++) {
        double complex out[MAX_KERNEL_OUTPUTS];
        inputs[i] = creal(inputs[i]) + COMPLEX_STEP_SIZE * I;
        seeded->kernel.stepped(seeded->physics, &seeded->point, out);
        inputs[i] = creal(inputs[i]);
        for (int k = 0; k < seeded->outputs; k++)
            if (seeded->seeds[k] != 0) /* the other results need not be defined */
                pulls[i] += seeded->seeds[k] * cimag(out[k]) * (1 / COMPLEX_STEP_SIZE);
    }
}

void physics_reverse(const Physics *physics, Kernel kernel, const RealPoint *point,
                     unsigned members, int outputs, const double seeds[], RealPoint *pull)
{
    Seeded seeded = {physics, kernel, .outputs = outputs, .seeds = seeds};
    ComplexPoint *stepped = &seeded.point;
    int m = physics->components, dim = physics->dim;
    widen_point(point, stepped);
    add_adjoints(&seeded, members & MEMBER_STATE ? m : 0, stepped->state, pull->state);
    add_adjoints(&seeded, members & MEMBER_TRACE ? m : 0, stepped->trace, pull->trace);
    add_adjoints(&seeded, members & MEMBER_FLUX ? m : 0, stepped->flux, pull->flux);
    for (int d = 0; d < dim && members & MEMBER_GRADIENT; d++)
        add_adjoints(&seeded, m, stepped->gradient[d], pull->gradient[d]);
    if (!(members & MEMBER_GEOMETRY))
        return;
    bool on_face = point->normal[0] != 0 || point->normal[1] != 0 || point->normal[2] != 0;
    add_adjoints(&seeded, dim, stepped->position, pull->position);
    add_adjoints(&seeded, dim, stepped->grid_velocity, pull->grid_velocity);
    double of_row[3] = {0}, across[3];
    add_adjoints(&seeded, vec3_length(point->spin) > 0 ? dim : 0, stepped->row_velocity, of_row);
    vec3_cross(of_row, point->spin, across);
    vec3_add(pull->position, 1, across);
    add_adjoints(&seeded, on_face ? dim : 0, stepped->normal, pull->normal);
    add_adjoints(&seeded, 1, &stepped->size, &pull->size);
    for (int slot = 0; slot < PRESCRIBED_COUNT; slot++)
        add_adjoints(&seeded, (point->has & PRESCRIBED_BIT(slot)) != 0, &stepped->given[slot],
                     &pull->given[slot]);
}
