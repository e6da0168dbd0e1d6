/* The times at which to show a dataset. */
#include "post.h"

#include "base/vec3.h"
#include "model/rows.h"
#include "time/sampled_grid.h"

enum { LONGEST_REPEAT = 12 }; /* in cycles of the lowest frequency */
enum { FEWEST_FRAMES = 24, MOST_FRAMES = 96, FRAMES_A_CYCLE = 4 };

/* A stretch of time from 0, and the cycles of the highest frequency in it. */
typedef struct {
    double span, cycles;
} Round;

/* Each row's frequencies in its own frame. If its passages are wrapped, they are those seen from
 * rest instead, where its blades pass too. */
static Frequencies shown_frequencies(Pool *pool, const Dataset *dataset, bool wraps)
{
    Frequencies set = {0};
    for (int r = 0; r < dataset->setup->row_count; r++) {
        const Row *row = &dataset->setup->rows[r];
        Frequencies own = time_grid_part(dataset->state->time_grid, r)->set;
        double speed = wraps && row->pitch > 0 ? row->speed : 0;
        if (speed != 0)
            frequencies_add(pool, &set, fabs(speed) / row->pitch);
        for (const double *f = own.values; f < own.values + own.count; f++) {
            double seen = fabs(*f + row_wavenumber(row, *f) * speed);
            if (seen > 1e-5 * *f)
                frequencies_add(pool, &set, seen);
        }
    }
    return frequencies_sorted(pool, set);
}

/* The time in which all rows repeat. If that is too long to wait for, each row shows its own. */
static Round find_round(const Dataset *dataset, bool wraps)
{
    SCRATCH_POOL(scratch);
    Frequencies set = shown_frequencies(scratch, dataset, wraps);
    if (!set.count)
        return (Round){0};
    double span = frequencies_period(set);
    if (span == 0 || span * set.values[0] > LONGEST_REPEAT + 0.5) {
        span = 0;
        for (int r = 0; r < dataset->setup->row_count; r++)
            span = fmax(span, time_grid_part(dataset->state->time_grid, r)->span);
        span = span > 0 ? span : 1 / set.values[0];
    }
    return (Round){span, ceil(span * set.values[set.count - 1] - 1e-6)};
}

static int even_times(Pool *pool, double span, int count, double **times)
{
    *times = NEW(pool, double, count);
    for (int k = 0; k < count; k++)
        (*times)[k] = span * k / count;
    return count;
}

/* No row's instants mean anything to the others, so the default is even steps too. */
static int round_times(const Request *request, bool wraps, double **times)
{
    Round round = find_round(request->dataset, wraps);
    return even_times(request->pool, round.span,
                      request->samples ? request->samples : 2 * (int)round.cycles + 1, times);
}

int request_times(const Request *request, const TimeGrid *time_grid, double **times)
{
    const Marching *march = request->dataset->setup->marching;
    if (isnan(request->time) && time_grid->parts && time_grid->span > 0)
        return round_times(request, false, times);
    if (!isnan(request->time) || !request->samples || time_grid->span == 0) {
        int count = isnan(request->time) ? time_grid->count : 1;
        *times = pool_copy(request->pool, isnan(request->time) ? time_grid->times : &request->time,
                           (size_t)count, sizeof(double));
        return count;
    }
    double end = time_grid->start + time_grid->span;
    bool repeats = !march || (march->window > 0 && sampled_covers(time_grid, end - march->window));
    double span = march && repeats ? march->window : time_grid->span;
    *times = NEW(request->pool, double, request->samples);
    for (int k = 0; k < request->samples; k++)
        (*times)[k] = end - span + span * k / fmax(1, request->samples - !repeats);
    return request->samples;
}

const TimeGrid *faces_time_grid(const Dataset *dataset, const Group *faces)
{
    const TimeGrid *whole = dataset->state->time_grid, *first = NULL;
    for (int k = 0; k < faces->count; k++) {
        const TimeGrid *own =
            time_grid_part(whole, case_face_row(dataset->setup, faces->members[k]));
        if (first && own != first)
            return whole;
        first = own;
    }
    return first ? first : whole;
}

static bool slides(const Case *setup)
{
    bool any = false;
    for (const Row *row = setup->rows; row < setup->rows + setup->row_count; row++)
        any |= row->pitch > 0 && row->speed != 0;
    return any;
}

int scene_times(const Request *request, bool wraps, double **times)
{
    const Dataset *dataset = request->dataset;
    if (!dataset->state)
        return even_times(request->pool, 0, 1, times);
    const TimeGrid *line = dataset->state->time_grid;
    if (wraps && slides(dataset->setup) && isnan(request->time) && !dataset->setup->marching &&
        (request->samples || line->span > 0))
        return round_times(request, true, times);
    return request_times(request, line, times);
}

double scene_moment(const Request *request, bool wraps)
{
    double *times;
    int count = scene_times(request, wraps, &times);
    return times[request->dataset->record && !request->samples ? count - 1 : 0];
}

int scene_frames(const Request *request, bool wraps, double **times)
{
    const Dataset *dataset = request->dataset;
    if (!dataset->state || request->samples || !isnan(request->time))
        return scene_times(request, wraps, times);
    const Marching *march = dataset->setup->marching;
    Request smooth = *request;
    if (!march)
        smooth.samples = (int)fmin(
            MOST_FRAMES, fmax(FEWEST_FRAMES, FRAMES_A_CYCLE * find_round(dataset, wraps).cycles));
    int count = scene_times(&smooth, wraps, times);
    /* A loop would show the two ends of a period as the same frame twice. */
    bool closes = march && count > 1 &&
                  fabs((*times)[count - 1] - **times - march->window) < 1e-9 * march->window;
    *times += closes;
    return count - closes;
}
