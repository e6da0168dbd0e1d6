# Polar coordinates about the airfoil, from the Karman-Trefftz map
#     (z - tail) / (z - focus) = ((zeta - 1) / (zeta + 1)) ^ POWER,
# under which the outline is nearly a circle in zeta. The wall is a spline of that curve's log radius
# against theta, the angle counter-clockwise from the trailing edge: it is smooth even at a thin nose.

function conformal_fit(    nose, zeta_x, zeta_y) {
    TAIL_X = OUTLINE_X[0]
    TAIL_Y = OUTLINE_Y[0]
    nose = place_focus()
    CHORD_ANGLE = atan2(TAIL_Y - FOCUS_Y, TAIL_X - FOCUS_X)
    BISECTOR = fit_trailing_edge()
    TAIL_ANGLE = (BISECTOR - CHORD_ANGLE) / POWER
    unmap_side(nose, 0, -1, zeta_x, zeta_y)
    unmap_side(nose, LAST, 1, zeta_x, zeta_y)
    place_centre(zeta_x, zeta_y)
    tabulate_wall(zeta_x, zeta_y)
}

# Returns the point furthest from the tail. Two that tie are averaged, which keeps symmetry.
function place_focus(    k, nose, ties) {
    nose = 1
    for (k = 2; k < LAST; k++)
        if (outline_distance(0, k) > outline_distance(0, nose)) nose = k
    for (k = max(nose - 1, 1); k <= min(nose + 1, LAST - 1); k++) {
        if (outline_distance(0, k) < outline_distance(0, nose) - 1e-12) continue
        parabola_focus(k)
        FOCUS_X += X
        FOCUS_Y += Y
        ties++
    }
    FOCUS_X /= ties
    FOCUS_Y /= ties
    return nose
}

# The parabola through point k and its neighbours, with its axis along the bisector of their angle.
function parabola_focus(k,    upper, half, axis, above, below, bend, tilt, across, along) {
    upper = outline_direction(k, k - 1)
    half = angle_near(upper - outline_direction(k, k + 1), PI / 2) / 2
    if (half < 1e-6 || half > PI / 2 - 1e-9) refuse_shape(k)
    axis = upper - half
    above = outline_distance(k, k - 1) * sin(half)
    below = outline_distance(k, k + 1) * sin(half)
    bend = 2 * cos(half) / sin(half) / (above + below)
    tilt = bend * (below - above) / 2
    across = -tilt / (2 * bend)
    along = (1 - tilt * tilt) / (4 * bend)
    X = OUTLINE_X[k] + along * cos(axis) - across * sin(axis)
    Y = OUTLINE_Y[k] + along * sin(axis) + across * cos(axis)
}

# Sets POWER and returns the direction of the bisector. A cusp is opened to one degree, since the
# Jacobian of the two elements that meet there goes as the sine of half the angle.
function fit_trailing_edge(    upper, lower) {
    upper = arrival_direction(0, 1)
    lower = arrival_direction(LAST, -1)
    POWER = 2 - max(lower - upper, PI / 180) / PI
    return (upper + lower) / 2
}

function arrival_direction(end, step,    near, far, share) {
    near = outline_direction(end + step, end)
    far = outline_direction(end + 2 * step, end + step)
    share = outline_distance(end, end + step) / outline_distance(end, end + 2 * step)
    return near + (near - far) * share
}

# The root's branch is followed from the nose, because a cambered side crosses the principal cut.
function unmap_side(nose, end, step, zeta_x, zeta_y,    k, angle, size) {
    for (k = nose; k != end; k += step) {
        complex_divide(OUTLINE_X[k] - TAIL_X, OUTLINE_Y[k] - TAIL_Y, OUTLINE_X[k] - FOCUS_X, OUTLINE_Y[k] - FOCUS_Y)
        angle = angle_near(atan2(Y, X), angle)
        size = hypot(X, Y) ^ (1 / POWER)
        X = size * cos(angle / POWER)
        Y = size * sin(angle / POWER)
        complex_divide(1 + X, Y, 1 - X, -Y)
        zeta_x[k] = X
        zeta_y[k] = Y
    }
}

# The centre lies on the normal at the tail, so that theta = 0 bisects the trailing edge.
function place_centre(zeta_x, zeta_y,    k, reach) {
    for (k = 1; k < LAST; k++) reach = max(reach, 1 - zeta_x[k])
    CIRCLE_RADIUS = reach / (1 + cos(TAIL_ANGLE))
    CENTRE_X = 1 - CIRCLE_RADIUS * cos(TAIL_ANGLE)
    CENTRE_Y = -CIRCLE_RADIUS * sin(TAIL_ANGLE)
}

# NOSE_WIDTH is the range of theta over which the wall turns round the nose.
function tabulate_wall(zeta_x, zeta_y,    k) {
    THETA[0] = 0
    THETA[LAST] = 2 * PI
    LOG_RADIUS[0] = LOG_RADIUS[LAST] = log(CIRCLE_RADIUS)
    for (k = 1; k < LAST; k++) {
        THETA[k] = angle_near(atan2(zeta_y[k] - CENTRE_Y, zeta_x[k] - CENTRE_X) - TAIL_ANGLE, PI)
        LOG_RADIUS[k] = log(hypot(zeta_x[k] - CENTRE_X, zeta_y[k] - CENTRE_Y))
        if (THETA[k] <= THETA[k - 1] || THETA[k] >= 2 * PI) refuse_shape(k)
    }
    spline_fit(THETA, LOG_RADIUS, LAST, 0, 0, RADIUS_BEND)
    NOSE_THETA = angle_near(atan2(-CENTRE_Y, -1 - CENTRE_X) - TAIL_ANGLE, PI)
    NOSE_WIDTH = max(1 - hypot(1 + CENTRE_X, CENTRE_Y) / wall_radius(NOSE_THETA), 1e-3)
}

function refuse_shape(k) {
    refuse(OUTLINE_LINE[k], sprintf("the outline doubles back near (%.4g, %.4g); ", OUTLINE_X[k], OUTLINE_Y[k]) \
        (OUTLINE_LINE[k] ? "list the points of one airfoil in order" : "use less camber or thickness"))
}

function wall_radius(theta) {
    return exp(spline_value(THETA, LOG_RADIUS, LAST, RADIUS_BEND, angle_near(theta, PI)))
}

function wall_point(theta) {
    conformal_point(wall_radius(theta), theta)
}

function conformal_point(radius, theta,    x, y, size, angle) {
    x = CENTRE_X + radius * cos(theta + TAIL_ANGLE)
    y = CENTRE_Y + radius * sin(theta + TAIL_ANGLE)
    complex_divide(x - 1, y, x + 1, y)
    size = (X * X + Y * Y) ^ (POWER / 2)
    angle = POWER * atan2(Y, X)
    complex_divide(TAIL_X - FOCUS_X, TAIL_Y - FOCUS_Y, 1 - size * cos(angle), -size * sin(angle))
    X += FOCUS_X
    Y += FOCUS_Y
}
