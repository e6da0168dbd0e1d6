# From the table of points, prints the number of the point among `solved` that is nearest to `point`, or 0 if there is none.
# Each key is scaled by its range. Two values that are not numbers have distance 0 if they are equal, and otherwise 1.

BEGIN { FS = "\t" }

NR > 1 {
    for (k = 1; k <= NF; k++) {
        value[NR - 1, k] = $k
        if (NR == 2 || $k + 0 < low[k]) low[k] = $k + 0
        if (NR == 2 || $k + 0 > high[k]) high[k] = $k + 0
    }
}

function squared_distance(a, b, k) {
    return a == b ? 0 : a + 0 == b + 0 ? 1 : ((a - b) / (high[k] - low[k])) ^ 2
}

END {
    for (n = split(solved, others, " "); n; n--) {
        distance = 0
        for (k in low) distance += squared_distance(value[point, k], value[others[n], k], k)
        if (!best || distance < least) {
            best = others[n]
            least = distance
        }
    }
    print best + 0
}
