/* The track along which a case's rows repeat, their pitches, and their speeds along it. */
#include "io/case/sections.h"

#include "base/vec3.h"

#include <string.h>

static const Entry *turning_key(const Section *zone)
{
    const Entry *entry = section_entry(zone, "axis");
    entry = entry ? entry : section_entry(zone, "center");
    return entry ? entry : section_entry(zone, "rpm");
}

/* Takes what a zone says of the axis. `origin` is the place of what has been said before. */
static Status read_axis(const Case *setup, const Section *zone, const char *origin, Track *track,
                        Error *error)
{
    const char *place = turning_key(zone)->place;
    const Entry *axis = section_entry(zone, "axis");
    Track known = *track;
    section_point(zone, "axis", track->direction);
    section_point(zone, "center", track->center);
    vector_normalize(track->direction);
    track->turns = true;
    if (axis && setup->mesh->dim == 2)
        return FAIL(error, "%s: a 2D mesh turns about z; remove axis", axis->place);
    if (vector_length(track->direction) == 0)
        return FAIL(error, "%s: it needs the direction of its axis, as in 'axis = 1, 0, 0'", place);
    if (origin && !track_compare(track, &known, mesh_extent(setup->mesh, NULL)))
        return FAIL(error,
                    "%s: its axis is not that of %s, which lies along %s through %s; all rows "
                    "share one axis, so mend or remove axis and center",
                    place, origin, text_position(3, known.direction).text,
                    text_position(setup->mesh->dim, known.center).text);
    return STATUS_OK;
}

/* That of periodic sides, unless a zone gives it. Zones that do so come first, and must agree. */
static Status find_axis(Case *setup, Error *error)
{
    const char *origin = NULL;
    bool has_sense = false;
    setup->track = (Track){.direction = {0, 0, setup->mesh->dim == 2}};
    for (int k = setup->periodic_count; k--;)
        if (setup->pairs[setup->periodics[k].first].shift.track.turns) {
            setup->track = setup->pairs[setup->periodics[k].first].shift.track;
            origin = setup->periodics[k].place;
        }
    for (int has_axis = 1; has_axis >= 0; has_axis--)
        for (Row *row = setup->rows; row < setup->rows + setup->row_count; row++) {
            Track own = setup->track;
            if (!turning_key(row->section) ||
                (section_entry(row->section, "axis") != NULL) != has_axis)
                continue;
            TRY(read_axis(setup, row->section, origin, &own, error));
            if (has_sense && vector_dot(own.direction, setup->track.direction) < 0)
                return FAIL(error,
                            "%s: this axis points against that of another zone; give both the "
                            "same, and one of them a negative rpm",
                            turning_key(row->section)->place);
            setup->track = has_sense ? setup->track : own;
            origin = origin ? origin : row->section->place;
            has_sense = true;
            if (section_entry(row->section, "rpm"))
                row->motion =
                    (Shift){setup->track, M_PI / 30 * section_number(row->section, "rpm", 0)};
        }
    return STATUS_OK;
}

/* All that turns takes the case's own axis. */
static Status check_turns(Case *setup, Error *error)
{
    SCRATCH_POOL(scratch);
    double extent = mesh_extent(setup->mesh, NULL);
    for (const Periodic *p = setup->periodics; p < setup->periodics + setup->periodic_count; p++) {
        Shift *shift = &setup->pairs[p->first].shift;
        Track axis = setup->track;
        axis.turns = shift->track.turns;
        int sense = track_compare(&shift->track, &axis, extent);
        if (!sense)
            return FAIL(
                error,
                "%s: these sides are %s apart, and the machine's axis lies along %s through %s; "
                "make them a rotation about that, or a translation along it",
                p->place, shift_text(scratch, setup->mesh->dim, *shift),
                text_position(3, axis.direction).text,
                text_position(setup->mesh->dim, axis.center).text);
        Shift own = {axis, sense * shift->distance};
        for (int k = 0; k < p->count; k++)
            setup->pairs[p->first + k].shift = own;
        setup->physics.is_annular |= axis.turns;
    }
    for (const Row *row = setup->rows; row < setup->rows + setup->row_count; row++)
        if (row->motion.distance != 0 && !row->motion.track.turns)
            return FAIL(
                error, "%s: the rows of this case lie round an axis; give rpm in place of velocity",
                section_entry(row->section, "velocity")->place);
    return STATUS_OK;
}

