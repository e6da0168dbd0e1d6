/* The fields and operators that the coupling terms take, from a state or from its change. */
#include "interface/interface_jacobian.h"

#include "interface/boundary_fields.h"
#include "model/rows.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* The weight of a face's first mode at an instant, in the mean state of its ring or pair of
 * rings. */
static double mean_weight(const InterfaceConditions *interfaces,
                          const InterfaceCondition *condition, int instant, int face)
{
    double fraction = &interfaces->items[condition->partner] == condition ? 1 : 0.5;
    return fraction * condition->time_grid->analysis[instant] *
           condition->boundary.measures[condition->boundary.first_modes[face]] /
           condition->boundary.measure;
}

/* Where a condition's mean state lies among all means. Two partners both use the first one's. */
static int mean_start(const InterfaceConditions *interfaces, int condition)
{
    int partner = interfaces->items[condition].partner;
    return (condition < partner ? condition : partner) * interfaces->space->components;
}

/* Adds the averages of the traces over time and area to the means, [conditions][components]; or the
 * transpose. */
static void average(const InterfaceConditions *interfaces, bool transposed, double traces[],
                    double means[])
{
    for (int t = 0, m = interfaces->space->components; t < interfaces->count; t++) {
        const InterfaceCondition *condition = &interfaces->items[t];
        double *mean = &means[mean_start(interfaces, t)];
        if (!condition->boundary.plane)
            continue;
        for (int n = 0; n < condition->time_grid->count; n++)
            for (int k = 0; k < m * condition->boundary.faces.count; k++) {
                double *trace = &traces[n * interfaces->width + condition->offset +
                                        k % m * condition->boundary.size +
                                        condition->boundary.first_modes[k / m]];
                double weight = mean_weight(interfaces, condition, n, k / m);
                if (transposed)
                    *trace += weight * mean[k % m];
                else
                    mean[k % m] += weight * *trace;
            }
    }
}

static RealPoint mean_point(const InterfaceConditions *interfaces, const double means[],
                            int condition)
{
    const Physics *physics = interfaces->space->physics;
    RealPoint mean = interfaces->items[condition].midpoint;
    for (int c = 0; c < physics->components; c++)
        mean.trace[c] = physics->scale[c] * means[mean_start(interfaces, condition) + c];
    return mean;
}

/* Sets the matrix of each operator; or, unless `component` is NONE, its derivative with respect to
 * that component of the mean state. */
static void evaluate_operators(const InterfaceConditions *interfaces, double traces[],
                               int component, double complex matrices[])
{
    SCRATCH_POOL(scratch);
    const Physics *physics = interfaces->space->physics;
    int m = physics->components;
    double *means = NEW(scratch, double, (interfaces->count * m));
    average(interfaces, false, traces, means);
#pragma omp parallel for if (interfaces->operator_count > 50)
    for (int r = 0; r < interfaces->operator_count; r++) {
        RealPoint mean = mean_point(interfaces, means, interfaces->operators[r].condition);
        physics_characteristic_operator(physics, &mean, &interfaces->operators[r].characteristic,
                                        component, &matrices[r * m * m]);
    }
}

/* A face of a plane at one instant. */
typedef struct {
    const InterfaceConditions *interfaces;
    const InterfaceCondition *condition;
    int instant, face;
} FaceInstant;

/* The trace at a quadrature point of the face. Its vectors are rotated to the meridian, as the
 * stored trace is. */
static RealPoint face_point(const FaceInstant *at, const double traces[], int p)
{
    const Space *space = at->interfaces->space;
    const Case *setup = space->setup;
    const CoupledBoundary *boundary = &at->condition->boundary;
    const FaceQuadrature *quadrature = &boundary->quadratures[at->face];
    const double *modes = &traces[at->instant * at->interfaces->width + at->condition->offset +
                                  boundary->first_modes[at->face]];
    RealPoint point = {0};
    for (int c = 0; c < space->components; c++)
        point.trace[c] = space->physics->scale[c] *
                         cblas_ddot(quadrature->basis.functions, &modes[c * boundary->size], 1,
                                    &quadrature->basis.value[p], quadrature->basis.points);
    PeriodicTransform to_meridian = {setup->periodicity, -quadrature->coordinates[p][0]};
    row_locate(&setup->rows[boundary->row], quadrature->positions[p],
               at->condition->time_grid->times[at->instant], &point);
    if (!space->physics->equations->is_flow) { /* the elements have checked these values */
        row_evaluate(setup, &setup->rows[boundary->row], &setup->volume_data, &point,
                     &(Error){{0}});
        case_rotate_prescribed(setup, to_meridian, point.prescribed);
    }
    transform_point(to_meridian, point.position, point.position);
    transform_vector(to_meridian, quadrature->normals[p], point.normal);
    transform_vector(to_meridian, point.row_velocity, point.grid_velocity);
    return point;
}

