/* From instants to frequencies, through each link, and back. */
#include "interface/coupling_terms.h"

#include <math.h>
#include <string.h>

void coupling_term_matrix(const CouplingTerm *link, int m, const double complex matrices[],
                          double complex matrix[])
{
    for (int k = 0; k < m * m; k++)
        matrix[k] =
            link->factor * (link->rule == NONE ? k / m == k % m : matrices[link->rule * m * m + k]);
}

double complex coupling_term_phase_lag(const CouplingTerm *link, const Overlap *overlap)
{
    return link->wavenumber == 0 ? 1 : cexp(-2 * M_PI * I * link->wavenumber * overlap->shift);
}

/* A field of one seam, [lines][components][size]. With `transposed`, these two are each other's
 * transposes. */
static double complex *analyze(Pool *pool, const InterfaceConditions *ties,
                               const InterfaceCondition *tie, bool transposed,
                               const double values[])
{
    int instants = tie->time_grid->count, width = ties->space->components * tie->seam.size;
    double complex *lines = NEW(pool, double complex, (1 + tie->time_grid->set.count) * width);
    if (!values)
        return lines;
    for (int k = 0; k <= tie->time_grid->set.count; k++)
        for (int n = 0; n < instants; n++) {
            double complex weight = transposed ? conj(tie->synthesis[k * instants + n])
                                               : tie->analysis[k * instants + n];
            for (int i = 0; i < width; i++)
                lines[k * width + i] += weight * values[n * ties->width + tie->offset + i];
        }
    return lines;
}

static void synthesize(const InterfaceConditions *ties, const InterfaceCondition *tie,
                       bool transposed, const double complex lines[], double values[])
{
    int instants = tie->time_grid->count, width = ties->space->components * tie->seam.size;
    for (int n = 0; n < instants; n++)
        for (int k = 0; k <= tie->time_grid->set.count; k++) {
            double complex weight = transposed ? conj(tie->analysis[k * instants + n])
                                               : tie->synthesis[k * instants + n];
            for (int i = 0; i < width; i++)
                values[n * ties->width + tie->offset + i] += creal(weight * lines[k * width + i]);
        }
}

/* A link's two ends at their lines, each [components][size]. */
typedef struct {
    const CouplingTerm *link;
    const CoupledBoundary *target, *source;
    double complex *equations, *field;
    int components;
    bool transposed;
    double complex phase; /* that a wave gains by the slip of its source */
    double complex matrix[MAX_COMPONENTS * MAX_COMPONENTS];
} Passing;

/* y += the matrix times x, or its adjoint; each has its components that far apart. */
static void add_product(const Passing *p, double complex factor, const double complex x[],
                        int x_stride, double complex y[], int y_stride)
{
    int m = p->components;
    for (int c = 0; c < m; c++) {
        double complex sum = 0;
        if (p->link->rule == NONE)
            sum = p->link->factor * x[c * x_stride];
        else
            for (int j = 0; j < m; j++)
                sum += (p->transposed ? conj(p->matrix[j * m + c]) : p->matrix[c * m + j]) *
                       x[j * x_stride];
        y[c * y_stride] += (p->transposed ? conj(factor) : factor) * sum;
    }
}

static void pass_modes(const Passing *p, double complex factor, int target, int source)
{
    if (p->transposed)
        add_product(p, factor, p->equations + target, p->target->size, p->field + source,
                    p->source->size);
    else
        add_product(p, factor, p->field + source, p->source->size, p->equations + target,
                    p->target->size);
}

static void pass_mortar(const Passing *p)
{
    const Mortar *mortar = p->link->mortar;
    for (const Overlap *o = mortar->overlaps; o < mortar->overlaps + mortar->count; o++) {
        int target = p->target->first_modes[o->target], source = p->source->first_modes[o->source];
        int modes = p->target->first_modes[o->target + 1] - target;
        double complex lag = coupling_term_phase_lag(p->link, o);
        for (int k = 0; k < modes * modes; k++)
            if (fabs(o->projection[k]) > 1e-15)
                pass_modes(p, lag * o->projection[k], target + k / modes, source + k % modes);
    }
}

/* equations += shape times the matrix times the amplitude that the test function finds. */
static void pass_wave(const Passing *p, const double complex test[], const double complex shape[])
{
    double complex amplitudes[MAX_COMPONENTS] = {0}, products[MAX_COMPONENTS] = {0};
    for (int c = 0; c < p->components; c++)
        for (int i = 0; i < p->source->size; i++) {
            double complex value = p->field[c * p->source->size + i];
            amplitudes[c] += test[i] * (p->link->is_mirrored ? conj(value) : value);
        }
    add_product(p, p->phase, amplitudes, 1, products, 1);
    for (int c = 0; c < p->components; c++)
        for (int i = 0; i < p->target->size; i++)
            p->equations[c * p->target->size + i] += shape[i] * products[c];
}

