# The options of cascade-geo and the order of the work. Lengths are in chords from the nose until they are written.
# Throughout, names in capitals are global, and a function that yields a point leaves it in X, Y.

BEGIN {
    PI = atan2(0, -1)
    NAME = ENVIRON["shape_name"]
    row_select()
    options_read()
    blade_read(ENVIRON["shape_naca"], "-")
    PITCH = OUTPUT_PITCH / CHORD
    wall_fit()
    tabulate_normals()
    outline_polygon()
    row_place()
    passage_trace()
    SIZE = min(SIZE, THROAT / 2)
    columns_choose()
    rings_choose()
    grid_build()
    validity_check("raise --around or lower --size")
    boundary_divide()
    geo_write()
    exit
}

function options_read() {
    if (!is_given("pitch")) refuse_usage("give --pitch, the distance between blades in the units of the coordinates")
    OUTPUT_PITCH = option("pitch", 0, 1e-6, 1e6)
    CHORD = option("chord", 0, 1e-6, 1e6)
    STAGGER = option("stagger", 0, -85, 85) * PI / 180
    camber_option()
    SHIFT = option("shift", 0, -1e6, 1e6)
    INLET = option("inlet", 0.75, 0.02, 20)
    OUTLET = option("outlet", 1, 0.02, 20)
    SIZE = option("size", 0.06, 0.005, 0.3)
    AROUND = count_option("around", 0, 16, 2000)
    FIRST_LAYER = first_layer_option(0.001, 0.1)
    GROWTH = option("growth", 2, 1.05, 4)
    REFINE = option("refine", 1, 0.25, 20)
}
