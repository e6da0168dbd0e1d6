/* The fields that links take, from a state or from its change. */
#include "interface/interface_jacobian.h"

#include "interface/boundary_fields.h"
#include "model/rows.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* The weight of a face's first mode at an instant, in the mean state of its plane or pair of
 * planes. */
static double mean_weight(const Ties *ties, const Tie *tie, int instant, int face)
{
    double share = &ties->items[tie->partner] == tie ? 1 : 0.5;
    return share * tie->timeline->analysis[instant] *
           tie->seam.measures[tie->seam.first_modes[face]] / tie->seam.measure;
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
} Spot;

/* Its vectors are those on the meridian, as a trace's are. */
static RealPoint spot_point(const Spot *spot, const double traces[], int p)
{
    const Space *space = spot->ties->space;
    const Case *setup = space->setup;
    const Seam *seam = &spot->tie->seam;
    const Tile *tile = &seam->tiles[spot->face];
    const double *modes = &traces[spot->instant * spot->ties->width + spot->tie->offset +
                                  seam->first_modes[spot->face]];
    RealPoint point = {0};
    for (int c = 0; c < space->components; c++)
        point.trace[c] =
            space->physics->scale[c] * cblas_ddot(tile->basis.functions, &modes[c * seam->size], 1,
                                                  &tile->basis.value[p], tile->basis.points);
    Shift back = {setup->track, -tile->places[p][0]};
    row_locate(&setup->rows[seam->row], tile->positions[p],
               spot->tie->timeline->times[spot->instant], &point);
    if (!space->physics->model->is_flow) { /* the elements have checked its values */
        row_evaluate(setup, &setup->rows[seam->row], &setup->everywhere, &point, &(Error){{0}});
        case_turn_givens(setup, back, point.given);
    }
    shift_point(back, point.position, point.position);
    shift_vector(back, tile->normals[p], point.normal);
    shift_vector(back, point.row_velocity, point.grid_velocity);
    return point;
}

/* Projects the face's crossing fields, and if `slopes` is not null their derivatives. */
static void cross_face(const Spot *spot, double *const fields[TIE_FIELDS], double slopes[])
{
    const Physics *physics = spot->ties->space->physics;
    const Seam *seam = &spot->tie->seam;
    const Tile *tile = &seam->tiles[spot->face];
    int m = physics->components, modes = tile->basis.functions, points = tile->basis.points;
    int first =
        spot->instant * spot->ties->width + spot->tie->offset + seam->first_modes[spot->face];
    int groups = 2 + physics_gradients(physics);
    for (int p = 0; p < points; p++) {
        RealPoint point = spot_point(spot, fields[TIE_TRACE], p);
        double out[MAX_KERNEL_OUTPUTS], jacobian[MAX_KERNEL_INPUTS][MAX_KERNEL_OUTPUTS];
        physics->model->crossing.real(physics, &point, out);
        if (slopes)
            physics_differentiate(physics, physics->model->crossing, &point, groups,
                                  CROSSING_FIELDS * m, jacobian);
        for (int row = 0; row < CROSSING_FIELDS * m * modes; row++) {
            int output = row / modes, i = row % modes;
            double test =
                tile->weights[p] * tile->basis.value[i * points + p] / physics->scale[output % m];
            fields[TIE_CONVECTION + output / m][first + output % m * seam->size + i] +=
                test * out[output];
            for (int c = 0; c < m && slopes; c++) {
                double slope = test * jacobian[(groups - 1) * m + c][output] * physics->scale[c];
                for (int j = 0; j < modes && slope != 0; j++)
                    slopes[(row * m + c) * modes + j] += slope * tile->basis.value[j * points + p];
            }
        }
    }
}

static void open_crossing_fields(Pool *pool, const Ties *ties, double *fields[TIE_FIELDS])
{
    for (TieField k = TIE_CONVECTION; k < TIE_FIELDS; k++)
        fields[k] = NEW(pool, double, field_length(ties));
}

/* All fields but the flux. They set a coupling's slopes too, unless that is null. */
static void evaluate_fields(Pool *pool, const Ties *ties, const double state[],
                            const Coupling *coupling, double *fields[TIE_FIELDS])
{
    fields[TIE_TRACE] = field_gather(pool, ties, 1, 0, state);
    open_crossing_fields(pool, ties, fields);
    for (int t = 0; t < ties->count; t++) {
        const Tie *tie = &ties->items[t];
        int faces = tie->seam.plane && !tie->sliding ? tie->seam.faces.count : 0;
#pragma omp parallel for if (coupling)
        for (int k = 0; k < tie->timeline->count * faces; k++)
            cross_face(&(Spot){ties, tie, k / faces, k % faces}, fields,
                       coupling ? coupling_slopes(coupling, t, k / faces, k % faces) : NULL);
    }
}

