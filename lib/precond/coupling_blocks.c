/* Sums the terms that couple a blade row to itself into dense blocks. */
#include "precond/coupling_blocks.h"
#include "interface/interface_jacobian.h"

#include <cblas.h>

const CouplingTerm *interface_inner_mortar(const InterfaceConditions *conditions, int condition)
{
    const InterfaceCondition *own = &conditions->items[condition];
    const CouplingTerm *first = own->terms;
    return first && first->mortar &&
                   conditions->items[first->source].boundary.row == own->boundary.row
               ? first
               : NULL;
}

CouplingBlockFaces coupling_block_faces(const InterfaceConditions *conditions, CouplingBlock block)
{
    const CoupledBoundary *boundary = &conditions->items[block.condition].boundary;
    if (block.kind != COUPLING_BLOCK_OVERLAP)
        return (CouplingBlockFaces){boundary, boundary, block.index, block.index,
                                    block.kind == COUPLING_BLOCK_PLANE ? boundary->faces.count : 1};
    const CouplingTerm *term = interface_inner_mortar(conditions, block.condition);
    const Overlap *overlap = &term->mortar->overlaps[block.index];
    return (CouplingBlockFaces){boundary, &conditions->items[term->source].boundary,
                                overlap->target, overlap->source, 1};
}

typedef struct {
    const InterfaceJacobian *coupling;
    CouplingBlock block;
    CouplingBlockFaces block_faces;
    int frequency, components, modes;
} BlockAssembly;

static bool belongs(const BlockAssembly *s, const CouplingTerm *term, InterfaceField field)
{
    CouplingBlockKind kind = COUPLING_BLOCK_FACE;
    if (term->mortar)
        kind = COUPLING_BLOCK_OVERLAP;
    else if (term->wave.count)
        kind = COUPLING_BLOCK_PLANE;
    return term->harmonic == s->frequency && term->field == field && kind == s->block.kind &&
           (kind != COUPLING_BLOCK_PLANE || term->source == s->block.condition);
}

static void sum_faces(const BlockAssembly *s, const CouplingTerm *term, double complex sum[])
{
    int m = s->components, entries = s->modes * s->modes;
    const Overlap *overlap = term->mortar ? &term->mortar->overlaps[s->block.index] : NULL;
    double complex matrix[MAX_COMPONENTS * MAX_COMPONENTS],
        lag = overlap ? coupling_term_phase_lag(term, overlap) : 1;
    coupling_term_matrix(term, m, s->coupling->matrices, matrix);
    for (int c = 0; c < m * m; c++)
        for (int k = 0; k < entries; k++)
            sum[c * entries + k] +=
                lag * matrix[c] * (overlap ? overlap->projection[k] : k / s->modes == k % s->modes);
}

/* Each circumferential mode gives an outer product, so their sum is a product of matrices. */
static void sum_circumferential_modes(const BlockAssembly *s, int count,
                                      const CouplingTerm *const terms[], double complex sum[])
{
    SCRATCH_POOL(scratch);
    int m = s->components, height = m * m * s->modes, across = terms[0]->wave.count;
    count *= across;
    double complex *left = NEW(scratch, double complex, ((size_t)count * height)),
                   *right = NEW(scratch, double complex, (count * s->modes));
    for (int k = 0; k < count; k++) {
        double complex matrix[MAX_COMPONENTS * MAX_COMPONENTS];
        const CircumferentialMode *mode = &terms[k / across]->wave;
        coupling_term_matrix(terms[k / across], m, s->coupling->matrices, matrix);
        for (int i = 0; i < s->modes; i++) {
            right[k * s->modes + i] = mode->tests[k % across * s->modes + i];
            for (int c = 0; c < m * m; c++)
                left[k * height + c * s->modes + i] =
                    matrix[c] * mode->shapes[k % across * s->modes + i];
        }
    }
    cblas_zgemm(CblasRowMajor, CblasTrans, CblasNoTrans, height, s->modes, count,
                &(double complex){1}, left, height, right, s->modes, &(double complex){0}, sum,
                s->modes);
}

