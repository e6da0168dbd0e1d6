/* From the values of a field to colours. */
#pragma once

#include "window.h"

#include <stddef.h>

/* They leave room for text and lines among the 256 of a GIF, and one lies in the middle. */
enum { SHADES = 191 };

typedef struct {
    unsigned char rgb[SHADES][3];
} Palette;

Palette palette_new(void);

/* Values beyond the range take the shade of its end. */
int shade_of(Interval range, double value);

/* A range for these finite values, without any few that lie far from the rest. It sorts them. */
Interval colour_range(size_t count, double values[]);