static void pass_wave_transposed(const Passing *p, const double complex test[],
                                 const double complex shape[])
{
    double complex amplitudes[MAX_COMPONENTS] = {0}, products[MAX_COMPONENTS] = {0};
    for (int c = 0; c < p->components; c++)
        for (int i = 0; i < p->target->size; i++)
            products[c] += conj(shape[i]) * p->equations[c * p->target->size + i];
    add_product(p, p->phase, products, 1, amplitudes, 1);
    for (int c = 0; c < p->components; c++)
        for (int i = 0; i < p->source->size; i++) {
            double complex value = conj(test[i]) * amplitudes[c];
            p->field[c * p->source->size + i] += p->link->is_mirrored ? conj(value) : value;
        }
}

static void pass(const InterfaceConditions *ties, const InterfaceCondition *tie,
                 const CouplingTerm *link, const double complex matrices[], bool transposed,
                 double complex equations[], double complex field[])
{
    int m = ties->space->components;
    const CoupledBoundary *source = &ties->items[link->source].seam;
    Passing p = {.link = link,
                 .target = &tie->seam,
                 .source = source,
                 .equations = equations + link->line * m * tie->seam.size,
                 .field = field + link->source_line * m * source->size,
                 .components = m,
                 .transposed = transposed,
                 .phase = 1};
    if (tie->slip != 0 && source != &tie->seam)
        p.phase = cexp(2 * M_PI * I * link->wavenumber * tie->slip);
    coupling_term_matrix(link, m, matrices, p.matrix);
    if (link->mortar)
        pass_mortar(&p);
    for (int j = 0; j < link->wave.count; j++) {
        const double complex *test = &link->wave.tests[j * source->size];
        const double complex *shape = &link->wave.shapes[j * tie->seam.size];
        if (transposed)
            pass_wave_transposed(&p, test, shape);
        else
            pass_wave(&p, test, shape);
    }
    if (coupling_term_is_local(link))
        for (int i = 0; i < source->size; i++)
            pass_modes(&p, 1, i, i);
}

static bool has_share(const InterfaceCondition *tie, TermSelection share)
{
    return share.row == NONE || share.row == tie->seam.row;
}

void coupling_terms_add(const InterfaceConditions *ties, TermSelection share,
                        const double complex matrices[], bool only_ruled,
                        const double *const fields[INTERFACE_FIELDS], double equations[])
{
#pragma omp parallel for schedule(dynamic)
    for (int t = 0; t < ties->count; t++) {
        const InterfaceCondition *tie = &ties->items[t];
        if (!has_share(tie, share))
            continue;
        SCRATCH_POOL(own);
        double complex *sums = analyze(own, ties, tie, false, NULL);
        double complex **lines = NEW(own, double complex *, (ties->count * INTERFACE_FIELDS));
        for (const CouplingTerm *link = tie->links; link && link < tie->links + tie->link_count;
             link++) {
            if (!fields[link->field] || (share.skips_local && coupling_term_is_local(link)) ||
                (only_ruled && link->rule == NONE))
                continue;
            double complex **field = &lines[link->source * INTERFACE_FIELDS + (int)link->field];
            if (!*field)
                *field = analyze(own, ties, &ties->items[link->source], false, fields[link->field]);
            pass(ties, tie, link, matrices, false, sums, *field);
        }
        synthesize(ties, tie, false, sums, equations);
    }
}

void coupling_terms_add_transposed(const InterfaceConditions *ties, TermSelection share,
                                   const double complex matrices[], const double equations[],
                                   double *const fields[INTERFACE_FIELDS])
{
    for (int t = 0; t < ties->count; t++) {
        const InterfaceCondition *tie = &ties->items[t];
        if (!has_share(tie, share))
            continue;
        SCRATCH_POOL(own);
        double complex *seeds = analyze(own, ties, tie, true, equations);
        double complex **lines = NEW(own, double complex *, (ties->count * INTERFACE_FIELDS));
        for (const CouplingTerm *link = tie->links; link && link < tie->links + tie->link_count;
             link++) {
            if (!fields[link->field] || (share.skips_local && coupling_term_is_local(link)))
                continue;
            double complex **field = &lines[link->source * INTERFACE_FIELDS + (int)link->field];
            if (!*field)
                *field = analyze(own, ties, &ties->items[link->source], false, NULL);
            pass(ties, tie, link, matrices, true, seeds, *field);
        }
        for (int k = 0; k < ties->count * INTERFACE_FIELDS; k++)
            if (lines[k])
                synthesize(ties, &ties->items[k / INTERFACE_FIELDS], true, lines[k],
                           fields[k % INTERFACE_FIELDS]);
    }
}
