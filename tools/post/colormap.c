/* A perceptually uniform colour map, and the range of values to spread it over. */
#include "colormap.h"

#include <gsl/gsl_sort_double.h>

/* The fraction of the values at either end that may be outliers. */
static const double OUTLIER_FRACTION = 0.003;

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
Colormap colormap_new(void)
{
    Colormap colormap;
    for (int k = 0; k < COLORMAP_SIZE; k++) {
        double s = k / (COLORMAP_SIZE - 1.0), hue = (310 - 205 * s) * M_PI / 180;
        double chroma = 0.125 + 0.06 * s - 0.065 * exp(-pow((s - 0.47) / 0.32, 2));
        oklab_to_srgb(0.3 + 0.63 * s, chroma * cos(hue), chroma * sin(hue), colormap.rgb[k]);
    }
    return colormap;
}

int colormap_index(Interval range, double value)
{
    return (int)fmin(COLORMAP_SIZE - 1,
                     fmax(0, COLORMAP_SIZE * (value - range.low) / interval_length(range)));
}

Interval colormap_range(size_t count, double values[])
{
    gsl_sort(values, 1, count);
    size_t outliers = (size_t)(OUTLIER_FRACTION * (double)count);
    Interval all = {values[0], values[count - 1]},
             bulk = {values[outliers], values[count - 1 - outliers]};
    double size = fmax(fabs(all.low), fabs(all.high)), noise = 1e-10 * size;
    if (interval_length(all) <= noise)
        return interval_widen(all, size > 0 ? 0.01 * size : 1);
    /* An extreme value is no outlier if its distance from the bulk is at most the bulk's width. */
    double reach = interval_length(bulk) > noise ? interval_length(bulk) : INFINITY;
    Interval range = {bulk.low - all.low <= reach ? all.low : bulk.low,
                      all.high - bulk.high <= reach ? all.high : bulk.high};
    double step = pow(10, floor(log10(interval_length(range) / 20)));
    return (Interval){step * floor(range.low / step + 0.1), step * ceil(range.high / step - 0.1)};
}
