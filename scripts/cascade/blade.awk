# Makes the staggered outline of a blade, with its nose at the origin and a chord of 1.
# CHORD, NOSE_X and NOSE_Y lead back to the units of the mesh. SHARP is 1 for a trailing edge with a corner.

function blade_read(naca, path,    angle) {
    if (naca != "") {
        naca_outline(naca)
        SHARP = 1
        if (!CHORD) CHORD = 1
    } else {
        coordinates_read(path)
        require_points()
        angle = enter_chord_frame()
        blade_tidy()
    }
    if (CAMBER != "" && CAMBER != camber_side()) {
        outline_mirror()
        angle = -angle
    }
    outline_turn(angle + STAGGER)
}

function camber_option() {
    CAMBER = is_given("camber") ? option_text("camber") : ""
    if (is_given("camber") && CAMBER !~ /^(up|down)$/) refuse_usage("--camber must be up or down")
}

# Rounding must not part the two sides of an interface.
function output_x(x) { return HAS_ENTRY && x == INLET_X ? ENTRY_OUTPUT_X : NOSE_X + CHORD * x }
function output_y(y) { return NOSE_Y + CHORD * y }

# The chord joins the two points that lie furthest apart. Returns its direction in the file.
function enter_chord_frame(    nose, tail, k, span, angle) {
    nose = extreme_point(-1)
    for (k = 0; k < 10; k++) nose = furthest_point(tail = furthest_point(nose))
    if (OUTLINE_X[nose] > OUTLINE_X[tail]) { k = nose; nose = tail; tail = k }
    span = outline_distance(nose, tail)
    if (span < 1e-30) refuse(OUTLINE_LINE[0], "the points are all the same; give the outline of a blade")
    angle = outline_direction(nose, tail)
    NOSE_X = OUTLINE_X[nose]
    NOSE_Y = OUTLINE_Y[nose]
    for (k = 0; k <= LAST; k++) {
        OUTLINE_X[k] = (OUTLINE_X[k] - NOSE_X) / span
        OUTLINE_Y[k] = (OUTLINE_Y[k] - NOSE_Y) / span
    }
    outline_turn(-angle)
    if (!CHORD) CHORD = span
    NOSE_X *= CHORD / span
    NOSE_Y *= CHORD / span
    return angle
}

function furthest_point(from,    k, best) {
    best = 0
    for (k = 1; k <= LAST; k++)
        if (outline_distance(from, k) > outline_distance(from, best)) best = k
    return best
}

function outline_turn(angle,    k, x) {
    for (k = 0; k <= LAST; k++) {
        x = OUTLINE_X[k]
        OUTLINE_X[k] = x * cos(angle) - OUTLINE_Y[k] * sin(angle)
        OUTLINE_Y[k] = x * sin(angle) + OUTLINE_Y[k] * cos(angle)
    }
}

function outline_centroid(    k, area) {
    X = Y = 0
    for (k = 1; k < LAST; k++) {
        area = twice_area(0, k, k + 1)
        X += area * (OUTLINE_X[0] + OUTLINE_X[k] + OUTLINE_X[k + 1])
        Y += area * (OUTLINE_Y[0] + OUTLINE_Y[k] + OUTLINE_Y[k + 1])
    }
    X /= 6 * outline_area()
    Y /= 6 * outline_area()
}

# The side of the line from the nose to the tail on which the centroid lies. A symmetric blade counts as up.
function camber_side() {
    outline_centroid()
    return Y * OUTLINE_X[0] - X * OUTLINE_Y[0] < -1e-3 ? "down" : "up"
}

function outline_mirror(    k) {
    for (k = 0; k <= LAST; k++) OUTLINE_Y[k] = -OUTLINE_Y[k]
    outline_reverse(0, LAST)
}

function blade_tidy() {
    join_sides()
    drop_repeats()
    require_points()
    refuse_open_loop()
    if (outline_area() < 0) outline_reverse(0, LAST)
    start_at_tail()
    require_points()
    close_trailing_edge()
    if (SHARP) drop_points_by_tail()
    require_points()
    refuse_crossing()
    refuse_corners()
}

function refuse_open_loop(    k, longest) {
    for (k = 0; k < LAST; k++) longest = max(longest, outline_distance(k, k + 1))
    if (outline_distance(0, LAST) > max(0.05, 3 * longest))
        refuse(OUTLINE_LINE[LAST], sprintf("the points end %.3g chords from where they began; give the whole blade",
            outline_distance(0, LAST)))
}

# A tail is round unless the outline turns by 55 degrees at one point. What lies between its corners is a blunt base.
function start_at_tail(    count, tail, k, turn, upper, lower) {
    count = LAST + 1
    tail = extreme_point(1) + count
    for (k = count; k < 4 * count; k++) outline_copy(k - count, k)
    for (k = tail - int(count / 2); k < tail + count / 2; k++) {
        if (outline_distance(tail, k) > 0.05) continue
        turn = turn_at(k)
        if (turn > 55) SHARP = 1
        if (turn < 20) continue
        upper = k
        if (!lower) lower = k
    }
    if (SHARP) outline_keep(upper, lower + count)
    else outline_keep(tail, tail + count)
}

function refuse_corners(    k) {
    for (k = 1; k < LAST; k++)
        if (OUTLINE_X[k] > 0.05 && OUTLINE_X[k] < 0.95 && turn_at(k) > 55)
            refuse(OUTLINE_LINE[k], "the outline has a corner here; correct the points, or add more to round it")
}

# In degrees, to either side.
function turn_at(k) {
    return abs(angle_near(outline_direction(k, k + 1) - outline_direction(k - 1, k), 0)) * 180 / PI
}
