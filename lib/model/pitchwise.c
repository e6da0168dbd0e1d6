/* Finding the machine axis or the pitchwise direction, and the rows' pitches and speeds. */
#include "model/pitchwise.h"

#include "base/vec3.h"
#include "model/rows.h"

#include <string.h>

/* The location at which a zone says that there is a machine axis, or null. */
static const char *axis_location(const ZoneDescription *zone)
{
    if (zone->axis.location)
        return zone->axis.location;
    if (zone->center.location)
        return zone->center.location;
    return zone->rpm ? zone->rpm->location : NULL;
}

/* Applies the axis and centre that a zone gives. `origin` is the location from which the axis is
 * already known, or null. */
static Status apply_zone_axis(const Case *setup, const ZoneDescription *zone, const char *origin,
                              Periodicity *periodicity, Error *error)
{
    const char *location = axis_location(zone);

    Periodicity known = *periodicity;
    case_vector(setup, &zone->axis, periodicity->direction);
    case_vector(setup, &zone->center, periodicity->center);
    vec3_normalize(periodicity->direction);
    periodicity->is_rotational = true;
    if (zone->axis.location && setup->mesh->dim == 2)
        return FAIL(error, "%s: a 2D mesh turns about z; remove axis", zone->axis.location);
    if (vec3_length(periodicity->direction) == 0)
        return FAIL(error, "%s: it needs the direction of its axis, as in 'axis = 1, 0, 0'",
                    location);
    if (origin && !periodicity_compare(periodicity, &known, mesh_extent(setup->mesh, NULL)))
        return FAIL(error,
                    "%s: its axis is not that of %s, which lies along %s through %s; all rows "
                    "share one axis, so correct or remove axis and center",
                    location, origin, text_position(3, known.direction).text,
                    text_position(setup->mesh->dim, known.center).text);
    return STATUS_OK;
}

/* The machine axis is that of the periodic sides, unless a zone gives it. Zones that give its
 * direction come first, and all must agree. */
static Status find_axis(Case *setup, Error *error)
{
    const char *origin = NULL;
    bool has_orientation = false;
    setup->periodicity = (Periodicity){.direction = {0, 0, setup->mesh->dim == 2}};
    for (int k = setup->periodic_count; k--;)
        if (setup->pairs[setup->periodics[k].first].transform.periodicity.is_rotational) {
            setup->periodicity = setup->pairs[setup->periodics[k].first].transform.periodicity;
            origin = setup->periodics[k].location;
        }
    for (int has_axis = 1; has_axis >= 0; has_axis--)
        for (Row *row = setup->rows; row < setup->rows + setup->row_count; row++) {
            Periodicity own = setup->periodicity;
            if (!axis_location(row->zone) || (row->zone->axis.location != NULL) != has_axis)
                continue;
            TRY(apply_zone_axis(setup, row->zone, origin, &own, error));
            if (has_orientation && vec3_dot(own.direction, setup->periodicity.direction) < 0)
                return FAIL(error,
                            "%s: this axis points against that of another zone; give both the "
                            "same, and one of them a negative rpm",
                            axis_location(row->zone));
            setup->periodicity = has_orientation ? setup->periodicity : own;
            origin = origin ? origin : row->zone->location;
            has_orientation = true;
            if (row->zone->rpm)
                row->motion = (PeriodicTransform){
                    setup->periodicity, M_PI / 30 * case_number(setup, row->zone->rpm, 0)};
        }
    return STATUS_OK;
}

/* Checks that each periodic transform is a rotation about the machine axis or a translation along
 * it, and expresses the transform with that axis. */
static Status align_with_axis(Case *setup, Error *error)
{
    SCRATCH_POOL(scratch);
    double extent = mesh_extent(setup->mesh, NULL);
    for (const Periodic *p = setup->periodics; p < setup->periodics + setup->periodic_count; p++) {
        PeriodicTransform *transform = &setup->pairs[p->first].transform;
        Periodicity axis = setup->periodicity;
        axis.is_rotational = transform->periodicity.is_rotational;
        int sense = periodicity_compare(&transform->periodicity, &axis, extent);
        if (!sense)
            return FAIL(
                error,
                "%s: these sides are %s apart, and the machine's axis lies along %s through %s; "
                "make them a rotation about that, or a translation along it",
                p->location, transform_text(scratch, setup->mesh->dim, *transform),
                text_position(3, axis.direction).text,
                text_position(setup->mesh->dim, axis.center).text);
        PeriodicTransform own = {axis, sense * transform->distance};
        for (int k = 0; k < p->count; k++)
            setup->pairs[p->first + k].transform = own;
        setup->physics.is_annular |= axis.is_rotational;
    }
    for (const Row *row = setup->rows; row < setup->rows + setup->row_count; row++)
        if (row->motion.distance != 0 && !row->motion.periodicity.is_rotational)
            return FAIL(
                error, "%s: the rows of this case lie round an axis; give rpm in place of velocity",
                row->zone->velocity.location);
    return STATUS_OK;
}

