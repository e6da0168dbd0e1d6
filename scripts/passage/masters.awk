# The levels 0 to MASTERS, evenly spread over the span, on which the mesh is planned. What they give is interpolated between them.
# A survey finds the room for the blade's layers on each, and how many elements each stretch of the wall deserves.

function masters_survey(    m, g, x, y, normal, step, angle) {
    MASTERS = 4
    for (m = 0; m <= MASTERS; m++) {
        level_enter(plain_level(MASTER_SHARE[m] = m / MASTERS))
        for (g = 0; g < STRIDE; g++) {
            surface_point(sample_place(g))
            x[g] = X
            y[g] = Y
        }
        MASTER_DEPTH[m] = room_for_layers(x, y)
        DEEPEST = max(DEEPEST, MASTER_DEPTH[m])
        for (g = angle = 0; g < STRIDE - 1; g++) {
            angle = angle_near(atan2(x[g] - x[g + 1], y[g + 1] - y[g]), g ? angle : PI / 4)
            normal[g] += angle / (MASTERS + 1)
            step[g] += hypot(x[g + 1] - x[g], y[g + 1] - y[g]) / (MASTERS + 1) / MEAN_CHORD
        }
    }
    curve_fit(MASTER_SHARE, MASTER_DEPTH, 0, MASTERS, DEPTH_SLOPE, 1)
    count_along_wall(normal, step)
    if (FIRST_LAYER * MEAN_CHORD > DEEPEST)
        refuse_usage(sprintf("there is room for a first layer of %.2g chords; lower --first-layer or --y-plus", 0.95 * DEEPEST / MEAN_CHORD))
    RINGS = grade(DEEPEST, FIRST_LAYER * MEAN_CHORD, 0, DEEPEST, GROWTH, RING_SHARE)
}

function between_masters(values, slopes) {
    return curve_value(MASTER_SHARE, values, slopes, 0, MASTERS, (RADIUS - hub_radius((FRONT_X + BACK_X) / 2)) / span_at((FRONT_X + BACK_X) / 2))
}

# They keep clear of the next blade's, and of the planes.
function room_for_layers(x, y,    a, b, room, throat, share) {
    room = min(0.5 * SIZE, 0.15) * MEAN_CHORD
    throat = PITCH
    for (a = 0; a < STRIDE - 1; a += 4) {
        room = min(room, 0.5 * min(x[a] - PLANE_X[-1], PLANE_X[1] - x[a]))
        for (b = 0; b < STRIDE - 1; b += 4) {
            throat = min(throat, hypot(x[b] - x[a], y[b] + PITCH - y[a]))
            if ((x[b] < x[a]) == (x[b + 4] < x[a])) continue
            share = (x[a] - x[b]) / (x[b + 4] - x[b])
            if (y[b] + share * (y[b + 4] - y[b]) - y[a] > 0.99 * PITCH)
                refuse(0, sprintf("the blades overlap or touch at x = %.4g and r = %.4g; lower --blades", x[a], RADIUS))
        }
    }
    if (PITCH > 20 * MEAN_CHORD) refuse(0, sprintf("the pitch is over 20 chords of %.4g; raise --blades, or check the units", MEAN_CHORD))
    return min(room, 0.22 * throat)
}

# DESERVED[g] counts the elements up to sample g. Coarser meshes may turn further in one element, and grow faster.
function count_along_wall(normal, step,    n, g, turn, rate, size, a, b) {
    n = STRIDE - 1
    turn = max(20, min(80, 300 * SIZE)) * PI / 180
    rate = max(0.4, min(1.5, 6 * SIZE))
    for (g = 0; g < n; g++) size[g] = min(SIZE, length_of_turn(normal, step, g, turn))
    if (SHARP_TAIL) size[0] = size[n - 1] = min(size[0], SIZE / 4)
    for (g = 1; g < 4 * n; g++) {
        a = g < 2 * n ? g % n : (4 * n - g - 1) % n
        b = (g < 2 * n ? a + n - 1 : a + 1) % n
        size[a] = min(size[a], size[b] + rate * (step[a] + step[b]) / 2)
    }
    for (g = DESERVED[0] = 0; g < n; g++) DESERVED[g + 1] = DESERVED[g] + step[g] / size[g]
}

# The length about step g over which the wall turns by an angle. Unlike the curvature, it ignores a file's noise.
function length_of_turn(normal, step, g, angle,    n, first, last, before, after, turn) {
    n = STRIDE - 1
    for (first = last = g; before + after < SIZE && last - first < n / 2; ) {
        if (SHARP_TAIL && last == n - 1 || before <= after && !(SHARP_TAIL && !first)) {
            before += (step[(first + n) % n] + step[(first + n - 1) % n]) / 2
            first--
        } else {
            after += (step[last % n] + step[(last + 1) % n]) / 2
            last++
        }
        turn = abs(normal[last % n] - normal[(first + n) % n] + 2 * PI * (last >= n || first < 0))
        if (turn > angle / 2) return (before + after) * angle / turn
    }
    return SIZE
}
