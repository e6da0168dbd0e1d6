/* Summing a row's own links into dense blocks. */
#include "precond/coupling_blocks.h"
#include "interface/interface_jacobian.h"

#include <cblas.h>

const CouplingTerm *interface_inner_mortar(const InterfaceConditions *ties, int tie)
{
    const InterfaceCondition *own = &ties->items[tie];
    const CouplingTerm *first = own->links;
    return first && first->mortar && ties->items[first->source].seam.row == own->seam.row ? first
                                                                                          : NULL;
}

CouplingBlockFaces coupling_block_faces(const InterfaceConditions *ties, CouplingBlock knot)
{
    const CoupledBoundary *seam = &ties->items[knot.tie].seam;
    if (knot.kind != COUPLING_BLOCK_OVERLAP)
        return (CouplingBlockFaces){seam, seam, knot.index, knot.index,
                                    knot.kind == COUPLING_BLOCK_PLANE ? seam->faces.count : 1};
    const CouplingTerm *link = interface_inner_mortar(ties, knot.tie);
    const Overlap *overlap = &link->mortar->overlaps[knot.index];
    return (CouplingBlockFaces){seam, &ties->items[link->source].seam, overlap->target,
                                overlap->source, 1};
}

/* What multiplies one field: [components][components][modes][modes] */
typedef struct {
    const InterfaceJacobian *coupling;
    CouplingBlock knot;
    CouplingBlockFaces ends;
    int line, components, modes;
} Summing;

static bool belongs(const Summing *s, const CouplingTerm *link, InterfaceField field)
{
    CouplingBlockKind kind = link->mortar       ? COUPLING_BLOCK_OVERLAP
                             : link->wave.count ? COUPLING_BLOCK_PLANE
                                                : COUPLING_BLOCK_FACE;
    return link->line == s->line && link->field == field && kind == s->knot.kind &&
           (kind != COUPLING_BLOCK_PLANE || link->source == s->knot.tie);
}

static void sum_faces(const Summing *s, const CouplingTerm *link, double complex sum[])
{
    int m = s->components, entries = s->modes * s->modes;
    const Overlap *overlap = link->mortar ? &link->mortar->overlaps[s->knot.index] : NULL;
    double complex matrix[MAX_COMPONENTS * MAX_COMPONENTS],
        lag = overlap ? coupling_term_phase_lag(link, overlap) : 1;
    coupling_term_matrix(link, m, s->coupling->matrices, matrix);
    for (int c = 0; c < m * m; c++)
        for (int k = 0; k < entries; k++)
            sum[c * entries + k] +=
                lag * matrix[c] * (overlap ? overlap->projection[k] : k / s->modes == k % s->modes);
}

/* Each wave is an outer product, and their sum a product of matrices. */
static void sum_waves(const Summing *s, int count, const CouplingTerm *const links[],
                      double complex sum[])
{
    SCRATCH_POOL(scratch);
    int m = s->components, height = m * m * s->modes, across = links[0]->wave.count;
    count *= across;
    double complex *left = NEW(scratch, double complex, ((size_t)count * height)),
                   *right = NEW(scratch, double complex, (count * s->modes));
    for (int k = 0; k < count; k++) {
        double complex matrix[MAX_COMPONENTS * MAX_COMPONENTS];
        const CircumferentialMode *wave = &links[k / across]->wave;
        coupling_term_matrix(links[k / across], m, s->coupling->matrices, matrix);
        for (int i = 0; i < s->modes; i++) {
            right[k * s->modes + i] = wave->tests[k % across * s->modes + i];
            for (int c = 0; c < m * m; c++)
                left[k * height + c * s->modes + i] =
                    matrix[c] * wave->shapes[k % across * s->modes + i];
        }
    }
    cblas_zgemm(CblasRowMajor, CblasTrans, CblasNoTrans, height, s->modes, count,
                &(double complex){1}, left, height, right, s->modes, &(double complex){0}, sum,
                s->modes);
}

