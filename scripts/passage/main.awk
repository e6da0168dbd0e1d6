# The options of passage-mesh and the order of the work, for one row. A first run only prints the row's axial extent, and a
# second, which knows those of all rows, adds to the mesh. Lengths are in the units of the mesh.
# Throughout, names in capitals are global, and a function that yields a point leaves it in X, Y.

BEGIN {
    PI = atan2(0, -1)
    CONVFMT = "%.17g"
    row_select()
    options_read()
    annulus_read()
    sections_read()
    row_place()
    if (ENVIRON["task"] == "measure") {
        print FRONT_X " " BACK_X
        exit
    }
    NAME = ENVIRON["blade" ROW "_1_name"]
    write_notes()
    planes_place()
    levels_choose()
    masters_survey()
    plan_choose()
    sheet_connect()
    if (TIP_GAP || HUB_GAP) cap_connect()
    msh_write()
    exit
}

function options_read() {
    if (!is_given("blades")) refuse_usage("give --blades, the number of blades in the annulus")
    BLADES = count_option("blades", 0, 2, 1000000)
    ORDER = count_option("order", 3, 1, 4)
    SCALE = option("scale", 1, 1e-6, 1e6)
    TIP_GAP = option("tip-gap", 0, 0, 1e6)
    HUB_GAP = option("hub-gap", 0, 0, 1e6)
    SHIFT = option("shift", 0, -360, 360) * PI / 180
    SIZE = option("size", 0.2, 0.02, 1)
    AROUND = count_option("around", 0, 8, 400)
    ACROSS = count_option("across", 0, 2, 100)
    FIRST_LAYER = first_layer_option(0, 0.1)
    GROWTH = option("growth", 2.5, 1.05, 6)
    REFINE = option("refine", 1, 0.25, 8)
}

# Fills values[0..], and returns the last index.
function list_option(name, preset, low, high, values,    words, count, k) {
    values[0] = preset
    if (!is_given(name)) return 0
    count = split(option_text(name), words, / *, */)
    for (k = 1; k <= max(count, 1); k++) {
        values[k - 1] = to_number(words[k])
        if (!is_number(words[k]) || values[k - 1] < low || values[k - 1] > high)
            refuse_usage(sprintf("--%s must be numbers from %g to %g, with commas between", name, low, high))
    }
    return count - 1
}

function write_notes(    k) {
    for (k = 1; k <= min(NOTE_COUNT, 1); k++) say(NAME ": " NOTES[k])
}
