/* Fourier analysis of the fields, the product with each coupling term, and synthesis of the
 * equations. */
#include "interface/coupling_terms.h"

#include <math.h>
#include <string.h>

void coupling_term_matrix(const CouplingTerm *term, int m, const double complex matrices[],
                          double complex matrix[])
{
    for (int k = 0; k < m * m; k++)
        matrix[k] = term->factor * (term->operator_index == NONE
                                        ? k / m == k % m
                                        : matrices[term->operator_index * m * m + k]);
}

double complex coupling_term_phase_lag(const CouplingTerm *term, const Overlap *overlap)
{
    return term->wavenumber == 0 ? 1 : cexp(-2 * M_PI * I * term->wavenumber * overlap->shift);
}

/* The Fourier coefficients of a field on one boundary, [harmonics][components][size]; zeros if
 * `values` is null. With `transposed`, it is the transpose of synthesize. */
static double complex *analyze(Pool *pool, const InterfaceConditions *interfaces,
                               const InterfaceCondition *condition, bool transposed,
                               const double values[])
{
    int instants = condition->time_grid->count,
        width = interfaces->space->components * condition->boundary.size;
    double complex *coefficients =
        NEW(pool, double complex, (1 + condition->time_grid->set.count) * width);
    if (!values)
        return coefficients;
    for (int k = 0; k <= condition->time_grid->set.count; k++)
        for (int n = 0; n < instants; n++) {
            double complex weight = transposed ? conj(condition->synthesis[k * instants + n])
                                               : condition->analysis[k * instants + n];
            for (int i = 0; i < width; i++)
                coefficients[k * width + i] +=
                    weight * values[n * interfaces->width + condition->offset + i];
        }
    return coefficients;
}

/* Adds the signal with these coefficients to a field. With `transposed`, it is the transpose of
 * analyze. */
static void synthesize(const InterfaceConditions *interfaces, const InterfaceCondition *condition,
                       bool transposed, const double complex coefficients[], double values[])
{
    int instants = condition->time_grid->count,
        width = interfaces->space->components * condition->boundary.size;
    for (int n = 0; n < instants; n++)
        for (int k = 0; k <= condition->time_grid->set.count; k++) {
            double complex weight = transposed ? conj(condition->analysis[k * instants + n])
                                               : condition->synthesis[k * instants + n];
            for (int i = 0; i < width; i++)
                values[n * interfaces->width + condition->offset + i] +=
                    creal(weight * coefficients[k * width + i]);
        }
}

/* The product with one term. `equations` and `field` are at the term's harmonics, each
 * [components][size]. */
typedef struct {
    const CouplingTerm *term;
    const CoupledBoundary *target, *source;
    double complex *equations, *field;
    int components;
    bool transposed;
    double complex phase; /* the factor that a wave gains by the displacement of its source */
    double complex matrix[MAX_COMPONENTS * MAX_COMPONENTS];
} TermProduct;

/* y += factor times the matrix times x, or the conjugate transpose of that product. The strides lie
 * between the components. */
static void add_product(const TermProduct *p, double complex factor, const double complex x[],
                        int x_stride, double complex y[], int y_stride)
{
    int m = p->components;
    for (int c = 0; c < m; c++) {
        double complex sum = 0;
        if (p->term->operator_index == NONE)
            sum = p->term->factor * x[c * x_stride];
        else
            for (int j = 0; j < m; j++)
                sum += (p->transposed ? conj(p->matrix[j * m + c]) : p->matrix[c * m + j]) *
                       x[j * x_stride];
        y[c * y_stride] += (p->transposed ? conj(factor) : factor) * sum;
    }
}

static void apply_entry(const TermProduct *p, double complex factor, int target, int source)
{
    if (p->transposed)
        add_product(p, factor, p->equations + target, p->target->size, p->field + source,
                    p->source->size);
    else
        add_product(p, factor, p->field + source, p->source->size, p->equations + target,
                    p->target->size);
}

static void apply_mortar(const TermProduct *p)
{
    const Mortar *mortar = p->term->mortar;
    for (const Overlap *o = mortar->overlaps; o < mortar->overlaps + mortar->count; o++) {
        int target = p->target->first_modes[o->target], source = p->source->first_modes[o->source];
        int modes = p->target->first_modes[o->target + 1] - target;
        double complex lag = coupling_term_phase_lag(p->term, o);
        for (int k = 0; k < modes * modes; k++)
            if (fabs(o->projection[k]) > 1e-15)
                apply_entry(p, lag * o->projection[k], target + k / modes, source + k % modes);
    }
}

