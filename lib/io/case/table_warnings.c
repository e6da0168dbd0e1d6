/* Whether the tables of a case's expressions fit the mesh, or look as if they were in other units.
 */
#include "io/case/sections.h"

#include "base/report.h"

#include <math.h>

static const double ROUND_OFF = 1e-9;

/* A table in millimetres, centimetres, inches or degrees has less than this fraction of its range
 * used by an argument in metres or radians. */
static const double LEAST_USED = 0.03;

/* What a formula asks of its tables at a time, on a boundary; or, if that is null, all over the
 * mesh as any row carries it. */
static TableUses find_uses(Pool *pool, const Case *setup, Formula *formula, const Group *boundary,
                           double time)
{
    Places places = mesh_places(pool, setup->mesh, boundary);
    TableUses uses = {0};
    for (int r = 0; r < setup->row_count; r++) {
        if (boundary && r != case_face_row(setup, *boundary->members))
            continue;
        for (int p = 0; p < places.count; p++) {
            double x[3];
            row_carry(&setup->rows[r], places.at[p], time, x);
            formula_note_tables(pool, formula, x, time, &uses);
        }
    }
    return uses;
}

static double slack_of(const TableUse *use)
{
    return ROUND_OFF * (use->held[1] - use->held[0] + fabs(use->asked[0]) + fabs(use->asked[1]));
}

static bool is_among(const TableUse *use, TableUses others)
{
    for (int k = 0; k < others.count; k++) {
        const TableUse *other = &others.items[k];
        if (other->held[0] == use->held[0] && other->held[1] == use->held[1])
            return fabs(other->asked[0] - use->asked[0]) + fabs(other->asked[1] - use->asked[1]) <=
                   slack_of(use);
    }
    return false;
}

/* What is amiss with the use of a table, or null. A narrow table is usual, as for a boundary layer,
 * so it is doubted only if a thousand times its range would be that of its argument. */
static const char *find_misfit(Pool *pool, const TableUse *use)
{
    double held = use->held[1] - use->held[0], asked = use->asked[1] - use->asked[0],
           used = fmin(use->held[1], use->asked[1]) - fmax(use->held[0], use->asked[0]);
    bool varies = asked > slack_of(use);
    if (used < -slack_of(use) || (varies && used < slack_of(use) && asked < LEAST_USED * held))
        return "only an end of it is used";
    if (varies && asked < LEAST_USED * held)
        return pool_format(pool, "only %.2g%% of it is used", 100 * used / held);
    if (fabs(log(1000 * held / asked)) < log(1.5))
        return pool_format(pool, "it covers only %.2g%% of that", 100 * fmax(used, 0) / asked);
    return NULL;
}

/* An argument that changes in time, as a rotor's angle does, may yet come to its table. */
static void doubt_formula(const Case *setup, Formula *formula, const Group *boundary)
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
                formula_place(formula), use->held[0], use->held[1], use->asked[0], use->asked[1],
                boundary ? pool_format(scratch, "'%s'", boundary->name) : "the mesh", misfit);
    }
}

/* Null unless the section is a boundary's. */
static const Group *faces_of(const Case *setup, const Section *section)
{
    for (int b = 0; b < setup->boundary_count; b++)
        if (setup->boundaries[b].section == section)
            return setup->boundaries[b].group;
    return NULL;
}

/* An ode has no mesh, and one that moves as a whole has no range. */
void tables_give_warnings(const Document *document, const Case *setup)
{
    bool has_range = !setup->physics.equations->is_lumped;
    for (int m = 0; m < setup->motion_count; m++)
        has_range &= setup->motions[m].group != NULL;
    for (const Section *s = document->sections;
         has_range && s < document->sections + document->count; s++)
        for (const Entry *entry = s->entries; entry < s->entries + s->count; entry++)
            for (int k = 0; k < entry->count; k++)
                if (formula_uses_table(entry->formulas[k]) &&
                    formula_uses_position(entry->formulas[k]))
                    doubt_formula(setup, entry->formulas[k], faces_of(setup, s));
}
