/* Writing into a case the blending radii with which its motions do not fold the mesh. */
#include "io/case/motion_radius.h"

#include "base/report.h"
#include "model/radius_search.h"

#include <string.h>

/* The radii that differ from the case's, as the keys of its [motion] sections. The blades of a
 * sector share one section, and so have the same location. */
static Document list_changes(Pool *pool, const Document *document, const Case *setup,
                             const Motion found[])
{
    Document changes = {.pool = pool};
    for (const Section *s = document->sections; s < document->sections + document->count; s++) {
        int k = 0;
        while (k < setup->motion_count && strcmp(setup->motions[k].location, s->location) != 0)
            k++;
        if (k == setup->motion_count || found[k].radius == setup->motions[k].radius)
            continue;
        Section *section = APPEND(pool, changes.sections, changes.count);
        *section = (Section){.kind = s->kind, .name = s->name, .location = s->location};
        *APPEND(pool, section->entries, section->count) =
            (Entry){.name = "radius",
                    .text = text_numbers(pool, 1, &found[k].radius),
                    .location = s->location};
    }
    return changes;
}

static const char *describe(Pool *pool, const Document *changes)
{
    const char *text = "";
    for (const Section *s = changes->sections; s < changes->sections + changes->count; s++)
        text = pool_format(pool, "%s%sradius = %s in [motion %s]", text, *text ? " and " : "",
                           s->entries->text, s->name);
    return text;
}

Status motion_resolve_radii(Document *document, const Case *setup, bool *has_changed, Error *error)
{
    SCRATCH_POOL(scratch);
    bool has_default = false, has_explicit = false;
    for (const Motion *m = setup->motions; m < setup->motions + setup->motion_count; m++) {
        has_default |= m->group && m->radius == 0;
        has_explicit |= m->group && m->radius > 0;
    }
    *has_changed = false;
    if ((!has_default && !has_explicit) || !motions_fold_mesh(setup))
        return STATUS_OK;
    const Motion *found = has_default ? radius_search(scratch, setup, false) : NULL;
    *has_changed = found != NULL;
    found = !found && has_explicit ? radius_search(scratch, setup, true) : found;
    Document changes = found ? list_changes(document->pool, document, setup, found) : (Document){0};
    if (!changes.count)
        return STATUS_OK;
    if (!*has_changed)
        return FAIL(error, "%s: the motion folds the mesh; with %s it does not, so set that",
                    changes.sections->location, describe(scratch, &changes));
    report_note("the default radius would fold the mesh, so the case takes %s",
                describe(scratch, &changes));
    return document_amend(document, &changes, error);
}