/* Of several periodic directions, it is that of an interface, of a phase angle, of a row's motion,
 * or else the nearest to y. */
static void find_direction(Case *setup)
{
    Track hint = {.direction = {1e-3, 1, 1e-6}};
    double best = -1;
    for (int r = 0; r < setup->row_count; r++)
        hint = setup->rows[r].motion.distance != 0 ? setup->rows[r].motion.track : hint;
    for (const Periodic *p = setup->periodics; p < setup->periodics + setup->periodic_count; p++)
        hint = p->phase_angle ? setup->pairs[p->first].shift.track : hint;
    if (setup->interface_count) {
        double normal[3], across[3] = {0, 0, 1};
        mesh_face_area(setup->mesh, setup->interfaces->sides->group->members[0], normal);
        if (setup->mesh->dim == 3)
            vector_cross(hint.direction, normal, across);
        vector_cross(normal, across, hint.direction);
    }
    setup->track = track_oriented(hint);
    for (const Periodic *p = setup->periodics; p < setup->periodics + setup->periodic_count; p++) {
        Track own = setup->pairs[p->first].shift.track;
        double alignment = fabs(vector_dot(own.direction, hint.direction));
        setup->track = alignment > best ? track_oriented(own) : setup->track;
        best = fmax(best, alignment);
    }
}

bool pair_is_pitchwise(const Case *setup, const FacePair *pair)
{
    return track_compare(&pair->shift.track, &setup->track, INFINITY);
}

static Status find_pitches(Case *setup, Error *error)
{
    for (const Periodic *p = setup->periodics; p < setup->periodics + setup->periodic_count; p++)
        for (const FacePair *pair = &setup->pairs[p->first];
             pair < &setup->pairs[p->first + p->count]; pair++) {
            Row *row = &setup->rows[case_face_row(setup, pair->face)];
            double pitch = fabs(pair->shift.distance) / (setup->mesh->passage ? row->passages : 1);
            if (!pair_is_pitchwise(setup, pair))
                continue;
            if (row->pitch > 0 && fabs(pitch - row->pitch) > PITCH_TOLERANCE * pitch &&
                setup->interface_count)
                return FAIL(
                    error,
                    "%s: these sides give '%s' a pitch of %s, and others one of %s; mend the "
                    "mesh, or the partners",
                    p->place, row->name, case_pitch_text(setup, pitch).text,
                    case_pitch_text(setup, row->pitch).text);
            row->pitch = fmax(row->pitch, pitch);
        }
    for (Row *row = setup->rows; row < setup->rows + setup->row_count; row++) {
        if (row->passages > 1 && row->pitch == 0)
            return FAIL(error, "%s: '%s' has no periodic sides to repeat across; remove passages",
                        section_entry(row->section, "passages")->place, row->name);
        if (setup->track.turns && row_span(row) > 2 * M_PI * (1 + PITCH_TOLERANCE))
            return FAIL(error,
                        "%s: %d passages of '%s' are more than the circle holds; take %.0f at most",
                        section_entry(row->section, "passages")->place, row->passages, row->name,
                        floor(2 * M_PI / row->pitch + PITCH_TOLERANCE));
        if (setup->track.turns && row->pitch == 0 && setup->interface_count)
            row->pitch = 2 * M_PI;
    }
    return STATUS_OK;
}

Status tracks_read(Case *setup, Error *error)
{
    TRY(find_axis(setup, error));
    if (setup->track.turns)
        TRY(check_turns(setup, error));
    else
        find_direction(setup);
    setup->physics.track = setup->track;
    for (Row *row = setup->rows; row < setup->rows + setup->row_count; row++) {
        row->speed = case_pitchwise_distance(setup, row->motion);
        setup->physics.has_moving_row |= row->motion.distance != 0;
        setup->physics.has_source |= setup->physics.model->is_flow && row->motion.track.turns;
    }
    return find_pitches(setup, error);
}
