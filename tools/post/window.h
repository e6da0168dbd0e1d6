/* Intervals, and rectangles of the plane. */
#pragma once

#include <math.h>
#include <stdbool.h>

typedef struct {
    double low, high;
} Interval;

typedef struct {
    Interval x, y;
} Window;

#define INTERVAL_EMPTY ((Interval){INFINITY, -INFINITY})
#define WINDOW_EMPTY ((Window){INTERVAL_EMPTY, INTERVAL_EMPTY})

static inline double interval_length(Interval interval)
{
    return interval.high - interval.low;
}

static inline void interval_add(Interval *interval, double value)
{
    *interval = (Interval){fmin(interval->low, value), fmax(interval->high, value)};
}

static inline Interval interval_widen(Interval interval, double margin)
{
    return (Interval){interval.low - margin, interval.high + margin};
}

static inline Interval interval_common(Interval a, Interval b)
{
    return (Interval){fmax(a.low, b.low), fmin(a.high, b.high)};
}

static inline void window_add(Window *window, const double point[])
{
    interval_add(&window->x, point[0]);
    interval_add(&window->y, point[1]);
}

/* Its longer side. */
static inline double window_size(Window window)
{
    return fmax(interval_length(window.x), interval_length(window.y));
}

static inline Window window_widen(Window window, double margin)
{
    return (Window){interval_widen(window.x, margin), interval_widen(window.y, margin)};
}

static inline Window window_common(Window a, Window b)
{
    return (Window){interval_common(a.x, b.x), interval_common(a.y, b.y)};
}

static inline Window window_union(Window a, Window b)
{
    return (Window){{fmin(a.x.low, b.x.low), fmax(a.x.high, b.x.high)},
                    {fmin(a.y.low, b.y.low), fmax(a.y.high, b.y.high)}};
}

static inline bool window_has_area(Window window)
{
    return interval_length(window.x) > 0 && interval_length(window.y) > 0;
}
