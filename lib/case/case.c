/* From a document to a case: equations, resolution in space and time, and motions. */
#include "case/parts.h"

#include "base/vector.h"

#include <string.h>

enum { DEFAULT_ORDER = 3 };

static Status read_equations(const Document *document, Physics *physics, Error *error)
{
    const Entry *entry = section_entry(document_section(document, "flow"), "equations");
    Guess guess = {.wanted = entry ? entry->text : ""};
    for (physics->model = models; physics->model->name; physics->model++)
        if (guess_offer(&guess, physics->model->name)) {
            physics->components = physics->model->is_flow ? physics->dim + 2 : 1;
            return STATUS_OK;
        }
    if (!entry)
        return FAIL(error, "%s: [flow] needs the key 'equations', one of %s", document->name,
                    guess.all);
    guess_fail(&guess, "equations", error);
    return FAIL_AT(error, "%s", entry->place);
}

static Status read_count(const Section *section, const char *name, int least, int most, int *count,
                         Error *error)
{
    double value = section_number(section, name, *count);
    const Entry *entry = section_entry(section, name);
    if (value < least || value > most)
        return FAIL(error, "%s: %s must be from %d to %d, not %g",
                    entry ? entry->place : section->place, name, least, most, value);
    *count = (int)value;
    return STATUS_OK;
}

static Status read_time(Pool *pool, const Section *time, Case *setup, Error *error)
{
    int harmonics = 0, scheme, held;
    double frequency = section_number(time, "frequency", 0);
    TRY(section_choice(time, "scheme", "spectral", &scheme, error));
    TRY(section_choice(time, "prescribe_initial", "off|on", &held, error));
    TRY(read_count(time, "harmonics", 0, MAX_HARMONICS, &harmonics, error));
    if (held && !harmonics)
        return FAIL(
            error,
            "%s: a steady case has no other instant to solve for; remove it, or give harmonics",
            section_entry(time, "prescribe_initial")->place);
    if (harmonics && frequency == 0)
        return FAIL(error, "%s: [time] needs the 'frequency' that these are harmonics of",
                    time->place);
    if (frequency != 0 && !section_entry(time, "harmonics"))
        return FAIL(error, "%s: [time] needs the number of 'harmonics' to solve for", time->place);
    setup->timeline = timeline_new(pool, frequency, harmonics, held);
    return STATUS_OK;
}

static Status read_motion(const Section *section, const Mesh *mesh, Motion *motion, Error *error)
{
    *motion = (Motion){
        .place = section->place,
        .translation = {section_formula(section, "surge"), section_formula(section, "heave"),
                        section_formula(section, "sway")},
        .pitch = section_formula(section, "pitch"),
        .axis = {0, 0, 1},
        .radius = section_number(section, "radius", 0),
    };
    section_point(section, "pivot", motion->pivot);
    section_point(section, "axis", motion->axis);
    if (*section->name)
        TRY(mesh_find_boundary(mesh, section->name, &motion->group, error));
    if (mesh->dim == 2 && (motion->translation[2] || section_entry(section, "axis")))
        return FAIL(error, "sway and axis need a 3D mesh; remove them");
    if (motion->pitch && !section_entry(section, "pivot"))
        return FAIL(error, "pitch needs a pivot, as in 'pivot = 0.25, 0'");
    double length = vector_length(motion->axis);
    if (length == 0)
        return FAIL(error, "the axis has no length; give its direction");
    for (int d = 0; d < 3; d++)
        motion->axis[d] /= length;
    return STATUS_OK;
}

static Status read_motions(Pool *pool, const Document *document, Case *setup, Error *error)
{
    for (int k = 0; k < document->count; k++) {
        const Section *section = &document->sections[k];
        if (strcmp(section->kind, "motion") != 0)
            continue;
        Motion *motion = APPEND(pool, setup->motions, setup->motion_count);
        if (read_motion(section, setup->mesh, motion, error) != STATUS_OK)
            return FAIL_AT(error, "%s", section->place);
        for (const Motion *other = setup->motions; other < motion; other++)
            if (other->group == motion->group)
                return FAIL(error, "%s: this boundary already moves, at %s; join the two sections",
                            section->place, other->place);
    }
    return STATUS_OK;
}

Status case_build(Pool *pool, Document *document, const Mesh *mesh, Case **result, Error *error)
{
    Case *setup = *result = NEW(pool, Case, 1);
    *setup = (Case){.text = document_text(document),
                    .mesh = mesh,
                    .physics.dim = mesh->dim,
                    .order = DEFAULT_ORDER};
    TRY(keys_identify(document, error));
    TRY(read_equations(document, &setup->physics, error));
    TRY(keys_parse(document, &setup->physics, error));

    const Section *flow = document_section(document, "flow");
    int capturing;
    TRY(section_choice(flow, "shock_capturing", "off", &capturing, error));
    setup->everywhere = section_givens(flow);
    setup->initial = section_givens(document_section(document, "initial"));
    setup->exact = section_givens(document_section(document, "exact"));
    setup->physics.has_source = givens_have(&setup->everywhere, GIVEN_SOURCE);

    TRY(read_count(document_section(document, "space"), "order", 1, MAX_ORDER, &setup->order,
                   error));
    TRY(read_time(pool, document_section(document, "time"), setup, error));
    TRY(read_motions(pool, document, setup, error));
    TRY(boundaries_read(pool, document, setup, error));
    return setup->physics.model->is_flow ? stream_read(pool, document, setup, error)
                                         : scalar_read(document, setup, error);
}
