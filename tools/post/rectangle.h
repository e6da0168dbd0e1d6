/* Intervals, and axis-aligned rectangles of the plane. */
#pragma once

#include <math.h>
#include <stdbool.h>

typedef struct {
    double low, high;
} Interval;

typedef struct {
    Interval x, y;
} Rectangle;

#define INTERVAL_EMPTY ((Interval){INFINITY, -INFINITY})
#define RECTANGLE_EMPTY ((Rectangle){INTERVAL_EMPTY, INTERVAL_EMPTY})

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

static inline Interval interval_intersection(Interval a, Interval b)
{
    return (Interval){fmax(a.low, b.low), fmin(a.high, b.high)};
}

static inline void rectangle_add(Rectangle *rectangle, const double point[])
{
    interval_add(&rectangle->x, point[0]);
    interval_add(&rectangle->y, point[1]);
}

/* The length of the longer side. */
static inline double rectangle_size(Rectangle rectangle)
{
    return fmax(interval_length(rectangle.x), interval_length(rectangle.y));
}

static inline Rectangle rectangle_widen(Rectangle rectangle, double margin)
{
    return (Rectangle){interval_widen(rectangle.x, margin), interval_widen(rectangle.y, margin)};
}

static inline Rectangle rectangle_intersection(Rectangle a, Rectangle b)
{
    return (Rectangle){interval_intersection(a.x, b.x), interval_intersection(a.y, b.y)};
}

static inline Rectangle rectangle_union(Rectangle a, Rectangle b)
{
    return (Rectangle){{fmin(a.x.low, b.x.low), fmax(a.x.high, b.x.high)},
                       {fmin(a.y.low, b.y.low), fmax(a.y.high, b.y.high)}};
}

static inline bool rectangle_has_area(Rectangle rectangle)
{
    return interval_length(rectangle.x) > 0 && interval_length(rectangle.y) > 0;
}
