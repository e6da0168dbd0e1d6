/* Projections of waves on the traces of a ring, by rules that are fine enough for them. */
#include "interface/circumferential_modes.h"

#include "linear/dense.h"

#include <gsl/gsl_sf_legendre.h>
#include <math.h>
#include <string.h>

/* A polynomial counts as held if this share of its square is new to the traces. */
static const double HELD = 0.4;

typedef struct Spectrum {
    int count;
    FaceQuadrature *tiles;   /* [faces] */
    double **inverse_masses; /* [faces][modes][modes], in a field's units */
    double *inverse_gram;    /* [count][count] */
    CircumferentialMode mean;
} Spectrum;

/* Up to a degree, and of the nearest height within the ring. */
static void legendre(const Plane *ring, int degree, double height, double values[])
{
    double t = ring->high > ring->low ? 2 * (height - ring->low) / (ring->high - ring->low) - 1 : 0;
    gsl_sf_legendre_Pl_array(degree, fmax(-1, fmin(t, 1)), values);
}

/* Of a face, along the track [0] and as a share of the ring's height [1]. */
static void find_extent(const CoupledBoundary *seam, const Mesh *mesh, int face, double extent[2])
{
    double places[MAX_FACE_NODES][3], height = seam->plane->high - seam->plane->low;
    int count = plane_face_places(seam->plane, mesh, seam->faces.members[face], places);
    for (int k = 0; k < 2; k++) {
        double low = INFINITY, high = -INFINITY;
        for (int n = 0; n < count; n++) {
            low = fmin(low, places[n][k]);
            high = fmax(high, places[n][k]);
        }
        extent[k] = high - low;
    }
    extent[1] = height > 0 ? extent[1] / height : 0;
}

/* The modes that a walk across the span meets. */
static int modes_across(const Space *space, const CoupledBoundary *seam)
{
    double heights = 0, extent[2];
    for (int f = 0; f < seam->faces.count; f++) {
        find_extent(seam, space->baseline, f, extent);
        heights += extent[1];
    }
    return heights > 0 ? (int)fmax(1, round(seam->faces.count / heights)) * (space->order + 1) : 1;
}

static Spectrum *spectrum_new(Pool *pool, const Space *space, const CoupledBoundary *seam,
                              int count)
{
    const Mesh *mesh = space->baseline;
    Spectrum *s = NEW(pool, Spectrum, 1);
    *s = (Spectrum){count, NEW(pool, FaceQuadrature, seam->faces.count),
                    NEW(pool, double *, seam->faces.count),
                    .inverse_gram = NEW(pool, double, (count * count))};
    for (int f = 0; f < seam->faces.count; f++) {
        SCRATCH_POOL(scratch);
        double extent[2];
        find_extent(seam, mesh, f, extent);
        int degree = 2 * space->order + 14 +
                     (int)fmax(5 * seam->finest * extent[0], count * sqrt(extent[1]));
        Shape shape = mesh_face_shape(mesh, seam->faces.members[f]);
        s->tiles[f] =
            face_quadrature_new(pool, space, seam, f, points_quadrature(scratch, shape, degree));
        s->inverse_masses[f] = face_quadrature_mass(pool, &s->tiles[f]);
        dense_invert(coupled_boundary_face_modes(seam, f), s->inverse_masses[f]);
    }
    return s;
}

/* The fields of functions of the height times a wave, [count][size]. */
static double complex *take_fields(Pool *pool, const CoupledBoundary *seam, double wavenumber,
                                   int count, Profiles *profiles, const void *context)
{
    double complex *fields = NEW(pool, double complex, (count * seam->size));
    for (int f = 0; f < seam->faces.count; f++) {
        const FaceQuadrature *tile = &seam->spectrum->tiles[f];
        for (int p = 0; p < tile->basis.points; p++) {
            double values[MOST_SHAPES];
            double complex wave =
                tile->weights[p] * cexp(-2 * M_PI * I * wavenumber * tile->places[p][0]);
            profiles(context, tile->places[p][1], values);
            for (int j = 0; j < count; j++)
                for (int i = 0; i < tile->basis.functions; i++)
                    fields[j * seam->size + seam->first_modes[f] + i] +=
                        values[j] * tile->basis.value[i * tile->basis.points + p] * wave;
        }
    }
    return fields;
}

double complex *circumferential_mode_profiles(Pool *pool, const CoupledBoundary *seam, int count,
                                              Profiles *profiles, const void *context)
{
    return take_fields(pool, seam, 0, count, profiles, context);
}

static void polynomials(const void *context, double height, double values[])
{
    const CoupledBoundary *seam = context;
    legendre(seam->plane, seam->spectrum->count - 1, height, values);
}

/* A test holds the modes of the wave's projection. */
static double complex *find_tests(Pool *pool, const CoupledBoundary *seam,
                                  const double complex fields[])
{
    double complex *tests = NEW(pool, double complex, (seam->spectrum->count * seam->size));
    for (int j = 0; j < seam->spectrum->count; j++)
        for (int f = 0; f < seam->faces.count; f++) {
            int modes = coupled_boundary_face_modes(seam, f),
                first = j * seam->size + seam->first_modes[f];
            double weight = seam->measures[seam->first_modes[f]] / seam->plane->length;
            for (int k = 0; k < modes * modes; k++)
                tests[first + k / modes] +=
                    weight * seam->spectrum->inverse_masses[f][k] * conj(fields[first + k % modes]);
        }
    return tests;
}

/* The amplitudes of the mean's polynomials, [count][count]. */
static void find_gram(const CoupledBoundary *seam, double gram[])
{
    SCRATCH_POOL(scratch);
    int count = seam->spectrum->count;
    const double complex *fields = take_fields(scratch, seam, 0, count, polynomials, seam),
                         *tests = find_tests(scratch, seam, fields);
    for (int k = 0; k < count * count; k++) {
        gram[k] = 0;
        for (int i = 0; i < seam->size; i++)
            gram[k] +=
                creal(tests[k / count * seam->size + i] * fields[k % count * seam->size + i]);
    }
}

