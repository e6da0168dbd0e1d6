/* The fields that links take, from a state or from its change. */
#include "interface/interface_jacobian.h"

#include "interface/boundary_fields.h"
#include "model/rows.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* The weight of a face's first mode at an instant, in the mean state of its plane or pair of
 * planes. */
static double mean_weight(const InterfaceConditions *ties, const InterfaceCondition *tie,
                          int instant, int face)
{
    double share = &ties->items[tie->partner] == tie ? 1 : 0.5;
    return share * tie->time_grid->analysis[instant] *
           tie->seam.measures[tie->seam.first_modes[face]] / tie->seam.measure;
}

/* Where a tie's mean state lies among all. Partners share that of the first. */
static int mean_start(const InterfaceConditions *ties, int tie)
{
    int partner = ties->items[tie].partner;
    return (tie < partner ? tie : partner) * ties->space->components;
}

/* Adds to the means, [ties][components]; or the transpose. */
static void average(const InterfaceConditions *ties, bool transposed, double traces[],
                    double means[])
{
    for (int t = 0, m = ties->space->components; t < ties->count; t++) {
        const InterfaceCondition *tie = &ties->items[t];
        double *mean = &means[mean_start(ties, t)];
        if (!tie->seam.plane)
            continue;
        for (int n = 0; n < tie->time_grid->count; n++)
            for (int k = 0; k < m * tie->seam.faces.count; k++) {
                double *trace = &traces[n * ties->width + tie->offset + k % m * tie->seam.size +
                                        tie->seam.first_modes[k / m]];
                double weight = mean_weight(ties, tie, n, k / m);
                if (transposed)
                    *trace += weight * mean[k % m];
                else
                    mean[k % m] += weight * *trace;
            }
    }
}

static RealPoint mean_point(const InterfaceConditions *ties, const double means[], int tie)
{
    const Physics *physics = ties->space->physics;
    RealPoint mean = ties->items[tie].place;
    for (int c = 0; c < physics->components; c++)
        mean.trace[c] = physics->scale[c] * means[mean_start(ties, tie) + c];
    return mean;
}

/* With respect to a component of the mean state, unless that is NONE. */
static void evaluate_rules(const InterfaceConditions *ties, double traces[], int component,
                           double complex matrices[])
{
    SCRATCH_POOL(scratch);
    const Physics *physics = ties->space->physics;
    int m = physics->components;
    double *means = NEW(scratch, double, (ties->count * m));
    average(ties, false, traces, means);
#pragma omp parallel for if (ties->rule_count > 50)
    for (int r = 0; r < ties->rule_count; r++) {
        RealPoint mean = mean_point(ties, means, ties->rules[r].tie);
        physics_characteristic_operator(physics, &mean, &ties->rules[r].rule, component,
                                        &matrices[r * m * m]);
    }
}

/* A face of a plane at one instant. */
typedef struct {
    const InterfaceConditions *ties;
    const InterfaceCondition *tie;
    int instant, face;
} Spot;

/* Its vectors are those on the meridian, as a trace's are. */
static RealPoint spot_point(const Spot *spot, const double traces[], int p)
{
    const Space *space = spot->ties->space;
    const Case *setup = space->setup;
    const CoupledBoundary *seam = &spot->tie->seam;
    const FaceQuadrature *tile = &seam->tiles[spot->face];
    const double *modes = &traces[spot->instant * spot->ties->width + spot->tie->offset +
                                  seam->first_modes[spot->face]];
    RealPoint point = {0};
    for (int c = 0; c < space->components; c++)
        point.trace[c] =
            space->physics->scale[c] * cblas_ddot(tile->basis.functions, &modes[c * seam->size], 1,
                                                  &tile->basis.value[p], tile->basis.points);
    PeriodicTransform back = {setup->periodicity, -tile->places[p][0]};
    row_locate(&setup->rows[seam->row], tile->positions[p],
               spot->tie->time_grid->times[spot->instant], &point);
    if (!space->physics->equations->is_flow) { /* the elements have checked its values */
        row_evaluate(setup, &setup->rows[seam->row], &setup->everywhere, &point, &(Error){{0}});
        case_turn_prescribed(setup, back, point.given);
    }
    transform_point(back, point.position, point.position);
    transform_vector(back, tile->normals[p], point.normal);
    transform_vector(back, point.row_velocity, point.grid_velocity);
    return point;
}

