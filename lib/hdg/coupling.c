/* The fields that links take, from a state or from its change. */
#include "hdg/coupling.h"

#include "case/rows.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

static size_t field_length(const Ties *ties)
{
    return (size_t)ties->timeline->count * ties->width;
}

/* Between a vector of the problem and a field. Equations are moments, and fields are modes: each
 * entry is multiplied by that power of its face's length. */
static void exchange(const Ties *ties, double factor, int power, const double from[], bool to_field,
                     double to[])
{
    for (const Tie *tie = ties->items; tie < ties->items + ties->count; tie++)
        for (int i = 0; i < ties->space->components * tie->seam.size; i++) {
            double measure = tie->seam.measures[i % tie->seam.size];
            double weight = factor * (power > 0 ? measure : power < 0 ? 1 / measure : 1);
            for (size_t n = 0; n < (size_t)tie->timeline->count; n++) {
                size_t in_field = n * ties->width + tie->offset + i,
                       in_vector = n * ties->space->size + tie->seam.places[i];
                to[to_field ? in_field : in_vector] +=
                    weight * from[to_field ? in_vector : in_field];
            }
        }
}

static double *gather(Pool *pool, const Ties *ties, double factor, int power, const double vector[])
{
    double *field = NEW(pool, double, field_length(ties));
    exchange(ties, factor, power, vector, true, field);
    return field;
}

/* The weight of a face's first mode at an instant, in the mean state of its plane or pair of
 * planes. */
static double mean_weight(const Ties *ties, const Tie *tie, int instant, int face)
{
    double share = &ties->items[tie->partner] == tie ? 1 : 0.5;
    return share * tie->timeline->analysis[instant] *
           tie->seam.measures[tie->seam.first_modes[face]] / tie->seam.plane->length;
}

/* Where a tie's mean state lies among all. Partners share that of the first. */
static int mean_start(const Ties *ties, int tie)
{
    int partner = ties->items[tie].partner;
    return (tie < partner ? tie : partner) * ties->space->components;
}

/* Adds to the means, [ties][components]; or the transpose. */
static void average(const Ties *ties, bool transposed, double traces[], double means[])
{
    for (int t = 0, m = ties->space->components; t < ties->count; t++) {
        const Tie *tie = &ties->items[t];
        double *mean = &means[mean_start(ties, t)];
        for (int n = 0; n < tie->timeline->count && tie->seam.plane; n++)
            for (int k = 0; k < m * tie->seam.faces.count; k++) {
                double *trace = &traces[n * ties->width + tie->offset + k % m * tie->seam.size +
                                        tie->seam.first_modes[k / m]];
                *(transposed ? trace : &mean[k % m]) +=
                    mean_weight(ties, tie, n, k / m) * (transposed ? mean[k % m] : *trace);
            }
    }
}

static RealPoint mean_point(const Ties *ties, const double means[], int tie)
{
    const Physics *physics = ties->space->physics;
    RealPoint mean = ties->items[tie].place;
    for (int c = 0; c < physics->components; c++)
        mean.trace[c] = physics->scale[c] * means[mean_start(ties, tie) + c];
    return mean;
}

/* With respect to a component of the mean state, unless that is NONE. */
static void evaluate_rules(const Ties *ties, double traces[], int component,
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
        physics_rule(physics, &mean, &ties->rules[r].rule, component, &matrices[r * m * m]);
    }
}

/* A face of a plane at one instant. */
typedef struct {
    const Ties *ties;
    const Tie *tie;
    int instant, face;
    Points rule;
    Tabulation basis;
} Spot;

static RealPoint spot_point(const Spot *spot, const double traces[], int p)
{
    const Space *space = spot->ties->space;
    const Seam *seam = &spot->tie->seam;
    const double *modes = &traces[spot->instant * spot->ties->width + spot->tie->offset +
                                  seam->first_modes[spot->face]];
    RealPoint point = spot->tie->place;
    for (int c = 0; c < space->components; c++)
        point.trace[c] =
            space->physics->scale[c] * cblas_ddot(space->order + 1, &modes[c * seam->size], 1,
                                                  &spot->basis.value[p], spot->rule.count);
    if (space->physics->model->is_flow)
        return point;
    double ends[2], x[3], time = spot->tie->timeline->times[spot->instant];
    plane_face_ends(seam->plane, space->setup->baseline, seam->faces.members[spot->face], ends);
    plane_point(seam->plane, ends[0] + spot->rule.at[p][0] * (ends[1] - ends[0]), x);
    row_carry(&space->setup->rows[seam->row], x, time, point.position);
    givens_evaluate(&space->setup->everywhere, 2, time, &point,
                    &(Error){{0}}); /* the elements have checked them */
    return point;
}

