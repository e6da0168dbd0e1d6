# Writes the layers for Gmsh. Each element is a surface, because Gmsh curves only edges that lie on curves.
# A vertex, the ring edge after it and the element outside that edge share a tag.
# Each command defines write_outer_edge(i) for the last ring, and output_x(x) and output_y(y) for its units.
# Tags start after TAG_BASE, which is 0 unless the file already holds another geometry.

function write_notes(    k) {
    for (k = 1; k <= NOTE_COUNT; k++) say(NAME ": " NOTES[k])
}

function write_settings(tolerance) {
    print "// Mesh with: gmsh -2 -order N FILE"
    print "Geometry.AutoCoherence = 0; // points of a thin layer are close but distinct"
    print "Geometry.Tolerance = " tolerance ";"
    print "Mesh.LcIntegrationPrecision = 1e-3; // no curve is subdivided"
}

function write_vertices(    i, j) {
    POINT_COUNT = TAG_BASE
    for (j = 0; j <= RINGS; j++)
        for (i = 0; i < COLUMNS; i++) write_point(EDGE_X[i, j, 0], EDGE_Y[i, j, 0])
}

function write_layers(    i, j) {
    for (j = 0; j < RINGS; j++)
        for (i = 0; i < COLUMNS; i++) write_ring_edge(i, j)
    for (i = 0; i < COLUMNS; i++) write_outer_edge(i)
    for (j = 0; j < RINGS; j++) {
        for (i = 0; i < COLUMNS; i++) printf "Line(%d) = {%d, %d};\n", spoke_tag(i, j), tag(i, j), tag(i, j + 1)
        for (i = 0; i < COLUMNS; i++) write_element(i, j)
    }
    printf "Transfinite Curve{%d:%d} = 2;\n", tag(0, 0), spoke_tag(COLUMNS - 1, RINGS - 1)
    printf "Transfinite Surface{%d:%d};\n", tag(0, 0), tag(COLUMNS - 1, RINGS - 1)
    printf "Recombine Surface{%d:%d};\n", tag(0, 0), tag(COLUMNS - 1, RINGS - 1)
}

function tag(i, j) { return TAG_BASE + 1 + j * COLUMNS + i % COLUMNS }
function spoke_tag(i, j) { return tag(i, j + RINGS + 1) }

# Returns the point's tag.
function write_point(x, y) {
    printf "Point(%d) = {%.16g, %.16g, 0};\n", ++POINT_COUNT, output_x(x), output_y(y)
    return POINT_COUNT
}

function write_ring_edge(i, j,    x, y, spans, control_x, control_y, k, first) {
    spans = edge_load(i, j, x, y)
    spline_control_points(x, spans, control_x)
    spline_control_points(y, spans, control_y)
    first = POINT_COUNT + 1
    for (k = 1; k <= spans + 1; k++) write_point(control_x[k], control_y[k])
    printf "BSpline(%d) = {%d, %d:%d, %d};\n", tag(i, j), tag(i, j), first, POINT_COUNT, tag(i + 1, j)
}

# Plane surfaces mesh several times faster, but Gmsh cannot orient one whose corners have their mean outside it.
function write_element(i, j,    kind) {
    kind = max(bulge(i, j), bulge(i, j + 1)) < min(depth(i, j, 0), depth(i, j, 1)) / 3 ? "Plane Surface" : "Surface"
    printf "Curve Loop(%d) = {%d, %d, %d, %d}; %s(%d) = {%d};\n", tag(i, j),
        spoke_tag(i, j), tag(i, j + 1), -spoke_tag(i + 1, j), -tag(i, j), kind, tag(i, j), tag(i, j)
}

# How far a ring edge strays from its chord.
function bulge(i, j,    x, y, spans, k, size) {
    spans = edge_load(i, j, x, y)
    for (k = 1; k < spans; k++)
        size = max(size, size_across(x[k] - x[0], y[k] - y[0], x[spans] - x[0], y[spans] - y[0]))
    return size
}

# An element's thickness at its first (0) or second (1) side, normal to the chord of its inner edge.
function depth(i, j, side,    x, y, spans, outer) {
    spans = edge_load(i, j, x, y)
    outer = side * SPANS[i, j + 1]
    return size_across(EDGE_X[i, j + 1, outer] - x[side * spans], EDGE_Y[i, j + 1, outer] - y[side * spans],
        x[spans] - x[0], y[spans] - y[0])
}