/* Projects the face's crossing fields, and if `slopes` is not null their derivatives. */
static void cross_face(const Spot *spot, double *const fields[INTERFACE_FIELDS], double slopes[])
{
    const Physics *physics = spot->ties->space->physics;
    const CoupledBoundary *seam = &spot->tie->seam;
    const FaceQuadrature *tile = &seam->tiles[spot->face];
    int m = physics->components, modes = tile->basis.functions, points = tile->basis.points;
    int first =
        spot->instant * spot->ties->width + spot->tie->offset + seam->first_modes[spot->face];
    int groups = 2 + physics_gradients(physics);
    for (int p = 0; p < points; p++) {
        RealPoint point = spot_point(spot, fields[INTERFACE_TRACE], p);
        double out[MAX_KERNEL_OUTPUTS], jacobian[MAX_KERNEL_INPUTS][MAX_KERNEL_OUTPUTS];
        physics->equations->crossing.real(physics, &point, out);
        if (slopes)
            physics_differentiate(physics, physics->equations->crossing, &point, groups,
                                  CROSSING_FIELDS * m, jacobian);
        for (int row = 0; row < CROSSING_FIELDS * m * modes; row++) {
            int output = row / modes, i = row % modes;
            double test =
                tile->weights[p] * tile->basis.value[i * points + p] / physics->scale[output % m];
            fields[INTERFACE_CONVECTION + output / m][first + output % m * seam->size + i] +=
                test * out[output];
            if (!slopes)
                continue;
            for (int c = 0; c < m; c++) {
                double slope = test * jacobian[(groups - 1) * m + c][output] * physics->scale[c];
                if (slope != 0)
                    for (int j = 0; j < modes; j++)
                        slopes[(row * m + c) * modes + j] +=
                            slope * tile->basis.value[j * points + p];
            }
        }
    }
}

static void open_crossing_fields(Pool *pool, const InterfaceConditions *ties,
                                 double *fields[INTERFACE_FIELDS])
{
    for (InterfaceField k = INTERFACE_CONVECTION; k < INTERFACE_FIELDS; k++)
        fields[k] = NEW(pool, double, field_length(ties));
}

/* All fields but the flux. They set a coupling's slopes too, unless that is null. */
static void evaluate_fields(Pool *pool, const InterfaceConditions *ties, const double state[],
                            const InterfaceJacobian *coupling, double *fields[INTERFACE_FIELDS])
{
    fields[INTERFACE_TRACE] = field_gather(pool, ties, 1, 0, state);
    open_crossing_fields(pool, ties, fields);
    for (int t = 0; t < ties->count; t++) {
        const InterfaceCondition *tie = &ties->items[t];
        int faces = tie->seam.plane && !tie->sliding ? tie->seam.faces.count : 0;
#pragma omp parallel for if (coupling)
        for (int k = 0; k < tie->time_grid->count * faces; k++)
            cross_face(&(Spot){ties, tie, k / faces, k % faces}, fields,
                       coupling ? interface_jacobian_derivatives(coupling, t, k / faces, k % faces)
                                : NULL);
    }
}

void interface_add_residual(const InterfaceConditions *ties, const double state[],
                            double residual[])
{
    SCRATCH_POOL(scratch);
    int m = ties->space->components;
    double *fields[INTERFACE_FIELDS] = {field_gather(scratch, ties, 1, -1, residual)};
    double *sums = NEW(scratch, double, field_length(ties));
    double complex *matrices = NEW(scratch, double complex, (ties->rule_count * m * m));
    evaluate_fields(scratch, ties, state, NULL, fields);
    evaluate_rules(ties, fields[INTERFACE_TRACE], NONE, matrices);
    memcpy(sums, ties->echo, ties->width * sizeof *sums);
    coupling_terms_add(ties, ALL_COUPLING_TERMS, matrices, false, (const double *const *)fields,
                       sums);
    field_scatter(ties, 1, 1, sums, residual);
}