/* Adds the face's moments of the derived fields, and unless `derivatives` is null, their
 * derivatives with respect to the trace. */
static void derive_face_fields(const FaceInstant *at, double *const fields[INTERFACE_FIELDS],
                               double derivatives[])
{
    const Physics *physics = at->interfaces->space->physics;
    const CoupledBoundary *boundary = &at->condition->boundary;
    const FaceQuadrature *quadrature = &boundary->quadratures[at->face];
    int m = physics->components;
    int modes = quadrature->basis.functions;
    int points = quadrature->basis.points;
    int first = at->instant * at->interfaces->width + at->condition->offset +
                boundary->first_modes[at->face];
    int groups = 2 + physics_gradient_count(physics);
    for (int p = 0; p < points; p++) {
        RealPoint point = face_point(at, fields[INTERFACE_TRACE], p);
        double out[MAX_KERNEL_OUTPUTS], jacobian[MAX_KERNEL_INPUTS][MAX_KERNEL_OUTPUTS];
        physics->equations->interface_values.real(physics, &point, out);
        if (derivatives)
            physics_differentiate(physics, physics->equations->interface_values, &point, groups,
                                  DERIVED_FIELDS * m, jacobian);
        for (int row = 0; row < DERIVED_FIELDS * m * modes; row++) {
            int output = row / modes, i = row % modes;
            double test = quadrature->weights[p] * quadrature->basis.value[i * points + p] /
                          physics->scale[output % m];
            fields[INTERFACE_CONVECTIVE_FLUX + output / m]
                  [first + output % m * boundary->size + i] += test * out[output];
            if (!derivatives)
                continue;
            for (int c = 0; c < m; c++) {
                double derivative =
                    test * jacobian[(groups - 1) * m + c][output] * physics->scale[c];
                if (derivative != 0)
                    for (int j = 0; j < modes; j++)
                        derivatives[(row * m + c) * modes + j] +=
                            derivative * quadrature->basis.value[j * points + p];
            }
        }
    }
}

static void allocate_derived_fields(Pool *pool, const InterfaceConditions *interfaces,
                                    double *fields[INTERFACE_FIELDS])
{
    for (InterfaceField k = INTERFACE_CONVECTIVE_FLUX; k < INTERFACE_FIELDS; k++)
        fields[k] = NEW(pool, double, field_length(interfaces));
}

/* Sets all fields but the flux. Unless `linearized` is null, it also sets the field derivatives
 * there. */
static void evaluate_fields(Pool *pool, const InterfaceConditions *interfaces, const double state[],
                            const InterfaceJacobian *linearized, double *fields[INTERFACE_FIELDS])
{
    fields[INTERFACE_TRACE] = field_gather(pool, interfaces, 1, 0, state);
    allocate_derived_fields(pool, interfaces, fields);
    for (int t = 0; t < interfaces->count; t++) {
        const InterfaceCondition *condition = &interfaces->items[t];
        int faces = condition->boundary.plane && !condition->sliding_mortar
                        ? condition->boundary.faces.count
                        : 0;
#pragma omp parallel for if (linearized)
        for (int k = 0; k < condition->time_grid->count * faces; k++)
            derive_face_fields(
                &(FaceInstant){interfaces, condition, k / faces, k % faces}, fields,
                linearized ? interface_jacobian_derivatives(linearized, t, k / faces, k % faces)
                           : NULL);
    }
}

void interface_add_residual(const InterfaceConditions *interfaces, const double state[],
                            double residual[])
{
    SCRATCH_POOL(scratch);
    int m = interfaces->space->components;
    double *fields[INTERFACE_FIELDS] = {field_gather(scratch, interfaces, 1, -1, residual)};
    double *sums = NEW(scratch, double, field_length(interfaces));
    double complex *matrices = NEW(scratch, double complex, (interfaces->operator_count * m * m));
    evaluate_fields(scratch, interfaces, state, NULL, fields);
    evaluate_operators(interfaces, fields[INTERFACE_TRACE], NONE, matrices);
    memcpy(sums, interfaces->known_term, interfaces->width * sizeof *sums);
    coupling_terms_add(interfaces, ALL_COUPLING_TERMS, matrices, false,
                       (const double *const *)fields, sums);
    field_scatter(interfaces, 1, 1, sums, residual);
}

