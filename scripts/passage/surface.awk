# The blade's surface, lofted through its sections. The place t on a section is 0 at the tail, 1 at the nose and 2 back at
# the tail, counter-clockwise in x and theta, and even in length along each side.
# TABLE_X, TABLE_THETA and TABLE_R hold STRIDE samples of each section, which crowd towards the nose and the tail.

function sample_place(g) {
    return g <= STEPS_A_SIDE ? (1 - cos(PI * g / STEPS_A_SIDE)) / 2 : 1 + sample_place(g - STEPS_A_SIDE)
}

function table_store(g, x, theta, r) {
    g += SECTIONS * STRIDE
    TABLE_X[g] = x
    TABLE_THETA[g] = theta + SHIFT
    TABLE_R[g] = r
}

function surface_move(distance,    g) {
    for (g = 0; g < SECTIONS * STRIDE; g++) TABLE_X[g] += distance
    split("", LOFT_AT)
    LOFT_COUNT = 0
}

# The cubic through table[g..g+3], at s from 0 to 3.
function cubic_at(table, g, s) {
    return (s - 1) * (s - 2) * (s * table[g + 3] - (s - 3) * table[g]) / 6 + s * (s - 3) * ((s - 2) * table[g + 1] - (s - 1) * table[g + 2]) / 2
}

# Fits the line of one t across the sections, against the share of the span. Returns its first index in the arrays LOFT_*.
function loft(t,    first, side, s, g, k, from, x) {
    if (t in LOFT_AT) return LOFT_AT[t]
    first = LOFT_AT[t] = SECTIONS * LOFT_COUNT++
    side = t > 1
    s = STEPS_A_SIDE * 2 / PI * atan2(sqrt(t - side), sqrt(max(0, 1 + side - t)))
    g = max(0, min(STEPS_A_SIDE - 3, int(s) - 1))
    for (k = 0; k < SECTIONS; k++) {
        from = SECTION_AT[k] * STRIDE + side * STEPS_A_SIDE + g
        LOFT_X[first + k] = x = cubic_at(TABLE_X, from, s - g)
        LOFT_THETA[first + k] = cubic_at(TABLE_THETA, from, s - g)
        LOFT_SHARE[first + k] = (cubic_at(TABLE_R, from, s - g) - hub_radius(x)) / span_at(x)
        if (k && LOFT_SHARE[first + k] < LOFT_SHARE[first + k - 1] + 1e-6) {
            NAME = SECTION_PLACE[SECTION_AT[k]]
            refuse(0, sprintf("this section meets that of %s at x = %.5g; remove one", SECTION_PLACE[SECTION_AT[k - 1]], x))
        }
    }
    if (SECTIONS > 1 && (LOFT_SHARE[first] > 0.3 || LOFT_SHARE[first + SECTIONS - 1] < 0.7))
        refuse(0, sprintf("the sections reach only from %.0f%% to %.0f%% of the span; give some within 30%% of the hub and of the shroud",
            100 * LOFT_SHARE[first], 100 * LOFT_SHARE[first + SECTIONS - 1]))
    curve_fit(LOFT_SHARE, LOFT_X, first, first + SECTIONS - 1, LOFT_X_SLOPE)
    curve_fit(LOFT_SHARE, LOFT_THETA, first, first + SECTIONS - 1, LOFT_THETA_SLOPE)
    return first
}

# Work on a level is done in the plane of x and y = RADIUS theta.
function level_enter(level) {
    LEVEL = level
    RADIUS = level_radius(level, (FRONT_X + BACK_X) / 2, 0)
    PITCH = 2 * PI * RADIUS / BLADES
}

# Where the blade meets the level. A gap makes the level's share of the span depend a little on x.
function surface_point(t,    first, last, share, k) {
    first = loft(t)
    last = first + SECTIONS - 1
    share = PAST_BLADE[LEVEL]
    for (k = LEVEL != "plain" && WIDEST_HUB_GAP + WIDEST_TIP_GAP ? 3 : 0; ; k--) {
        X = curve_value(LOFT_SHARE, LOFT_X, LOFT_X_SLOPE, first, last, share)
        if (!k) break
        share = (level_radius(LEVEL, X, 0) - hub_radius(X)) / span_at(X)
    }
    Y = RADIUS * curve_value(LOFT_SHARE, LOFT_THETA, LOFT_THETA_SLOPE, first, last, share)
}

# FRONT_X and BACK_X of the sections as they were given.
function table_extent(    g) {
    FRONT_X = BACK_X = TABLE_X[0]
    for (g = 0; g < SECTIONS * STRIDE; g++) {
        FRONT_X = min(FRONT_X, TABLE_X[g])
        BACK_X = max(BACK_X, TABLE_X[g])
    }
}

# The same of the blade between the hub and the shroud, and its MEAN_CHORD.
function surface_extent(    k, g, front, back, x, y) {
    table_extent()
    front = 1e30
    back = -1e30
    for (k = MEAN_CHORD = 0; k <= 8; k++) {
        level_enter(plain_level(k / 8))
        for (g = 0; g < STRIDE; g += 2) {
            surface_point(sample_place(g))
            front = min(front, X)
            back = max(back, X)
        }
        x = X
        y = Y
        surface_point(1)
        MEAN_CHORD += hypot(X - x, Y - y) / 9
    }
    FRONT_X = front
    BACK_X = back
}