/* Projects the face's convection and waves, and if `slopes` is not null their derivatives. */
static void cross_face(const Spot *spot, double *const fields[TIE_FIELDS], double slopes[])
{
    const Physics *physics = spot->ties->space->physics;
    const Seam *seam = &spot->tie->seam;
    int m = physics->components, modes = spot->basis.functions, points = spot->rule.count;
    int first =
        spot->instant * spot->ties->width + spot->tie->offset + seam->first_modes[spot->face];
    int groups = 2 + physics_gradients(physics);
    for (int p = 0; p < points; p++) {
        RealPoint point = spot_point(spot, fields[TIE_TRACE], p);
        double out[MAX_KERNEL_OUTPUTS], jacobian[MAX_KERNEL_INPUTS][MAX_KERNEL_OUTPUTS];
        physics->model->crossing.real(physics, &point, out);
        if (slopes)
            physics_differentiate(physics, physics->model->crossing, &point, groups, 2 * m,
                                  jacobian);
        for (int row = 0; row < 2 * m * modes; row++) {
            int output = row / modes, i = row % modes;
            double test = spot->rule.weights[p] * spot->basis.value[i * points + p] /
                          physics->scale[output % m];
            fields[TIE_CONVECTION + output / m][first + output % m * seam->size + i] +=
                test * out[output];
            for (int k = 0; k < m * modes && slopes; k++)
                slopes[row * m * modes + k] +=
                    test * jacobian[(groups - 1) * m + k / modes][output] *
                    physics->scale[k / modes] * spot->basis.value[k % modes * points + p];
        }
    }
}

/* All fields but the flux. They set a coupling's slopes too, unless that is null. */
static void evaluate_fields(Pool *pool, const Ties *ties, const double state[],
                            const Coupling *coupling, double *fields[TIE_FIELDS])
{
    /* The elements' own points, at which a state is known to be physical. */
    Points rule =
        points_quadrature(pool, SHAPE_LINE, 2 * ties->space->cells->reference->sides->points - 1);
    Tabulation basis = basis_modal(pool, SHAPE_LINE, ties->space->order, rule);
    fields[TIE_TRACE] = gather(pool, ties, 1, 0, state);
    fields[TIE_CONVECTION] = NEW(pool, double, field_length(ties));
    fields[TIE_WAVES] = NEW(pool, double, field_length(ties));
    for (int t = 0; t < ties->count; t++) {
        const Tie *tie = &ties->items[t];
        int faces = tie->seam.plane && !tie->sliding ? tie->seam.faces.count : 0;
#pragma omp parallel for if (coupling)
        for (int k = 0; k < tie->timeline->count * faces; k++)
            cross_face(&(Spot){ties, tie, k / faces, k % faces, rule, basis}, fields,
                       coupling ? coupling_slopes(coupling, t, k / faces, k % faces) : NULL);
    }
}

void coupling_add_residual(const Ties *ties, const double state[], double residual[])
{
    SCRATCH_POOL(scratch);
    int m = ties->space->components;
    double *fields[TIE_FIELDS] = {gather(scratch, ties, 1, -1, residual)},
           *sums = NEW(scratch, double, field_length(ties));
    double complex *matrices = NEW(scratch, double complex, (ties->rule_count * m * m));
    evaluate_fields(scratch, ties, state, NULL, fields);
    evaluate_rules(ties, fields[TIE_TRACE], NONE, matrices);
    memcpy(sums, ties->echo, ties->width * sizeof *sums);
    links_add(ties, ALL_LINKS, matrices, false, (const double *const *)fields, sums);
    exchange(ties, 1, 1, sums, false, residual);
}

const double *coupling_waves(Pool *pool, const Ties *ties, const double state[], RealPoint means[])
{
    double *fields[TIE_FIELDS], *sums = NEW(pool, double, ties->count * ties->space->components);
    evaluate_fields(pool, ties, state, NULL, fields);
    average(ties, false, fields[TIE_TRACE], sums);
    for (int t = 0; t < ties->count; t++)
        means[t] = mean_point(ties, sums, t);
    return fields[TIE_WAVES];
}

static size_t slopes_length(const Ties *ties)
{
    size_t width = (size_t)ties->space->components * (ties->space->order + 1);
    return 2 * width * width;
}

double *coupling_slopes(const Coupling *coupling, int tie, int instant, int face)
{
    return coupling->slopes[tie] +
           ((size_t)instant * coupling->ties->items[tie].seam.faces.count + face) *
               slopes_length(coupling->ties);
}

static Coupling *allocate(Pool *pool, const Ties *ties)
{
    int m = ties->space->components;
    Coupling *coupling = NEW(pool, Coupling, 1);
    *coupling =
        (Coupling){ties, NEW(pool, double complex, (ties->rule_count * m * m)),
                   NEW(pool, double *, ties->count), NEW(pool, double, (m * field_length(ties)))};
    for (const Tie *tie = ties->items; tie < ties->items + ties->count; tie++)
        if (tie->seam.plane && !tie->sliding)
            coupling->slopes[tie - ties->items] =
                NEW(pool, double,
                    (tie->timeline->count + 1) * slopes_length(ties) * tie->seam.faces.count);
    return coupling;
}

