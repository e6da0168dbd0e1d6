# The sheet: the 2D mesh that every level has, with NODES nodes at NODE_X, NODE_Y. Its faces run clockwise, so that they are
# right-handed with the radius. Indices count nodes, ORDER of them to an element.

function node(key) {
    if (!(key in NODE_OF)) NODE_OF[key] = ++NODES
    return NODE_OF[key]
}

# Node n around, and j out from the wall.
function ring_node(n, j) { return node("ring " n % (COLUMNS * ORDER) " " j) }

# Node i along the channel and j across it. The part beyond the periodic side lies a pitch below.
function channel_node(i, j, below) {
    if (!j) return ring_node(FROM[-1] * ORDER - i, RINGS * ORDER)
    if (j == ACROSS * ORDER) return ring_node(TO[-1] * ORDER + i, RINGS * ORDER)
    return node("channel " i " " j " " below)
}

# Node c of an end block, counter-clockwise round the blade from one periodic side to the other, and d towards the plane.
function end_node(end, c, d,    before, rest) {
    if (d) return node("end " end " " c " " d)
    before = (end < 0 ? CUT : ACROSS - CUT) * ORDER
    rest = (TO[end] - FROM[end]) * ORDER
    if (c < before) return channel_node(end < 0 ? 0 : ALONG * ORDER, CUT * ORDER + end * c, end > 0)
    if (c <= before + rest) return ring_node(FROM[end] * ORDER + c - before, RINGS * ORDER)
    return channel_node(end < 0 ? 0 : ALONG * ORDER, (end < 0) * ACROSS * ORDER + end * (c - before - rest), end < 0)
}

function end_width(end) { return ACROSS + TO[end] - FROM[end] }

# A block is "ring", "above", "below", -1 or 1.
function block_node(block, a, b) {
    if (block == "ring") return ring_node(a, b)
    if (block == "above") return channel_node(b, a, 0)
    if (block == "below") return channel_node(b, a + CUT * ORDER, 1)
    return end_node(block, a, b)
}

# Each block's sides are named in the order: first a, last a, first b, last b.
function sheet_connect() {
    block_connect("ring", COLUMNS, RINGS, "- - blade -")
    block_connect("above", CUT, ALONG, "- upper - -")
    block_connect("below", ACROSS - CUT, ALONG, "lower - - -")
    block_connect(-1, end_width(-1), DEPTH[-1], "upper lower - entry")
    block_connect(1, end_width(1), DEPTH[1], "lower upper - exit")
    OPEN_NODES = NODES
    OPEN_FACES = FACES
    if (FACES * TOP / ORDER > 300000) refuse_usage("that is more than 300000 elements; lower --refine or --layers, or raise --size")
}

function block_connect(block, width, height, names,    sides, i, j, a, b, lattice) {
    split(names, sides, " ")
    for (j = 0; j < height; j++)
        for (i = 0; i < width; i++) {
            for (b = 0; b <= ORDER; b++)
                for (a = 0; a <= ORDER; a++) lattice[a, b] = block_node(block, i * ORDER + a, j * ORDER + b)
            face_add(4, lattice, 0)
            if (!i) edge_add(sides[1], lattice, 0, 0, 0)
            if (i == width - 1) edge_add(sides[2], lattice, ORDER, 0, 0)
            if (!j) edge_add(sides[3], lattice, 0, 0, 1)
            if (j == height - 1) edge_add(sides[4], lattice, 0, ORDER, 1)
        }
}

function face_add(corners, lattice, mirrored,    a, b) {
    FACE_CORNERS[++FACES] = corners
    for (b = 0; b <= ORDER; b++)
        for (a = 0; a <= ORDER; a++) FACE_NODE[64 * FACES + a + 8 * b] = mirrored ? lattice[b, a] : lattice[a, b]
}

function edge_add(group, lattice, a, b, along_a,    k) {
    if (group == "-") return
    EDGE_GROUP[++EDGES] = group
    for (k = 0; k <= ORDER; k++) EDGE_NODE[8 * EDGES + k] = along_a ? lattice[k, b] : lattice[a, k]
}

function node_put(n, x, y) {
    NODE_X[n] = x
    NODE_Y[n] = y
}

# Places the nodes of the current level.
function sheet_place(    n, j, share) {
    ring_trace(ORDER)
    for (j = 0; j <= RINGS * ORDER; j++) {
        share = table_value(RING_SHARE, j / ORDER)
        for (n = 0; n < COLUMNS * ORDER; n++)
            node_put(ring_node(n, j), WALL_X[n] + share * (RING_X[n] - WALL_X[n]), WALL_Y[n] + share * (RING_Y[n] - WALL_Y[n]))
    }
    channel_place()
    end_place(-1, between_masters(FRONT_HEADING, FRONT_SLOPE), FRONT_SHARE)
    end_place(1, between_masters(REAR_HEADING, REAR_SLOPE), REAR_SHARE)
}

function channel_place(    i, j, a, b, share, x, y) {
    for (i = 0; i <= ALONG * ORDER; i++) {
        a = FROM[-1] * ORDER - i
        b = TO[-1] * ORDER + i
        for (j = 1; j < ACROSS * ORDER; j++) {
            share = j / (ACROSS * ORDER)
            x = RING_X[a] + share * (RING_X[b] - RING_X[a])
            y = RING_Y[a] + share * (RING_Y[b] + PITCH - RING_Y[a])
            if (j <= CUT * ORDER) node_put(channel_node(i, j, 0), x, y)
            if (j >= CUT * ORDER) node_put(channel_node(i, j, 1), x, y - PITCH)
        }
    }
}

# The lines leave the blades along the heading, turn towards the axis, and spread evenly if there is room for that.
function end_place(end, heading, shares,    last, c, d, n, x, across, edge, slope, spread, mean, even, share, at) {
    last = end_width(end) * ORDER
    slope = sin(heading) / cos(heading)
    edge = -1e30
    for (c = 0; c <= last; c++) edge = max(edge, end * (x[c] = NODE_X[end_node(end, c, 0)]))
    for (c = 0; c <= last; c++) {
        across[c] = NODE_Y[end_node(end, c, 0)] - end * slope * drift(end * x[c] - edge)
        if (c) mean += ((across[c - 1] + across[c]) / 2) / last
    }
    spread = min(1, 1.5 * (end * PLANE_X[end] - edge) / PITCH)
    for (c = 0; c <= last; c++) {
        even = mean + end * PITCH * (c / last - 0.5)
        for (d = 1; d <= DEPTH[end] * ORDER; d++) {
            NODE_AWAY[n = end_node(end, c, d)] = share = table_value(shares, d / ORDER)
            at = (1 - share) * x[c] + share * PLANE_X[end]
            node_put(n, at, across[c] + spread * share * (0.3 + 0.7 * share) * (even - across[c]) + end * slope * drift(end * at - edge))
        }
    }
}

function drift(distance) {
    return distance < 0 ? distance : 2 * PITCH * (1 - exp(-distance / (2 * PITCH)))
}
