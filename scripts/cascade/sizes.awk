# The size of the elements outside the layers, and the boundary's vertices: SIDE_X, SIDE_Y[0..SIDES] on the upper side,
# and INLET_Y[0..INLET_EDGES] and OUTLET_Y[0..OUTLET_EDGES] up the planes.
# Sizes repeat with the pitch, since a wake leaves by one side and comes back by the other.

function boundary_divide() {
    WAKE_ANGLE = exit_angle()
    ENTRY_SIZE = min(SIZE / REFINE, ARRIVING_SIZE / CHORD)
    EXIT_SIZE = min(SIZE / REFINE, wake_size(OUTLET_X - OUTLINE_X[0], 0))
    SIDES = line_divide(PATH_X, PATH_Y, PATH_LAST, "", SIDE_X, SIDE_Y)
    INLET_EDGES = plane_divide(INLET_X, PATH_Y[0], "", INLET_Y)
    # Quadrilaterals alone can fill only an even number of edges.
    OUTLET_EDGES = plane_divide(OUTLET_X, PATH_Y[PATH_LAST], (COLUMNS + INLET_EDGES) % 2, OUTLET_Y)
}

function plane_divide(at, top, parity, vertex_y,    n, k, x, y, vertex_x) {
    n = 20 + round(2 * PITCH / min(SIZE, min(INLET, OUTLET)))
    for (k = 0; k <= n; k++) {
        x[k] = at
        y[k] = top - PITCH * (1 - k / n)
    }
    return line_divide(x, y, n, parity, vertex_x, vertex_y)
}

# Returns the number of edges that the polyline x, y[0..n] gets: even or odd for a parity of 0 or 1, or either for "".
function line_divide(x, y, n, parity, vertex_x, vertex_y,    count, edges, k, at) {
    count[0] = 0
    for (k = 0; k < n; k++)
        count[k + 1] = count[k] + hypot(x[k + 1] - x[k], y[k + 1] - y[k]) / size_at(between(x, k + 0.5), between(y, k + 0.5))
    edges = max(2, round(count[n]))
    if (parity != "" && edges % 2 != parity) edges++
    for (k = 0; k <= edges; k++) {
        at = n * table_invert(count, n, k / edges)
        vertex_x[k] = between(x, at)
        vertex_y[k] = between(y, at)
    }
    return edges
}

function between(f, at,    k) {
    k = int(at)
    return f[k] + (at - k) * (f[k + 1] - f[k])
}

# Sizes grow gradually from those of the last ring, on this blade and the next, and fit into a narrow passage.
function size_at(x, y,    size, i, row, dx, dy, away) {
    size = min(field_size(x, y), PITCH / 2 / REFINE)
    for (i = 0; i < COLUMNS; i++) {
        dx = EDGE_X[i, RINGS, SPANS[i, RINGS]] - EDGE_X[i, RINGS, 0]
        dy = EDGE_Y[i, RINGS, SPANS[i, RINGS]] - EDGE_Y[i, RINGS, 0]
        for (row = -1; row <= 1; row++) {
            away = hypot(EDGE_X[i, RINGS, 0] + dx / 2 - x, EDGE_Y[i, RINGS, 0] + dy / 2 + row * PITCH - y)
            size = min(size, min(hypot(dx, dy) + 0.3 * away / REFINE, 2 * away))
        }
    }
    return size
}

# SIZE within the row and up to twice that ahead of it and behind it, but less along the wakes.
# The wakes of a moving row pass every point of an interface, so all of it has their size, and the elements from
# there to the next blades are no larger than SIZE.
# field_formula is the same function for Gmsh.
function field_size(x, y,    behind, across, size) {
    behind = x - OUTLINE_X[0]
    across = PITCH * cos(WAKE_ANGLE) / PI * sin(PI * (y - OUTLINE_Y[0] - behind * wake_slope()) / PITCH)
    size = min(SIZE / REFINE * min(2, 1 + 1.5 * max(0, max(-x, behind))), wake_size(behind, across))
    if (HAS_ENTRY)
        size = min(size, min(SIZE / REFINE, ENTRY_SIZE + 0.3 * abs(x - INLET_X)) + 1.5 * SIZE / REFINE * max(0, x))
    if (HAS_EXIT) size = min(size, EXIT_SIZE + 0.3 * abs(x - OUTLET_X))
    return size
}

function wake_size(behind, across) {
    return SIZE / REFINE * (0.5 + 0.25 * max(behind, -12 * behind) / cos(WAKE_ANGLE) + 7 * abs(across))
}

function field_formula(    x, y, behind, across, size) {
    x = sprintf("((x - (%.12g)) / %.12g)", NOSE_X, CHORD)
    y = sprintf("((y - (%.12g)) / %.12g)", NOSE_Y, CHORD)
    behind = sprintf("(%s - (%.9f))", x, OUTLINE_X[0])
    across = sprintf("%.9f * sin(%.9f * (%s - (%.9f) - %s * (%.9f)))", PITCH * cos(WAKE_ANGLE) / PI, PI / PITCH,
        y, OUTLINE_Y[0], behind, wake_slope())
    size = sprintf("%.9g * min(min(2, 1 + 1.5 * max(0, max(0 - %s, %s))), ", CHORD * SIZE / REFINE, x, behind) \
        sprintf("0.5 + 0.25 * max(%s, 0 - 12 * %s) / %.9f + 7 * abs(%s))", behind, behind, cos(WAKE_ANGLE), across)
    if (HAS_ENTRY)
        size = sprintf("min(%s, %.9g * (min(%.9f, %.9f + 0.3 * abs(%s - (%.9f))) + %.9f * max(0, %s)))",
            size, CHORD, SIZE / REFINE, ENTRY_SIZE, x, INLET_X, 1.5 * SIZE / REFINE, x)
    if (HAS_EXIT) size = sprintf("min(%s, %.9g * (%.9f + 0.3 * abs(%s - (%.9f))))", size, CHORD, EXIT_SIZE, x, OUTLET_X)
    return size
}

function wake_slope() {
    return sin(WAKE_ANGLE) / cos(WAKE_ANGLE)
}
