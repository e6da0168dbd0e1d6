# The place of this row among the others. Each is a run of its own: ROW counts from 1, and is 0 without --row.
# HAS_ENTRY and HAS_EXIT say whether its inlet and outlet planes are interfaces.

function row_select(    handover) {
    ROW = ENVIRON["this_row"] + 0
    if (!ROW) {
        if (is_given("gap")) refuse_usage("--gap lies between two rows; start each with --row NAME")
        return
    }
    ROW_NAME = row_option(ROW, "row")
    HAS_ENTRY = ROW > 1
    HAS_EXIT = row_gives(ROW + 1, "row")
    refuse_misplaced_options()
    if (HAS_ENTRY) GAP_BEFORE = gap_ahead_of(ROW)
    if (HAS_EXIT) GAP_AFTER = gap_ahead_of(ROW + 1)
    adopt_row_options()
    if (!HAS_ENTRY) return
    split(ENVIRON["handover"], handover, " ")
    TAG_BASE = handover[1] + 0
    ENTRY_OUTPUT_X = handover[2] + 0
    ARRIVING_SIZE = handover[3] + 0
}

# What the next row needs: the last tag in use, and the interface's x and element size in the units of the mesh.
function write_handover() {
    printf "%d %.17g %.17g\n", max(POINT_COUNT, LAST_TAG), output_x(OUTLET_X), CHORD * EXIT_SIZE
}

function refuse_misplaced_options() {
    if (!HAS_ENTRY && row_gives(ROW, "gap"))
        refuse_usage("no row comes before this one; give --gap to the row after the gap, or set --inlet")
    if (HAS_ENTRY && row_gives(ROW, "inlet")) refuse_usage("only the first row has an --inlet; set --gap instead")
    if (HAS_EXIT && row_gives(ROW, "outlet"))
        refuse_usage("only the last row has an --outlet; set the next row's --gap instead")
}

function gap_ahead_of(row) {
    if (!row_gives(row, "gap") && !is_given("gap"))
        refuse_usage(sprintf("give row %s a --gap, its axial distance from row %s in the units of the mesh",
            row_option(row, "row"), row_option(row - 1, "row")))
    return row_option(row, "gap")
}

# Sets the planes at INLET_X and OUTLET_X, and moves the row to its place in the mesh.
function row_place() {
    if (HAS_ENTRY) INLET = half_gap(GAP_BEFORE, ROW)
    if (HAS_EXIT) OUTLET = half_gap(GAP_AFTER, ROW + 1)
    INLET_X = CORNER_X[FRONT] - INLET
    OUTLET_X = CORNER_X[BACK] + OUTLET
    if (HAS_ENTRY) NOSE_X = ENTRY_OUTPUT_X - CHORD * INLET_X
    NOSE_Y += SHIFT
}

# Half the gap ahead of a row, in this row's chords. Its limits are those of --inlet and --outlet.
function half_gap(gap, row,    cure, half) {
    cure = sprintf("give row %s a --gap from %.4g to %.4g", row_option(row, "row"), 0.04 * CHORD, 40 * CHORD)
    if (!is_number(gap)) refuse_usage("the gap is not a number; " cure)
    half = to_number(gap) / 2 / CHORD
    if (half <= 0) refuse_usage("the rows " (half ? "overlap" : "touch") "; " cure)
    if (half < 0.01999 || half > 20.01)
        refuse_usage(sprintf("the gap is too %s for the chord of %.4g; %s", half < 1 ? "narrow" : "wide", CHORD, cure))
    return half
}
