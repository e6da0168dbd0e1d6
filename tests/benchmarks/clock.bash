# What the benchmarks of speed share.

# timed COMMAND...: prints the seconds of the whole process, and has its exit status.
timed() {
    local start=$EPOCHREALTIME status=0
    "$@" >timed.out 2>timed.log || status=$?
    awk 'BEGIN { printf "%.3f\n", ARGV[2] - ARGV[1] }' "$start" "$EPOCHREALTIME"
    return $status
}

# ratio NAME NUMERATOR DENOMINATOR [TABLE]: adds a row to the table, ratios.tsv by default. A missing number gives a dash.
ratio() {
    local table=${4:-ratios.tsv}
    [ -s "$table" ] || printf 'ratio\tnumerator\tdenominator\tvalue\n' >"$table"
    awk 'BEGIN { printf "%s\t%s\t%s\t%s\n", ARGV[1], ARGV[2], ARGV[3], (ARGV[2] * ARGV[3] > 0 ? sprintf("%.3g", ARGV[2] / ARGV[3]) : "-") }' \
        "$1" "${2:--}" "${3:--}" >>"$table"
}

# miss AMPLITUDE PHASE REFERENCE_AMPLITUDE REFERENCE_PHASE: an awk function for the relative error of a harmonic.
# shellcheck disable=SC2034
MISS='function miss(a, phase, b, wanted) { return sqrt((a / b - 1)^2 + 2 * a / b * (1 - cos((phase - wanted) * atan2(1, 1) / 45))) }'
