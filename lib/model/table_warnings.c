/* Warning of tables in expressions that do not fit the mesh, as if they were in other units. */
#include "base/report.h"
#include "model/rows.h"
#include "model/warnings.h"

#include <math.h>

static const double ROUND_OFF = 1e-9;

/* A table in millimetres, centimetres, inches or degrees has less than this fraction of its range
 * used by an argument in metres or radians. */
static const double MIN_USED_FRACTION = 0.03;

/* The arguments with which a formula calls its tables at one time: on a boundary, or all over the
 * mesh as each row moves it if `boundary` is null. */
static TableUses find_uses(Pool *pool, const Case *setup, Formula *formula, const Group *boundary,
                           double time)
{
    SamplePoints points = mesh_sample_points(pool, setup->mesh, boundary);
    TableUses uses = {0};
    for (int r = 0; r < setup->row_count; r++) {
        if (boundary && r != case_face_row(setup, *boundary->members))
            continue;
        for (int p = 0; p < points.count; p++) {
            double x[3];
            row_absolute_position(&setup->rows[r], points.at[p], time, x);
            formula_record_table_use(pool, formula, x, time, &uses);
        }
    }
    return uses;
}

static double tolerance_of(const TableUse *use)
{
    return ROUND_OFF * (use->tabulated[1] - use->tabulated[0] + fabs(use->requested[0]) +
                        fabs(use->requested[1]));
}

static bool is_among(const TableUse *use, TableUses others)
{
    for (int k = 0; k < others.count; k++) {
        const TableUse *other = &others.items[k];
        if (other->tabulated[0] == use->tabulated[0] && other->tabulated[1] == use->tabulated[1])
            return fabs(other->requested[0] - use->requested[0]) +
                       fabs(other->requested[1] - use->requested[1]) <=
                   tolerance_of(use);
    }
    return false;
}

/* Says what is wrong with the use of a table, or returns null. A narrow table is common, as for a
 * boundary layer, so it is reported only if the range of its argument is about a thousand times its
 * own. */
static const char *find_misfit(Pool *pool, const TableUse *use)
{
    double table_range = use->tabulated[1] - use->tabulated[0],
           argument_range = use->requested[1] - use->requested[0],
           used = fmin(use->tabulated[1], use->requested[1]) -
                  fmax(use->tabulated[0], use->requested[0]);
    bool varies = argument_range > tolerance_of(use);
    if (used < -tolerance_of(use) ||
        (varies && used < tolerance_of(use) && argument_range < MIN_USED_FRACTION * table_range))
        return "only an end of it is used";
    if (varies && argument_range < MIN_USED_FRACTION * table_range)
        return pool_format(pool, "only %.2g%% of it is used", 100 * used / table_range);
    if (fabs(log(1000 * table_range / argument_range)) < log(1.5))
        return pool_format(pool, "it covers only %.2g%% of that",
                           100 * fmax(used, 0) / argument_range);
    return NULL;
}

/* An argument that changes in time, as a rotor's angle does, may reach its table later, and gets no
 * warning. */
static void check_formula(const Case *setup, Formula *formula, const Group *boundary)
{
    SCRATCH_POOL(scratch);
    double scale = setup->marching ? setup->marching->end : setup->time_grid->time_scale;
    TableUses first = find_uses(scratch, setup, formula, boundary, 0),
              later = find_uses(scratch, setup, formula, boundary, M_SQRT1_2 * scale);
    for (int k = 0; k < first.count; k++) {
        const TableUse *use = &first.items[k];
        const char *misfit = find_misfit(scratch, use);
        if (misfit && is_among(use, later))
            report_warning(
                "%s: its table runs from %g to %g, and its argument from %g to %g on %s, "
                "so %s; check its units",
                formula_location(formula), use->tabulated[0], use->tabulated[1], use->requested[0],
                use->requested[1],
                boundary ? pool_format(scratch, "'%s'", boundary->name) : "the mesh", misfit);
    }
}

/* The faces on which an expression is prescribed; null unless it belongs to a boundary. */
static const Group *faces_of(const Case *setup, const Expression *expression)
{
    if (expression->boundary == NONE)
        return NULL;
    for (int b = 0; b < setup->boundary_count; b++)
        if (setup->boundaries[b].description ==
            &setup->description->boundaries[expression->boundary])
            return setup->boundaries[b].group;
    return NULL;
}

/* A point has no range of positions, and a mesh that moves as a whole has no fixed one. */
void tables_give_warnings(const Case *setup)
{
    bool has_range = setup->mesh->dim > 0;
    for (int m = 0; m < setup->motion_count; m++)
        has_range &= setup->motions[m].group != NULL;
    if (!has_range)
        return;
    for (int k = 0; k < setup->description->expression_count; k++)
        if (formula_uses_table(setup->formulas[k]) && formula_uses_position(setup->formulas[k]))
            check_formula(setup, setup->formulas[k],
                          faces_of(setup, setup->description->expressions[k]));
}
