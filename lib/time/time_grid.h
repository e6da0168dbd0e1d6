/* The instants at which a flow is known, and the time derivative that couples them.
 * Chaurasia (2014), sections 2.1 and 5.2.2. */
#pragma once

#include "time/frequencies.h"

#include <complex.h>

typedef struct Timeline {
    int count;        /* of instants */
    int held;         /* the first `held` of them, 0 or 1, are prescribed and not solved for */
    Frequencies set;  /* empty for a steady flow */
    bool is_harmonic; /* harmonics, at even steps through their period */
    bool is_sampled;  /* moments of a march: see sampled.h. It has no derivative and no basis. */
    bool is_mean;     /* the steady start of an unsteady flow: it sees the mean of what is given */
    double start, span; /* the time to show: a period, if there is one */
    double time_scale;  /* the shortest period resolved; 0 for a steady flow */
    double *times;      /* [count] */
    double *analysis;   /* [1 + 2K][count]: from values to the factors of frequencies_waves */
    double *derivative; /* D, [count][count] */
    /* Orthonormal rows that span the changes that a solver may make, [freedom][count]. They pick
     * out the instants that are not held. With more than 2K + 1 instants they span the sums of the
     * set's waves instead, and the equations hold in the sense of least squares. */
    int freedom;
    double *basis;

    /* Where the parts of a domain have timelines of their own; else none. The members above are
     * then those of the part with the most instants, and the others leave their last ones idle. */
    int part_count;
    const struct Timeline *const *parts;
} Timeline;

/* The whole of these parts, which it keeps. If all are alike, it is plainly the first. */
const Timeline *timeline_join(Pool *pool, int count, const Timeline *const parts[]);

static inline const Timeline *timeline_part(const Timeline *timeline, int part)
{
    return part < timeline->part_count ? timeline->parts[part] : timeline;
}

/* An idle instant repeats the last. */
static inline double timeline_time(const Timeline *timeline, int instant)
{
    return timeline->times[instant < timeline->count ? instant : timeline->count - 1];
}

/* Whether the set of every part is of harmonics. */
bool timeline_has_harmonics(const Timeline *timeline);

/* At 2K + 1 or more instants, whose transform must have full rank. */
Timeline *timeline_at(Pool *pool, Frequencies set, int count, const double times[], int held);

/* Evenly spaced instants, 2 * harmonics + 1 of them. With no harmonics, the steady timeline. */
Timeline *timeline_new(Pool *pool, double frequency, int harmonics, int held);

/* A copy; or the first few harmonics of a harmonic timeline; or the mean of any. */
const Timeline *timeline_truncate(Pool *pool, const Timeline *source, int harmonics);

/* One moment of a flow that varies in time. Its D is a number, at first 0. */
Timeline *timeline_moment(Pool *pool, double time, double time_scale);

static inline bool timeline_is_oversampled(const Timeline *timeline)
{
    return timeline->count > timeline->freedom + timeline->held;
}

/* Keeps the part of x that lies in the span of the basis. It has `width` numbers at each instant,
 * `stride` apart. Without oversampling it does nothing. */
void timeline_filter(const Timeline *timeline, size_t width, size_t stride, double x[]);

/* The signal with these values at the instants is the sum of Re(c_k exp(2 pi i f_k t)).
 * Gives c, [1 + K], with the mean first. */
double complex *timeline_spectrum(Pool *pool, const Timeline *timeline, const double values[]);

/* The weights [count] of the values that sum a signal's coefficients times these `waves`, which are
 * laid out as frequencies_waves gives them. */
void timeline_weigh(const Timeline *timeline, const double waves[], double weights[]);

/* The signal at any time is the sum of its values times these weights, [count]. */
double *timeline_weights(Pool *pool, const Timeline *timeline, double time);
double timeline_value(const Timeline *timeline, const double values[], double time);

/* The matrix [to->count][from->count] that keeps the frequencies which both have. If a set has been
 * stretched, as in a sweep of the frequency, its members go by their ratio to the lowest. */
double *timeline_projection(Pool *pool, const Timeline *from, const Timeline *to);