void coupling_add_residual(const Ties *ties, const double state[], double residual[])
{
    SCRATCH_POOL(scratch);
    int m = ties->space->components;
    double *fields[TIE_FIELDS] = {field_gather(scratch, ties, 1, -1, residual)},
           *sums = NEW(scratch, double, field_length(ties));
    double complex *matrices = NEW(scratch, double complex, (ties->rule_count * m * m));
    evaluate_fields(scratch, ties, state, NULL, fields);
    evaluate_rules(ties, fields[TIE_TRACE], NONE, matrices);
    memcpy(sums, ties->echo, ties->width * sizeof *sums);
    links_add(ties, ALL_LINKS, matrices, false, (const double *const *)fields, sums);
    field_scatter(ties, 1, 1, sums, residual);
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
    const Space *space = ties->space;
    Shape largest = space->physics->dim == 2 ? SHAPE_LINE : SHAPE_QUADRILATERAL;
    size_t width = (size_t)space->components * lattice_count(largest, space->order);
    return CROSSING_FIELDS * width * width;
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

/* From a change of the traces to those of the crossing fields; or the transpose. */
static void chain(const Coupling *coupling, bool transposed, double *const fields[TIE_FIELDS])
{
    const Ties *ties = coupling->ties;
    enum { GROUPS = 1 + CROSSING_FIELDS };
    int m = ties->space->components;
    for (int t = 0; t < ties->count; t++) {
        const Tie *tie = &ties->items[t];
        for (int k = 0; k < tie->timeline->count * tie->seam.faces.count && coupling->slopes[t];
             k++) {
            int n = k / tie->seam.faces.count, face = k % tie->seam.faces.count,
                first = n * ties->width + tie->offset + tie->seam.first_modes[face];
            int modes = seam_face_modes(&tie->seam, face), width = m * modes;
            double own[GROUPS * MAX_COMPONENTS * MAX_FACE_MODES];
            for (int i = 0; i < GROUPS * m; i++)
                memcpy(&own[i * modes], &fields[TIE_TRACE + i / m][first + i % m * tie->seam.size],
                       modes * sizeof *own);
            cblas_dgemv(CblasRowMajor, transposed ? CblasTrans : CblasNoTrans,
                        CROSSING_FIELDS * width, width, 1, coupling_slopes(coupling, t, n, face),
                        width, own + transposed * width, 1, 1, own + !transposed * width, 1);
            for (int i = 0; i < GROUPS * m; i++)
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
    double *fields[TIE_FIELDS] = {field_gather(scratch, ties, 1, -1, fluxes)},
           *sums = NEW(scratch, double, field_length(ties));
    if (x) {
        double *means = NEW(scratch, double, ties->count * ties->space->components);
        fields[TIE_TRACE] = field_gather(scratch, ties, 1, 0, x);
        open_crossing_fields(scratch, ties, fields);
        chain(coupling, false, fields);
        average(ties, false, fields[TIE_TRACE], means);
        drift(coupling, share, false, means, sums);
    }
    links_add(ties, share, coupling->matrices, false, (const double *const *)fields, sums);
    field_scatter(ties, factor, 1, sums, y);
}

void coupling_add_transposed(const Coupling *coupling, Share share, double factor, const double y[],
                             double x[], double fluxes[])
{
    SCRATCH_POOL(scratch);
    const Ties *ties = coupling->ties;
    double *fields[TIE_FIELDS] = {0}, *seeds = field_gather(scratch, ties, factor, 1, y);
    for (TieField k = 0; k < TIE_FIELDS; k++)
        if (k == TIE_FLUX ? fluxes : x)
            fields[k] = NEW(scratch, double, field_length(ties));
    links_add_transposed(ties, share, coupling->matrices, seeds, fields);
    if (fluxes)
        field_scatter(ties, 1, -1, fields[TIE_FLUX], fluxes);
    if (!x)
        return;
    double *means = NEW(scratch, double, ties->count * ties->space->components);
    drift(coupling, share, true, means, seeds);
    average(ties, true, fields[TIE_TRACE], means);
    chain(coupling, true, fields);
    field_scatter(ties, 1, 0, fields[TIE_TRACE], x);
}
