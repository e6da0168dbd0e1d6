# Arithmetic on tables, for the tests and the validation. Plain awk takes an empty field for zero, and loses a NaN in a
# comparison. These functions fail instead, and they fail on a table without rows.

NUMBER='^[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?$'

# strict_awk [-v NAME=VALUE]... PROGRAM: reads standard input. The program may call finite(VALUE) and refuse(REASON).
strict_awk() {
    awk -v number="$NUMBER" -v OFMT=%.15g -v CONVFMT=%.15g "${@:1:$#-1}" '
        function refuse(reason) { print reason >"/dev/stderr"; refused = 1; exit 1 }
        function finite(value) { if ((value "") !~ number) refuse("\"" value "\" is not a finite number"); return value }
        BEGIN { pi = atan2(0, -1); FS = "[\t ]" }
        END { if (refused) exit 1 }'$'\n'"${!#}"
}

# calculate EXPRESSION, in the syntax of awk and with pi.
calculate() {
    [[ ! ${1,,} =~ nan|inf ]] || { echo "\"$1\" is not a finite number" >&2 && return 1; }
    strict_awk "BEGIN { print finite($1); exit }" </dev/null
}

# excess A B: how far the expression A lies above B, or 0.
excess() {
    local difference
    difference=$(calculate "($1) - ($2)") && calculate "($difference > 0 ? $difference : 0)"
}

# pick NAME...: the numbers in those columns of a tab-separated table, without its header.
pick() {
    strict_awk -v names="$*" '
        BEGIN { FS = "\t"; count = split(names, wanted, " ") }
        NR == 1 {
            for (i = 1; i <= NF; i++) at[$i] = i
            for (k = 1; k <= count; k++) if (!(wanted[k] in at)) refuse("the table has no column " wanted[k])
            next
        }
        { for (k = 1; k <= count; k++) printf "%s%s", finite($at[wanted[k]]), k < count ? "\t" : "\n" }
        END { if (NR < 2) refuse("the table has no rows") }'
}

# cell ROW COLUMN: a number of such a table. The row is named by its first field.
cell() {
    awk -F '\t' -v row="$1" 'NR == 1 || $1 == row' | pick "$2"
}

# nth N: that line, from 1.
nth() {
    strict_awk -v n="$1" 'NR == n; END { if (NR < n) refuse("the table has no row " n) }'
}

# reduce EXPRESSION RESULT: over rows of up to three numbers, which the expression calls a, b and c.
reduce() {
    strict_awk '
        BEGIN { missing = 1e308 * 10; missing -= missing }
        NR > 1 && NF != fields { refuse("the rows differ in length") }
        {
            fields = NF; a = finite($1); b = NF > 1 ? finite($2) : missing; c = NF > 2 ? finite($3) : missing
            value = finite(('"$1"') + 0); size = value < 0 ? -value : value; sum += value; squares += value^2
            if (NR == 1 || size > largest) largest = size
            if (NR == 1 || value < least) least = value
        }
        END { if (!NR) refuse("the table has no rows"); print finite('"$2"') }'
}

# largest [EXPRESSION] is the largest magnitude. Without an expression, each of these takes the first column.
largest() { reduce "${1:-a}" largest; }
least() { reduce "${1:-a}" least; }
sum() { reduce "${1:-a}" sum; }
rms() { reduce "${1:-a}" 'sqrt(squares / NR)'; }

# interpolate FILE: to each row "x ..." appends the value at x of the file's rows "x value".
interpolate() {
    { sort -g "$1" && echo end && cat; } | strict_awk -v OFS='\t' '
        !asked && $0 == "end" { asked = NR; if (n < 2) refuse("there is nothing to interpolate"); next }
        !asked { x[++n] = finite($1); y[n] = finite($2); next }
        {
            for (k = 2; k < n && x[k] < finite($1); k++) continue
            print $0, finite(y[k - 1] + ($1 - x[k - 1]) / (x[k] - x[k - 1]) * (y[k] - y[k - 1]))
        }
        END { if (NR == asked) refuse("the table has no rows") }'
}

# value_at X: of rows "x value".
value_at() {
    local rows
    rows=$(cat) && interpolate <(echo "$rows") <<<"$1" | cut -f 2
}

# crossing LEVEL: the x at which rows "x value" last pass it.
crossing() {
    sort -g | strict_awk -v level="$1" '
        NR > 1 && (finite($2) - level) * (y - level) <= 0 { at = x + (level - y) / ($2 - y) * ($1 - x) }
        { x = finite($1); y = finite($2) }
        END { print finite(at) }'
}
