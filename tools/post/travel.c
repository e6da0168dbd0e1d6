/* A body's own motion as a series, to set its loads against. */
#include "post.h"

#include <string.h>
#include <strings.h>

static const char *const names[] = {"surge", "heave", "sway", "pitch"};
enum { PITCH = 3 };

static int find_freedom(const char *text)
{
    for (int k = 0; k < LENGTH(names); k++)
        if (strcspn(text, ":") == strlen(names[k]) &&
            !strncasecmp(text, names[k], strlen(names[k])))
            return k;
    return NONE;
}

bool travel_is_named(const char *text)
{
    return find_freedom(text) != NONE;
}

/* In a sector, that of the first blade. */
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
        if (*motion && strcmp((*motion)->place, m->place) != 0)
            return FAIL(error, "several boundaries move; name one, as in %s:GROUP", text);
        *motion = *motion ? *motion : m;
    }
    return *motion
               ? STATUS_OK
               : FAIL(error, "%s: there is no such [motion] in the case; name a quantity", text);
}

Status travel_series(const Request *request, const char *text, const TimeGrid *steps,
                     Series *series, Error *error)
{
    const Dataset *dataset = request->dataset;
    const Motion *motion;
    TRY(find_motion(dataset->setup, text, &motion, error));
    int freedom = find_freedom(text);
    Formula *formula = freedom == PITCH ? motion->pitch : motion->translation[freedom];
    const TimeGrid *line = steps           ? steps
                           : motion->group ? faces_time_grid(dataset, motion->group)
                                           : dataset->state->time_grid;
    double *values = NEW(request->pool, double, line->count);
    for (int n = 0; n < line->count; n++)
        values[n] = formula_value(formula, motion->pivot, line->times[n]);
    const char *units =
        shown_units(request->pool, dataset->setup, freedom == PITCH ? "degree" : "m");
    *series = (Series){{text, units, "the motion at its pivot"}, line, values};
    return STATUS_OK;
}
