# The faces within the wall, which fill a gap. Rungs join each side to a spine along the middle, which has the vertices of the
# side with fewer. Triangles make up the difference, and close the nose and the tail. Side -1 is the upper, and 1 the lower.
# Places u run from 0 at the nose to 1 at the tail.

function side_count(side) { return side < 0 ? NOSE : COLUMNS - NOSE }
function side_place(side, i) { return abs(table_value(WALL_T, NOSE + side * i) - 1) }
function side_node(side, n) { return ring_node(NOSE * ORDER + side * n, 0) }

function cap_connect(    side, i, s, count) {
    SPINE_SIDE = NOSE <= COLUMNS - NOSE ? -1 : 1
    SPINE = side_count(SPINE_SIDE)
    for (s = 1; s < SPINE; s++) spine_node(s * ORDER)
    for (side = -1; side <= 1; side += 2) {
        count = side_count(side)
        for (i = 0; i < count; i++) {
            if (!i) s = 1
            if (i && s < SPINE - 1 && (count - i - 1 == SPINE - s - 1 || is_nearer_next(side_place(side, i + 1), s))) cap_face(side, i, s++, 4)
            else cap_face(side, i, s, 3)
        }
    }
}

function is_nearer_next(u, s) {
    return 2 * u > side_place(SPINE_SIDE, s) + side_place(SPINE_SIDE, s + 1)
}

# A node at place u, and at -1 on the upper side, 0 on the spine and 1 on the lower side.
function inner_node(key, u, across,    n) {
    n = node(key)
    CAP_PLACE[n] = u
    CAP_ACROSS[n] = across
    return n
}

# Adds a share of another node, which must be an earlier one, to a node that is a blend of them.
function blend_in(n, other, weight) {
    BLEND_NODE[n, ++BLENDS[n]] = other
    BLEND_WEIGHT[n, BLENDS[n]] = weight
}

# At a round end the middle of the two sides hardly moves with u, so the spine is straight there.
function spine_node(n,    s, inner) {
    if (!n || n == SPINE * ORDER) return side_node(SPINE_SIDE, n)
    s = int(n / ORDER)
    if (n == s * ORDER || s && (s < SPINE - 1 || SHARP_TAIL)) return inner_node("spine " n, side_place(SPINE_SIDE, n / ORDER), 0)
    if (!BLENDS[inner = node("spine " n)]) {
        blend_in(inner, spine_node(s * ORDER), s + 1 - n / ORDER)
        blend_in(inner, spine_node((s + 1) * ORDER), n / ORDER - s)
    }
    return inner
}

# Node k from vertex s of the spine to vertex i of a side. The first and the last rung are the ends of the spine.
function rung_node(side, i, s, k) {
    if (!i) return spine_node(ORDER - k)
    if (!k || i == side_count(side)) return spine_node(s * ORDER + k)
    if (k == ORDER) return side_node(side, i * ORDER)
    return inner_node("rung " side " " i " " s " " k, ((ORDER - k) * side_place(SPINE_SIDE, s) + k * side_place(side, i)) / ORDER, side * k / ORDER)
}

function cap_face(side, i, s, corners,    k, lattice, a, b) {
    for (k = 0; k <= ORDER; k++) {
        lattice[k, 0] = rung_node(side, i, s, k)
        lattice[0, k] = corners == 3 ? rung_node(side, i + 1, s, k) : spine_node(s * ORDER + k)
        lattice[corners == 3 ? ORDER - k : ORDER, k] = side_node(side, i * ORDER + k)
        if (corners == 4) lattice[k, ORDER] = rung_node(side, i + 1, s + 1, k)
    }
    for (b = 1; b < ORDER; b++)
        for (a = 1; a < ORDER - (corners == 3) * b; a++) {
            lattice[a, b] = node("cap " side " " i " " a " " b)
            if (corners == 3) fill_triangle(lattice, a, b, ORDER - a - b)
            else fill_square(lattice, a, b)
        }
    face_add(corners, lattice, side > 0)
}

# Transfinite interpolation: each corner gives the parallelogram that its two edges span.
function fill_square(lattice, a, b,    i, j) {
    for (j = 0; j <= ORDER; j += ORDER)
        for (i = 0; i <= ORDER; i += ORDER)
            blend_corner(lattice[a, b], lattice[i, j], lattice[a, j], lattice[i, b], (1 - abs(a - i) / ORDER) * (1 - abs(b - j) / ORDER))
}

function fill_triangle(lattice, a, b, c) {
    blend_corner(lattice[a, b], lattice[0, 0], lattice[a, 0], lattice[0, b], c / ORDER)
    blend_corner(lattice[a, b], lattice[ORDER, 0], lattice[ORDER - c, 0], lattice[ORDER - b, b], a / ORDER)
    blend_corner(lattice[a, b], lattice[0, ORDER], lattice[0, ORDER - c], lattice[a, ORDER - a], b / ORDER)
}

function blend_corner(n, corner, first, second, weight) {
    blend_in(n, first, weight)
    blend_in(n, second, weight)
    blend_in(n, corner, -weight)
}

function cap_place(    n, k, x, y) {
    for (n = OPEN_NODES + 1; n <= NODES; n++) {
        x = y = 0
        for (k = 1; k <= BLENDS[n]; k++) {
            x += BLEND_WEIGHT[n, k] * NODE_X[BLEND_NODE[n, k]]
            y += BLEND_WEIGHT[n, k] * NODE_Y[BLEND_NODE[n, k]]
        }
        for (k = -1; k <= 1 && !BLENDS[n]; k += 2) {
            surface_point(1 + k * CAP_PLACE[n])
            x += (1 + k * CAP_ACROSS[n]) / 2 * X
            y += (1 + k * CAP_ACROSS[n]) / 2 * Y
        }
        node_put(n, x, y)
    }
}