/* equations += shape times the matrix times the amplitude that the test function finds. */
static void apply_wave(const TermProduct *p, const double complex test[],
                       const double complex shape[])
{
    double complex amplitudes[MAX_COMPONENTS] = {0}, products[MAX_COMPONENTS] = {0};
    for (int c = 0; c < p->components; c++)
        for (int i = 0; i < p->source->size; i++) {
            double complex value = p->field[c * p->source->size + i];
            amplitudes[c] += test[i] * (p->term->is_conjugate ? conj(value) : value);
        }
    add_product(p, p->phase, amplitudes, 1, products, 1);
    for (int c = 0; c < p->components; c++)
        for (int i = 0; i < p->target->size; i++)
            p->equations[c * p->target->size + i] += shape[i] * products[c];
}

static void apply_wave_transposed(const TermProduct *p, const double complex test[],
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
            p->field[c * p->source->size + i] += p->term->is_conjugate ? conj(value) : value;
        }
}

static void apply_term(const InterfaceConditions *interfaces, const InterfaceCondition *condition,
                       const CouplingTerm *term, const double complex matrices[], bool transposed,
                       double complex equations[], double complex field[])
{
    int m = interfaces->space->components;
    const CoupledBoundary *source = &interfaces->items[term->source].boundary;
    TermProduct p = {.term = term,
                     .target = &condition->boundary,
                     .source = source,
                     .equations = equations + term->harmonic * m * condition->boundary.size,
                     .field = field + term->source_harmonic * m * source->size,
                     .components = m,
                     .transposed = transposed,
                     .phase = 1};
    if (condition->displacement != 0 && source != &condition->boundary)
        p.phase = cexp(2 * M_PI * I * term->wavenumber * condition->displacement);
    coupling_term_matrix(term, m, matrices, p.matrix);
    if (term->mortar)
        apply_mortar(&p);
    for (int j = 0; j < term->wave.count; j++) {
        const double complex *test = &term->wave.tests[j * source->size];
        const double complex *shape = &term->wave.shapes[j * condition->boundary.size];
        if (transposed)
            apply_wave_transposed(&p, test, shape);
        else
            apply_wave(&p, test, shape);
    }
    if (coupling_term_is_local(term))
        for (int i = 0; i < source->size; i++)
            apply_entry(&p, 1, i, i);
}

static bool is_selected(const InterfaceCondition *condition, TermSelection selection)
{
    return selection.row == NONE || selection.row == condition->boundary.row;
}

void coupling_terms_add(const InterfaceConditions *interfaces, TermSelection selection,
                        const double complex matrices[], bool operators_only,
                        const double *const fields[INTERFACE_FIELDS], double equations[])
{
#pragma omp parallel for schedule(dynamic)
    for (int t = 0; t < interfaces->count; t++) {
        const InterfaceCondition *condition = &interfaces->items[t];
        if (!is_selected(condition, selection))
            continue;
        SCRATCH_POOL(own);
        double complex *sums = analyze(own, interfaces, condition, false, NULL);
        double complex **coefficients =
            NEW(own, double complex *, (interfaces->count * INTERFACE_FIELDS));
        for (const CouplingTerm *term = condition->terms;
             term && term < condition->terms + condition->term_count; term++) {
            if (!fields[term->field] || (selection.skips_local && coupling_term_is_local(term)) ||
                (operators_only && term->operator_index == NONE))
                continue;
            double complex **field =
                &coefficients[term->source * INTERFACE_FIELDS + (int)term->field];
            if (!*field)
                *field = analyze(own, interfaces, &interfaces->items[term->source], false,
                                 fields[term->field]);
            apply_term(interfaces, condition, term, matrices, false, sums, *field);
        }
        synthesize(interfaces, condition, false, sums, equations);
    }
}

void coupling_terms_add_transposed(const InterfaceConditions *interfaces, TermSelection selection,
                                   const double complex matrices[], const double equations[],
                                   double *const fields[INTERFACE_FIELDS])
{
    for (int t = 0; t < interfaces->count; t++) {
        const InterfaceCondition *condition = &interfaces->items[t];
        if (!is_selected(condition, selection))
            continue;
        SCRATCH_POOL(own);
        double complex *seeds = analyze(own, interfaces, condition, true, equations);
        double complex **coefficients =
            NEW(own, double complex *, (interfaces->count * INTERFACE_FIELDS));
        for (const CouplingTerm *term = condition->terms;
             term && term < condition->terms + condition->term_count; term++) {
            if (!fields[term->field] || (selection.skips_local && coupling_term_is_local(term)))
                continue;
            double complex **field =
                &coefficients[term->source * INTERFACE_FIELDS + (int)term->field];
            if (!*field)
                *field = analyze(own, interfaces, &interfaces->items[term->source], false, NULL);
            apply_term(interfaces, condition, term, matrices, true, seeds, *field);
        }
        for (int k = 0; k < interfaces->count * INTERFACE_FIELDS; k++)
            if (coefficients[k])
                synthesize(interfaces, &interfaces->items[k / INTERFACE_FIELDS], true,
                           coefficients[k], fields[k % INTERFACE_FIELDS]);
    }
}