Coupling *coupling_new(Pool *pool, const Ties *ties, const double state[])
{
    SCRATCH_POOL(scratch);
    Coupling *coupling = allocate(pool, ties);
    double *fields[TIE_FIELDS] = {0};
    evaluate_fields(scratch, ties, state, coupling, fields);
    for (int t = 0; t < ties->count; t++)
        for (int n = 0, count = ties->items[t].timeline->count; n < count && coupling->slopes[t];
             n++)
            cblas_daxpy((int)slopes_length(ties) * ties->items[t].seam.faces.count, 1.0 / count,
                        coupling_slopes(coupling, t, n, 0), 1,
                        coupling_slopes(coupling, t, count, 0), 1);

    for (int c = 0; c < ties->space->components; c++) {
        evaluate_rules(ties, fields[TIE_TRACE], c, coupling->matrices);
        links_add(ties, ALL_LINKS, coupling->matrices, true, (const double *const *)fields,
                  &coupling->drifts[c * field_length(ties)]);
    }
    evaluate_rules(ties, fields[TIE_TRACE], NONE, coupling->matrices);
    return coupling;
}

/* From a change of the traces to those of the convection and the waves; or the transpose. */
static void chain(const Coupling *coupling, bool transposed, double *const fields[TIE_FIELDS])
{
    const Ties *ties = coupling->ties;
    int m = ties->space->components, modes = ties->space->order + 1, width = m * modes;
    for (int t = 0; t < ties->count; t++) {
        const Tie *tie = &ties->items[t];
        for (int k = 0; k < tie->timeline->count * tie->seam.faces.count && coupling->slopes[t];
             k++) {
            int n = k / tie->seam.faces.count, face = k % tie->seam.faces.count,
                first = n * ties->width + tie->offset + face * modes;
            double own[3 * MAX_COMPONENTS * (MAX_ORDER + 1)];
            for (int i = 0; i < 3 * m; i++)
                memcpy(&own[i * modes], &fields[TIE_TRACE + i / m][first + i % m * tie->seam.size],
                       modes * sizeof *own);
            cblas_dgemv(CblasRowMajor, transposed ? CblasTrans : CblasNoTrans, 2 * width, width, 1,
                        coupling_slopes(coupling, t, n, face), width, own + transposed * width, 1,
                        1, own + !transposed * width, 1);
            for (int i = 0; i < 3 * m; i++)
                memcpy(&fields[TIE_TRACE + i / m][first + i % m * tie->seam.size], &own[i * modes],
                       modes * sizeof *own);
        }
    }
}

/* From changes of the mean states to those of the equations; or the transpose. */
static void drift(const Coupling *coupling, Share share, bool transposed, double means[],
                  double equations[])
{
    const Ties *ties = coupling->ties;
    for (int t = 0, m = ties->space->components; t < ties->count; t++) {
        const Tie *tie = &ties->items[t];
        for (int k = 0; k < m * tie->timeline->count && tie->seam.plane && share.row == NONE; k++) {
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

void coupling_add(const Coupling *coupling, Share share, double factor, const double x[],
                  const double fluxes[], double y[])
{
    SCRATCH_POOL(scratch);
    const Ties *ties = coupling->ties;
    double *fields[TIE_FIELDS] = {gather(scratch, ties, 1, -1, fluxes)},
           *sums = NEW(scratch, double, field_length(ties));
    if (x) {
        double *means = NEW(scratch, double, ties->count * ties->space->components);
        fields[TIE_TRACE] = gather(scratch, ties, 1, 0, x);
        fields[TIE_CONVECTION] = NEW(scratch, double, field_length(ties));
        fields[TIE_WAVES] = NEW(scratch, double, field_length(ties));
        chain(coupling, false, fields);
        average(ties, false, fields[TIE_TRACE], means);
        drift(coupling, share, false, means, sums);
    }
    links_add(ties, share, coupling->matrices, false, (const double *const *)fields, sums);
    exchange(ties, factor, 1, sums, false, y);
}

void coupling_add_transposed(const Coupling *coupling, Share share, double factor, const double y[],
                             double x[], double fluxes[])
{
    SCRATCH_POOL(scratch);
    const Ties *ties = coupling->ties;
    double *fields[TIE_FIELDS] = {0}, *seeds = gather(scratch, ties, factor, 1, y);
    for (TieField k = 0; k < TIE_FIELDS; k++)
        if (k == TIE_FLUX ? fluxes : x)
            fields[k] = NEW(scratch, double, field_length(ties));
    links_add_transposed(ties, share, coupling->matrices, seeds, fields);
    if (fluxes)
        exchange(ties, 1, -1, fields[TIE_FLUX], false, fluxes);
    if (!x)
        return;
    double *means = NEW(scratch, double, ties->count * ties->space->components);
    drift(coupling, share, true, means, seeds);
    average(ties, true, fields[TIE_TRACE], means);
    chain(coupling, true, fields);
    exchange(ties, 1, 0, fields[TIE_TRACE], false, x);
}
