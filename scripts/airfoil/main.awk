# Options, messages and the order of the work.
# Throughout, names in capitals are global, and a function that yields a point leaves it in X, Y.

BEGIN {
    PI = atan2(0, -1)
    NAME = ENVIRON["airfoil_name"]
    options_read()
    if (ENVIRON["airfoil_naca"] != "") {
        naca_outline(ENVIRON["airfoil_naca"])
    } else {
        coordinates_read()
        outline_tidy()
    }
    conformal_fit()
    spacing_choose()
    grid_build()
    validity_check()
    geo_write()
    exit
}

function options_read() {
    AROUND = count_option("around", 8, 2000)
    LAYERS = ENVIRON["airfoil_layers"] == "auto" ? 0 : count_option("layers", 2, 500)
    FIRST_LAYER = option("first-layer", 3e-6, 0.5)
    RADIUS = option("radius", 2, 1000)
    WAKE_ANGLE = option("wake-angle", -30, 30) * PI / 180
    REFINE = option("refine", 0.1, 20)
}

function option(name, low, high,    key, text) {
    key = name
    gsub(/-/, "_", key)
    text = ENVIRON["airfoil_" key]
    if (!is_number(text) || to_number(text) < low || to_number(text) > high)
        refuse_usage("--" name " must be a number from " low " to " high)
    return to_number(text)
}

function count_option(name, low, high,    value) {
    value = option(name, low, high)
    if (value != int(value)) refuse_usage("--" name " must be a whole number")
    return value
}

function say(text) {
    print "airfoil-geo: " text | "cat >&2"
    close("cat >&2")
}

# line is 0 when no single line is to blame.
function refuse(line, text) {
    say(NAME (line ? ":" line : "") ": " text)
    exit 1
}

function refuse_usage(text) {
    say(text "; see --help")
    exit 2
}
