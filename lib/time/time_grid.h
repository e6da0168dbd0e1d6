/* The instants at which a flow is known, and the time derivative that couples them.
 * Chaurasia (2014), sections 2.1 and 5.2.2. */
#pragma once

#include "time/frequencies.h"

#include <complex.h>

typedef struct TimeGrid {
    int count;        /* of instants */
    int fixed_count;  /* the first `held` of them, 0 or 1, are prescribed and not solved for */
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
    int basis_size;
    double *basis;

    /* Where the parts of a domain have timelines of their own; else none. The members above are
     * then those of the part with the most instants, and the others leave their last ones idle. */
    int part_count;
    const struct TimeGrid *const *parts;
} TimeGrid;

/* The whole of these parts, which it keeps. If all are alike, it is plainly the first. */
const TimeGrid *time_grid_join(Pool *pool, int count, const TimeGrid *const parts[]);

static inline const TimeGrid *time_grid_part(const TimeGrid *time_grid, int part)
{
    return part < time_grid->part_count ? time_grid->parts[part] : time_grid;
}

/* An idle instant repeats the last. */
static inline double time_grid_time(const TimeGrid *time_grid, int instant)
{
    return time_grid->times[instant < time_grid->count ? instant : time_grid->count - 1];
}

/* Whether the set of every part is of harmonics. */
bool time_grid_has_harmonics(const TimeGrid *time_grid);

/* At 2K + 1 or more instants, whose transform must have full rank. */
TimeGrid *time_grid_at(Pool *pool, Frequencies set, int count, const double times[], int held);

/* Evenly spaced instants, 2 * harmonics + 1 of them. With no harmonics, the steady timeline. */
TimeGrid *time_grid_new(Pool *pool, double frequency, int harmonics, int held);

/* A copy; or the first few harmonics of a harmonic timeline; or the mean of any. */
const TimeGrid *time_grid_truncate(Pool *pool, const TimeGrid *source, int harmonics);

/* One moment of a flow that varies in time. Its D is a number, at first 0. */
TimeGrid *time_grid_moment(Pool *pool, double time, double time_scale);

static inline bool time_grid_is_oversampled(const TimeGrid *time_grid)
{
    return time_grid->count > time_grid->basis_size + time_grid->fixed_count;
}

/* Keeps the part of x that lies in the span of the basis. It has `width` numbers at each instant,
 * `stride` apart. Without oversampling it does nothing. */
void time_grid_filter(const TimeGrid *time_grid, size_t width, size_t stride, double x[]);

/* The signal with these values at the instants is the sum of Re(c_k exp(2 pi i f_k t)).
 * Gives c, [1 + K], with the mean first. */
double complex *time_grid_spectrum(Pool *pool, const TimeGrid *time_grid, const double values[]);

/* The weights [count] of the values that sum a signal's coefficients times these `waves`, which are
 * laid out as frequencies_waves gives them. */
void time_grid_weigh(const TimeGrid *time_grid, const double waves[], double weights[]);

/* The signal at any time is the sum of its values times these weights, [count]. */
double *time_grid_weights(Pool *pool, const TimeGrid *time_grid, double time);
double time_grid_value(const TimeGrid *time_grid, const double values[], double time);

/* The matrix [to->count][from->count] that keeps the frequencies which both have. If a set has been
 * stretched, as in a sweep of the frequency, its members go by their ratio to the lowest. */
double *time_grid_projection(Pool *pool, const TimeGrid *from, const TimeGrid *to);
