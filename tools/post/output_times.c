/* The times at which to show a dataset. */
#include "output_times.h"

#include "base/report.h"
#include "model/rows.h"
#include "time/sampled_grid.h"

enum { MAX_COMMON_PERIOD = 12 }; /* in cycles of the lowest frequency */
enum { MIN_FRAMES = 24, MAX_FRAMES = 96, FRAMES_PER_CYCLE = 4 };

/* An interval of time from 0, and the number of cycles of the highest frequency in it. */
typedef struct {
    double span, cycles;
} CommonPeriod;

/* The frequencies of all rows, each in its own frame. With `from_rest` they are Doppler-shifted to
 * the frame at rest, and include the blade passing frequencies. */
static Frequencies shown_frequencies(Pool *pool, const Dataset *dataset, bool from_rest)
{
    Frequencies set = {0};
    for (int r = 0; r < dataset->setup->row_count; r++) {
        const Row *row = &dataset->setup->rows[r];
        Frequencies row_set = time_grid_part(dataset->state->time_grid, r)->set;
        double speed = from_rest && row->pitch > 0 ? row->speed : 0;
        if (speed != 0)
            frequencies_add(pool, &set, fabs(speed) / row->pitch);
        for (const double *f = row_set.values; f < row_set.values + row_set.count; f++) {
            double seen = fabs(*f + row_wavenumber(row, *f) * speed);
            if (seen > 1e-5 * *f)
                frequencies_add(pool, &set, seen);
        }
    }
    return frequencies_sorted(pool, set);
}

/* The common period of all rows. If there is none, or it is too long, this takes the longest of the
 * rows' own periods. */
static CommonPeriod find_common_period(const Dataset *dataset, bool from_rest)
{
    SCRATCH_POOL(scratch);
    Frequencies set = shown_frequencies(scratch, dataset, from_rest);
    if (!set.count)
        return (CommonPeriod){0};
    double span = frequencies_period(set);
    if (span == 0 || span * set.values[0] > MAX_COMMON_PERIOD + 0.5) {
        span = 0;
        for (int r = 0; r < dataset->setup->row_count; r++)
            span = fmax(span, time_grid_part(dataset->state->time_grid, r)->span);
        span = span > 0 ? span : 1 / set.values[0];
    }
    return (CommonPeriod){span, ceil(span * set.values[set.count - 1] - 1e-6)};
}

static int even_times(Pool *pool, double span, int count, double **times)
{
    *times = NEW(pool, double, count);
    for (int k = 0; k < count; k++)
        (*times)[k] = span * k / count;
    return count;
}

/* One row's instants mean nothing to another row, so the steps are even also without --samples. */
static int common_period_times(const Request *request, bool from_rest, double **times)
{
    CommonPeriod period = find_common_period(request->dataset, from_rest);
    return even_times(request->pool, period.span,
                      request->samples ? request->samples : 2 * (int)period.cycles + 1, times);
}

int output_times(const Request *request, const TimeGrid *time_grid, double **times)
{
    const Marching *march = request->dataset->setup->marching;
    if (isnan(request->time) && time_grid->parts && time_grid->span > 0)
        return common_period_times(request, false, times);
    if (!isnan(request->time)) {
        *times = pool_copy(request->pool, &request->time, 1, sizeof(double));
        return 1;
    }
    if (!request->samples || time_grid->span == 0) {
        *times =
            pool_copy(request->pool, time_grid->times, (size_t)time_grid->count, sizeof(double));
        return time_grid->count;
    }
    double end = time_grid->start + time_grid->span;
    bool is_periodic =
        !march || (march->window > 0 && sampled_grid_covers(time_grid, end - march->window));
    double span = march && is_periodic ? march->window : time_grid->span;
    *times = NEW(request->pool, double, request->samples);
    for (int k = 0; k < request->samples; k++)
        (*times)[k] = end - span + span * k / fmax(1, request->samples - !is_periodic);
    return request->samples;
}

const TimeGrid *faces_time_grid(const Dataset *dataset, const Group *faces)
{
    const TimeGrid *whole = dataset->state->time_grid;
    const TimeGrid *first = NULL;
    for (int k = 0; k < faces->count; k++) {
        const TimeGrid *row_grid =
            time_grid_part(whole, case_face_row(dataset->setup, faces->members[k]));
        if (first && row_grid != first)
            return whole;
        first = row_grid;
    }
    return first ? first : whole;
}

static bool has_moving_blades(const Case *setup)
{
    bool any = false;
    for (const Row *row = setup->rows; row < setup->rows + setup->row_count; row++)
        any |= row->pitch > 0 && row->speed != 0;
    return any;
}

int dataset_output_times(const Request *request, bool from_rest, double **times)
{
    const Dataset *dataset = request->dataset;
    if (!dataset->state)
        return even_times(request->pool, 0, 1, times);
    const TimeGrid *time_grid = dataset->state->time_grid;
    if (from_rest && has_moving_blades(dataset->setup) && isnan(request->time) &&
        !dataset->setup->marching && (request->samples || time_grid->span > 0))
        return common_period_times(request, true, times);
    return output_times(request, time_grid, times);
}

double dataset_output_time(const Request *request, bool from_rest)
{
    double *times;
    int count = dataset_output_times(request, from_rest, &times);
    return times[request->dataset->record && !request->samples ? count - 1 : 0];
}

int animation_times(const Request *request, bool from_rest, double **times)
{
    const Dataset *dataset = request->dataset;
    if (!dataset->state || request->samples || !isnan(request->time))
        return dataset_output_times(request, from_rest, times);
    const Marching *march = dataset->setup->marching;
    Request smooth = *request;
    if (!march)
        smooth.samples = (int)fmin(
            MAX_FRAMES,
            fmax(MIN_FRAMES, FRAMES_PER_CYCLE * find_common_period(dataset, from_rest).cycles));
    int count = dataset_output_times(&smooth, from_rest, times);
    /* A loop would show the two ends of a period as the same frame twice. */
    bool closes = march && count > 1 &&
                  fabs((*times)[count - 1] - **times - march->window) < 1e-9 * march->window;
    *times += closes;
    return count - closes;
}
Status check_time_is_kept(const TimeGrid *time_grid, double time, Error *error)
{
    if (!time_grid->is_sampled || sampled_grid_covers(time_grid, time))
        return STATUS_OK;
    return FAIL(error,
                "the march has kept this from t = %g to %g, and not at %g; ask for a time between",
                time_grid->start, time_grid->start + time_grid->span, time);
}

void warn_of_time_interpolation(const TimeGrid *time_grid, double time, const double values[],
                                int64_t width)
{
    static bool has_warned;
    if (!time_grid->is_sampled || has_warned)
        return;
    Stencil stencil = sampled_grid_stencil(time_grid, time);
    const double *first = values + stencil.first * width;
    double estimate = 0, variation = 0, size = 0;
    for (int64_t i = 0; i < width; i++) {
        double sum = 0;
        for (int n = 0; n < stencil.count; n++) {
            sum += stencil.error_weights[n] * first[n * width + i];
            variation = fmax(variation, fabs(first[n * width + i] - first[i]));
        }
        estimate = fmax(estimate, fabs(sum));
        size = fmax(size, fabs(first[i]));
    }
    has_warned = estimate > 0.01 * variation + 1e-9 * size;
    if (has_warned)
        report_warning(
            "the march has kept too few time levels to interpolate at t = %g, which may be off by "
            "%.0f%% of the variation; leave out --samples and --time, or raise snapshots",
            time, 100 * estimate / variation);
}
