/* Evaluating the formulas of a [motion] at its pivot. */
#include "motion_series.h"

#include "output_times.h"
#include "units.h"

#include <string.h>
#include <strings.h>

static const char *const names[] = {"surge", "heave", "sway", "pitch"};
enum { PITCH = 3 };

static int find_degree_of_freedom(const char *text)
{
    for (int k = 0; k < LENGTH(names); k++)
        if (strcspn(text, ":") == strlen(names[k]) &&
            !strncasecmp(text, names[k], strlen(names[k])))
            return k;
    return NONE;
}

bool motion_series_is_named(const char *text)
{
    return find_degree_of_freedom(text) != NONE;
}

/* In a sector of several blades, this finds the first blade's motion. */
static Status find_motion(const Case *setup, const char *text, const Motion **motion, Error *error)
{
    const char *colon = strchr(text, ':');
    const Group *group = NULL;
    if (colon)
        TRY(mesh_find_boundary(setup->mesh, colon + 1, &group, error));
    *motion = NULL;
    for (const Motion *m = setup->motions; m < setup->motions + setup->motion_count; m++) {
        if (group && m->group && strcmp(m->group->name, group->name) != 0)
            continue;
        if (*motion && strcmp((*motion)->location, m->location) != 0)
            return FAIL(error, "several boundaries move; name one, as in %s:GROUP", text);
        if (!*motion)
            *motion = m;
    }
    return *motion
               ? STATUS_OK
               : FAIL(error, "%s: there is no such [motion] in the case; name a quantity", text);
}

Status motion_series_evaluate(const Request *request, const char *text, const TimeGrid *steps,
                              Series *series, Error *error)
{
    const Dataset *dataset = request->dataset;
    const Motion *motion;
    TRY(find_motion(dataset->setup, text, &motion, error));
    int dof = find_degree_of_freedom(text);
    Formula *formula = dof == PITCH ? motion->pitch : motion->translation[dof];
    const TimeGrid *time_grid = steps;
    if (!time_grid)
        time_grid =
            motion->group ? faces_time_grid(dataset, motion->group) : dataset->state->time_grid;
    double *values = NEW(request->pool, double, time_grid->count);
    for (int n = 0; n < time_grid->count; n++)
        values[n] = formula_value(formula, motion->pivot, time_grid->times[n]);
    const char *units = display_units(request->pool, dataset->setup, dof == PITCH ? "degree" : "m");
    *series = (Series){{text, units, "the motion at its pivot"}, time_grid, values};
    return STATUS_OK;
}
