# Writes the passage for Gmsh: the layers, and one surface round them that Gmsh fills.

function geo_write() {
    write_notes()
    printf "// %s: chord %.6g, pitch %.6g, throat %.4g, x from %.6g to %.6g,\n",
        ROW ? "Row " ROW_NAME ", written by cascade-geo" : "Written by cascade-geo",
        CHORD, OUTPUT_PITCH, CHORD * THROAT, output_x(INLET_X), output_x(OUTLET_X)
    printf "// %d elements around, %d layers, first layer %.3g chords.\n", COLUMNS, RINGS, HEIGHT[1]
    if (!HAS_ENTRY) write_settings("1e-12")
    write_vertices()
    write_layers()
    write_boundary()
    write_filling()
    write_groups()
    if (ROW) write_handover()
}

function write_outer_edge(i) {
    printf "Line(%d) = {%d, %d};\n", tag(i, RINGS), tag(i, RINGS), tag(i + 1, RINGS)
}

# Both sides run downstream, and both planes along +y.
function write_boundary(    lower, upper) {
    LOWER_TAG = spoke_tag(COLUMNS - 1, RINGS - 1) + 1
    UPPER_TAG = LOWER_TAG + SIDES
    INLET_TAG = UPPER_TAG + SIDES
    OUTLET_TAG = INLET_TAG + INLET_EDGES
    LAST_TAG = OUTLET_TAG + OUTLET_EDGES - 1
    lower = write_side(LOWER_TAG, -PITCH)
    upper = write_side(UPPER_TAG, 0)
    write_plane(INLET_TAG, lower, upper, INLET_X, INLET_Y, INLET_EDGES)
    write_plane(OUTLET_TAG, lower + SIDES, upper + SIDES, OUTLET_X, OUTLET_Y, OUTLET_EDGES)
    printf "Transfinite Curve{%d:%d} = 2;\n", LOWER_TAG, LAST_TAG
    # Without Translate, about which a Gmsh that was built without ANN warns for every curve.
    printf "Periodic Curve{%d:%d} = {%d:%d};\n", UPPER_TAG, INLET_TAG - 1, LOWER_TAG, UPPER_TAG - 1
}

# Returns the tag of its first point.
function write_side(first_line, shift,    first, k) {
    first = POINT_COUNT + 1
    for (k = 0; k <= SIDES; k++) write_point(SIDE_X[k], SIDE_Y[k] + shift)
    for (k = 0; k < SIDES; k++) printf "Line(%d) = {%d, %d};\n", first_line + k, first + k, first + k + 1
    return first
}

function write_plane(first_line, from, last, x, y, edges,    k, to) {
    for (k = 1; k <= edges; k++) {
        to = k < edges ? write_point(x, y[k]) : last
        printf "Line(%d) = {%d, %d};\n", first_line + k - 1, from, to
        from = to
    }
}

function write_filling(    surface) {
    surface = tag(0, RINGS)
    printf "Curve Loop(%d) = {%d:%d, %d:%d, %d:%d, %d:%d};\n", surface, LOWER_TAG, UPPER_TAG - 1,
        OUTLET_TAG, LAST_TAG, 1 - INLET_TAG, -UPPER_TAG, 1 - OUTLET_TAG, -INLET_TAG
    printf "Curve Loop(%d) = {%d:%d};\n", surface + 1, tag(0, RINGS), tag(COLUMNS - 1, RINGS)
    printf "Plane Surface(%d) = {%d, %d}; Recombine Surface{%d};\n", surface, surface, surface + 1, surface
    if (ROW) write_row_field(surface)
    else printf "Field[1] = MathEval; Field[1].F = \"%s\";\nBackground Field = 1;\n", field_formula()
    if (!HAS_EXIT) print "Mesh.Algorithm = 6; Mesh.RecombinationAlgorithm = 1; Mesh.Smoothing = 5;"
}

# Gmsh has one background field, so each row's is confined to its surface.
function write_row_field(surface,    field) {
    field = 2 * ROW - 1
    printf "Field[%d] = MathEval; Field[%d].F = \"%s\";\n", field, field, field_formula()
    printf "Field[%d] = Restrict; Field[%d].InField = %d; Field[%d].SurfacesList = {%d};\n",
        field + 1, field + 1, field, field + 1, surface
    if (HAS_EXIT) return
    printf "Field[%d] = Min; Field[%d].FieldsList = {2:%d:2};\n", field + 2, field + 2, field + 1
    printf "Background Field = %d;\n", field + 2
}

function write_groups(    prefix) {
    prefix = ROW ? ROW_NAME "_" : ""
    write_group("Curve", ROW ? ROW_NAME : "blade", tag(0, 0), tag(COLUMNS - 1, 0))
    write_group("Curve", HAS_ENTRY ? prefix "entry" : "inlet", INLET_TAG, OUTLET_TAG - 1)
    write_group("Curve", HAS_EXIT ? prefix "exit" : "outlet", OUTLET_TAG, LAST_TAG)
    write_group("Curve", prefix "lower", LOWER_TAG, UPPER_TAG - 1)
    write_group("Curve", prefix "upper", UPPER_TAG, INLET_TAG - 1)
    write_group("Surface", ROW ? ROW_NAME : "fluid", tag(0, 0), tag(0, RINGS))
}

function write_group(kind, name, first, last) {
    printf "Physical %s(\"%s\") = {%d:%d};\n", kind, name, first, last
}