/* Among several periodic directions, the pitchwise direction is that of an interface, else of a
 * phase angle, else of a row's motion, else the nearest to y. */
static void find_direction(Case *setup)
{
    Periodicity hint = {.direction = {1e-3, 1, 1e-6}};
    double best = -1;
    for (int r = 0; r < setup->row_count; r++)
        hint = setup->rows[r].motion.distance != 0 ? setup->rows[r].motion.periodicity : hint;
    for (const Periodic *p = setup->periodics; p < setup->periodics + setup->periodic_count; p++)
        hint = p->phase_angle ? setup->pairs[p->first].transform.periodicity : hint;
    if (setup->interface_count) {
        double normal[3], across[3] = {0, 0, 1};
        mesh_face_area(setup->mesh, setup->interfaces->sides->group->members[0], normal);
        if (setup->mesh->dim == 3)
            vec3_cross(hint.direction, normal, across);
        vec3_cross(normal, across, hint.direction);
    }
    setup->periodicity = periodicity_oriented(hint);
    for (const Periodic *p = setup->periodics; p < setup->periodics + setup->periodic_count; p++) {
        Periodicity own = setup->pairs[p->first].transform.periodicity;
        double alignment = fabs(vec3_dot(own.direction, hint.direction));
        setup->periodicity = alignment > best ? periodicity_oriented(own) : setup->periodicity;
        best = fmax(best, alignment);
    }
}

static Status find_pitches(Case *setup, Error *error)
{
    for (const Periodic *p = setup->periodics; p < setup->periodics + setup->periodic_count; p++)
        for (const FacePair *pair = &setup->pairs[p->first];
             pair < &setup->pairs[p->first + p->count]; pair++) {
            Row *row = &setup->rows[case_face_row(setup, pair->face)];
            double pitch =
                fabs(pair->transform.distance) / (setup->mesh->passage ? row->passages : 1);
            if (!pair_is_pitchwise(setup, pair))
                continue;
            if (row->pitch > 0 && fabs(pitch - row->pitch) > PITCH_TOLERANCE * pitch &&
                setup->interface_count)
                return FAIL(
                    error,
                    "%s: these sides give '%s' a pitch of %s, and others one of %s; correct the "
                    "mesh, or the partners",
                    p->location, row->name, case_pitch_text(setup, pitch).text,
                    case_pitch_text(setup, row->pitch).text);
            row->pitch = fmax(row->pitch, pitch);
        }
    for (Row *row = setup->rows; row < setup->rows + setup->row_count; row++) {
        if (row->passages > 1 && row->pitch == 0)
            return FAIL(error, "%s: '%s' has no periodic sides to repeat across; remove passages",
                        row->zone->passages.location, row->name);
        if (setup->periodicity.is_rotational &&
            row_sector_width(row) > 2 * M_PI * (1 + PITCH_TOLERANCE))
            return FAIL(error,
                        "%s: %d passages of '%s' are more than the circle holds; take %.0f at most",
                        row->zone->passages.location, row->passages, row->name,
                        floor(2 * M_PI / row->pitch + PITCH_TOLERANCE));
        if (setup->periodicity.is_rotational && row->pitch == 0 && setup->interface_count)
            row->pitch = 2 * M_PI;
    }
    return STATUS_OK;
}

Status pitchwise_build(Case *setup, Error *error)
{
    TRY(find_axis(setup, error));
    if (setup->periodicity.is_rotational)
        TRY(align_with_axis(setup, error));
    else
        find_direction(setup);
    setup->physics.periodicity = setup->periodicity;
    for (Row *row = setup->rows; row < setup->rows + setup->row_count; row++) {
        row->speed = case_pitchwise_distance(setup, row->motion);
        setup->physics.has_moving_row |= row->motion.distance != 0;
        setup->physics.has_source |=
            setup->physics.equations->is_flow && row->motion.periodicity.is_rotational;
    }
    return find_pitches(setup, error);
}
