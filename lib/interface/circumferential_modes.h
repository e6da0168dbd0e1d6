/* The waves of a ring: exp(-2 pi i wavenumber y) along the track, times Legendre's polynomials
 * across the span. There are as many of those as the traces of both sides can hold. Where the faces
 * of both lie in the same layers, a ring is one layer, and they are all of the order. */
#pragma once

#include "interface/coupled_boundary.h"

/* An amplitude is the sum of a field's modes times a test. It is a moment for each unit of length
 * along the track, and so the same number on both sides. The field that has that amplitude and no
 * other is its shape. Both are [count][size]. */
typedef struct {
    int count;
    const double complex *tests, *shapes;
} CircumferentialMode;

/* The rings of one plane, or of two that meet, from the hub on: [rings][count]. Returns their
 * number. Those that meet have the same waves: up to where the finer has two modes a cycle, and up
 * to `most` cycles along the longer. */
int coupled_boundaries_of_planes(Pool *pool, const Space *space, int count, const Plane planes[],
                                 double max_cycles, CoupledBoundary **boundaries);

CircumferentialMode circumferential_mode_new(Pool *pool, const CoupledBoundary *boundary,
                                             double wavenumber);

/* That of wavenumber 0, which the seam keeps. */
CircumferentialMode circumferential_mode_mean(const CoupledBoundary *boundary);

/* The integrals of the mean's shapes across the span, from the ring's lower edge up to a height,
 * which may lie beyond either edge. [count] */
void circumferential_mode_integrate(const CoupledBoundary *boundary, double height,
                                    double integrals[]);

/* The fields of some functions of the height, [count][size]. */
typedef void Profiles(const void *context, double height, double values[]);
double complex *circumferential_mode_profiles(Pool *pool, const CoupledBoundary *boundary,
                                              int count, Profiles *profiles, const void *context);

enum { MAX_SPANWISE_MODES = 32 };
