/* The derivatives of kernels, by the complex-step method. */
#include "base/machine.h"
#include "base/vec3.h"
#include "physics/physics.h"

#include <string.h>

static inline void to_complex(int count, const double from[], double complex to[])
{
    for (int k = 0; k < count; k++)
        to[k] = from[k];
}

static inline void point_to_complex(const RealPoint *from, ComplexPoint *to)
{
    to_complex(MAX_COMPONENTS, from->state, to->state);
    to_complex(MAX_COMPONENTS, from->trace, to->trace);
    to_complex(MAX_COMPONENTS, from->flux, to->flux);
    for (int d = 0; d < 3; d++)
        to_complex(MAX_COMPONENTS, from->gradient[d], to->gradient[d]);
    to_complex(3, from->position, to->position);
    to_complex(3, from->grid_velocity, to->grid_velocity);
    to_complex(3, from->normal, to->normal);
    to_complex(PRESCRIBED_COUNT, from->prescribed, to->prescribed);
    to_complex(3, from->row_velocity, to->row_velocity);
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
    point_to_complex(point, &stepped);
    unsigned analytic =
        kernel.analytic_jacobian ? kernel.analytic_jacobian(physics, point, jacobian) : 0;
    int m = physics->components;
    for (int group = 0; group < groups; group++) {
        if (analytic >> group & 1)
            continue;
        for (int c = 0; c < m; c++) {
            double complex *input =
                &POINT_GROUP(&stepped, group, physics_gradient_count(physics))[c];
            double complex out[MAX_KERNEL_OUTPUTS];
            *input = creal(*input) + COMPLEX_STEP_SIZE * I;
            kernel.stepped(physics, &stepped, out);
            *input = creal(*input);
            for (int k = 0; k < outputs; k++)
                jacobian[group * m + c][k] = cimag(out[k]) * (1 / COMPLEX_STEP_SIZE);
        }
    }
}

void physics_characteristic_operator(const Physics *physics, const RealPoint *mean,
                                     const CharacteristicOperator *op, int component,
                                     double complex matrix[])
{
    enum { MAX_ENTRIES = 2 * MAX_COMPONENTS * MAX_COMPONENTS };
    int m = physics->components;
    double parts[MAX_ENTRIES] = {0};
    if (component < 0) {
        physics->equations->characteristic_operator.real(physics, mean, op, parts);
    } else {
        ComplexPoint stepped;
        double complex out[MAX_ENTRIES];
        point_to_complex(mean, &stepped);
        stepped.trace[component] += COMPLEX_STEP_SIZE * I;
        physics->equations->characteristic_operator.stepped(physics, &stepped, op, out);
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
} SeededKernel;

/* Steps each of the inputs in turn. They are members of the seeded kernel's point. */
static void add_adjoints(SeededKernel *seeded, int count, double complex inputs[],
                         double adjoints[])
{
    for (int i = 0; i < count; i++) {
        double complex out[MAX_KERNEL_OUTPUTS];
        inputs[i] = creal(inputs[i]) + COMPLEX_STEP_SIZE * I;
        seeded->kernel.stepped(seeded->physics, &seeded->point, out);
        inputs[i] = creal(inputs[i]);
        for (int k = 0; k < seeded->outputs; k++)
            if (seeded->seeds[k] != 0) /* the other results need not be defined */
                adjoints[i] += seeded->seeds[k] * cimag(out[k]) * (1 / COMPLEX_STEP_SIZE);
    }
}

void physics_reverse(const Physics *physics, Kernel kernel, const RealPoint *point,
                     unsigned members, int outputs, const double seeds[], RealPoint *adjoint)
{
    SeededKernel seeded = {physics, kernel, .outputs = outputs, .seeds = seeds};
    ComplexPoint *stepped = &seeded.point;
    int m = physics->components, dim = physics->dim;
    point_to_complex(point, stepped);
    if (members & MEMBER_STATE)
        add_adjoints(&seeded, m, stepped->state, adjoint->state);
    if (members & MEMBER_TRACE)
        add_adjoints(&seeded, m, stepped->trace, adjoint->trace);
    if (members & MEMBER_FLUX)
        add_adjoints(&seeded, m, stepped->flux, adjoint->flux);
    if (members & MEMBER_GRADIENT)
        for (int d = 0; d < dim; d++)
            add_adjoints(&seeded, m, stepped->gradient[d], adjoint->gradient[d]);
    if (!(members & MEMBER_GEOMETRY))
        return;
    add_adjoints(&seeded, dim, stepped->position, adjoint->position);
    add_adjoints(&seeded, dim, stepped->grid_velocity, adjoint->grid_velocity);
    if (vec3_length(point->spin) > 0) {
        /* The row velocity is spin x (position - centre). */
        double row_velocity_adjoint[3] = {0}, position_adjoint[3];
        add_adjoints(&seeded, dim, stepped->row_velocity, row_velocity_adjoint);
        vec3_cross(row_velocity_adjoint, point->spin, position_adjoint);
        vec3_add(adjoint->position, 1, position_adjoint);
    }
    bool on_face = point->normal[0] != 0 || point->normal[1] != 0 || point->normal[2] != 0;
    if (on_face)
        add_adjoints(&seeded, dim, stepped->normal, adjoint->normal);
    add_adjoints(&seeded, 1, &stepped->size, &adjoint->size);
    for (int slot = 0; slot < PRESCRIBED_COUNT; slot++)
        if (point->has & PRESCRIBED_BIT(slot))
            add_adjoints(&seeded, 1, &stepped->prescribed[slot], &adjoint->prescribed[slot]);
}
