/* The colour map, from the values of a field to colours. */
#pragma once

#include "rectangle.h"

#include <stddef.h>

/* This leaves room for text and lines among the 256 colours of a GIF. It is odd, so that one colour
 * lies in the middle. */
enum { COLORMAP_SIZE = 191 };

typedef struct {
    unsigned char rgb[COLORMAP_SIZE][3];
} Colormap;

Colormap colormap_new(void);

/* A value beyond the range takes the colour of the nearer end. */
int colormap_index(Interval range, double value);

/* A range with round ends that holds these finite values, except for outliers. Sorts the values. */
Interval colormap_range(size_t count, double values[]);
