/* Dividing planes into rings, and projecting waves on the traces of a ring by quadrature that
 * resolves them. */
#include "interface/circumferential_modes.h"

#include "linear/dense.h"

#include <gsl/gsl_sf_legendre.h>
#include <math.h>
#include <string.h>

/* A spanwise polynomial counts as resolved if its projection on the traces keeps this fraction of
 * its square, beyond what the lower polynomials span. */
static const double RESOLVED_FRACTION = 0.4;

/* The Legendre polynomials across the span of a ring. */
typedef struct SpanwiseBasis {
    int count;
    FaceQuadrature *quadratures; /* [faces]: fine enough for the shortest wave */
    double **inverse_masses;     /* [faces][modes][modes], in a field's units */
    double *inverse_gram;        /* of the projected polynomials, [count][count] */
    CircumferentialMode mean;
} SpanwiseBasis;

/* The Legendre polynomials up to a degree. A height outside the ring counts as its nearest edge. */
static void legendre(const Plane *ring, int degree, double height, double values[])
{
    double t = ring->high > ring->low ? 2 * (height - ring->low) / (ring->high - ring->low) - 1 : 0;
    gsl_sf_legendre_Pl_array(degree, fmax(-1, fmin(t, 1)), values);
}

/* The extent of a face: [0] in the pitchwise direction, and [1] as a fraction of the ring's
 * height. */
static void find_extent(const CoupledBoundary *boundary, const Mesh *mesh, int face,
                        double extent[2])
{
    double coordinates[MAX_FACE_NODES][3], height = boundary->plane->high - boundary->plane->low;
    int count =
        plane_face_coordinates(boundary->plane, mesh, boundary->faces.members[face], coordinates);
    for (int k = 0; k < 2; k++) {
        double low = INFINITY, high = -INFINITY;
        for (int n = 0; n < count; n++) {
            low = fmin(low, coordinates[n][k]);
            high = fmax(high, coordinates[n][k]);
        }
        extent[k] = high - low;
    }
    extent[1] = height > 0 ? extent[1] / height : 0;
}

/* The number of trace modes that a line across the span meets. */
static int modes_across(const Space *space, const CoupledBoundary *boundary)
{
    double heights = 0, extent[2];
    for (int f = 0; f < boundary->faces.count; f++) {
        find_extent(boundary, space->baseline, f, extent);
        heights += extent[1];
    }
    return heights > 0 ? (int)fmax(1, round(boundary->faces.count / heights)) * (space->order + 1)
                       : 1;
}

static SpanwiseBasis *spanwise_basis_new(Pool *pool, const Space *space,
                                         const CoupledBoundary *boundary, int count)
{
    const Mesh *mesh = space->baseline;
    SpanwiseBasis *s = NEW(pool, SpanwiseBasis, 1);
    *s = (SpanwiseBasis){.count = count,
                         .quadratures = NEW(pool, FaceQuadrature, boundary->faces.count),
                         .inverse_masses = NEW(pool, double *, boundary->faces.count),
                         .inverse_gram = NEW(pool, double, (count * count))};
    for (int f = 0; f < boundary->faces.count; f++) {
        SCRATCH_POOL(scratch);
        double extent[2];
        find_extent(boundary, mesh, f, extent);
        int degree = 2 * space->order + 14 +
                     (int)fmax(5 * boundary->max_wavenumber * extent[0], count * sqrt(extent[1]));
        Shape shape = mesh_face_shape(mesh, boundary->faces.members[f]);
        s->quadratures[f] = face_quadrature_new(pool, space, boundary, f,
                                                points_quadrature(scratch, shape, degree));
        s->inverse_masses[f] = face_quadrature_mass(pool, &s->quadratures[f]);
        dense_invert(coupled_boundary_face_modes(boundary, f), s->inverse_masses[f]);
    }
    return s;
}

