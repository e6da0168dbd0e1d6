# From the table of points, prints the number of the one among `solved` that is nearest to `point`; or 0. Each key counts
# by its own range, and values that are no numbers are equal or far apart.

BEGIN { FS = "\t" }

NR > 1 {
    for (k = 1; k <= NF; k++) {
        value[NR - 1, k] = $k
        if (NR == 2 || $k + 0 < low[k]) low[k] = $k + 0
        if (NR == 2 || $k + 0 > high[k]) high[k] = $k + 0
    }
}

function apart(a, b, k) {
    return a == b ? 0 : a + 0 == b + 0 ? 1 : ((a - b) / (high[k] - low[k])) ^ 2
}

END {
    for (n = split(solved, others, " "); n; n--) {
        distance = 0
        for (k in low) distance += apart(value[point, k], value[others[n], k], k)
        if (!best || distance < least) {
            best = others[n]
            least = distance
        }
    }
    print best + 0
}
