/* Summing a row's own links into dense blocks. */
#include "precond/coupling_blocks.h"

#include <cblas.h>

const Link *tie_inner_mortar(const Ties *ties, int tie)
{
    const Tie *own = &ties->items[tie];
    const Link *first = own->links;
    return first && first->mortar && ties->items[first->source].seam.row == own->seam.row ? first
                                                                                          : NULL;
}

KnotEnds knot_ends(const Ties *ties, Knot knot)
{
    const Seam *seam = &ties->items[knot.tie].seam;
    if (knot.kind != KNOT_OVERLAP)
        return (KnotEnds){seam, seam, knot.index, knot.index,
                          knot.kind == KNOT_PLANE ? seam->faces.count : 1};
    const Link *link = tie_inner_mortar(ties, knot.tie);
    const Overlap *overlap = &link->mortar->overlaps[knot.index];
    return (KnotEnds){seam, &ties->items[link->source].seam, overlap->target, overlap->source, 1};
}

/* What multiplies one field: [components][components][modes][modes] */
typedef struct {
    const Coupling *coupling;
    Knot knot;
    KnotEnds ends;
    int line, components, modes;
} Summing;

static bool belongs(const Summing *s, const Link *link, TieField field)
{
    KnotKind kind = link->mortar ? KNOT_OVERLAP : link->wave.count ? KNOT_PLANE : KNOT_FACE;
    return link->line == s->line && link->field == field && kind == s->knot.kind &&
           (kind != KNOT_PLANE || link->source == s->knot.tie);
}

static void sum_faces(const Summing *s, const Link *link, double complex sum[])
{
    int m = s->components, entries = s->modes * s->modes;
    const Overlap *overlap = link->mortar ? &link->mortar->overlaps[s->knot.index] : NULL;
    double complex matrix[MAX_COMPONENTS * MAX_COMPONENTS],
        lag = overlap ? link_lag(link, overlap) : 1;
    link_matrix(link, m, s->coupling->matrices, matrix);
    for (int c = 0; c < m * m; c++)
        for (int k = 0; k < entries; k++)
            sum[c * entries + k] +=
                lag * matrix[c] * (overlap ? overlap->projection[k] : k / s->modes == k % s->modes);
}

/* Each wave is an outer product, and their sum a product of matrices. */
static void sum_waves(const Summing *s, int count, const Link *const links[], double complex sum[])
{
    SCRATCH_POOL(scratch);
    int m = s->components, height = m * m * s->modes, across = links[0]->wave.count;
    count *= across;
    double complex *left = NEW(scratch, double complex, ((size_t)count * height)),
                   *right = NEW(scratch, double complex, (count * s->modes));
    for (int k = 0; k < count; k++) {
        double complex matrix[MAX_COMPONENTS * MAX_COMPONENTS];
        const Ripple *wave = &links[k / across]->wave;
        link_matrix(links[k / across], m, s->coupling->matrices, matrix);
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
static double complex *sum_links(Pool *pool, const Summing *s, TieField field)
{
    const Tie *tie = &s->coupling->ties->items[s->knot.tie];
    const Link **links = NEW(pool, const Link *, tie->link_count);
    int count = 0, width = s->components * s->modes;
    for (int k = 0; k < tie->link_count; k++)
        if (belongs(s, &tie->links[k], field))
            links[count++] = &tie->links[k];
    double complex *sum = count ? NEW(pool, double complex, (width * width)) : NULL;
    if (count && s->knot.kind == KNOT_PLANE)
        sum_waves(s, count, links, sum);
    for (int k = 0; k < count && s->knot.kind != KNOT_PLANE; k++)
        sum_faces(s, links[k], sum);
    return sum;
}

/* Adds the part of one equation, a row of the knot, that comes through a field's component. */
static void add_terms(const Summing *s, TieField field, int instant, int component, double measure,
                      const double complex factors[], double complex row[])
{
    int m = s->components;
    for (int i = 0; i < s->modes && field < TIE_CONVECTION; i++) {
        double per =
            field == TIE_FLUX
                ? 1 / s->ends.source->measures[s->ends.source->first_modes[s->ends.first_source]]
                : 1;
        row[((field == TIE_FLUX) * m + component) * s->modes + i] += measure * per * factors[i];
    }
    for (int face = 0, first = 0; face < s->ends.faces && field >= TIE_CONVECTION; face++) {
        int modes = seam_face_modes(s->ends.source, s->ends.first_source + face);
        const double *slopes =
            coupling_slopes(s->coupling, s->knot.tie, instant, s->ends.first_source + face);
        slopes += ((int)(field - TIE_CONVECTION) * m + component) * modes * m * modes;
        for (int i = 0; i < modes; i++) {
            double complex factor = measure * factors[first + i];
            for (int c = 0; c < m; c++)
                for (int j = 0; j < modes; j++)
                    row[c * s->modes + first + j] += factor * *slopes++;
        }
        first += modes;
    }
}

double complex *knot_matrix(Pool *pool, const Coupling *coupling, Knot knot, int line, int instant)
{
    SCRATCH_POOL(scratch);
    KnotEnds ends = knot_ends(coupling->ties, knot);
    int m = coupling->ties->space->components, first = ends.target->first_modes[ends.first_target];
    Summing s = {coupling, knot, ends,
                 line,     m,    ends.target->first_modes[ends.first_target + ends.faces] - first};
    int width = m * s.modes, size = width * (1 + knot.has_fluxes + (knot.kind == KNOT_OVERLAP));
    double complex *matrix = NEW(pool, double complex, ((size_t)size * size)),
                   *equations = matrix + (size_t)(size - width) * size;
    instant = instant == NONE ? coupling->ties->items[knot.tie].timeline->count : instant;
    for (TieField field = 0; field < TIE_FIELDS; field++) {
        const double complex *sum = sum_links(scratch, &s, field);
        for (int k = 0; sum && k < m * width; k++) {
            int equation = k / width, component = k / s.modes % m, i = k % s.modes;
            add_terms(&s, field, instant, component, ends.target->measures[first + i],
                      &sum[k * s.modes], &equations[(size_t)(equation * s.modes + i) * size]);
        }
    }
    for (int i = 0; i < width && knot.kind == KNOT_FACE && knot.has_fluxes; i++) {
        matrix[i * size + width + i] = -1;
        equations[i * size + width + i] += 1;
    }
    return matrix;
}