/* Projects functions of the height times a pitchwise wave on the boundary: [count][size]. */
static double complex *project_profiles(Pool *pool, const CoupledBoundary *boundary,
                                        double wavenumber, int count, Profiles *profiles,
                                        const void *context)
{
    double complex *fields = NEW(pool, double complex, (count * boundary->size));
    for (int f = 0; f < boundary->faces.count; f++) {
        const FaceQuadrature *quadrature = &boundary->spanwise->quadratures[f];
        for (int p = 0; p < quadrature->basis.points; p++) {
            double values[MAX_SPANWISE_MODES];
            double complex wave = quadrature->weights[p] *
                                  cexp(-2 * M_PI * I * wavenumber * quadrature->coordinates[p][0]);
            profiles(context, quadrature->coordinates[p][1], values);
            for (int j = 0; j < count; j++)
                for (int i = 0; i < quadrature->basis.functions; i++)
                    fields[j * boundary->size + boundary->first_modes[f] + i] +=
                        values[j] * quadrature->basis.value[i * quadrature->basis.points + p] *
                        wave;
        }
    }
    return fields;
}

double complex *circumferential_mode_profiles(Pool *pool, const CoupledBoundary *boundary,
                                              int count, Profiles *profiles, const void *context)
{
    return project_profiles(pool, boundary, 0, count, profiles, context);
}

static void polynomials(const void *context, double height, double values[])
{
    const CoupledBoundary *boundary = context;
    legendre(boundary->plane, boundary->spanwise->count - 1, height, values);
}

/* The test functions: the conjugate modes of each field's projection, weighted by the face's
 * measure over the ring's length. */
static double complex *find_tests(Pool *pool, const CoupledBoundary *boundary,
                                  const double complex fields[])
{
    double complex *tests = NEW(pool, double complex, (boundary->spanwise->count * boundary->size));
    for (int j = 0; j < boundary->spanwise->count; j++)
        for (int f = 0; f < boundary->faces.count; f++) {
            int modes = coupled_boundary_face_modes(boundary, f);
            int first = j * boundary->size + boundary->first_modes[f];
            double weight = boundary->measures[boundary->first_modes[f]] / boundary->plane->length;
            for (int k = 0; k < modes * modes; k++)
                tests[first + k / modes] += weight * boundary->spanwise->inverse_masses[f][k] *
                                            conj(fields[first + k % modes]);
        }
    return tests;
}

/* The Gram matrix of the projected polynomials at wavenumber 0, [count][count]. */
static void find_gram(const CoupledBoundary *boundary, double gram[])
{
    SCRATCH_POOL(scratch);
    int count = boundary->spanwise->count;
    const double complex *fields =
        project_profiles(scratch, boundary, 0, count, polynomials, boundary);
    const double complex *tests = find_tests(scratch, boundary, fields);
    for (int k = 0; k < count * count; k++) {
        gram[k] = 0;
        for (int i = 0; i < boundary->size; i++)
            gram[k] += creal(tests[k / count * boundary->size + i] *
                             fields[k % count * boundary->size + i]);
    }
}

/* Counts the resolved polynomials by the pivots of the Gram matrix. Polynomial j has a mean square
 * of 1 / (2 j + 1). */
static int count_resolved(const CoupledBoundary *boundary)
{
    int count = boundary->spanwise->count;
    double gram[MAX_SPANWISE_MODES * MAX_SPANWISE_MODES] = {0};
    find_gram(boundary, gram);
    for (int j = 0; j < count; j++) {
        if (gram[j * count + j] * (2 * j + 1) < RESOLVED_FRACTION * gram[0])
            return j;
        for (int i = j + 1; i < count; i++)
            for (int k = j + 1; k < count; k++)
                gram[i * count + k] -=
                    gram[i * count + j] * gram[j * count + k] / gram[j * count + j];
    }
    return count;
}

/* Sets the spanwise basis of each of the rings that meet. */
static void prepare_bases(Pool *pool, const Space *space, int count, CoupledBoundary boundaries[])
{
    int limit = MAX_SPANWISE_MODES, resolved = MAX_SPANWISE_MODES;
    for (int s = 0; s < count; s++)
        limit = (int)fmin(limit, modes_across(space, &boundaries[s]));
    for (int s = 0; s < count; s++) {
        boundaries[s].spanwise = spanwise_basis_new(pool, space, &boundaries[s], limit);
        resolved = (int)fmin(resolved, count_resolved(&boundaries[s]));
    }
    for (int s = 0; s < count; s++) {
        boundaries[s].spanwise->count = resolved;
        find_gram(&boundaries[s], boundaries[s].spanwise->inverse_gram);
        dense_invert(resolved, boundaries[s].spanwise->inverse_gram);
        boundaries[s].spanwise->mean = circumferential_mode_new(pool, &boundaries[s], 0);
    }
}

