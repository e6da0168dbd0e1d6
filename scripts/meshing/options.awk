# The options that command.bash passes on, and messages.

function option_key(name) {
    gsub(/-/, "_", name)
    return "option_" name
}

function is_given(name) { return option_key(name) in ENVIRON }
function option_text(name) { return is_given(name) ? ENVIRON[option_key(name)] : "" }

function option(name, preset, low, high,    text) {
    if (!is_given(name)) return preset
    text = option_text(name)
    if (!is_number(text) || to_number(text) < low || to_number(text) > high)
        refuse_usage("--" name " must be a number from " low " to " high)
    return to_number(text)
}

function count_option(name, preset, low, high,    value) {
    value = option(name, preset, low, high)
    if (value != int(value)) refuse_usage("--" name " must be a whole number")
    return value
}

# In chords, from --first-layer, or from --reynolds: with --y-plus for turbulent flow, and alone for laminar flow.
function first_layer_option(preset, highest,    unit, height) {
    # Gmsh misplaces the inner nodes of thinner layers.
    THINNEST = 5e-7
    if (is_given("y-plus") && !is_given("reynolds")) refuse_usage("give --y-plus and --reynolds together")
    if (!is_given("reynolds")) return option("first-layer", preset, THINNEST, highest)
    if (is_given("first-layer")) refuse_usage("give --first-layer or --" (is_given("y-plus") ? "y-plus" : "reynolds") ", not both")
    # A seventh of the Blasius layer at mid-chord, which is 5 sqrt(0.5 / Re) thick. Order 1 resolves that.
    if (!is_given("y-plus")) return min(0.02, 0.5 / sqrt(option("reynolds", 0, 1, 1e9)))
    unit = wall_unit(option("reynolds", 0, 1000, 1e9))
    height = unit * option("y-plus", 0, 0.01, 1000)
    if (height < THINNEST || height > highest)
        refuse_usage(sprintf("at this Reynolds number --y-plus must be from %.3g to %.3g",
            max(1.005 * THINNEST / unit, 0.01), min(0.995 * highest / unit, 1000)))
    return height
}

# At mid-chord of a turbulent flat plate, by the one-seventh power law cf = 0.027 / Re_x ^ (1/7).
function wall_unit(reynolds) {
    return 1 / (reynolds * sqrt(0.027 / (reynolds / 2) ^ (1 / 7) / 2))
}

function row_gives(row, name) { return ("row" row "_" name) in ENVIRON }

# The row's own value, or else the shared one.
function row_option(row, name) {
    return row_gives(row, name) ? ENVIRON["row" row "_" name] : option_text(name)
}

# Either way to give the row's first layer replaces the other way among the shared options.
function adopt_row_options(    prefix, key, own) {
    if (row_gives(ROW, "y_plus") || row_gives(ROW, "reynolds")) delete ENVIRON[option_key("first-layer")]
    if (row_gives(ROW, "first_layer")) {
        delete ENVIRON[option_key("y-plus")]
        delete ENVIRON[option_key("reynolds")]
    }
    prefix = "row" ROW "_"
    for (key in ENVIRON)
        if (index(key, prefix) == 1) own[substr(key, length(prefix) + 1)] = ENVIRON[key]
    for (key in own) ENVIRON[option_key(key)] = own[key]
}

function say(text) {
    print ENVIRON["command"] ": " text | "cat >&2"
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
