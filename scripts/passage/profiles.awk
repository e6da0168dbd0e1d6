# Stacks 2D profiles on a radial line through their centroids, at x = 0, each wrapped on a cylinder.

# Keeps its shape with a unit chord along x, about the centroid; and its own chord and stagger.
function profile_read(key,    g, angle, x, y) {
    CHORD = SHARP = STAGGER = 0
    blade_read(ENVIRON[key "_naca"], ENVIRON[key "_path"])
    PROFILE_CHORD[PROFILES] = ENVIRON[key "_naca"] != "" ? 1 : SCALE * CHORD
    PROFILE_STAGGER[PROFILES] = angle = atan2(OUTLINE_Y[0], OUTLINE_X[0])
    outline_turn(-angle)
    outline_fit()
    outline_centroid()
    x = X
    y = Y
    for (g = 0; g < STRIDE; g++) {
        wall_point(sample_arc(g))
        PROFILE_X[g, PROFILES] = X - x
        PROFILE_Y[g, PROFILES] = Y - y
    }
    PROFILES++
}

# Chord and stagger are interpolated, and not the points, so that a twisted blade keeps its chord between two profiles.
function profiles_stack(    chords, chord_last, staggers, stagger_last, k, g, r, chord, angle, x, y) {
    chord_last = list_option("chord", 0, 1e-6, 1e6, chords)
    stagger_last = list_option("stagger", 0, -85, 85, staggers)
    radii_choose(chord_last, stagger_last)
    for (k = 0; k <= 12; k++) {
        r = RADII[0] + (RADII[RADII_LAST] - RADII[0]) * k / 12
        chord = chords[0] ? along_span(chords, chord_last, r) : along_span(PROFILE_CHORD, PROFILES - 1, r)
        angle = along_span(staggers, stagger_last, r) * PI / 180 + along_span(PROFILE_STAGGER, PROFILES - 1, r)
        if (chord * abs(sin(angle)) > PI / 2 * r)
            refuse_usage(sprintf("a chord of %.4g wraps too far round a radius of %.4g; give --chord in the units of the mesh", chord, r))
        for (g = 0; g < STRIDE; g++) {
            x = chord * shape_along_span(PROFILE_X, g, r)
            y = chord * shape_along_span(PROFILE_Y, g, r)
            table_store(g, x * cos(angle) - y * sin(angle), (x * sin(angle) + y * cos(angle)) / r, r)
        }
        SECTION_PLACE[SECTIONS++] = NAME
    }
}

# Without --radii, the lists reach from the hub to the shroud: at x = 0, or where the row will begin.
function radii_choose(chord_last, stagger_last,    x, k) {
    RADII_LAST = list_option("radii", 0, 1e-6, 1e9, RADII)
    if (!is_given("radii")) {
        x = HAS_ENTRY ? back_of(ROW - 1) + option("gap", 0, 1e-9, 1e6) : 0
        RADII[0] = hub_radius(x)
        RADII[RADII_LAST = 1] = RADII[0] + span_at(x)
        return
    }
    for (k = 1; k <= max(RADII_LAST, 1); k++)
        if (RADII[k] <= RADII[k - 1]) refuse_usage("--radii must be two or more, and rise")
    if (chord_last && chord_last != RADII_LAST || stagger_last && stagger_last != RADII_LAST || PROFILES > 1 && PROFILES != RADII_LAST + 1)
        refuse_usage("give one chord, stagger and profile for each of the " RADII_LAST + 1 " --radii, or one for all")
}

function along_span(values, last, r,    k, at, slope) {
    if (!last) return values[0]
    for (k = 0; k <= last; k++) at[k] = last == RADII_LAST ? RADII[k] : RADII[0] + (RADII[1] - RADII[0]) * k / last
    curve_fit(at, values, 0, last, slope)
    return curve_value(at, values, slope, 0, last, r)
}

function shape_along_span(table, g, r,    k, values) {
    for (k = 0; k < PROFILES; k++) values[k] = table[g, k]
    return along_span(values, PROFILES - 1, r)
}
