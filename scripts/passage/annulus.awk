# The hub and the shroud, and the levels between them: the surfaces of revolution on which the nodes lie.

function annulus_read() {
    HUB_LAST = end_wall_read("hub", HUB_X, HUB_R, HUB_SLOPE)
    SHROUD_LAST = end_wall_read("shroud", SHROUD_X, SHROUD_R, SHROUD_SLOPE)
}

function end_wall_read(name, x, r, slope,    k, from, last, sense) {
    if (!is_given(name)) refuse_usage("give --" name ", a radius or a file of x r points")
    if (!((name "_path") in ENVIRON)) {
        r[0] = option(name, 0, 1e-6, 1e9)
        return x[0] = slope[0] = 0
    }
    if (points_read(name, "two numbers, x and r") != 2) refuse_row(POINT_LINE[0], "two numbers, x and r")
    if (POINT_COLUMNS !~ /^(x,|y,z|$)/) refuse(HEADER_LINE, "the header names the columns " POINT_COLUMNS "; give x and r")
    sense = POINT[POINT_LAST, 1] >= POINT[0, 1]
    last = -1
    for (k = 0; k <= POINT_LAST; k++) {
        from = sense ? k : POINT_LAST - k
        x[++last] = SCALE * POINT[from, 1]
        r[last] = SCALE * POINT[from, 2]
        if (r[last] <= 0) refuse(POINT_LINE[from], "the radius is not above 0; give x and then r on each line")
        if (!last || x[last] > x[last - 1]) continue
        if (x[last] < x[last - 1] || r[last] != r[last - 1])
            refuse(POINT_LINE[from], "x stands still or turns back here; give one radius for each x, in order")
        last--
    }
    if (!last) refuse(POINT_LINE[0], "a single point is no line; give more, or the radius as --" name)
    curve_fit(x, r, 0, last, slope, 1)
    return last
}

# Beyond their ends they are level, so that a blade out of place gets as far as annulus_check.
function hub_radius(x) {
    return curve_value(HUB_X, HUB_R, HUB_SLOPE, 0, HUB_LAST, max(HUB_X[0], min(HUB_X[HUB_LAST], x)))
}

function shroud_radius(x) {
    return curve_value(SHROUD_X, SHROUD_R, SHROUD_SLOPE, 0, SHROUD_LAST, max(SHROUD_X[0], min(SHROUD_X[SHROUD_LAST], x)))
}

function span_at(x,    span) {
    span = shroud_radius(x) - hub_radius(x)
    if (span <= 0) refuse_usage(sprintf("the shroud is not outside the hub at x = %.5g", x))
    return span
}

function annulus_check(from, to,    k, x) {
    require_reach("hub", HUB_X, HUB_LAST, from, to)
    require_reach("shroud", SHROUD_X, SHROUD_LAST, from, to)
    for (k = 0; k <= 200; k++) {
        x = from + (to - from) * k / 200
        if (WIDEST_HUB_GAP + WIDEST_TIP_GAP > span_at(x) / 2)
            refuse_usage(sprintf("the gaps take over half the span of %.4g; give them in the units of the mesh", span_at(x)))
    }
}

function require_reach(name, x, last, from, to,    slack) {
    slack = 1e-6 * (to - from)
    if (!last || x[0] <= from + slack && x[last] >= to - slack) return
    NAME = ENVIRON[name "_name"]
    refuse(0, sprintf("the line runs from x = %.5g to %.5g, and the mesh from %.5g to %.5g; extend it, or move the inlet and outlet",
        x[0], x[last], from, to))
}

# Levels 0 to TOP, ORDER of them to a layer. Each has passed shares PAST_HUB_GAP, PAST_BLADE and PAST_TIP_GAP of those parts.
# Every row has the layers of any row's gap, so that the rings of an interface match. The blade reaches from level ROOT to TIP.
function levels_choose(    ends, layers, growth, span, inner, outer, inner_count, outer_count, blade, count) {
    count = list_option("end-layer", 0, 0, 0.2, ends)
    if (count > 1) refuse_usage("--end-layer takes one height, or those of the hub and the shroud")
    ends[1] = ends[count]
    if (ends[0] && ends[0] < 1e-7 || ends[1] && ends[1] < 1e-7) refuse_usage("--end-layer must be 0, or at least 1e-7")
    layers = count_option("layers", 4, 1, 200)
    growth = option("end-growth", 3, 1.05, 10)
    span = span_at(front_of(1))
    inner_count = grade_gap(WIDEST_HUB_GAP / span, ends, 0, growth, inner)
    outer_count = grade_gap(WIDEST_TIP_GAP / span, ends, 1, growth, outer)
    count = grade(1, ends[0], ends[1], 1 / layers, growth, blade)
    ROOT = HUB_GAP ? ORDER * inner_count : 0
    TOP = ORDER * (inner_count + count + outer_count)
    TIP = TIP_GAP ? TOP - ORDER * outer_count : TOP
    fill_levels(PAST_HUB_GAP, 0, inner_count, inner)
    fill_levels(PAST_BLADE, inner_count, count, blade)
    fill_levels(PAST_TIP_GAP, inner_count + count, outer_count, outer)
}

# Wall layers line both sides of a gap. The blade's layers then grow from the last of them.
function grade_gap(gap, ends, side, growth, shares,    count, layers) {
    layers = count_option("gap-layers", 1, 1, 50)
    shares[0] = 0
    if (!gap) return 0
    if (gap < 1e-6) refuse_usage("a gap is under a millionth of the span; leave it out, or give it in the units of the mesh")
    count = grade(gap, ends[side], ends[side], gap / layers, growth, shares)
    ends[side] = growth * gap * shares[1] * REFINE
    return count
}

function fill_levels(past, first, count, shares,    level) {
    for (level = 0; level <= TOP; level++) past[level] = table_value(shares, max(0, min(count, level / ORDER - first)))
}

# A level for planning, at a plain share of the span.
function plain_level(share) {
    PAST_HUB_GAP["plain"] = PAST_BLADE["plain"] = PAST_TIP_GAP["plain"] = share
    return "plain"
}

# As away goes from 0 at the blade to 1 at the planes, the row's own gaps become the machine's widest.
function level_radius(level, x, away,    hub, inner, outer) {
    hub = hub_radius(x)
    inner = HUB_GAP ? (1 - away) * HUB_GAP + away * WIDEST_HUB_GAP : WIDEST_HUB_GAP
    outer = TIP_GAP ? (1 - away) * TIP_GAP + away * WIDEST_TIP_GAP : WIDEST_TIP_GAP
    return hub + inner * PAST_HUB_GAP[level] + (shroud_radius(x) - hub - inner - outer) * PAST_BLADE[level] + outer * PAST_TIP_GAP[level]
}
