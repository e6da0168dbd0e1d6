/* What a case gains from an axis: radii in its expressions, and walls that are round. */
#include "case/parts.h"

#include "base/vector.h"

#include <string.h>

/* Of a round face: the sine of a step against it, and its vertices' error as a share of the radius.
 */
static const double STEEPEST = 0.5, ROUND_OFF = 1e-6;

static Status give_axis(const Document *document, const Case *setup, Error *error)
{
    for (const Section *s = document->sections; s < document->sections + document->count; s++)
        for (const Entry *entry = s->entries; entry < s->entries + s->count; entry++)
            for (int k = 0; k < entry->count; k++) {
                if (!formula_needs_axis(entry->formulas[k]))
                    continue;
                if (!setup->track.turns)
                    return FAIL(
                        error,
                        "%s: r and theta are taken about an axis, and the case has none; give a "
                        "[zone] an axis or a center, or write them in x, y and z",
                        formula_place(entry->formulas[k]));
                formula_set_axis(entry->formulas[k], &setup->track);
            }
    return STATUS_OK;
}

/* On the meridian, the vertices of a round face lie on one curve. So no step between two of them
 * goes much along the normal, which is taken with the face unrolled. */
static bool face_is_round(const Case *setup, int face)
{
    const Mesh *mesh = setup->mesh;
    int vertices[MAX_SIDE_VERTICES], count = mesh_face_vertices(mesh, face, vertices);
    double images[MAX_SIDE_VERTICES][3] = {{0}}, unrolled[MAX_SIDE_VERTICES][3] = {{0}}, middle[3],
           tangent[3];
    mesh_face_center(mesh, face, middle);
    track_tangent(&setup->track, tangent);
    for (int v = 0; v < count; v++) {
        const double *x = mesh->nodes[vertices[v]];
        double angle =
            track_coordinate(&setup->track, x, track_coordinate(&setup->track, middle, 0));
        shift_point((Shift){setup->track, -angle}, x, images[v]);
        vector_add(memcpy(unrolled[v], images[v], sizeof middle),
                   angle * track_radius(&setup->track, middle), tangent);
    }
    double first[3], second[3] = {0, 0, 1}, normal[3], step[3];
    vector_between(unrolled[0], unrolled[count / 2], first);
    if (count > 2)
        vector_between(unrolled[1], unrolled[count - 1], second);
    vector_cross(first, second, normal);
    vector_normalize(normal);
    bool is_round = fabs(vector_dot(normal, tangent)) < STEEPEST;
    for (int k = 0; k < count * count; k++) {
        vector_between(images[k / count], images[k % count], step);
        is_round &=
            fabs(vector_dot(step, normal)) <=
            STEEPEST * vector_length(step) + ROUND_OFF * track_radius(&setup->track, middle);
    }
    return is_round;
}

/* A wall's own rpm is a velocity, as a formula of the position. */
static Status read_rpm(Pool *pool, const Case *setup, Boundary *wall, Error *error)
{
    const Entry *entry = section_entry(wall->section, "rpm");
    if (!entry)
        return STATUS_OK;
    if (!setup->track.turns)
        return FAIL(error,
                    "%s: the case has no axis to turn about; give a [zone] an axis or a center",
                    entry->place);
    if (!wall->is_round)
        return FAIL(error,
                    "%s: '%s' is no surface of revolution, and cannot turn in itself; give "
                    "its round part a group of its own, or its [zone] this rpm",
                    entry->place, wall->group->name);
    double spin[3], rate = M_PI / 30 * section_number(wall->section, "rpm", 0);
    shift_spin((Shift){setup->track, rate}, spin);
    for (int d = 0; d < setup->mesh->dim; d++) {
        int next = (d + 1) % 3, last = (d + 2) % 3;
        const char *text =
            rate == 0 ? "0"
                      : pool_format(pool, "(%.17g)*(%c - (%.17g)) - (%.17g)*(%c - (%.17g))",
                                    spin[next], "xyz"[last], setup -> track.center[last],
                                    spin[last], "xyz"[next], setup -> track.center[next]);
        Formula *formula;
        TRY(formula_parse(pool, text, entry->place, &formula, error));
        givens_set(&wall->givens, GIVEN_VELOCITY + d, formula);
    }
    return STATUS_OK;
}

Status annulus_read(Pool *pool, const Document *document, Case *setup, Error *error)
{
    TRY(give_axis(document, setup, error));
    for (Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count; b++) {
        b->is_round = setup->track.turns;
        for (int k = 0; k < b->group->count && b->is_round; k++)
            b->is_round = face_is_round(setup, b->group->members[k]);
        TRY(read_rpm(pool, setup, b, error));
    }
    return STATUS_OK;
}

void annulus_complete(Pool *pool, Case *setup)
{
    FreeStream *stream = &setup->physics.stream;
    double momentum[3] = {0};
    for (int d = 0; d < setup->physics.dim; d++)
        momentum[d] = stream->conserved[1 + d];
    for (int c = 0; c < setup->physics.components; c++)
        stream->axial[c] =
            setup->track.turns && c > 0 && c <= setup->physics.dim
                ? vector_dot(momentum, setup->track.direction) * setup->track.direction[c - 1]
                : stream->conserved[c];
    for (Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count; b++)
        if (b->is_round && !b->type->anchors && setup->physics.has_moving_row)
            givens_default(pool, &b->givens, GIVEN_ROUND, 1);
}
