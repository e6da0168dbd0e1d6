/* The circumferential modes of a ring: exp(-2 pi i wavenumber y), with y in the pitchwise
 * direction, times Legendre polynomials across the span. There are as many polynomials as the
 * traces of both sides can resolve. Where the faces of both sides lie in the same spanwise layers,
 * a ring is one layer, and has all polynomials up to the order. */
#pragma once

#include "interface/coupled_boundary.h"

/* The modes of one wavenumber, one for each spanwise polynomial. A mode's amplitude is the dot
 * product of a field with its test function. That is a moment per unit of pitchwise length, and so
 * the same number on both sides of an interface. A mode's shape is the field that has a unit
 * amplitude of that mode and of no other. Both arrays are [count][size]. */
typedef struct {
    int count;
    const double complex *tests, *shapes;
} CircumferentialMode;

/* Divides one plane, or two that meet, into rings from the hub on: [rings][count]. Returns the
 * number of rings. Rings that meet have the same waves: down to where the finer has two modes a
 * cycle, and up to `max_cycles` along the longer. */
int coupled_boundaries_of_planes(Pool *pool, const Space *space, int count, const Plane planes[],
                                 double max_cycles, CoupledBoundary **boundaries);

CircumferentialMode circumferential_mode_new(Pool *pool, const CoupledBoundary *boundary,
                                             double wavenumber);

/* The modes of wavenumber 0, which the boundary stores. */
CircumferentialMode circumferential_mode_mean(const CoupledBoundary *boundary);

/* The integrals of the shapes of wavenumber 0 across the span, [count], from the ring's lower edge
 * up to a height. The height may lie beyond either edge. */
void circumferential_mode_integrate(const CoupledBoundary *boundary, double height,
                                    double integrals[]);

/* Gives the values of some functions of the spanwise height. */
typedef void Profiles(const void *context, double height, double values[]);
/* Projects `count` such functions on the boundary: [count][size]. */
double complex *circumferential_mode_profiles(Pool *pool, const CoupledBoundary *boundary,
                                              int count, Profiles *profiles, const void *context);

enum { MAX_SPANWISE_MODES = 32 };