/* By the pivots of an elimination. Polynomial j has a mean square of 1 / (2 j + 1). */
static int count_held(const CoupledBoundary *seam)
{
    int count = seam->spectrum->count;
    double gram[MOST_SHAPES * MOST_SHAPES] = {0};
    find_gram(seam, gram);
    for (int j = 0; j < count; j++) {
        if (gram[j * count + j] * (2 * j + 1) < HELD * gram[0])
            return j;
        for (int i = j + 1; i < count; i++)
            for (int k = j + 1; k < count; k++)
                gram[i * count + k] -=
                    gram[i * count + j] * gram[j * count + k] / gram[j * count + j];
    }
    return count;
}

/* Sets the spanwise basis of each of the rings that meet. */
static void prepare_bases(Pool *pool, const Space *space, int count, CoupledBoundary seams[])
{
    int most = MOST_SHAPES, held = MOST_SHAPES;
    for (int s = 0; s < count; s++)
        most = (int)fmin(most, modes_across(space, &seams[s]));
    for (int s = 0; s < count; s++) {
        seams[s].spectrum = spectrum_new(pool, space, &seams[s], most);
        held = (int)fmin(held, count_held(&seams[s]));
    }
    for (int s = 0; s < count; s++) {
        seams[s].spectrum->count = held;
        find_gram(&seams[s], seams[s].spectrum->inverse_gram);
        dense_invert(held, seams[s].spectrum->inverse_gram);
        seams[s].spectrum->mean = circumferential_mode_new(pool, &seams[s], 0);
    }
}

/* A wave of whole cycles has no mean, but curved faces would leave it a little. Without that, it
 * neither feels a uniform flow nor carries anything across. */
static void remove_mean(const CoupledBoundary *seam, double complex fields[])
{
    CircumferentialMode mean = seam->spectrum->mean;
    for (int k = 0; k < mean.count * mean.count; k++) {
        double complex *field = &fields[k / mean.count * seam->size], amplitude = 0;
        for (int i = 0; i < seam->size; i++)
            amplitude += mean.tests[k % mean.count * seam->size + i] * field[i];
        for (int i = 0; i < seam->size; i++)
            field[i] -= amplitude * mean.shapes[k % mean.count * seam->size + i];
    }
}

CircumferentialMode circumferential_mode_new(Pool *pool, const CoupledBoundary *seam,
                                             double wavenumber)
{
    SCRATCH_POOL(scratch);
    int count = seam->spectrum->count;
    double complex *fields = take_fields(scratch, seam, wavenumber, count, polynomials, seam);
    double cycles = wavenumber * seam->plane->length;
    if (fabs(cycles) > 0.5 && fabs(remainder(cycles, 1)) < 1e-4)
        remove_mean(seam, fields);
    double complex *duals = NEW(pool, double complex, (count * seam->size));
    dense_product(count, 2 * seam->size, count, by_rows(seam->spectrum->inverse_gram, count),
                  (const double *)fields, 2 * seam->size, (double *)duals, 2 * seam->size);
    return (CircumferentialMode){count, find_tests(pool, seam, fields), duals};
}

CircumferentialMode circumferential_mode_mean(const CoupledBoundary *seam)
{
    return seam->spectrum->mean;
}

void circumferential_mode_integrate(const CoupledBoundary *seam, double height, double integrals[])
{
    int count = seam->spectrum->count;
    double values[MOST_SHAPES + 1], own[MOST_SHAPES],
        half = (seam->plane->high - seam->plane->low) / 2;
    legendre(seam->plane, count, height, values);
    for (int j = 0; j < count; j++)
        own[j] = half * (values[j + 1] - (j ? values[j - 1] : -1)) / (2 * j + 1);
    dense_product(1, count, count, by_rows(own, 0), seam->spectrum->inverse_gram, count, integrals,
                  0);
}

static CoupledBoundary ring_new(Pool *pool, const Space *space, const Plane *ring, double finest)
{
    const Mesh *mesh = space->baseline;
    CoupledBoundary seam = coupled_boundary_new(pool, space, *ring->group);
    seam.plane = ring;
    seam.finest = finest;
    seam.tiles = NEW(pool, FaceQuadrature, seam.faces.count);
    for (int k = 0; k < seam.faces.count; k++) {
        const Face *face = &mesh->faces[seam.faces.members[k]];
        const Reference *reference = space->references[mesh->shapes[face->element[0]]];
        seam.tiles[k] =
            face_quadrature_new(pool, space, &seam, k, reference->sides[face->side[0]].rule);
    }
    return seam;
}

int coupled_boundaries_of_planes(Pool *pool, const Space *space, int count, const Plane planes[],
                                 double most, CoupledBoundary **seams)
{
    Plane *rings;
    int made = plane_rings(pool, space->baseline, count, planes, &rings);
    *seams = NEW(pool, CoupledBoundary, (made * count));
    for (int first = 0; first < made * count; first += count) {
        double resolved = 0, longest = 0;
        for (const Plane *ring = &rings[first]; ring < &rings[first + count]; ring++) {
            double modes = (space->order + 1) * plane_faces_along(ring, space->baseline);
            resolved = fmax(resolved, modes / (2 * ring->length));
            longest = fmax(longest, ring->length);
        }
        for (int k = first; k < first + count; k++)
            (*seams)[k] = ring_new(pool, space, &rings[k], fmin(resolved, most / longest));
        prepare_bases(pool, space, count, &(*seams)[first]);
    }
    return made;
}
