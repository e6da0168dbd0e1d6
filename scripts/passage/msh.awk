# Stacks the sheets, and adds the row's lines to the three sections of an MSH 2.2 file, each of which is a file in the work folder.

function msh_write(    level) {
    numbering_tabulate()
    GROUP_COUNT = section_length("PhysicalNames")
    NODE_COUNT = section_length("Nodes")
    ELEMENT_COUNT = section_length("Elements")
    ELEMENT_FILE = ENVIRON["work"] "/Elements"
    for (level = 0; level <= TOP; level++) write_level(level)
    groups_define()
    write_sheet("hub", 0, 1, ROOT ? FACES : OPEN_FACES)
    write_sheet("shroud", TOP, 1, TIP < TOP ? FACES : OPEN_FACES)
    if (ROOT) write_sheet("blade", ROOT, OPEN_FACES + 1, FACES)
    if (TIP < TOP) write_sheet("blade", TIP, OPEN_FACES + 1, FACES)
    for (level = 0; level < TOP; level += ORDER) write_sides(level)
    for (level = 0; level < TOP; level += ORDER) write_layer(level)
}

# What the rows before have written.
function section_length(name,    path, line, count) {
    path = ENVIRON["work"] "/" name
    while ((getline line < path) > 0) count++
    close(path)
    return count + 0
}

function groups_define(    names, k, name) {
    split("blade hub shroud entry exit lower upper fluid", names, " ")
    for (k = 1; k in names; k++) {
        name = names[k]
        if (name == "entry" && !HAS_ENTRY) name = "inlet"
        else if (name == "exit" && !HAS_EXIT) name = "outlet"
        else if (ROW) name = name == "blade" || name == "fluid" ? ROW_NAME : ROW_NAME "_" name
        printf "%d %d \"%s\"\n", 2 + (names[k] == "fluid"), GROUP[names[k]] = ++GROUP_COUNT, name >> (ENVIRON["work"] "/PhysicalNames")
    }
}

# Node n of a level has the tag LEVEL_TAG[level] + n.
function write_level(level,    capped, n, r, path) {
    level_enter(level)
    sheet_place()
    capped = ROOT && level <= ROOT || TIP < TOP && level >= TIP
    if (capped) cap_place()
    LEVEL_TAG[level] = NODE_COUNT
    path = ENVIRON["work"] "/Nodes"
    for (n = 1; n <= (capped ? NODES : OPEN_NODES); n++) {
        r = level_radius(level, NODE_X[n], NODE_AWAY[n])
        printf "%d %.17g %.17g %.17g\n", ++NODE_COUNT, NODE_X[n], r * cos(NODE_Y[n] / RADIUS), r * sin(NODE_Y[n] / RADIUS) >> path
    }
}

# Lattice points below rise are nodes[first + point] on the level, and each further rise is a level higher.
function write_element(shape, group, nodes, first, level, rise,    k, point, text) {
    for (k = 1; k <= LATTICE_COUNT[shape]; k++) {
        point = LATTICE[shape, k]
        text = text " " (LEVEL_TAG[level + int(point / rise)] + nodes[first + point % rise])
    }
    print ++ELEMENT_COUNT, GMSH_TYPE[shape], 2, GROUP[group], GROUP[group] text >> ELEMENT_FILE
}

function write_sheet(group, level, first, last,    f) {
    for (f = first; f <= last; f++) write_element(FACE_CORNERS[f] == 3 ? "triangle" : "square", group, FACE_NODE, 64 * f, level, 64)
}

function is_in_gap(level) { return level < ROOT || level >= TIP }

function write_sides(level,    e) {
    for (e = 1; e <= EDGES; e++)
        if (EDGE_GROUP[e] != "blade" || !is_in_gap(level)) write_element("square", EDGE_GROUP[e], EDGE_NODE, 8 * e, level, 8)
}

function write_layer(level,    f) {
    for (f = 1; f <= (is_in_gap(level) ? FACES : OPEN_FACES); f++)
        write_element(FACE_CORNERS[f] == 3 ? "prism" : "cube", "fluid", FACE_NODE, 64 * f, level, 64)
}