const double *interface_characteristics(Pool *pool, const InterfaceConditions *ties,
                                        const double state[], RealPoint means[])
{
    double *fields[INTERFACE_FIELDS],
        *sums = NEW(pool, double, ties->count * ties->space->components);
    evaluate_fields(pool, ties, state, NULL, fields);
    average(ties, false, fields[INTERFACE_TRACE], sums);
    for (int t = 0; t < ties->count; t++)
        means[t] = mean_point(ties, sums, t);
    return fields[INTERFACE_WAVES];
}

static size_t slopes_length(const InterfaceConditions *ties)
{
    const Space *space = ties->space;
    Shape largest = space->physics->dim == 2 ? SHAPE_LINE : SHAPE_QUADRILATERAL;
    size_t width = (size_t)space->components * lattice_count(largest, space->order);
    return CROSSING_FIELDS * width * width;
}

double *interface_jacobian_derivatives(const InterfaceJacobian *coupling, int tie, int instant,
                                       int face)
{
    return coupling->slopes[tie] +
           ((size_t)instant * coupling->ties->items[tie].seam.faces.count + face) *
               slopes_length(coupling->ties);
}

static InterfaceJacobian *allocate(Pool *pool, const InterfaceConditions *ties)
{
    int m = ties->space->components;
    InterfaceJacobian *coupling = NEW(pool, InterfaceJacobian, 1);
    *coupling =
        (InterfaceJacobian){.ties = ties,
                            .matrices = NEW(pool, double complex, (ties->rule_count * m * m)),
                            .slopes = NEW(pool, double *, ties->count),
                            .drifts = NEW(pool, double, (m * field_length(ties)))};
    for (const InterfaceCondition *tie = ties->items; tie < ties->items + ties->count; tie++)
        if (tie->seam.plane && !tie->sliding)
            coupling->slopes[tie - ties->items] =
                NEW(pool, double,
                    (tie->time_grid->count + 1) * slopes_length(ties) * tie->seam.faces.count);
    return coupling;
}

InterfaceJacobian *interface_jacobian_new(Pool *pool, const InterfaceConditions *ties,
                                          const double state[])
{
    SCRATCH_POOL(scratch);
    InterfaceJacobian *coupling = allocate(pool, ties);
    double *fields[INTERFACE_FIELDS] = {0};
    evaluate_fields(scratch, ties, state, coupling, fields);
    for (int t = 0; t < ties->count; t++)
        if (coupling->slopes[t]) /* the mean over the instants follows the last of them */
            for (int n = 0, count = ties->items[t].time_grid->count; n < count; n++)
                cblas_daxpy((int)slopes_length(ties) * ties->items[t].seam.faces.count, 1.0 / count,
                            interface_jacobian_derivatives(coupling, t, n, 0), 1,
                            interface_jacobian_derivatives(coupling, t, count, 0), 1);

    for (int c = 0; c < ties->space->components; c++) {
        evaluate_rules(ties, fields[INTERFACE_TRACE], c, coupling->matrices);
        coupling_terms_add(ties, ALL_COUPLING_TERMS, coupling->matrices, true,
                           (const double *const *)fields,
                           &coupling->drifts[c * field_length(ties)]);
    }
    evaluate_rules(ties, fields[INTERFACE_TRACE], NONE, coupling->matrices);
    return coupling;
}

