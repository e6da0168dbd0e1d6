# Reads a file, or - for standard input, into OUTLINE_X, OUTLINE_Y and OUTLINE_LINE[0..LAST], in the file's order.

# Fills lines[1..], whatever ends them, and returns their number.
function lines_read(path, lines,    record, rows, count, k, line) {
    while ((getline record < path) > 0) {
        if (!line) sub(/^\357\273\277/, "", record)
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
    HEADER = ""
    line = lines_read(path, lines)
    for (k = 1; k <= line; k++) read_row(lines[k], k)
    if (LAST < 0) refuse(max(line, 1), "no coordinates found; give two numbers, x and y, on each line")
    drop_point_counts()
}

function read_row(text, line,    field, count) {
    count = split_row(text, field)
    header_read(text, line)
    if (!count) return
    if (header_arrange(field, count) && HEADER ~ /r/)
        refuse(HEADER_LINE, "the header names the columns " HEADER ", and a profile needs x and y; convert the points")
    if (is_point(field, count)) {
        if (++LAST >= 10000) refuse(line, "more than 10000 points; keep a few hundred")
        OUTLINE_X[LAST] = to_number(field[1])
        OUTLINE_Y[LAST] = to_number(field[2])
        OUTLINE_LINE[LAST] = line
    } else if (LAST >= 0 || is_damaged_point(field, count)) {
        refuse(line, "expected two numbers, x and y; correct the line, or start it with # to skip it")
    }
}

# A header is a line or a comment of two or three names of columns, each with or without its unit. This sets HEADER to
# them in the usual order, such as x,y or x,r,theta, and HEADER_COLUMN[1..] to where the file has each. Beside r, z is the axis.
function header_read(text, line,    word, count, k, at, known, names, is_comment) {
    text = tolower(text)
    is_comment = sub(/^[ \t]*[#!%]+/, "", text)
    sub(/^[ \t]*variables[ \t]*=/, "", text)
    gsub(/phi|angle|\316\270/, "theta", text)
    gsub(/theta[^a-z,;]*(deg(rees?)?|\302\260)[])]?|deg(rees?)?/, "degrees", text)
    gsub(/radius/, "r", text)
    gsub(/\([^)]*\)|\[[^]]*\]|[\/_][a-z]+/, "", text)
    gsub(/[",;]/, " ", text)
    count = split(text, word, " ")
    for (k = 1; k <= count; k++)
        if (word[k] ~ /^([xyzr]|theta|degrees)$/ && !(word[k] in at)) {
            at[word[k]] = k
            known++
        }
    if (count > 3 || known < 2 || known < count && is_comment) return
    if ("r" in at && "z" in at && !("x" in at)) {
        at["x"] = at["z"]
        delete at["z"]
    }
    HEADER = ""
    HEADER_LINE = line
    HEADER_COUNT = count
    known = 0
    split("x y z r theta degrees", names, " ")
    for (k = 1; k in names; k++)
        if (names[k] in at) {
            HEADER = HEADER (known ? "," : "") names[k]
            HEADER_COLUMN[++known] = at[names[k]]
        }
    HEADER_IS_WHOLE = known == count
}

# Puts the numbers of a row in the order of HEADER, if that is of as many columns, and says whether it did.
function header_arrange(field, count,    k, given) {
    if (HEADER == "" || count != HEADER_COUNT) return 0
    for (k = 1; k <= count; k++)
        if (!is_number(given[k] = field[k])) return 0
    if (!HEADER_IS_WHOLE)
        refuse(HEADER_LINE, "the header names a column that is none of x, y, z, r, theta and degrees; rename it, or remove the line")
    for (k = 1; k <= count; k++) field[k] = given[HEADER_COLUMN[k]]
    return 1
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
