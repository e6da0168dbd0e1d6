# The options of airfoil-geo and the order of the work.
# Throughout, names in capitals are global, and a function that yields a point leaves it in X, Y.

BEGIN {
    PI = atan2(0, -1)
    NAME = ENVIRON["shape_name"]
    options_read()
    if (ENVIRON["shape_naca"] != "") {
        naca_outline(ENVIRON["shape_naca"])
    } else {
        coordinates_read("-")
        outline_tidy()
    }
    conformal_fit()
    spacing_choose()
    aim_wake_edge()
    grid_build()
    validity_check("raise --around or --layers")
    geo_write()
    exit
}

function options_read() {
    AROUND = count_option("around", 32, 8, 2000)
    CLUSTERING = option("clustering", 1, 0, 1)
    FIRST_LAYER = first_layer_option(0.02, 0.5)
    GROWTH = option("growth", 1.6, 1.05, 4)
    LAYERS = !is_given("layers") || option_text("layers") == "auto" ? 0 : count_option("layers", 0, 2, 500)
    if (LAYERS && is_given("growth")) refuse_usage("give --layers or --growth, not both")
    RADIUS = option("radius", 30, 2, 1000)
    WAKE_ANGLE = option("wake-angle", 0, -30, 30) * PI / 180
    REFINE = option("refine", 1, 0.1, 20)
}
