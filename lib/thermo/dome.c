/* Interpolation and searches along the saturation line. */
#include "thermo/dome.h"

enum { STENCIL = 6 };

static double at(const Dome *dome, int node, DomeColumn column)
{
    return dome->nodes[node].at[column];
}

/* Returns the node after which a column passes a value, by bisection. The column must be monotonic
 * from `first` to `last`. */
static int bracket(const Dome *dome, DomeColumn column, double value, int first, int last)
{
    bool rises = at(dome, last, column) > at(dome, first, column);
    while (last - first > 1) {
        int middle = (first + last) / 2;
        if ((at(dome, middle, column) <= value) == rises)
            first = middle;
        else
            last = middle;
    }
    return first;
}

static DomePoint interpolate_after(const Dome *dome, int node, double parameter)
{
    int first = (int)fmax(0, fmin(node + 1 - STENCIL / 2.0, dome->count - STENCIL));
    DomePoint sum = dome->nodes[node];
    for (int i = first; i < first + STENCIL; i++) {
        double numerator = 1, denominator = 1;
        for (int j = first; j < first + STENCIL; j++) {
            numerator *= j == i ? 1 : parameter - at(dome, j, DOME_PARAMETER);
            denominator *= j == i ? 1 : at(dome, i, DOME_PARAMETER) - at(dome, j, DOME_PARAMETER);
        }
        for (DomeColumn c = 0; c < DOME_COLUMNS; c++)
            sum.at[c] += numerator / denominator * (at(dome, i, c) - at(dome, node, c));
    }
    return sum;
}

DomePoint dome_interpolate(const Dome *dome, double parameter)
{
    return interpolate_after(dome, bracket(dome, DOME_PARAMETER, parameter, 0, dome->count - 1),
                             parameter);
}

/* Finds the crossing between a node and the next, by the Illinois form of regula falsi. */
static DomePoint cross_after(const Dome *dome, int node, DomeColumn column, double value)
{
    DomePoint point = dome->nodes[node + 1];
    double kept = at(dome, node, DOME_PARAMETER), kept_residual = at(dome, node, column) - value;
    for (int k = 0; k < 60 && fabs(point.at[column] - value) > 2e-16 * fabs(value); k++) {
        double parameter = point.at[DOME_PARAMETER], residual = point.at[column] - value;
        if (fabs(parameter - kept) < 1e-14)
            break;
        point = interpolate_after(
            dome, node, parameter - residual * (parameter - kept) / (residual - kept_residual));
        bool passed = (point.at[column] < value) != (residual < 0);
        kept = passed ? parameter : kept;
        kept_residual = passed ? residual : kept_residual / 2;
    }
    return point;
}

int dome_cross(const Dome *dome, DomeColumn column, double value, DomePoint found[MAX_CROSSINGS])
{
    int count = 0;
    for (int k = 0; k + 1 < dome->count && count < MAX_CROSSINGS; k++)
        if ((at(dome, k, column) > value) != (at(dome, k + 1, column) > value))
            found[count++] = cross_after(dome, k, column, value);
    return count;
}

bool dome_contains(const Dome *dome, double log_density, double temperature)
{
    if (temperature >= at(dome, dome->top, DOME_TEMPERATURE))
        return false;
    bool is_dense = log_density > at(dome, dome->top, DOME_LOG_DENSITY);
    int node = bracket(dome, DOME_TEMPERATURE, temperature, is_dense ? dome->top : 0,
                       is_dense ? dome->count - 1 : dome->top);
    double edge = at(dome, node, DOME_LOG_DENSITY);
    if (fabs(log_density - edge) < 1e-4 + fabs(at(dome, node + 1, DOME_LOG_DENSITY) - edge))
        edge = cross_after(dome, node, DOME_TEMPERATURE, temperature).at[DOME_LOG_DENSITY];
    return is_dense ? log_density < edge : log_density > edge;
}

/* The node before a density, or -1 if the density is outside the dome's range. Where the bubble
 * line turns back, as cold water's does, that range ends early. */
static int node_at_density(const Dome *dome, double log_density)
{
    int last = dome->count - 1;
    if (log_density <= at(dome, 0, DOME_LOG_DENSITY) ||
        log_density >= at(dome, last, DOME_LOG_DENSITY))
        return -1;
    return bracket(dome, DOME_LOG_DENSITY, log_density, 0, last);
}

double dome_min_temperature(const Dome *dome, double log_density)
{
    int node = node_at_density(dome, log_density);
    return node < 0
               ? dome->min_temperature
               : fmax(dome->min_temperature,
                      cross_after(dome, node, DOME_LOG_DENSITY, log_density).at[DOME_TEMPERATURE]);
}

double dome_min_temperature_bound(const Dome *dome, double log_density)
{
    int node = node_at_density(dome, log_density);
    double lowest =
        node < 0 ? 0 : fmin(at(dome, node, DOME_TEMPERATURE), at(dome, node + 1, DOME_TEMPERATURE));
    return (1 - 1e-5) * fmax(dome->min_temperature, lowest);
}
