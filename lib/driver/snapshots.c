/* A queue of states, of fixed length. */
#include "driver/snapshots.h"

#include "hdg/transfer.h"
#include "linear/vector.h"
#include "time/sampled_grid.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The steps that cover the window, counted back from the end. */
static int steps_covered(const Marching *march)
{
    double first = floor((march->end - march->window) / march->step + 1e-6);
    return march->steps - (march->window > 0 ? (int)fmax(0, fmin(first, march->steps - 1)) : 0);
}

int snapshots_capacity(const Marching *march)
{
    return 1 + (int)fmin(march->snapshots, steps_covered(march));
}

/* The steps fall into equal slots, and the first step that is offered in each slot is kept. The
 * pattern repeats from window to window, since the march may become periodic and stop after any
 * window. */
static int64_t slot_of(const Marching *march, int step)
{
    int64_t covered = steps_covered(march);
    return (march->steps - step - 1 + covered) * (snapshots_capacity(march) - 1) / covered;
}

static void push(Snapshots *s, TimeLevel level)
{
    if (s->count == s->capacity) {
        TimeLevel oldest = s->levels[0];
        memmove(s->levels, s->levels + 1, --s->count * sizeof *s->levels);
        s->levels[s->count] = oldest;
    }
    s->levels[s->count].time = level.time;
    memcpy(s->levels[s->count++].vector, level.vector, s->space->size * sizeof(double));
}

void snapshots_offer(Snapshots *snapshots, int step, TimeLevel level)
{
    int64_t slot = slot_of(snapshots->space->setup->marching, step);
    if (!snapshots->count || slot != snapshots->last_slot)
        push(snapshots, level);
    snapshots->last_slot = slot;
}

Snapshots snapshots_new(Pool *pool, const Space *space, const TimeGrid *time_grid,
                        const double vector[])
{
    const Marching *march = space->setup->marching;
    Snapshots s = {space, .capacity = snapshots_capacity(march)};
    s.levels = NEW(pool, TimeLevel, s.capacity);
    for (int k = 0; k < s.capacity; k++)
        s.levels[k].vector = NEW(pool, double, space->size);
    for (int n = 0; n < time_grid->count; n++) {
        TimeLevel level = {time_grid->times[n], (double *)vector + (size_t)n * space->size};
        int step = marching_steps_until(march, level.time);
        if (fabs(level.time - marching_time(march, step)) < 1e-6 * march->step)
            snapshots_offer(&s, step, level);
    }
    return s;
}

bool snapshots_compare(const Snapshots *s, double *change, double *amplitude)
{
    SCRATCH_POOL(scratch);
    size_t size = (size_t)s->space->size;
    const TimeLevel *last = &s->levels[s->count - 1];
    double window = s->space->setup->marching->window;
    if (fabs(last->time - s->levels[0].time - window) > 1e-6 * window)
        return false;
    double *difference = NEW(scratch, double, size);
    double scale = fmax(pattern_dot(&s->space->pattern, size, last->vector, last->vector), 1e-300);
    *amplitude = 0;
    for (int k = s->count - 2; k >= 0; k--) {
        vector_combine(size, last->vector, -1, s->levels[k].vector, difference);
        *change = sqrt(pattern_dot(&s->space->pattern, size, difference, difference) / scale);
        *amplitude = fmax(*amplitude, *change);
    }
    return true;
}

static int by_time(const void *a, const void *b)
{
    double first = ((const TimeLevel *)a)->time, second = ((const TimeLevel *)b)->time;
    return (first > second) - (first < second);
}

State *snapshots_export(Pool *pool, const Snapshots *s, int extra_count, const TimeLevel extras[])
{
    SCRATCH_POOL(scratch);
    size_t size = (size_t)s->space->size;
    int count = s->count, kept = 0;
    TimeLevel *all = NEW(scratch, TimeLevel, count + extra_count);
    memcpy(all, s->levels, count * sizeof *all);
    for (int k = 0; k < extra_count; k++)
        if (!isnan(extras[k].time))
            all[count++] = extras[k];
    qsort(all, (size_t)count, sizeof *all, by_time);
    double *times = NEW(scratch, double, count), *vector = NEW(scratch, double, (count * size));
    for (int k = 0; k < count; k++)
        if (k == 0 || all[k].time > all[k - 1].time) {
            memcpy(&vector[kept * size], all[k].vector, size * sizeof *vector);
            times[kept++] = all[k].time;
        }
    return transfer_export(pool, s->space,
                           sampled_grid_new(pool, kept, times, s->space->setup->marching->step),
                           vector);
}
