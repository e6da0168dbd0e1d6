# The points of a sweep, as rows under a header of keys: each row of the table on standard input, with each combination
# of the values in vary_1, vary_2 and so on. The last key runs fastest, and no point comes twice.

function usage_error(text) {
    print "sweep-case: " text "; see --help" | "cat >&2"
    has_failed = 1
    exit 2
}

function trim(text) {
    gsub(/^[ \t"]+|[ \t"]+$/, "", text)
    return text
}

# Splits at semicolons, if there are any; or else at commas outside parentheses.
function split_values(text, values,    mark, count, depth, k, c) {
    mark = text ~ /;/ ? ";" : ","
    values[count = 1] = ""
    for (k = 1; k <= length(text); k++) {
        c = substr(text, k, 1)
        depth += (c == "(") - (c == ")")
        if (c == mark && !depth) values[++count] = ""
        else values[count] = values[count] c
    }
    return count - (mark == ";" && trim(values[count]) == "")
}

function add_value(key, value) {
    if (SIZE[key] == MOST_POINTS) usage_error("--vary " KEY[key] " has more than " MOST_POINTS " values")
    VALUE[key, ++SIZE[key]] = value
}

function add_range(key, text,    ends, steps, k, value) {
    if (split(text, ends, ":") != 3 || ends[3] == 0 || (steps = (ends[2] - ends[1]) / ends[3] + 1e-9) < 0)
        usage_error("--vary " KEY[key] ": write a range as FROM:TO:STEP, with a step that leads from one to the other")
    for (k = 0; k <= steps; k++) {
        value = ends[1] + k * ends[3]
        add_value(key, sprintf("%.12g", value ^ 2 < 1e-24 * ends[3] ^ 2 ? 0 : value))
    }
}

function add_key(name) {
    if (name !~ /^[^.=]+\.[^=]*[^.=]$/) usage_error("'" name "' is no key; write section.key, as in flow.mach")
    if (tolower(name) in TAKEN) usage_error(name " is varied twice")
    TAKEN[tolower(name)]
    HEADER = HEADER "\t" name
}

function read_vary(key, text,    values, count, k) {
    if (text !~ /=/) usage_error("--vary " text ": expected KEY=VALUES, as in flow.mach=0.2,0.3")
    add_key(KEY[key] = trim(substr(text, 1, index(text, "=") - 1)))
    count = split_values(substr(text, index(text, "=") + 1), values)
    for (k = 1; k <= count; k++) {
        if ((values[k] = trim(values[k])) == "" || values[k] ~ /[\t\n]/) usage_error("--vary " KEY[key] ": a value is empty, or has several lines")
        if (values[k] ~ /^[-+.0-9eE ]+:[-+.0-9eE :]*$/) add_range(key, values[k])
        else add_value(key, values[k])
    }
}

function combine(row, key,    k) {
    if (key in KEY) for (k = 1; k <= SIZE[key]; k++) combine(row "\t" VALUE[key, k], key + 1)
    else if (!SEEN[row]++) print substr(row, 2)
}

BEGIN { MOST_POINTS = 10000 }

{
    sub(/^\357\273\277/, "")
    sub(/[\t;, ]+$/, "")
    # Lines before the first one that starts with a key are titles, and are skipped.
    if (WIDTH ? /^[ \t]*(# |$)/ : !/^[ \t"]*[A-Za-z]+\.[^ \t0-9]|^[ \t"]*[A-Za-z]+\.[0-9]+\.[A-Za-z]/) next
    if (!WIDTH) SEPARATOR = /\t/ ? "\t" : /;/ ? ";" : /,/ ? "," : " "
    count = split($0, field, SEPARATOR)
    if (WIDTH && count != WIDTH) usage_error(ENVIRON["table"] ":" NR ": it has " count " values, and the header names " WIDTH)
    for (k = 1; k <= count; k++) {
        field[k] = trim(field[k])
        if (SEPARATOR == ";" && field[k] ~ /^[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?$/) sub(/,/, ".", field[k])
        if (field[k] == "") usage_error(ENVIRON["table"] ":" NR ": value " k " is empty")
        if (WIDTH) ROW[ROWS] = ROW[ROWS] "\t" field[k]
        else add_key(field[k])
    }
    WIDTH = count
    ROWS++
}

END {
    if (has_failed) exit 2
    if (ENVIRON["table"] != "" && ROWS < 2) usage_error(ENVIRON["table"] " has no points; give a header of keys such as flow.mach, and a row for each point")
    total = ROWS = ROWS ? ROWS - 1 : 1
    for (key = 1; ("vary_" key) in ENVIRON; key++) {
        read_vary(key, ENVIRON["vary_" key])
        total *= SIZE[key]
    }
    if (total > MOST_POINTS) usage_error("that makes " total " points, and the limit is " MOST_POINTS)
    print substr(HEADER, 2)
    for (r = 1; r <= ROWS; r++) combine(ROW[r], 1)
}
