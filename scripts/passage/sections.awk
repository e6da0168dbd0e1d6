# Makes the table of surface.awk from the blade's files: 3D sections, or profiles that are stacked along the radius.

function sections_read(    k, key, flat) {
    STEPS_A_SIDE = 160
    STRIDE = 2 * STEPS_A_SIDE + 1
    SECTIONS = PROFILES = 0
    section_columns()
    camber_option()
    for (k = 1; ((key = "blade" ROW "_" k) "_name") in ENVIRON; k++) {
        NAME = ENVIRON[key "_name"]
        flat = (key "_naca") in ENVIRON || points_read(key, "three numbers for a section, or two for a profile,", is_given("columns")) == 2
        if (k > 1 && flat != STACKED) refuse(0, "profiles and 3D sections do not mix; give all of one kind")
        STACKED = flat
        if (flat) profile_read(key)
        else split_sections()
    }
    if (STACKED) profiles_stack()
    else refuse_profile_options()
    sections_sort()
}

function refuse_profile_options(    names, k) {
    for (k = split("chord stagger radii camber", names, " "); k; k--)
        if (ROW ? row_gives(ROW, names[k]) : is_given(names[k]))
            refuse_usage("--" names[k] " is for profiles, and " NAME " holds 3D sections")
}

# Those of --columns, or else of the file's header, or else x,y,z.
function section_columns(header,    names, count) {
    split("", COLUMN)
    count = split(is_given("columns") ? tolower(option_text("columns")) : header != "" ? header : "x,y,z", names, / *, */)
    COLUMN[names[1]] = 1
    COLUMN[names[2]] = 2
    COLUMN[names[3]] = 3
    if (count == 3 && COLUMN["x"] && (COLUMN["y"] && COLUMN["z"] || COLUMN["r"] && (COLUMN["theta"] || COLUMN["degrees"]))) return
    if (!is_given("columns")) refuse(HEADER_LINE, "the header names the columns " header "; give x,y,z or x,r,theta, in any order")
    refuse_usage("--columns must be x,y,z or x,r,theta or x,r,degrees, in any order; x is along the axis")
}

# Sets AXIAL, RADIAL and ANGULAR[k].
function point_convert(k,    y, z) {
    AXIAL[k] = SCALE * POINT[k, COLUMN["x"]]
    if (COLUMN["r"]) {
        RADIAL[k] = SCALE * POINT[k, COLUMN["r"]]
        ANGULAR[k] = COLUMN["theta"] ? POINT[k, COLUMN["theta"]] : POINT[k, COLUMN["degrees"]] * PI / 180
    } else {
        RADIAL[k] = SCALE * hypot(y = POINT[k, COLUMN["y"]], z = POINT[k, COLUMN["z"]])
        ANGULAR[k] = atan2(z, y)
    }
    if (!SECTIONS && !k) FIRST_ANGLE = ANGULAR[0]
    if (COLUMN["theta"] && abs(ANGULAR[k] - FIRST_ANGLE) > PI / 2 && abs(abs(ANGULAR[k] - FIRST_ANGLE) - 2 * PI) > PI / 2)
        refuse(POINT_LINE[k], "the blade would wrap over a quarter of a turn; for angles in degrees, give --columns x,r,degrees")
    ANGULAR[k] = angle_near(ANGULAR[k], FIRST_ANGLE)
    if (RADIAL[k] < hub_radius(AXIAL[k]) / 4 || RADIAL[k] > 2 * shroud_radius(AXIAL[k]))
        refuse(POINT_LINE[k], sprintf("this point's radius of %.5g is far from the annulus, %.5g to %.5g; check --columns and --scale",
            RADIAL[k], hub_radius(AXIAL[k]), shroud_radius(AXIAL[k])))
}

function point_distance(a, b) {
    return hypot(hypot(AXIAL[a] - AXIAL[b], RADIAL[a] - RADIAL[b]), RADIAL[a] * (ANGULAR[a] - ANGULAR[b]))
}

# A section ends on its first point, or at a line without a point once it has come back as near to that as it will.
function split_sections(    k, first, reach, away) {
    section_columns(POINT_COLUMNS)
    if (is_given("columns") && HEADER != "" && (HEADER ~ /r/) != (COLUMN["r"] > 0))
        refuse(HEADER_LINE, "the header names the columns " HEADER ", and --columns others; remove one of the two")
    for (k = 0; k <= POINT_LAST; k++) point_convert(k)
    for (k = first = 0; k <= POINT_LAST; k++) {
        away = point_distance(first, k)
        reach = max(reach, away)
        if (k < POINT_LAST && !(away < 0.3 * reach && point_distance(first, k + 1) > away && (!away || POINT_APART[k + 1]))) continue
        section_add(first, k)
        first = k + 1
        reach = 0
    }
}

# It is tidied as a 2D blade is, unrolled at its mean radius. A point's line leads back to its own radius.
function section_add(first, last,    k, mean, radius_at, r, bend, angle, g, s) {
    for (k = first; k <= last; k++) mean += RADIAL[k] / (last - first + 1)
    LAST = -1
    for (k = first; k <= last; k++) {
        OUTLINE_X[++LAST] = AXIAL[k]
        OUTLINE_Y[LAST] = mean * ANGULAR[k]
        radius_at[OUTLINE_LINE[LAST] = POINT_LINE[k]] = RADIAL[k]
    }
    CHORD = SHARP = 0
    require_points()
    angle = enter_chord_frame()
    blade_tidy()
    outline_turn(angle)
    outline_fit()
    for (k = 0; k <= LAST; k++) r[k] = radius_at[OUTLINE_LINE[k]]
    r[0] = r[LAST] = (r[0] + r[LAST]) / 2
    fit_coordinate(r, bend)
    for (g = 0; g < STRIDE; g++) {
        wall_point(s = sample_arc(g))
        table_store(g, NOSE_X + CHORD * X, (NOSE_Y + CHORD * Y) / mean, spline_value(KNOT, r, LAST, bend, s))
    }
    SECTION_PLACE[SECTIONS++] = NAME ":" POINT_LINE[first]
}

# Fits the wall, and finds NOSE_ARC, where it is furthest from the tail.
function outline_fit(    k, low, high, third) {
    wall_fit()
    SHARP_TAIL = SHARP_TAIL || SHARP
    k = furthest_point(0)
    low = KNOT[k - 1]
    for (high = KNOT[k + 1]; (third = (high - low) / 3) > 1e-8; ) {
        if (tail_distance(low + third) < tail_distance(high - third)) low += third
        else high -= third
    }
    NOSE_ARC = (low + high) / 2
}

function tail_distance(s) {
    wall_point(s)
    return hypot(X - OUTLINE_X[0], Y - OUTLINE_Y[0])
}

function sample_arc(g,    t) {
    t = sample_place(g)
    return t <= 1 ? t * NOSE_ARC : NOSE_ARC + (t - 1) * (PERIMETER - NOSE_ARC)
}

# SECTION_AT[0..] lists them from the hub outwards.
function sections_sort(    k, m, g, height) {
    for (k = 0; k < SECTIONS; k++) {
        for (g = 0; g < STRIDE; g++) height[k] += TABLE_R[k * STRIDE + g]
        for (m = k; m && height[SECTION_AT[m - 1]] > height[k]; m--) SECTION_AT[m] = SECTION_AT[m - 1]
        SECTION_AT[m] = k
    }
}
