# Gmsh's order of an element's nodes: its vertices, then the insides of its edges, of its faces and of itself.
# A point of the lattice is the one number a + 8 b + 64 c, and LATTICE[shape, 1..LATTICE_COUNT[shape]] lists them.

function numbering_tabulate() {
    shape_define("line", "000 100", "", "")
    shape_define("triangle", "000 100 010", "01 12 20", "2 9 21 23")
    shape_define("square", "000 100 110 010", "01 12 23 30", "3 10 36 37")
    shape_define("prism", "000 100 010 001 101 011", "01 02 03 12 14 25 34 35 45 021 345 0143 0352 1254", "6 13 90 91")
    shape_define("cube", "000 100 110 010 001 101 111 011",
        "01 03 04 12 15 23 26 37 45 47 56 67 0321 0154 0473 1265 2376 4567", "5 12 92 93")
}

function shape_define(shape, vertices, parts, types,    type) {
    VERTICES[shape] = vertices
    PARTS[shape] = parts
    split(types, type, " ")
    GMSH_TYPE[shape] = type[ORDER]
    walk_whole(WALKED = shape, ORDER, 0, 1, 8, 64)
}

function visit(point) { LATTICE[WALKED, ++LATTICE_COUNT[WALKED]] = point }

# a, b and c are the steps along the shape's axes.
function walk_whole(shape, order, origin, a, b, c,    count, corner, parts, k, size, first) {
    if (!order) return visit(origin)
    count = split(VERTICES[shape], corner, " ")
    for (k = 1; k <= count; k++) {
        corner[k] = a * substr(corner[k], 1, 1) + b * substr(corner[k], 2, 1) + c * substr(corner[k], 3, 1)
        visit(origin + order * corner[k])
    }
    count = split(PARTS[shape], parts, " ")
    for (k = 1; k <= count; k++) {
        size = length(parts[k])
        first = corner[substr(parts[k], 1, 1) + 1]
        walk_inside(size == 2 ? "line" : size == 3 ? "triangle" : "square", order, origin + order * first,
            corner[substr(parts[k], 2, 1) + 1] - first, corner[substr(parts[k], size, 1) + 1] - first, 0)
    }
    walk_inside(shape, order, origin, a, b, c)
}

# Up to order 4, a prism's inner triangle has only vertices. Each bears a column of nodes.
function walk_inside(shape, order, origin, a, b, c,    k) {
    if (shape == "line") for (k = 1; k < order; k++) visit(origin + k * a)
    if (shape == "triangle" && order >= 3) walk_whole(shape, order - 3, origin + a + b, a, b, 0)
    if (shape == "square" && order >= 2) walk_whole(shape, order - 2, origin + a + b, a, b, 0)
    if (shape == "cube" && order >= 2) walk_whole(shape, order - 2, origin + a + b + c, a, b, c)
    if (shape == "prism" && order >= 3)
        for (k = 0; k < (order == 3 ? 1 : 3); k++) walk_whole("line", order - 2, origin + a + b + c + (k == 1) * a + (k == 2) * b, c, 0, 0)
}
