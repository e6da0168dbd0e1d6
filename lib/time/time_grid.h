/* The time grid: the instants at which a flow is known, and the time-spectral derivative that
 * couples them. This is harmonic balance in the time domain: see Chaurasia (2014), sections 2.1
 * and 5.2.2. */
#pragma once

#include "time/frequencies.h"

#include <complex.h>

typedef struct TimeGrid {
    int count;        /* of instants */
    int fixed_count;  /* 0, or 1 if the first instant is prescribed and not solved for */
    Frequencies set;  /* empty for a steady flow */
    bool is_harmonic; /* the set is of harmonics, at uniform steps through their period */
    /* The time levels of a march, which have no derivative and no basis: see
     * time/sampled_grid.h. */
    bool is_sampled;
    /* The steady start-up stage of an unsteady flow, which sees the mean of the prescribed data. */
    bool is_mean;
    double start, span; /* the interval for output: a period, if there is one */
    double time_scale;  /* the shortest period resolved; 0 for a steady flow */
    double *times;      /* [count] */
    double *analysis;   /* [1 + 2K][count]: from values to real Fourier coefficients */
    double *derivative; /* D, [count][count] */
    /* Orthonormal rows that span the updates that a solver may make, [basis_size][count]. They
     * select the instants that are not fixed. With more than 2K + 1 instants they span the set's
     * Fourier series instead, and the equations hold in the sense of least squares. */
    int basis_size;
    double *basis;

    /* The time grids of the parts of a domain, if they differ; otherwise part_count is 0. The
     * members above are then those of the part with the most frequencies, or in a tie the most
     * instants. The other parts leave their last instants idle. */
    int part_count;
    const struct TimeGrid *const *parts;
} TimeGrid;

/* The time grid of a domain with these parts, to which it keeps pointers. If all parts are alike,
 * it is simply the first part. */
const TimeGrid *time_grid_of_parts(Pool *pool, int count, const TimeGrid *const parts[]);

static inline const TimeGrid *time_grid_part(const TimeGrid *time_grid, int part)
{
    return part < time_grid->part_count ? time_grid->parts[part] : time_grid;
}

/* The time of an instant. An idle instant repeats the last time. */
static inline double time_grid_time(const TimeGrid *time_grid, int instant)
{
    return time_grid->times[instant < time_grid->count ? instant : time_grid->count - 1];
}

/* Whether the set of every part consists of the harmonics of one frequency. */
bool time_grid_has_harmonics(const TimeGrid *time_grid);

/* A time grid at 2K + 1 or more instants, whose transform must have full rank. */
TimeGrid *time_grid_at(Pool *pool, Frequencies set, int count, const double times[],
                       int fixed_count);

/* A time grid of 2 * harmonics + 1 uniform instants. With no harmonics it is the steady grid. */
TimeGrid *time_grid_new(Pool *pool, double frequency, int harmonics, int fixed_count);

/* Returns a copy if `harmonics` is the size of the set, and the steady grid of the mean if it is 0.
 * Otherwise the source must be harmonic, and its first few harmonics are kept. */
const TimeGrid *time_grid_truncate(Pool *pool, const TimeGrid *source, int harmonics);

/* A single time level of an unsteady flow. Its derivative D is a number, initially 0. */
TimeGrid *time_grid_single_level(Pool *pool, double time, double time_scale);

static inline bool time_grid_is_oversampled(const TimeGrid *time_grid)
{
    return time_grid->count > time_grid->basis_size + time_grid->fixed_count;
}

/* Projects x onto the span of the basis. x has `width` numbers at each instant, and the instants
 * are `stride` apart. Without oversampling x stays as it is. */
void time_grid_filter(const TimeGrid *time_grid, size_t width, size_t stride, double x[]);

/* The signal with these values at the instants is the sum of Re(c_k exp(2 pi i f_k t)). Returns c,
 * [1 + K], with the mean first. */
double complex *time_grid_spectrum(Pool *pool, const TimeGrid *time_grid, const double values[]);

/* Expresses a linear functional of a signal as weights of its values at the instants, [count].
 * `functional` holds the functional's value for each function of frequencies_fourier_basis. */
void time_grid_functional_weights(const TimeGrid *time_grid, const double functional[],
                                  double weights[]);

/* The interpolation weights, [count]: the signal at `time` is their dot product with its values. */
double *time_grid_weights(Pool *pool, const TimeGrid *time_grid, double time);
double time_grid_value(const TimeGrid *time_grid, const double values[], double time);

/* The transfer matrix [to->count][from->count], which keeps the frequencies that both grids have.
 * If a set has been scaled, as in a sweep of the frequency, members are matched by their ratio to
 * the lowest frequency. */
double *time_grid_projection(Pool *pool, const TimeGrid *from, const TimeGrid *to);