const double *interface_primitives(Pool *pool, const InterfaceConditions *interfaces,
                                   const double state[], RealPoint means[])
{
    double *fields[INTERFACE_FIELDS],
        *sums = NEW(pool, double, interfaces->count * interfaces->space->components);
    evaluate_fields(pool, interfaces, state, NULL, fields);
    average(interfaces, false, fields[INTERFACE_TRACE], sums);
    for (int t = 0; t < interfaces->count; t++)
        means[t] = mean_point(interfaces, sums, t);
    return fields[INTERFACE_PRIMITIVES];
}

static size_t derivatives_per_face(const InterfaceConditions *interfaces)
{
    const Space *space = interfaces->space;
    Shape largest = space->physics->dim == 2 ? SHAPE_LINE : SHAPE_QUADRILATERAL;
    size_t width = (size_t)space->components * lattice_count(largest, space->order);
    return DERIVED_FIELDS * width * width;
}

double *interface_jacobian_derivatives(const InterfaceJacobian *linearized, int condition,
                                       int instant, int face)
{
    return linearized->field_derivatives[condition] +
           ((size_t)instant * linearized->interfaces->items[condition].boundary.faces.count +
            face) *
               derivatives_per_face(linearized->interfaces);
}

static InterfaceJacobian *allocate(Pool *pool, const InterfaceConditions *interfaces)
{
    int m = interfaces->space->components;
    InterfaceJacobian *linearized = NEW(pool, InterfaceJacobian, 1);
    *linearized = (InterfaceJacobian){
        .interfaces = interfaces,
        .matrices = NEW(pool, double complex, (interfaces->operator_count * m * m)),
        .field_derivatives = NEW(pool, double *, interfaces->count),
        .mean_derivatives = NEW(pool, double, (m * field_length(interfaces)))};
    for (const InterfaceCondition *condition = interfaces->items;
         condition < interfaces->items + interfaces->count; condition++)
        if (condition->boundary.plane && !condition->sliding_mortar)
            linearized->field_derivatives[condition - interfaces->items] =
                NEW(pool, double,
                    (condition->time_grid->count + 1) * derivatives_per_face(interfaces) *
                        condition->boundary.faces.count);
    return linearized;
}

InterfaceJacobian *interface_jacobian_new(Pool *pool, const InterfaceConditions *interfaces,
                                          const double state[])
{
    SCRATCH_POOL(scratch);
    InterfaceJacobian *linearized = allocate(pool, interfaces);
    double *fields[INTERFACE_FIELDS] = {0};
    evaluate_fields(scratch, interfaces, state, linearized, fields);
    for (int t = 0; t < interfaces->count; t++)
        if (linearized->field_derivatives[t]) /* the mean follows the last instant */
            for (int n = 0, count = interfaces->items[t].time_grid->count; n < count; n++)
                cblas_daxpy((int)derivatives_per_face(interfaces) *
                                interfaces->items[t].boundary.faces.count,
                            1.0 / count, interface_jacobian_derivatives(linearized, t, n, 0), 1,
                            interface_jacobian_derivatives(linearized, t, count, 0), 1);

    for (int c = 0; c < interfaces->space->components; c++) {
        evaluate_operators(interfaces, fields[INTERFACE_TRACE], c, linearized->matrices);
        coupling_terms_add(interfaces, ALL_COUPLING_TERMS, linearized->matrices, true,
                           (const double *const *)fields,
                           &linearized->mean_derivatives[c * field_length(interfaces)]);
    }
    evaluate_operators(interfaces, fields[INTERFACE_TRACE], NONE, linearized->matrices);
    return linearized;
}

