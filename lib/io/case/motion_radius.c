/* A large radius spreads a rigid motion over more elements. But a bending one, such as a flap's,
 * shears the mesh more the further it reaches. So both smaller and larger radii are tried. */
#include "io/case/motion_radius.h"

#include "base/report.h"
#include "mesh/validity.h"
#include "model/case_motion.h"
#include "motion/rigid_motion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Radii are tried at half powers of 2, between these, times the first. */
enum { LOWEST_STEP = -16, HIGHEST_STEP = 10 };

/* The least ratio of an element's Jacobian to that at rest, over the times that the case is checked
 * at. It is negative if a placement fails. Without `at_rest` it is only -1 or 1. */
static double find_quality(const Case *setup, const double at_rest[])
{
    SCRATCH_POOL(scratch);
    const Marching *march = setup->marching;
    const Deformation *deformation = case_deformation(scratch, setup);
    Placement placement = placement_new(scratch, setup->mesh);
    double quality = 1;
    for (int n = 0; n < (march ? 1 + MARCH_CHECKS : setup->time_grid->count); n++) {
        SCRATCH_POOL(own);
        const TimeGrid *time_grid =
            march ? time_grid_moment(own, n ? motion_check_time(march, n - 1) : 0, march->step)
                  : setup->time_grid;
        if (deformation_place(deformation, time_grid, march ? 0 : n, &placement, &(Error){{0}}) !=
            STATUS_OK)
            return -1;
        const double *least =
            at_rest ? mesh_least_jacobians(own, setup->mesh, placement.positions) : NULL;
        for (int e = 0; least && e < setup->mesh->element_count; e++)
            quality =
                at_rest[e] > 0 && least[e] > 0 ? fmin(quality, least[e] / at_rest[e]) : quality;
    }
    return quality;
}

/* The case with its default radii scaled and rounded to two digits, and those that it gives too if
 * `all`. */
static Case scale_radii(Pool *pool, const Case *setup, double factor, bool all)
{
    Case scaled = *setup;
    scaled.motions = pool_copy(pool, setup->motions, (size_t)setup->motion_count, sizeof(Motion));
    for (Motion *m = scaled.motions; m < scaled.motions + scaled.motion_count; m++)
        if (m->group && (all || m->radius == 0))
            m->radius =
                strtod(pool_format(pool, "%.2g", factor * motion_radius(setup->baseline, m)), NULL);
    return scaled;
}

/* The motions with the radii that squeeze the mesh least; null if all fold it. */
static const Motion *search(Pool *pool, const Case *setup, bool all)
{
    const double *at_rest = mesh_least_jacobians(pool, setup->mesh, setup->mesh->nodes);
    const Motion *found = NULL;
    double best = 0;
    for (int step = LOWEST_STEP; step <= HIGHEST_STEP; step++) {
        Case trial = scale_radii(pool, setup, pow(2, step / 2.0), all);
        double quality = find_quality(&trial, at_rest);
        found = quality > 1.01 * best ? trial.motions : found;
        best = quality > 1.01 * best ? quality : best;
    }
    return found;
}

/* The radii that differ from the case's, as the keys of its [motion] sections. The blades of a
 * sector share the place of one section. */
static Document list_changes(Pool *pool, const Document *document, const Case *setup,
                             const Motion found[])
{
    Document changes = {.pool = pool};
    for (const Section *s = document->sections; s < document->sections + document->count; s++) {
        int k = 0;
        while (k < setup->motion_count && strcmp(setup->motions[k].place, s->place) != 0)
            k++;
        if (k == setup->motion_count || found[k].radius == setup->motions[k].radius)
            continue;
        Section *section = APPEND(pool, changes.sections, changes.count);
        *section = (Section){.kind = s->kind, .name = s->name, .place = s->place};
        *APPEND(pool, section->entries, section->count) = (Entry){
            .name = "radius", .text = text_numbers(pool, 1, &found[k].radius), .place = s->place};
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
    bool has_default = false, has_given = false;
    for (const Motion *m = setup->motions; m < setup->motions + setup->motion_count; m++) {
        has_default |= m->group && m->radius == 0;
        has_given |= m->group && m->radius > 0;
    }
    *has_changed = false;
    if ((!has_default && !has_given) || find_quality(setup, NULL) > 0)
        return STATUS_OK;
    const Motion *found = has_default ? search(scratch, setup, false) : NULL;
    *has_changed = found != NULL;
    found = !found && has_given ? search(scratch, setup, true) : found;
    Document changes = found ? list_changes(document->pool, document, setup, found) : (Document){0};
    if (!changes.count)
        return STATUS_OK;
    if (!*has_changed)
        return FAIL(error, "%s: the motion folds the mesh; with %s it does not, so set that",
                    changes.sections->place, describe(scratch, &changes));
    report_note("the default radius would fold the mesh, so the case takes %s",
                describe(scratch, &changes));
    return document_amend(document, &changes, error);
}
