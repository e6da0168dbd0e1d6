# Reads a file, or - for standard input, into OUTLINE_X, OUTLINE_Y and OUTLINE_LINE[0..LAST], in the file's order.

# Fills lines[1..], whatever ends them, and returns their number.
function lines_read(path, lines,    record, rows, count, k, line) {
    while ((getline record < path) > 0) {
        if (!line) sub(/^(\357\273\277|\377\376|\376\377)/, "", record)
        sub(/\r$/, "", record)
        count = split(record, rows, "\r")
        if (!count) lines[++line] = ""
        for (k = 1; k <= count; k++) lines[++line] = rows[k]
    }
    close(path)
    return line
}

function coordinates_read(path,    lines, line, k) {
    LAST = -1
    line = lines_read(path, lines)
    for (k = 1; k <= line; k++) read_row(lines[k], k)
    if (LAST < 0) refuse(max(line, 1), "no coordinates found; give two numbers, x and y, on each line")
    drop_point_counts()
}

function read_row(text, line,    field, count) {
    count = split_row(text, field)
    if (!count) return
    if (is_point(field, count)) {
        if (++LAST >= 10000) refuse(line, "more than 10000 points; keep a few hundred")
        OUTLINE_X[LAST] = to_number(field[1])
        OUTLINE_Y[LAST] = to_number(field[2])
        OUTLINE_LINE[LAST] = line
    } else if (LAST >= 0 || is_damaged_point(field, count)) {
        refuse(line, "expected two numbers, x and y; correct the line, or start it with # to skip it")
    }
}

# A comma is a decimal mark only where something else separates the columns.
function split_row(text, field) {
    sub(/[#!\032].*/, "", text)
    gsub(/"/, "", text)
    if (text !~ /\./ && text ~ /[0-9][ \t;]+[-+]?[0-9]/) gsub(/,/, ".", text)
    gsub(/[,;]/, " ", text)
    return split(text, field, " ")
}

# CAD programs add a column z = 0.
function is_point(field, count) {
    if (count == 3 && is_number(field[3]) && !to_number(field[3])) count = 2
    return count == 2 && is_number(field[1]) && is_number(field[2])
}

# Anything else above the first point is a title.
function is_damaged_point(field, count) {
    return (count == 2 || count == 3) && is_number(field[1]) && field[1] ~ /\./ && field[2] ~ /^[-+.0-9]/
}

# Lednicer's files begin with the number of points on each side.
function drop_point_counts(    upper, lower, k, highest) {
    upper = OUTLINE_X[0]
    lower = OUTLINE_Y[0]
    if (upper != int(upper) || lower != int(lower) || min(upper, lower) < 2) return
    for (k = 1; k <= LAST; k++) highest = max(highest, abs(OUTLINE_Y[k]))
    if (upper + lower == LAST) outline_keep(1, LAST)
    else if (lower > 2 * highest)
        refuse(OUTLINE_LINE[0], "announces " upper " + " lower " points but " LAST " follow; " \
            "restore the missing points or correct this line")
}
