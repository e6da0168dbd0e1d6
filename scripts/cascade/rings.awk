# The layers on the wall: COLUMNS around, starting at WALL_S[i], and rings 0 (the wall) to RINGS at HEIGHT[j].

function columns_choose(    size, count, k, i) {
    wall_sizes(size)
    count[0] = 0
    for (k = 0; k < STEPS; k++) count[k + 1] = count[k] + STEP / size[k]
    COLUMNS = round((AROUND ? AROUND : round(count[STEPS])) * REFINE)
    if (COLUMNS < 12) refuse_usage("--refine leaves fewer than 12 elements around; raise it")
    for (i = 0; i <= COLUMNS; i++) WALL_S[i] = PERIMETER * table_invert(count, STEPS, i / COLUMNS)
}

# An element turns by at most 25 degrees, and is at most about 1.5 times as long as its neighbour.
function wall_sizes(size,    k) {
    for (k = 0; k < STEPS; k++) size[k] = min(SIZE, turning_length(k, 25 * PI / 180))
    if (SHARP) size[0] = size[STEPS - 1] = min(size[0], SIZE / 20)
    for (k = 1; k < 2 * STEPS; k++) size[k % STEPS] = min(size[k % STEPS], size[(k - 1) % STEPS] + 0.4 * STEP)
    for (k = 2 * STEPS; k > 0; k--) size[(k - 1) % STEPS] = min(size[(k - 1) % STEPS], size[k % STEPS] + 0.4 * STEP)
}

# The length about step k over which the wall turns by an angle. Unlike the curvature, it ignores a file's noise.
function turning_length(k, angle,    reach, first, last, turn) {
    for (reach = 1; reach * STEP < SIZE; reach *= 2) {
        first = SHARP ? max(k - reach, 0) : k - reach
        last = SHARP ? min(k + reach, STEPS - 1) : k + reach
        turn = abs(NORMAL[last] - NORMAL[first])
        if (turn > angle / 2) return (last - first) * STEP * angle / turn
    }
    return SIZE
}

# The layers end where they are about half as thick as the passage's elements, or where the room does.
function rings_choose(    room, total, layers, ratio, j) {
    room = min(0.27 * THROAT, 0.5 * min(INLET, OUTLET))
    if (FIRST_LAYER > room)
        refuse_usage(sprintf("there is room for a first layer of %.2g chords; lower --first-layer or --y-plus%s",
            0.95 * room, HAS_ENTRY && room == INLET / 2 || HAS_EXIT && room == OUTLET / 2 ? ", or widen the --gap" : ""))
    total = min(room, SIZE * min(0.5 * GROWTH / (GROWTH - 1), 1.5))
    layers = max(1, round(log(1 + (GROWTH - 1) * total / FIRST_LAYER) / log(GROWTH)))
    if (layers * FIRST_LAYER >= total) layers = max(1, int(total / FIRST_LAYER))
    if (layers == 1) total = FIRST_LAYER
    ratio = layers == 1 ? GROWTH : ratio_for_depth(layers, total)
    RINGS = max(1, round(layers * REFINE))
    for (j = 0; j <= RINGS; j++) HEIGHT[j] = total * (ratio ^ (layers * j / RINGS) - 1) / (ratio ^ layers - 1)
    if (HEIGHT[1] < 0.999 * THINNEST)
        refuse_usage("--refine thins the first layer below " THINNEST "; raise --first-layer or --y-plus")
    if (COLUMNS * RINGS + PITCH * (OUTLET_X - INLET_X) * (REFINE / SIZE) ^ 2 / 2 > 100000)
        refuse_usage("that is more than 100000 elements; lower --refine or --around, or raise --size")
    WARP = 0.02
}

function ratio_for_depth(layers, total,    low, high, middle) {
    low = 1 + 1e-6
    high = 20
    while (high - low > 1e-12) {
        middle = (low + high) / 2
        if (FIRST_LAYER * (middle ^ layers - 1) / (middle - 1) < total) low = middle
        else high = middle
    }
    return low
}

# Edges straighten towards the last ring, so that Gmsh fills the passage with elements that cannot fold.
function ring_point_in_column(i, j, share,    straight, x, y, first, last) {
    if (!j) return wall_point((1 - share) * WALL_S[i] + share * WALL_S[i + 1])
    straight = (HEIGHT[j] / HEIGHT[RINGS]) ^ 2
    offset_point(WALL_S[i], j, first = offset_angle(i, j))
    x = (1 - share) * X
    y = (1 - share) * Y
    offset_point(WALL_S[i + 1], j, last = offset_angle(i + 1, j))
    x += share * X
    y += share * Y
    offset_point((1 - share) * WALL_S[i] + share * WALL_S[i + 1], j, (1 - share) * first + share * last)
    X += straight * (x - X)
    Y += straight * (y - Y)
}

# Averaging the normal over the ring's height shares the turn round a thin edge among more columns.
function offset_angle(i, j) {
    return (mean_normal(WALL_S[i], 0.15 * HEIGHT[j]) + mean_normal(WALL_S[i], 0.45 * HEIGHT[j])) / 2
}

function offset_point(s, j, angle) {
    wall_point(s)
    X += HEIGHT[j] * cos(angle)
    Y += HEIGHT[j] * sin(angle)
}
