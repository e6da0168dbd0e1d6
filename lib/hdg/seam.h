/* A seam: outer faces whose equations reach beyond their own element. It is a periodic side that
 * lags, a side of an interface, or an inlet or outlet that lets waves out.
 *
 * A field on it is [components][modes of one face after another]. Seams keep the shape that they
 * have in the mesh file. */
#pragma once

#include "hdg/space.h"

typedef struct {
    Group faces;
    const Plane *plane; /* null for a periodic side */
    int row, size;      /* the latter counts the modes of all faces */
    int *first_modes;   /* [faces + 1] */
    int *places;        /* [components][size]: in a vector of the space */
    double *measures;   /* [size]: the length of each mode's face */
} Seam;

Seam seam_new(Pool *pool, const Space *space, Group faces, const Plane *plane);

/* The modes of exp(-2 pi i wavenumber y) on a plane, [size]. */
double complex *seam_wave(Pool *pool, const Space *space, const Seam *seam, double wavenumber);

/* A wave's amplitude in a field is the sum of the field's modes times these. */
static inline double complex seam_weight(const Seam *seam, const double complex wave[], int mode)
{
    return seam->measures[mode] / seam->plane->length * conj(wave[mode]);
}

/* The wavenumber at which a plane has two modes a cycle. */
double seam_resolution(const Seam *seam);

/* Where a face of one seam lies on a face of another, once that is shifted along the pitch. */
typedef struct {
    int target, source; /* among the seams' faces */
    double shift;
    double *projection; /* [the target's modes][the source's] */
} Overlap;

/* The L2 projection from one seam to another. */
typedef struct {
    int count;
    Overlap *overlaps;
} Mortar;

/* Between two planes, of which the source has slid by `offset` and repeats, if `period` is not 0.
 */
Mortar mortar_between(Pool *pool, const Space *space, const Seam *target, const Seam *source,
                      double offset, double period);

/* Between the faces of periodic pairs and their images, which are in the pairs' order. */
Mortar mortar_of_pairs(Pool *pool, const Space *space, int count, const FacePair pairs[],
                       bool to_images);
