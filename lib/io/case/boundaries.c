/* The [boundary] sections, and the rule that they cover the outer faces exactly once. */
#include "io/case/sections.h"

#include <string.h>

typedef struct {
    Pool *pool;
    Case *setup;
    const Group **claims;   /* [faces]: the group whose section covers it */
    const Group **partners; /* [groups] */
    int *schurs;            /* [groups]: the type that joins each to its partner */
} Assignment;

static Status claim(Assignment *a, const Group *group, const Boundary *boundary, Error *error)
{
    const Mesh *mesh = a->setup->mesh;
    for (int k = 0; k < group->count; k++) {
        int face = group->members[k];
        if (!mesh_face_is_outer(mesh, face))
            return FAIL(error,
                        "'%s' lies inside the mesh at %s, where it needs no section; for a "
                        "thin wall or an interface, give each side its own nodes",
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

/* The types that join two groups, and are no condition on either. */
typedef enum {
    CONNECTION_PERIODIC,
    CONNECTION_SLIDING,
    CONNECTION_MIXING,
    CONNECTION_NONE
} Connection;
static const char *const schur_names[] = {"periodic", "sliding", "mixing-plane", ""};

static Status add_periodic(Assignment *a, const Section *section, const Group *group,
                           const Group *partner, Error *error)
{
    Case *setup = a->setup;
    FacePair *pairs;
    TRY(periodic_match(a->pool, setup->mesh, group, partner, &pairs, error));
    *APPEND(a->pool, setup->periodics, setup->periodic_count) = (Periodic){
        section->place, setup->pair_count, group->count, section_entry(section, "phase_angle")};
    for (int k = 0; k < group->count; k++)
        *APPEND(a->pool, setup->pairs, setup->pair_count) = pairs[k];
    return STATUS_OK;
}

static void add_interface(Assignment *a, const Section *section, bool mixes, const Group *group,
                          const Group *partner)
{
    *APPEND(a->pool, a->setup->interfaces, a->setup->interface_count) =
        (Interface){section->place, mixes, .sides = {{group}, {partner}}};
}

/* A partner may have a section too, if that agrees and names no third side. */
static Status read_connection(Assignment *a, const Section *section, Connection connection,
                              const Group *group, Error *error)
{
    const Mesh *mesh = a->setup->mesh;
    const Entry *entry = section_entry(section, "partner");
    const Group *partner = NULL, *known = a->partners[group - mesh->boundaries.items];
    if (entry)
        TRY(mesh_find_boundary(mesh, entry->text, &partner, error));
    if (known && (!partner || partner == known)) {
        Connection other = a->schurs[group - mesh->boundaries.items];
        if (other != connection)
            return FAIL(error, "its partner '%s' has type %s; remove one of the two sections",
                        known->name, schur_names[other]);
        return section_entry(section, "phase_angle")
                   ? FAIL(error, "the phase angle belongs in the section of '%s'; move it there",
                          known->name)
                   : STATUS_OK;
    }
    if (!partner || partner == group)
        return FAIL(error, "a %s boundary needs 'partner', the name of the opposite side",
                    schur_names[connection]);
    TRY(claim(a, group, NULL, error));
    TRY(claim(a, partner, NULL, error));
    a->partners[partner - mesh->boundaries.items] = group;
    a->schurs[partner - mesh->boundaries.items] = (int)connection;
    if (connection == CONNECTION_PERIODIC)
        return add_periodic(a, section, group, partner, error);
    add_interface(a, section, connection == CONNECTION_MIXING, group, partner);
    return STATUS_OK;
}

/* The type is null for a joint. */
static Status find_type(const Section *section, const Equations *model, const BoundaryType **type,
                        Connection *connection, Error *error)
{
    const Entry *entry = section_entry(section, "type");
    Guess guess = {.wanted = entry ? entry->text : ""};
    *connection = CONNECTION_NONE;
    for (*type = model->boundaries; (*type)->name; ++*type)
        if (guess_offer(&guess, (*type)->name))
            return STATUS_OK;
    *type = NULL;
    for (*connection = 0; *connection < CONNECTION_NONE; ++*connection)
        if (guess_offer(&guess, schur_names[*connection]))
            return STATUS_OK;
    if (!entry)
        return FAIL(error, "%s: this boundary needs a 'type', one of %s", section->place,
                    guess.all);
    guess_fail(&guess, "boundary type", error);
    return FAIL_AT(error, "%s", entry->place);
}

static bool takes_key(const Entry *entry, const BoundaryType *type, Connection connection)
{
    if (entry->key->given != NOT_PRESCRIBED)
        return type && type->takes & PRESCRIBED_BIT(entry->key->given);
    if (!strcmp(entry->name, "reflecting"))
        return type && type->opening;
    if (!strcmp(entry->name, "radial_equilibrium"))
        return type && type->opening == OPEN_BOUNDARY_OUTLET;
    if (!strcmp(entry->name, "rpm"))
        return type && type->is_no_slip;
    if (!strcmp(entry->name, "phase_angle"))
        return connection == CONNECTION_PERIODIC;
    return !type || strcmp(entry->name, "partner") != 0;
}

static Status check_keys(const Section *section, const BoundaryType *type, Connection connection,
                         Error *error)
{
    for (const Entry *entry = section->entries; entry < section->entries + section->count; entry++)
        if (!takes_key(entry, type, connection))
            return FAIL(error,
                        "%s: a boundary of type %s takes no '%s'; remove it, or change the type",
                        entry->place, type ? type->name : schur_names[connection], entry->name);
    if (section_entry(section, "angle") && section_entry(section, "direction"))
        return FAIL(error, "%s: give angle or direction, not both", section->place);
    return STATUS_OK;
}

static Status read_boundary(Assignment *a, const Section *section, Error *error)
{
    Boundary boundary = {.place = section->place,
                         .prescribed_data = section_prescribed(section),
                         .section = section};
    Connection connection;
    if (mesh_find_boundary(a->setup->mesh, section->name, &boundary.group, error) != STATUS_OK)
        return FAIL_AT(error, "%s", section->place);
    TRY(find_type(section, a->setup->physics.equations, &boundary.type, &connection, error));
    TRY(check_keys(section, boundary.type, connection, error));
    Boundary *kept = boundary.type ? &a->setup->boundaries[a->setup->boundary_count++] : NULL;
    if (kept)
        *kept = boundary;
    Status status = kept ? claim(a, boundary.group, kept, error)
                         : read_connection(a, section, connection, boundary.group, error);
    return status == STATUS_OK ? status : FAIL_AT(error, "%s", section->place);
}

Status boundaries_read(Pool *pool, const Document *document, Case *setup, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->mesh;
    Assignment a = {pool, setup, NEW(scratch, const Group *, mesh->face_count),
                    NEW(scratch, const Group *, mesh->boundaries.count),
                    NEW(scratch, int, mesh->boundaries.count)};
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
