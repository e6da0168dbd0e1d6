/* A colour map that is even to the eye, and the range to spread it over. */
#include "colours.h"

#include <gsl/gsl_sort_double.h>

/* The share of the values at either end that may be outliers. */
static const double TAIL = 0.003;

static unsigned char encode_srgb(double light)
{
    light = fmin(1, fmax(0, light));
    return (unsigned char)lround(
        255 * (light > 0.0031308 ? 1.055 * pow(light, 1 / 2.4) - 0.055 : 12.92 * light));
}

/* By the definition of Oklab, Ottosson (2020). */
static void oklab_to_srgb(double lightness, double a, double b, unsigned char rgb[3])
{
    double l = pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3),
           m = pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3),
           s = pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
    rgb[0] = encode_srgb(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s);
    rgb[1] = encode_srgb(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s);
    rgb[2] = encode_srgb(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s);
}

/* Lightness and hue change at even rates, from dark violet through teal to yellow. The chroma dips
 * where sRGB is narrow. */
Palette palette_new(void)
{
    Palette palette;
    for (int k = 0; k < SHADES; k++) {
        double s = k / (SHADES - 1.0), hue = (310 - 205 * s) * M_PI / 180,
               chroma = 0.125 + 0.06 * s - 0.065 * exp(-pow((s - 0.47) / 0.32, 2));
        oklab_to_srgb(0.3 + 0.63 * s, chroma * cos(hue), chroma * sin(hue), palette.rgb[k]);
    }
    return palette;
}

int shade_of(Interval range, double value)
{
    return (int)fmin(SHADES - 1, fmax(0, SHADES * (value - range.low) / interval_length(range)));
}

Interval colour_range(size_t count, double values[])
{
    gsl_sort(values, 1, count);
    size_t tail = (size_t)(TAIL * (double)count);
    Interval all = {values[0], values[count - 1]}, most = {values[tail], values[count - 1 - tail]};
    double size = fmax(fabs(all.low), fabs(all.high)), noise = 1e-10 * size;
    if (interval_length(all) <= noise)
        return interval_widen(all, size > 0 ? 0.01 * size : 1);
    /* An extreme counts if it is no further from the rest than they are from one another. */
    double reach = interval_length(most) > noise ? interval_length(most) : INFINITY;
    Interval range = {most.low - all.low <= reach ? all.low : most.low,
                      all.high - most.high <= reach ? all.high : most.high};
    double step = pow(10, floor(log10(interval_length(range) / 20)));
    return (Interval){step * floor(range.low / step + 0.1), step * ceil(range.high / step - 0.1)};
}