/* Null if no link takes the field. */
static double complex *sum_links(Pool *pool, const Summing *s, InterfaceField field)
{
    const InterfaceCondition *tie = &s->coupling->ties->items[s->knot.tie];
    const CouplingTerm **links = NEW(pool, const CouplingTerm *, tie->link_count);
    int count = 0, width = s->components * s->modes;
    for (int k = 0; k < tie->link_count; k++)
        if (belongs(s, &tie->links[k], field))
            links[count++] = &tie->links[k];
    double complex *sum = count ? NEW(pool, double complex, (width * width)) : NULL;
    if (count && s->knot.kind == COUPLING_BLOCK_PLANE)
        sum_waves(s, count, links, sum);
    for (int k = 0; k < count && s->knot.kind != COUPLING_BLOCK_PLANE; k++)
        sum_faces(s, links[k], sum);
    return sum;
}

/* Adds the part of one equation, a row of the knot, that comes through a field's component. */
static void add_terms(const Summing *s, InterfaceField field, int instant, int component,
                      double measure, const double complex factors[], double complex row[])
{
    int m = s->components;
    for (int i = 0; i < s->modes && field < INTERFACE_CONVECTION; i++) {
        double per =
            field == INTERFACE_FLUX
                ? 1 / s->ends.source->measures[s->ends.source->first_modes[s->ends.first_source]]
                : 1;
        row[((field == INTERFACE_FLUX) * m + component) * s->modes + i] +=
            measure * per * factors[i];
    }
    for (int face = 0, first = 0; face < s->ends.faces && field >= INTERFACE_CONVECTION; face++) {
        int modes = coupled_boundary_face_modes(s->ends.source, s->ends.first_source + face);
        const double *slopes = interface_jacobian_derivatives(s->coupling, s->knot.tie, instant,
                                                              s->ends.first_source + face);
        slopes += ((int)(field - INTERFACE_CONVECTION) * m + component) * modes * m * modes;
        for (int i = 0; i < modes; i++) {
            double complex factor = measure * factors[first + i];
            for (int c = 0; c < m; c++)
                for (int j = 0; j < modes; j++)
                    row[c * s->modes + first + j] += factor * *slopes++;
        }
        first += modes;
    }
}

double complex *coupling_block_matrix(Pool *pool, const InterfaceJacobian *coupling,
                                      CouplingBlock knot, int line, int instant)
{
    SCRATCH_POOL(scratch);
    CouplingBlockFaces ends = coupling_block_faces(coupling->ties, knot);
    int m = coupling->ties->space->components, first = ends.target->first_modes[ends.first_target];
    Summing s = {coupling, knot, ends,
                 line,     m,    ends.target->first_modes[ends.first_target + ends.faces] - first};
    int width = m * s.modes,
        size = width * (1 + knot.has_fluxes + (knot.kind == COUPLING_BLOCK_OVERLAP));
    double complex *matrix = NEW(pool, double complex, ((size_t)size * size)),
                   *equations = matrix + (size_t)(size - width) * size;
    instant = instant == NONE ? coupling->ties->items[knot.tie].time_grid->count : instant;
    for (InterfaceField field = 0; field < INTERFACE_FIELDS; field++) {
        const double complex *sum = sum_links(scratch, &s, field);
        for (int k = 0; sum && k < m * width; k++) {
            int equation = k / width, component = k / s.modes % m, i = k % s.modes;
            add_terms(&s, field, instant, component, ends.target->measures[first + i],
                      &sum[k * s.modes], &equations[(size_t)(equation * s.modes + i) * size]);
        }
    }
    for (int i = 0; i < width && knot.kind == COUPLING_BLOCK_FACE && knot.has_fluxes; i++) {
        matrix[i * size + width + i] = -1;
        equations[i * size + width + i] += 1;
    }
    return matrix;
}
