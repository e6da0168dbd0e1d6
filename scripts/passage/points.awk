# Reads a file of points with any number of columns into POINT[k, 1..], for k from 0 to POINT_LAST.
# POINT_LINE[k] is where each was read, and POINT_APART[k] says that a line without a point came before it.

# Those lines are titles, unless they begin as a point does. Returns the number of columns.
# POINT_COLUMNS has their names, if a header gives those and `keeps_order` does not overrule it.
function points_read(key, wanted, keeps_order,    lines, total, line, field, count, columns, apart, k) {
    NAME = ENVIRON[key "_name"]
    POINT_LAST = -1
    HEADER = POINT_COLUMNS = ""
    total = lines_read(ENVIRON[key "_path"], lines)
    for (line = 1; line <= total; line++) {
        count = split_row(lines[line], field)
        header_read(lines[line], line)
        if (!keeps_order && header_arrange(field, count)) POINT_COLUMNS = HEADER
        for (k = 0; k < count && is_number(field[k + 1]); k++) continue
        if (count < 2 || !k || k < count && !is_damaged_point(field, count)) {
            if (count == 1 && k && field[1] ~ /\./) refuse_row(line, wanted)
            apart = 1
            continue
        }
        if (k < count || count > 3 || columns && count != columns) refuse_row(line, wanted)
        columns = count
        POINT_LINE[++POINT_LAST] = line
        POINT_APART[POINT_LAST] = apart
        apart = 0
        for (k = 1; k <= count; k++) POINT[POINT_LAST, k] = to_number(field[k])
    }
    if (POINT_LAST < 0) refuse(max(total, 1), "no coordinates found; give " wanted " on each line")
    # CAD programs add a column z = 0.
    for (k = 0; columns == 3 && k <= POINT_LAST && !POINT[k, 3]; k++) continue
    return k > POINT_LAST ? 2 : columns
}

function refuse_row(line, wanted) {
    refuse(line, "expected " wanted "; correct the line, or start it with # to skip it")
}
