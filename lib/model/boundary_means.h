/* The mean and the largest prescribed values, over a boundary and over time. */
#pragma once

#include "model/case.h"

/* In an annulus all values are first rotated to the meridian, and the mean has a position and a
 * normal too. For a march without a period, the mean is that at t = 0. */
typedef struct {
    RealPoint mean;
    double largest[PRESCRIBED_COUNT]; /* in magnitude */
} BoundaryMeans;

/* Samples the nodes of a boundary, or of the whole mesh if `boundary` is null. Fails if the values
 * are valid at no node. */
Status boundary_means_find(const Case *setup, const PrescribedData *prescribed_data,
                           const Group *boundary, BoundaryMeans *means, Error *error);

/* The mean unit normal of a boundary in an annulus, on the meridian. */
void boundary_mean_normal(const Case *setup, const Group *boundary, double normal[3]);

/* Times at which to sample a row's values, and their weights in a mean. */
typedef struct {
    int count;
    const double *times, *weights;
} TimeSamples;

TimeSamples case_time_samples(Pool *pool, const Case *setup, int row);
