# Interpolation and grading along one coordinate.

# The slopes of a piecewise cubic through f[first..last] at the rising t: those of parabolas through three points.
# A monotone one does not overshoot its points, and so keeps level stretches level.
function curve_fit(t, f, first, last, slope, monotone,    k, m, before, after, bend) {
    for (k = first; k <= last; k++) {
        if (last - first < 2) {
            slope[k] = last > first ? (f[last] - f[first]) / (t[last] - t[first]) : 0
            continue
        }
        m = max(first + 1, min(last - 1, k))
        before = (f[m] - f[m - 1]) / (t[m] - t[m - 1])
        after = (f[m + 1] - f[m]) / (t[m + 1] - t[m])
        bend = (after - before) / (t[m + 1] - t[m - 1])
        slope[k] = before + bend * (2 * t[k] - t[m] - t[m - 1])
        if (monotone && k <= m) slope[k] = limited(slope[k], before)
        if (monotone && k >= m) slope[k] = limited(slope[k], after)
    }
}

function limited(slope, rise) {
    return slope * rise <= 0 ? 0 : abs(slope) > 3 * abs(rise) ? 3 * rise : slope
}

# It goes on straight beyond its ends.
function curve_value(t, f, slope, first, last, at,    middle, width, b) {
    if (at <= t[first]) return f[first] + slope[first] * (at - t[first])
    if (at >= t[last]) return f[last] + slope[last] * (at - t[last])
    while (last - first > 1) {
        middle = int((first + last) / 2)
        if (t[middle] > at) last = middle
        else first = middle
    }
    width = t[last] - t[first]
    b = (at - t[first]) / width
    return f[first] + b * b * (3 - 2 * b) * (f[last] - f[first]) + width * b * (1 - b) * ((1 - b) * slope[first] - b * slope[last])
}

# Divides a length at shares[0..n], from 0 to 1, and returns n. The steps grow from first and last at its ends, where
# those are not 0, up to largest. REFINE multiplies n.
function grade(total, first, last, largest, growth, shares,    rate, start, at, steps, size, n, k, count) {
    rate = log(growth)
    start = rate / (growth - 1)
    for (at[steps = 0] = 0; at[steps] < total; steps++) {
        size = min(largest, total)
        if (first) size = min(size, start * first + rate * at[steps])
        if (last) size = min(size, start * last + rate * (total - at[steps]))
        at[steps + 1] = at[steps] + size / 100
    }
    count = steps - (at[steps] - total) / (at[steps] - at[steps - 1])
    n = max(1, round(REFINE * max(1, round(count / 100))))
    for (k = 0; k < n; k++) shares[k] = table_value(at, count * k / n) / total
    shares[n] = 1
    return n
}

# Linear between whole indices.
function table_value(table, at,    k) {
    k = int(at)
    return at == k ? table[k] : table[k] + (at - k) * (table[k + 1] - table[k])
}