/* The sum of the block's terms that multiply one field, [components][components][modes][modes]. It
 * is null if no term reads the field. */
static double complex *sum_terms(Pool *pool, const BlockAssembly *s, InterfaceField field)
{
    const InterfaceCondition *condition = &s->coupling->interfaces->items[s->block.condition];
    const CouplingTerm **terms = NEW(pool, const CouplingTerm *, condition->term_count);
    int count = 0, width = s->components * s->modes;
    for (int k = 0; k < condition->term_count; k++)
        if (belongs(s, &condition->terms[k], field))
            terms[count++] = &condition->terms[k];
    double complex *sum = count ? NEW(pool, double complex, (width * width)) : NULL;
    if (count && s->block.kind == COUPLING_BLOCK_PLANE)
        sum_circumferential_modes(s, count, terms, sum);
    else
        for (int k = 0; k < count; k++)
            sum_faces(s, terms[k], sum);
    return sum;
}

/* Adds to one row of the block the part that comes through one component of a field. */
static void add_to_row(const BlockAssembly *s, InterfaceField field, int instant, int component,
                       double measure, const double complex factors[], double complex row[])
{
    int m = s->components;
    if (field < INTERFACE_CONVECTIVE_FLUX) {
        const CoupledBoundary *source = s->block_faces.source;
        bool is_flux = field == INTERFACE_FLUX;
        double scale =
            is_flux ? 1 / source->measures[source->first_modes[s->block_faces.first_source]] : 1;
        for (int i = 0; i < s->modes; i++)
            row[(is_flux * m + component) * s->modes + i] += measure * scale * factors[i];
        return;
    }
    for (int face = 0, first = 0; face < s->block_faces.faces; face++) {
        int modes =
            coupled_boundary_face_modes(s->block_faces.source, s->block_faces.first_source + face);
        const double *derivatives = interface_jacobian_derivatives(
            s->coupling, s->block.condition, instant, s->block_faces.first_source + face);
        derivatives +=
            ((int)(field - INTERFACE_CONVECTIVE_FLUX) * m + component) * modes * m * modes;
        for (int i = 0; i < modes; i++) {
            double complex factor = measure * factors[first + i];
            for (int c = 0; c < m; c++)
                for (int j = 0; j < modes; j++)
                    row[c * s->modes + first + j] += factor * *derivatives++;
        }
        first += modes;
    }
}

double complex *coupling_block_matrix(Pool *pool, const InterfaceJacobian *coupling,
                                      CouplingBlock block, int frequency, int instant)
{
    SCRATCH_POOL(scratch);
    CouplingBlockFaces block_faces = coupling_block_faces(coupling->interfaces, block);
    int m = coupling->interfaces->space->components;
    int first = block_faces.target->first_modes[block_faces.first_target];
    BlockAssembly s = {
        .coupling = coupling,
        .block = block,
        .block_faces = block_faces,
        .frequency = frequency,
        .components = m,
        .modes =
            block_faces.target->first_modes[block_faces.first_target + block_faces.faces] - first};
    int width = m * s.modes;
    int size = width * (1 + block.has_fluxes + (block.kind == COUPLING_BLOCK_OVERLAP));
    double complex *matrix = NEW(pool, double complex, ((size_t)size * size));
    double complex *equations = matrix + (size_t)(size - width) * size;
    instant =
        instant == NONE ? coupling->interfaces->items[block.condition].time_grid->count : instant;
    for (InterfaceField field = 0; field < INTERFACE_FIELDS; field++) {
        const double complex *sum = sum_terms(scratch, &s, field);
        if (!sum)
            continue;
        for (int k = 0; k < m * width; k++) {
            int equation = k / width, component = k / s.modes % m, i = k % s.modes;
            add_to_row(&s, field, instant, component, block_faces.target->measures[first + i],
                       &sum[k * s.modes], &equations[(size_t)(equation * s.modes + i) * size]);
        }
    }
    if (block.kind == COUPLING_BLOCK_FACE && block.has_fluxes)
        for (int i = 0; i < width; i++) {
            matrix[i * size + width + i] = -1;
            equations[i * size + width + i] += 1;
        }
    return matrix;
}