/* From a change of the traces to those of the crossing fields; or the transpose. */
static void chain(const InterfaceJacobian *coupling, bool transposed,
                  double *const fields[INTERFACE_FIELDS])
{
    const InterfaceConditions *ties = coupling->ties;
    enum { GROUPS = 1 + CROSSING_FIELDS };
    int m = ties->space->components;
    for (int t = 0; t < ties->count; t++) {
        const InterfaceCondition *tie = &ties->items[t];
        if (!coupling->slopes[t])
            continue;
        for (int k = 0; k < tie->time_grid->count * tie->seam.faces.count; k++) {
            int n = k / tie->seam.faces.count, face = k % tie->seam.faces.count,
                first = n * ties->width + tie->offset + tie->seam.first_modes[face];
            int modes = coupled_boundary_face_modes(&tie->seam, face), width = m * modes;
            double own[GROUPS * MAX_COMPONENTS * MAX_FACE_MODES];
            for (int i = 0; i < GROUPS * m; i++)
                memcpy(&own[i * modes],
                       &fields[INTERFACE_TRACE + i / m][first + i % m * tie->seam.size],
                       modes * sizeof *own);
            cblas_dgemv(CblasRowMajor, transposed ? CblasTrans : CblasNoTrans,
                        CROSSING_FIELDS * width, width, 1,
                        interface_jacobian_derivatives(coupling, t, n, face), width,
                        own + transposed * width, 1, 1, own + !transposed * width, 1);
            for (int i = 0; i < GROUPS * m; i++)
                memcpy(&fields[INTERFACE_TRACE + i / m][first + i % m * tie->seam.size],
                       &own[i * modes], modes * sizeof *own);
        }
    }
}

/* From changes of the mean states to those of the equations; or the transpose. */
static void drift(const InterfaceJacobian *coupling, TermSelection share, bool transposed,
                  double means[], double equations[])
{
    const InterfaceConditions *ties = coupling->ties;
    for (int t = 0, m = ties->space->components; t < ties->count; t++) {
        const InterfaceCondition *tie = &ties->items[t];
        if (!tie->seam.plane || share.row != NONE)
            continue;
        for (int k = 0; k < m * tie->time_grid->count; k++) {
            size_t at = (size_t)(k / m) * ties->width + tie->offset;
            const double *slope = &coupling->drifts[k % m * field_length(ties) + at];
            double *mean = &means[mean_start(ties, t) + k % m];
            if (transposed)
                *mean += cblas_ddot(m * tie->seam.size, slope, 1, &equations[at], 1);
            else
                cblas_daxpy(m * tie->seam.size, *mean, slope, 1, &equations[at], 1);
        }
    }
}

void interface_jacobian_add(const InterfaceJacobian *coupling, TermSelection share, double factor,
                            const double x[], const double fluxes[], double y[])
{
    SCRATCH_POOL(scratch);
    const InterfaceConditions *ties = coupling->ties;
    double *fields[INTERFACE_FIELDS] = {field_gather(scratch, ties, 1, -1, fluxes)};
    double *sums = NEW(scratch, double, field_length(ties));
    if (x) {
        double *means = NEW(scratch, double, ties->count * ties->space->components);
        fields[INTERFACE_TRACE] = field_gather(scratch, ties, 1, 0, x);
        open_crossing_fields(scratch, ties, fields);
        chain(coupling, false, fields);
        average(ties, false, fields[INTERFACE_TRACE], means);
        drift(coupling, share, false, means, sums);
    }
    coupling_terms_add(ties, share, coupling->matrices, false, (const double *const *)fields, sums);
    field_scatter(ties, factor, 1, sums, y);
}

void interface_jacobian_add_transposed(const InterfaceJacobian *coupling, TermSelection share,
                                       double factor, const double y[], double x[], double fluxes[])
{
    SCRATCH_POOL(scratch);
    const InterfaceConditions *ties = coupling->ties;
    double *fields[INTERFACE_FIELDS] = {0}, *seeds = field_gather(scratch, ties, factor, 1, y);
    for (InterfaceField k = 0; k < INTERFACE_FIELDS; k++)
        if (k == INTERFACE_FLUX ? fluxes : x)
            fields[k] = NEW(scratch, double, field_length(ties));
    coupling_terms_add_transposed(ties, share, coupling->matrices, seeds, fields);
    if (fluxes)
        field_scatter(ties, 1, -1, fields[INTERFACE_FLUX], fluxes);
    if (!x)
        return;
    double *means = NEW(scratch, double, ties->count * ties->space->components);
    drift(coupling, share, true, means, seeds);
    average(ties, true, fields[INTERFACE_TRACE], means);
    chain(coupling, true, fields);
    field_scatter(ties, 1, 0, fields[INTERFACE_TRACE], x);
}
