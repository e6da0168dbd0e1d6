# The wall as a spline of s, the length counter-clockwise along the outline from the tail, and its normals.

function wall_fit(    k) {
    KNOT[0] = 0
    for (k = 1; k <= LAST; k++) KNOT[k] = KNOT[k - 1] + outline_distance(k - 1, k)
    PERIMETER = KNOT[LAST]
    fit_coordinate(OUTLINE_X, BEND_X)
    fit_coordinate(OUTLINE_Y, BEND_Y)
}

# The end slopes are those of parabolas: one on each side of a sharp tail, or one across a round tail.
function fit_coordinate(f, bend,    first, last) {
    first = secant(f, 0)
    last = secant(f, LAST - 1)
    if (SHARP) {
        first += (first - secant(f, 1)) * KNOT[1] / KNOT[2]
        last += (last - secant(f, LAST - 2)) * (PERIMETER - KNOT[LAST - 1]) / (PERIMETER - KNOT[LAST - 2])
    } else {
        first = last = first + (last - first) * KNOT[1] / (KNOT[1] + PERIMETER - KNOT[LAST - 1])
    }
    spline_fit(KNOT, f, LAST, first, last, bend)
}

function secant(f, k) {
    return (f[k + 1] - f[k]) / (KNOT[k + 1] - KNOT[k])
}

function wall_point(s) {
    X = spline_value(KNOT, OUTLINE_X, LAST, BEND_X, s)
    Y = spline_value(KNOT, OUTLINE_Y, LAST, BEND_Y, s)
}

# NORMAL[k] is the outward direction over step k, and NORMAL_SUM[k] its integral up to there.
# Both go on for a lap before and after the wall.
function tabulate_normals(    k, x, y, angle) {
    STEPS = 6000
    STEP = PERIMETER / STEPS
    wall_point(0)
    for (k = 0; k < STEPS; k++) {
        x = X
        y = Y
        wall_point((k + 1) * STEP)
        NORMAL[k] = angle = angle_near(atan2(x - X, Y - y), angle)
        NORMAL[k - STEPS] = angle - 2 * PI
        NORMAL[k + STEPS] = angle + 2 * PI
    }
    for (k = -STEPS; k < 2 * STEPS; k++) NORMAL_SUM[k + 1] = NORMAL_SUM[k] + NORMAL[k] * STEP
}

# The mean direction of the normal within reach of s. At a sharp tail it is the bisector.
function mean_normal(s, reach) {
    reach = max(reach, STEP / 2)
    return (normal_integral(s + reach) - normal_integral(s - reach)) / (2 * reach)
}

function normal_integral(s,    k) {
    k = int(s / STEP + STEPS) - STEPS
    return NORMAL_SUM[k] + NORMAL[k] * (s - k * STEP)
}

# The direction of the mean line just ahead of the tail, which the wake roughly follows.
function exit_angle(    x, y) {
    mean_line_point(0.14)
    x = X
    y = Y
    mean_line_point(0.04)
    return max(-1.45, min(1.45, atan2(Y - y, X - x)))
}

function mean_line_point(s,    x, y) {
    wall_point(s)
    x = X
    y = Y
    wall_point(PERIMETER - s)
    X = (X + x) / 2
    Y = (Y + y) / 2
}
