/* The numbering of a seam, its waves, and the projections between two. */
#include "hdg/seam.h"

#include "base/vector.h"
#include "case/rows.h"

#include <gsl/gsl_sf_bessel.h>

static double face_length(const Mesh *mesh, int face)
{
    int vertices[MAX_SIDE_VERTICES], count = mesh_face_vertices(mesh, face, vertices);
    double edges[2][3] = {{0}, {0, 0, 1}}, area[3];
    for (int k = 0; k < mesh->dim - 1; k++)
        for (int d = 0; d < 3; d++)
            edges[k][d] = mesh->nodes[vertices[k ? count - 1 : 1]][d] - mesh->nodes[vertices[0]][d];
    vector_cross(edges[0], edges[1], area);
    return vector_length(area);
}

Seam seam_new(Pool *pool, const Space *space, Group faces, const Plane *plane)
{
    const Mesh *mesh = space->setup->baseline;
    Seam seam = {faces, plane, case_face_row(space->setup, faces.members[0]),
                 .first_modes = NEW(pool, int, faces.count + 1)};
    for (int k = 0; k < faces.count; k++)
        seam.first_modes[k + 1] = seam.size +=
            lattice_count(mesh_face_shape(mesh, faces.members[k]), space->order);
    seam.places = NEW(pool, int, (space->components * seam.size));
    seam.measures = NEW(pool, double, seam.size);
    for (int k = 0; k < faces.count; k++) {
        int first = seam.first_modes[k], modes = seam.first_modes[k + 1] - first;
        int block = space->pattern.block_start[space_side(space, faces.members[k])->trace];
        for (int i = 0; i < modes; i++) {
            seam.measures[first + i] = face_length(mesh, faces.members[k]);
            for (int c = 0; c < space->components; c++)
                seam.places[c * seam.size + first + i] = block + c * modes + i;
        }
    }
    return seam;
}

/* By the Rayleigh expansion: the moment of Legendre's polynomial i is a spherical Bessel function.
 */
double complex *seam_wave(Pool *pool, const Space *space, const Seam *seam, double wavenumber)
{
    double complex *modes = NEW(pool, double complex, seam->size);
    for (int k = 0; k < seam->faces.count; k++) {
        double ends[2];
        plane_face_ends(seam->plane, space->setup->baseline, seam->faces.members[k], ends);
        double angle = -M_PI * wavenumber * (ends[1] - ends[0]);
        double complex phase = cexp(-M_PI * I * wavenumber * (ends[0] + ends[1]));
        for (int i = 0; i <= space->order; i++, phase *= angle < 0 ? -I : I)
            modes[seam->first_modes[k] + i] =
                sqrt(2 * i + 1) * phase *
                (fabs(angle) > 1e-12 ? gsl_sf_bessel_jl(i, fabs(angle)) : i == 0);
    }
    return modes;
}

double seam_resolution(const Seam *seam)
{
    return seam->size / (2 * seam->plane->length);
}

/* The integrals of the products of two sets of modes, each at its own points. */
static double *integrate_products(Pool *pool, Shape shape, int order, Points target, Points source,
                                  double share)
{
    SCRATCH_POOL(scratch);
    Tabulation tests = basis_modal(scratch, shape, order, target),
               trials = basis_modal(scratch, shape, order, source);
    int modes = tests.functions;
    double *matrix = NEW(pool, double, (modes * modes));
    for (int k = 0; k < modes * modes; k++)
        for (int p = 0; p < target.count; p++)
            matrix[k] += share * target.weights[p] * tests.value[k / modes * target.count + p] *
                         trials.value[k % modes * target.count + p];
    return matrix;
}

/* The two faces have these ends, and share the stretch from `low` to `high`. */
static double *project_overlap(Pool *pool, int order, Points rule, const double ends[2][2],
                               double low, double high)
{
    SCRATCH_POOL(scratch);
    Points points[2];
    for (int s = 0; s < 2; s++) {
        points[s] = points_new(scratch, rule.count);
        points[s].weights = rule.weights;
        for (int p = 0; p < rule.count; p++)
            points[s].at[p][0] =
                (low + rule.at[p][0] * (high - low) - ends[s][0]) / (ends[s][1] - ends[s][0]);
    }
    return integrate_products(pool, SHAPE_LINE, order, points[0], points[1],
                              (high - low) / fabs(ends[0][1] - ends[0][0]));
}

static double (*find_ends(Pool *pool, const Space *space, const Seam *seam))[2]
{
    double(*ends)[2] = pool_allocate(pool, (size_t)seam->faces.count, sizeof *ends);
    for (int k = 0; k < seam->faces.count; k++)
        plane_face_ends(seam->plane, space->setup->baseline, seam->faces.members[k], ends[k]);
    return ends;
}

Mortar mortar_between(Pool *pool, const Space *space, const Seam *target, const Seam *source,
                      double offset, double period)
{
    SCRATCH_POOL(scratch);
    Mortar mortar = {0};
    Points rule = points_quadrature(scratch, SHAPE_LINE, 2 * space->order);
    double(*own)[2] = find_ends(scratch, space, target),
    (*other)[2] = find_ends(scratch, space, source);
    double wraps =
        period > 0 ? floor((target->plane->start - source->plane->start - offset) / period) : 0;
    for (int wrap = 0; wrap < (period > 0 ? 2 : 1); wrap++)
        for (int t = 0; t < target->faces.count; t++)
            for (int s = 0; s < source->faces.count; s++) {
                double shift = offset + (wraps + wrap) * period;
                double ends[2][2] = {{own[t][0], own[t][1]},
                                     {other[s][0] + shift, other[s][1] + shift}};
                double low = fmax(fmin(ends[0][0], ends[0][1]), fmin(ends[1][0], ends[1][1]));
                double high = fmin(fmax(ends[0][0], ends[0][1]), fmax(ends[1][0], ends[1][1]));
                if (high > low)
                    *APPEND(pool, mortar.overlaps, mortar.count) = (Overlap){
                        t, s, shift, project_overlap(pool, space->order, rule, ends, low, high)};
            }
    return mortar;
}

Mortar mortar_of_pairs(Pool *pool, const Space *space, int count, const FacePair pairs[],
                       bool to_images)
{
    Mortar mortar = {count, NEW(pool, Overlap, count)};
    for (int k = 0; k < count; k++) {
        SCRATCH_POOL(scratch);
        Shape shape = mesh_face_shape(space->setup->mesh, pairs[k].face);
        Points image = points_quadrature(scratch, shape, 2 * space->order),
               face = points_quadrature(scratch, shape, 2 * space->order);
        for (int p = 0; p < image.count; p++)
            shape_symmetry_point(shape, pairs[k].symmetry, image.at[p], face.at[p]);
        mortar.overlaps[k] = (Overlap){
            k, k, (to_images ? 1 : -1) * vector_dot(pairs[k].offset, space->setup->pitchwise),
            integrate_products(pool, shape, space->order, to_images ? image : face,
                               to_images ? face : image, 1)};
    }
    return mortar;
}
