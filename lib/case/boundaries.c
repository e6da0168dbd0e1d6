/* The [boundary] sections, and the rule that they cover the outer faces exactly once. */
#include "case/parts.h"

#include <string.h>

typedef struct {
    Pool *pool;
    Case *setup;
    const Group **claims;   /* [faces]: the group whose section covers it */
    const Group **partners; /* [groups] */
} Assignment;

static Status claim(Assignment *a, const Group *group, const Boundary *boundary, Error *error)
{
    const Mesh *mesh = a->setup->mesh;
    for (int k = 0; k < group->count; k++) {
        int face = group->members[k];
        if (!mesh_face_is_outer(mesh, face))
            return FAIL(error,
                        "'%s' lies inside the mesh at %s, where it needs no section; for a "
                        "thin wall, give each side its own nodes",
                        group->name, mesh_face_position(mesh, face).text);
        if (a->claims[face])
            return FAIL(
                error,
                "the face at %s of '%s' already has a condition, from '%s'; keep one section",
                mesh_face_position(mesh, face).text, group->name, a->claims[face]->name);
        a->claims[face] = group;
        a->setup->face_boundaries[face] = boundary;
    }
    return STATUS_OK;
}

/* A partner may have a section too, if that is periodic and names no third side. */
static Status read_periodic(Assignment *a, const Section *section, const Group *group, Error *error)
{
    const Mesh *mesh = a->setup->mesh;
    const Entry *entry = section_entry(section, "partner");
    const Group *partner = NULL, *known = a->partners[group - mesh->boundaries.items];
    if (entry)
        TRY(mesh_find_boundary(mesh, entry->text, &partner, error));
    if (known && (!partner || partner == known))
        return STATUS_OK;
    if (!partner || partner == group)
        return FAIL(error, "a periodic boundary needs 'partner', the name of the opposite side");
    TRY(claim(a, group, NULL, error));
    TRY(claim(a, partner, NULL, error));
    a->partners[partner - mesh->boundaries.items] = group;
    FacePair *pairs;
    TRY(periodic_match(a->pool, mesh, group, partner, &pairs, error));
    for (int k = 0; k < group->count; k++)
        *APPEND(a->pool, a->setup->pairs, a->setup->pair_count) = pairs[k];
    return STATUS_OK;
}

/* The type is null for a periodic boundary. */
static Status find_type(const Section *section, const Model *model, const BoundaryType **type,
                        Error *error)
{
    const Entry *entry = section_entry(section, "type");
    Guess guess = {.wanted = entry ? entry->text : ""};
    for (*type = model->boundaries; (*type)->name; ++*type)
        if (guess_offer(&guess, (*type)->name))
            return STATUS_OK;
    *type = NULL;
    if (guess_offer(&guess, "periodic"))
        return STATUS_OK;
    if (!entry)
        return FAIL(error, "%s: this boundary needs a 'type', one of %s", section->place,
                    guess.all);
    guess_fail(&guess, "boundary type", error);
    return FAIL_AT(error, "%s", entry->place);
}

static Status check_keys(const Section *section, const BoundaryType *type, Error *error)
{
    for (int k = 0; k < section->count; k++) {
        const Entry *entry = &section->entries[k];
        bool taken = entry->key->given != NOT_GIVEN
                         ? type && type->takes & GIVEN_BIT(entry->key->given)
                         : !type || strcmp(entry->name, "partner") != 0;
        if (!taken)
            return FAIL(error,
                        "%s: a boundary of type %s takes no '%s'; remove it, or change the type",
                        entry->place, type ? type->name : "periodic", entry->name);
    }
    if (section_entry(section, "angle") && section_entry(section, "direction"))
        return FAIL(error, "%s: give angle or direction, not both", section->place);
    return STATUS_OK;
}

static Status read_boundary(Assignment *a, const Section *section, Error *error)
{
    Boundary boundary = {.place = section->place, .givens = section_givens(section)};
    if (mesh_find_boundary(a->setup->mesh, section->name, &boundary.group, error) != STATUS_OK)
        return FAIL_AT(error, "%s", section->place);
    TRY(find_type(section, a->setup->physics.model, &boundary.type, error));
    TRY(check_keys(section, boundary.type, error));
    Boundary *kept = boundary.type ? &a->setup->boundaries[a->setup->boundary_count++] : NULL;
    if (kept)
        *kept = boundary;
    Status status = kept ? claim(a, boundary.group, kept, error)
                         : read_periodic(a, section, boundary.group, error);
    return status == STATUS_OK ? status : FAIL_AT(error, "%s", section->place);
}

Status boundaries_read(Pool *pool, const Document *document, Case *setup, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->mesh;
    Assignment a = {pool, setup, NEW(scratch, const Group *, mesh->face_count),
                    NEW(scratch, const Group *, mesh->boundaries.count)};
    setup->boundaries = NEW(pool, Boundary, document->count);
    setup->face_boundaries = NEW(pool, const Boundary *, mesh->face_count);
    for (int names_partner = 1; names_partner >= 0; names_partner--)
        for (int k = 0; k < document->count; k++) {
            const Section *section = &document->sections[k];
            if (!strcmp(section->kind, "boundary") &&
                (section_entry(section, "partner") != NULL) == names_partner)
                TRY(read_boundary(&a, section, error));
        }

    for (int g = 0; g < mesh->boundaries.count; g++) {
        const Group *group = &mesh->boundaries.items[g];
        for (int k = 0; k < group->count; k++)
            if (mesh_face_is_outer(mesh, group->members[k]) && !a.claims[group->members[k]])
                return FAIL(
                    error,
                    "%s: the mesh's boundary '%s' has no condition; add [boundary %s] with a type",
                    document->name, group->name, group->name);
    }
    return STATUS_OK;
}