/* A wave of whole cycles has no mean, but curved faces would leave it a little. With that removed,
 * the wave neither feels a uniform flow nor carries a net flux. */
static void remove_mean(const CoupledBoundary *boundary, double complex fields[])
{
    CircumferentialMode mean = boundary->spanwise->mean;
    for (int k = 0; k < mean.count * mean.count; k++) {
        double complex *field = &fields[k / mean.count * boundary->size], amplitude = 0;
        for (int i = 0; i < boundary->size; i++)
            amplitude += mean.tests[k % mean.count * boundary->size + i] * field[i];
        for (int i = 0; i < boundary->size; i++)
            field[i] -= amplitude * mean.shapes[k % mean.count * boundary->size + i];
    }
}

CircumferentialMode circumferential_mode_new(Pool *pool, const CoupledBoundary *boundary,
                                             double wavenumber)
{
    SCRATCH_POOL(scratch);
    int count = boundary->spanwise->count;
    double complex *fields =
        project_profiles(scratch, boundary, wavenumber, count, polynomials, boundary);
    double cycles = wavenumber * boundary->plane->length;
    if (fabs(cycles) > 0.5 && fabs(remainder(cycles, 1)) < 1e-4)
        remove_mean(boundary, fields);
    double complex *duals = NEW(pool, double complex, (count * boundary->size));
    dense_product(count, 2 * boundary->size, count,
                  by_rows(boundary->spanwise->inverse_gram, count), (const double *)fields,
                  2 * boundary->size, (double *)duals, 2 * boundary->size);
    return (CircumferentialMode){count, find_tests(pool, boundary, fields), duals};
}

CircumferentialMode circumferential_mode_mean(const CoupledBoundary *boundary)
{
    return boundary->spanwise->mean;
}

void circumferential_mode_integrate(const CoupledBoundary *boundary, double height,
                                    double integrals[])
{
    int count = boundary->spanwise->count;
    double values[MAX_SPANWISE_MODES + 1];
    double own[MAX_SPANWISE_MODES];
    double half = (boundary->plane->high - boundary->plane->low) / 2;
    legendre(boundary->plane, count, height, values);
    for (int j = 0; j < count; j++)
        own[j] = half * (values[j + 1] - (j ? values[j - 1] : -1)) / (2 * j + 1);
    dense_product(1, count, count, by_rows(own, 0), boundary->spanwise->inverse_gram, count,
                  integrals, 0);
}

static CoupledBoundary ring_new(Pool *pool, const Space *space, const Plane *ring,
                                double max_wavenumber)
{
    const Mesh *mesh = space->baseline;
    CoupledBoundary boundary = coupled_boundary_new(pool, space, *ring->group);
    boundary.plane = ring;
    boundary.max_wavenumber = max_wavenumber;
    boundary.quadratures = NEW(pool, FaceQuadrature, boundary.faces.count);
    for (int k = 0; k < boundary.faces.count; k++) {
        const Face *face = &mesh->faces[boundary.faces.members[k]];
        const Reference *reference = space->references[mesh->shapes[face->element[0]]];
        boundary.quadratures[k] =
            face_quadrature_new(pool, space, &boundary, k, reference->sides[face->side[0]].rule);
    }
    return boundary;
}

int coupled_boundaries_of_planes(Pool *pool, const Space *space, int count, const Plane planes[],
                                 double limit, CoupledBoundary **boundaries)
{
    Plane *rings;
    int made = plane_rings(pool, space->baseline, count, planes, &rings);
    *boundaries = NEW(pool, CoupledBoundary, (made * count));
    for (int first = 0; first < made * count; first += count) {
        double resolved = 0, longest = 0;
        for (const Plane *ring = &rings[first]; ring < &rings[first + count]; ring++) {
            double modes = (space->order + 1) * plane_faces_along(ring, space->baseline);
            resolved = fmax(resolved, modes / (2 * ring->length));
            longest = fmax(longest, ring->length);
        }
        for (int k = first; k < first + count; k++)
            (*boundaries)[k] = ring_new(pool, space, &rings[k], fmin(resolved, limit / longest));
        prepare_bases(pool, space, count, &(*boundaries)[first]);
    }
    return made;
}
