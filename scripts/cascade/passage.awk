# The upper periodic side, as PATH_X, PATH_Y[0..PATH_LAST]: the points equally far from the blade and from the next.
# No line keeps clearer of both, and it becomes axial ahead of the row and behind it. THROAT is the blades' distance.

function passage_trace(    clear) {
    refuse_pitch()
    THROAT = PITCH
    X = INLET_X
    Y = CORNER_Y[FRONT] + PITCH / 2
    for (PATH_LAST = 0; ; PATH_LAST++) {
        clear = settle_midway(!PATH_LAST || X == OUTLET_X)
        THROAT = min(THROAT, 2 * clear)
        if (THROAT < 0.01 || PATH_LAST > 20000)
            refuse(0, sprintf("the blades nearly touch at (%.4g, %.4g); raise --pitch", output_x(X), output_y(Y)))
        PATH_X[PATH_LAST] = X
        PATH_Y[PATH_LAST] = Y
        if (X == OUTLET_X) break
        step_along(min(clear / 4, 0.1))
    }
}

# A step that would end near the outlet ends on it, so that no later correction can pass it.
function step_along(step,    slope) {
    slope = hypot(SLOPE_X, SLOPE_Y)
    if (X + 1.5 * step * SLOPE_Y / slope >= OUTLET_X) {
        Y -= (OUTLET_X - X) * SLOPE_X / SLOPE_Y
        X = OUTLET_X
    } else {
        X += step * SLOPE_Y / slope
        Y -= step * SLOPE_X / slope
    }
}

# Moves X, Y by Newton's method to where both blades are equally far, and returns that distance.
# SLOPE_X, SLOPE_Y is the gradient of the difference of the two distances.
function settle_midway(keep_x,    k, below, miss, free_x) {
    for (k = 0; k < 20; k++) {
        below = blade_distance(X, Y)
        SLOPE_X = AWAY_X
        SLOPE_Y = AWAY_Y
        miss = below - blade_distance(X, Y - PITCH)
        SLOPE_X -= AWAY_X
        SLOPE_Y -= AWAY_Y
        if (abs(miss) < 1e-4 * PITCH) break
        free_x = keep_x ? 0 : SLOPE_X
        miss /= free_x ^ 2 + SLOPE_Y ^ 2
        X -= miss * free_x
        Y -= miss * SLOPE_Y
    }
    return below
}

# Also sets AWAY_X, AWAY_Y, the unit vector from the nearest point of the blade.
function blade_distance(x, y,    k, dx, dy, along_x, along_y, share, least) {
    least = 1e30
    for (k = 0; k < CORNERS; k++) {
        along_x = CORNER_X[k + 1] - CORNER_X[k]
        along_y = CORNER_Y[k + 1] - CORNER_Y[k]
        dx = x - CORNER_X[k]
        dy = y - CORNER_Y[k]
        share = (dx * along_x + dy * along_y) / (along_x * along_x + along_y * along_y)
        share = share < 0 ? 0 : share > 1 ? 1 : share
        dx -= share * along_x
        dy -= share * along_y
        if (dx * dx + dy * dy >= least) continue
        least = dx * dx + dy * dy
        AWAY_X = dx
        AWAY_Y = dy
    }
    least = sqrt(least) + 1e-30
    AWAY_X /= least
    AWAY_Y /= least
    return least
}

# CORNER_X, CORNER_Y[0..CORNERS] follow the wall closely enough for distances. FRONT and BACK are its axial ends.
function outline_polygon(    k, last) {
    CORNERS = -1
    FRONT = BACK = last = 0
    for (k = 0; k <= STEPS; k++) {
        if (k % STEPS && k - last < STEPS / 40 && abs(NORMAL[k] - NORMAL[last]) < 0.06) continue
        wall_point((last = k) * STEP)
        CORNER_X[++CORNERS] = X
        CORNER_Y[CORNERS] = Y
        if (X < CORNER_X[FRONT]) FRONT = CORNERS
        if (X > CORNER_X[BACK]) BACK = CORNERS
    }
}

function refuse_pitch(    a, b, share, extent) {
    for (a = 0; a < CORNERS; a++)
        for (b = 0; b < CORNERS; b++) {
            if ((CORNER_X[b] < CORNER_X[a]) == (CORNER_X[b + 1] < CORNER_X[a])) continue
            share = (CORNER_X[a] - CORNER_X[b]) / (CORNER_X[b + 1] - CORNER_X[b])
            extent = max(extent, abs(CORNER_Y[b] + share * (CORNER_Y[b + 1] - CORNER_Y[b]) - CORNER_Y[a]))
        }
    if (PITCH <= extent)
        refuse(0, sprintf("the blades overlap; raise --pitch above %.3g, in the units of the chord of %.4g",
            extent * CHORD, CHORD))
    if (PITCH > 20)
        refuse(0, sprintf("the pitch is over 20 chords; give --pitch in the units of the chord of %.4g", CHORD))
}
