# The blade's wall on a level, and the outer edge of its layers, which straight spokes join to it.
# There are COLUMNS elements around, the first NOSE of them on the upper side.

# WALL_T[i] is the place of vertex i, the same on every level.
function columns_place(upper, lower,    i, g, count) {
    NOSE = upper
    COLUMNS = upper + lower
    for (i = 1; i < COLUMNS; i++) {
        count = DESERVED[STEPS_A_SIDE]
        count = i <= NOSE ? count * i / upper : count + (DESERVED[STRIDE - 1] - count) * (i - NOSE) / lower
        WALL_T[i] = sample_place((STRIDE - 1) * table_invert(DESERVED, STRIDE - 1, count / DESERVED[STRIDE - 1]))
    }
    WALL_T[0] = 0
    WALL_T[NOSE] = 1
    WALL_T[COLUMNS] = 2
}

# Sets WALL_X, WALL_Y, RING_X and RING_Y[0..COLUMNS * order].
function ring_trace(order,    n, depth, spoke, angle) {
    depth = between_masters(MASTER_DEPTH, DEPTH_SLOPE)
    for (n = 0; n <= COLUMNS * order; n++) {
        surface_point(table_value(WALL_T, n / order))
        WALL_X[n] = X
        WALL_Y[n] = Y
    }
    spokes_aim(order, depth, spoke)
    for (n = 0; n <= COLUMNS * order; n++) {
        angle = table_value(spoke, n / order)
        RING_X[n] = WALL_X[n] + depth * cos(angle)
        RING_Y[n] = WALL_Y[n] + depth * sin(angle)
    }
}

# The normals are averaged over the layers' depth and over neighbours, which shares the turn round a thin edge among more columns.
function spokes_aim(order, depth, spoke,    i, dx, dy, normal, size, angle, mean) {
    for (i = 0; i < COLUMNS; i++) {
        dx = WALL_X[(i + 1) * order] - WALL_X[i * order]
        dy = WALL_Y[(i + 1) * order] - WALL_Y[i * order]
        normal[i] = angle = angle_near(atan2(-dx, dy), i ? angle : PI / 4)
        normal[i - COLUMNS] = angle - 2 * PI
        normal[i + COLUMNS] = angle + 2 * PI
        size[i] = size[i - COLUMNS] = size[i + COLUMNS] = hypot(dx, dy)
    }
    for (i = -1; i <= COLUMNS + 1; i++)
        mean[i] = (normal[i - 1] + normal[i] + normal_ahead(normal, size, i, 1, 0.3 * depth) + normal_ahead(normal, size, i - 1, -1, 0.3 * depth)) / 4
    for (i = 0; i <= COLUMNS; i++) spoke[i] = 0.7 * mean[i] + 0.15 * (mean[i - 1] + mean[i + 1])
}

# The mean over a length, from column i on.
function normal_ahead(normal, size, i, sense, reach,    left, part, sum) {
    for (left = reach; left > 0; i += sense) {
        part = min(left, size[i])
        sum += part * normal[i]
        left -= part
    }
    return sum / reach
}