/* From a change of the traces to the changes of the derived fields; or the transpose. */
static void apply_field_derivatives(const InterfaceJacobian *linearized, bool transposed,
                                    double *const fields[INTERFACE_FIELDS])
{
    const InterfaceConditions *interfaces = linearized->interfaces;
    enum { GROUPS = 1 + DERIVED_FIELDS };
    int m = interfaces->space->components;
    for (int t = 0; t < interfaces->count; t++) {
        const InterfaceCondition *condition = &interfaces->items[t];
        if (!linearized->field_derivatives[t])
            continue;
        for (int k = 0; k < condition->time_grid->count * condition->boundary.faces.count; k++) {
            int n = k / condition->boundary.faces.count;
            int face = k % condition->boundary.faces.count;
            int first =
                n * interfaces->width + condition->offset + condition->boundary.first_modes[face];
            int modes = coupled_boundary_face_modes(&condition->boundary, face), width = m * modes;
            double own[GROUPS * MAX_COMPONENTS * MAX_FACE_MODES];
            for (int i = 0; i < GROUPS * m; i++)
                memcpy(&own[i * modes],
                       &fields[INTERFACE_TRACE + i / m][first + i % m * condition->boundary.size],
                       modes * sizeof *own);
            cblas_dgemv(CblasRowMajor, transposed ? CblasTrans : CblasNoTrans,
                        DERIVED_FIELDS * width, width, 1,
                        interface_jacobian_derivatives(linearized, t, n, face), width,
                        own + transposed * width, 1, 1, own + !transposed * width, 1);
            for (int i = 0; i < GROUPS * m; i++)
                memcpy(&fields[INTERFACE_TRACE + i / m][first + i % m * condition->boundary.size],
                       &own[i * modes], modes * sizeof *own);
        }
    }
}

/* From changes of the mean states to those of the equations, through the operators; or the
 * transpose. */
static void apply_mean_derivatives(const InterfaceJacobian *linearized, TermSelection selection,
                                   bool transposed, double means[], double equations[])
{
    const InterfaceConditions *interfaces = linearized->interfaces;
    for (int t = 0, m = interfaces->space->components; t < interfaces->count; t++) {
        const InterfaceCondition *condition = &interfaces->items[t];
        if (!condition->boundary.plane || selection.row != NONE)
            continue;
        for (int k = 0; k < m * condition->time_grid->count; k++) {
            size_t at = (size_t)(k / m) * interfaces->width + condition->offset;
            const double *derivative =
                &linearized->mean_derivatives[k % m * field_length(interfaces) + at];
            double *mean = &means[mean_start(interfaces, t) + k % m];
            if (transposed)
                *mean += cblas_ddot(m * condition->boundary.size, derivative, 1, &equations[at], 1);
            else
                cblas_daxpy(m * condition->boundary.size, *mean, derivative, 1, &equations[at], 1);
        }
    }
}

void interface_jacobian_add(const InterfaceJacobian *linearized, TermSelection selection,
                            double factor, const double x[], const double fluxes[], double y[])
{
    SCRATCH_POOL(scratch);
    const InterfaceConditions *interfaces = linearized->interfaces;
    double *fields[INTERFACE_FIELDS] = {field_gather(scratch, interfaces, 1, -1, fluxes)};
    double *sums = NEW(scratch, double, field_length(interfaces));
    if (x) {
        double *means = NEW(scratch, double, interfaces->count * interfaces->space->components);
        fields[INTERFACE_TRACE] = field_gather(scratch, interfaces, 1, 0, x);
        allocate_derived_fields(scratch, interfaces, fields);
        apply_field_derivatives(linearized, false, fields);
        average(interfaces, false, fields[INTERFACE_TRACE], means);
        apply_mean_derivatives(linearized, selection, false, means, sums);
    }
    coupling_terms_add(interfaces, selection, linearized->matrices, false,
                       (const double *const *)fields, sums);
    field_scatter(interfaces, factor, 1, sums, y);
}

void interface_jacobian_add_transposed(const InterfaceJacobian *linearized, TermSelection selection,
                                       double factor, const double y[], double x[], double fluxes[])
{
    SCRATCH_POOL(scratch);
    const InterfaceConditions *interfaces = linearized->interfaces;
    double *fields[INTERFACE_FIELDS] = {0};
    double *seeds = field_gather(scratch, interfaces, factor, 1, y);
    for (InterfaceField k = 0; k < INTERFACE_FIELDS; k++)
        if (k == INTERFACE_FLUX ? fluxes : x)
            fields[k] = NEW(scratch, double, field_length(interfaces));
    coupling_terms_add_transposed(interfaces, selection, linearized->matrices, seeds, fields);
    if (fluxes)
        field_scatter(interfaces, 1, -1, fields[INTERFACE_FLUX], fluxes);
    if (!x)
        return;
    double *means = NEW(scratch, double, interfaces->count * interfaces->space->components);
    apply_mean_derivatives(linearized, selection, true, means, seeds);
    average(interfaces, true, fields[INTERFACE_TRACE], means);
    apply_field_derivatives(linearized, true, fields);
    field_scatter(interfaces, 1, 0, fields[INTERFACE_TRACE], x);
}
