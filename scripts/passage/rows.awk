# The place of this row among the others. ROW counts from 1, and is 0 without --row.
# HAS_ENTRY and HAS_EXIT say whether its planes are interfaces.

function row_select(    names, k) {
    ROW = ENVIRON["this_row"] + 0
    ROW_NAME = row_option(ROW, "row")
    HAS_ENTRY = ROW > 1
    HAS_EXIT = row_gives(ROW + 1, "row")
    split(ENVIRON["extents"], EXTENTS, " ")
    if (!ROW && is_given("gap")) refuse_usage("--gap lies between two rows; start each with --row NAME")
    if (ROW == 1 && row_gives(1, "gap")) refuse_usage("no row comes before this one; give --gap to the row after the gap")
    for (k = split("hub shroud scale order", names, " "); k; k--)
        if (row_gives(ROW, names[k])) refuse_usage("--" names[k] " is the same for all rows; give it before the first --row")
    if (HAS_ENTRY && (row_gives(ROW, "inlet") || row_gives(ROW, "inlet_at"))) refuse_usage("only the first row has an inlet")
    if (HAS_EXIT && (row_gives(ROW, "outlet") || row_gives(ROW, "outlet_at"))) refuse_usage("only the last row has an outlet")
    WIDEST_TIP_GAP = widest("tip_gap")
    WIDEST_HUB_GAP = widest("hub_gap")
    adopt_row_options()
}

function widest(name,    row, most) {
    most = ROW ? 0 : to_number(option_text(name))
    for (row = 1; row_gives(row, "row"); row++) most = max(most, to_number(row_option(row, name)))
    return most
}

function front_of(row) { return EXTENTS[2 * max(row, 1) - 1] + 0 }
function back_of(row) { return EXTENTS[2 * max(row, 1)] + 0 }

# Moves the row to its --gap. Where the blade meets a sloping wall depends on where it stands, hence the repeats.
function row_place(    k, gap) {
    gap = option("gap", 0, 1e-9, 1e6)
    if (HAS_ENTRY && STACKED && !gap) refuse_usage("give a --gap, the axial distance from the row before")
    if (HAS_ENTRY && gap) {
        table_extent()
        surface_move(back_of(ROW - 1) + gap - FRONT_X)
        for (k = 0; k < 3; k++) {
            surface_extent()
            surface_move(back_of(ROW - 1) + gap - FRONT_X)
        }
    }
    surface_extent()
    if (HAS_ENTRY && FRONT_X - back_of(ROW - 1) < 0.02 * MEAN_CHORD)
        refuse_usage(sprintf("it begins at x = %.5g and row %s ends at %.5g; give the rows from the inlet on, or a --gap of at least %.3g",
            FRONT_X, row_option(ROW - 1, "row"), back_of(ROW - 1), 0.0201 * MEAN_CHORD))
}

# PLANE_X[-1] is the inlet's and PLANE_X[1] the outlet's. An interface lies midway in its gap.
function planes_place() {
    PLANE_X[-1] = HAS_ENTRY ? (back_of(ROW - 1) + front_of(ROW)) / 2 : end_plane("inlet", -1, FRONT_X, 0.75)
    PLANE_X[1] = HAS_EXIT ? (back_of(ROW) + front_of(ROW + 1)) / 2 : end_plane("outlet", 1, BACK_X, 1)
    annulus_check(PLANE_X[-1], PLANE_X[1])
}

function end_plane(name, end, edge, preset,    x) {
    if (!is_given(name "-at")) return edge + end * MEAN_CHORD * option(name, preset, 0.02, 20)
    if (is_given(name)) refuse_usage("give --" name " or --" name "-at, not both")
    x = option(name "-at", 0, -1e9, 1e9)
    if (end * (x - edge) < 0.02 * MEAN_CHORD || end * (x - edge) > 20 * MEAN_CHORD)
        refuse_usage(sprintf("the blade lies from x = %.5g to %.5g, so --%s-at must be between %.5g and %.5g",
            FRONT_X, BACK_X, name, edge + end * 0.021 * MEAN_CHORD, edge + end * 19.9 * MEAN_CHORD))
    return x
}
