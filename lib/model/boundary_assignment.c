/* Matching the described boundaries with the groups of a mesh. */
#include "model/boundary_assignment.h"

#include <string.h>

typedef struct {
    Pool *pool;
    Case *setup;
    const Group **claims;    /* [faces]: the group whose description covers the face */
    const Group **partners;  /* [groups] */
    Connection *connections; /* [groups]: the type that joins each to its partner */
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

static Status add_periodic(Assignment *a, const BoundaryDescription *description,
                           const Group *group, const Group *partner, Error *error)
{
    Case *setup = a->setup;
    FacePair *pairs;
    TRY(periodic_match(a->pool, setup->mesh, group, partner, &pairs, error));
    *APPEND(a->pool, setup->periodics, setup->periodic_count) = (Periodic){
        description->location, setup->pair_count, group->count, description->phase_angle};
    for (int k = 0; k < group->count; k++)
        *APPEND(a->pool, setup->pairs, setup->pair_count) = pairs[k];
    return STATUS_OK;
}

static void add_interface(Assignment *a, const BoundaryDescription *description,
                          bool is_mixing_plane, const Group *group, const Group *partner)
{
    *APPEND(a->pool, a->setup->interfaces, a->setup->interface_count) =
        (Interface){description->location, is_mixing_plane, .sides = {{group}, {partner}}};
}

/* The partner may be described too, if its description has the same type and names no third side.
 */
static Status connect_partners(Assignment *a, const BoundaryDescription *description,
                               const Group *group, Error *error)
{
    const Mesh *mesh = a->setup->mesh;
    Connection connection = description->connection;
    const Group *partner = NULL, *known = a->partners[group - mesh->boundaries.items];
    if (description->partner)
        TRY(mesh_find_boundary(mesh, description->partner, &partner, error));
    if (known && (!partner || partner == known)) {
        Connection other = a->connections[group - mesh->boundaries.items];
        if (other != connection)
            return FAIL(error, "its partner '%s' has type %s; remove one of the two sections",
                        known->name, connection_name(other));
        return description->phase_angle
                   ? FAIL(error, "the phase angle belongs in the section of '%s'; move it there",
                          known->name)
                   : STATUS_OK;
    }
    if (!partner || partner == group)
        return FAIL(error, "a %s boundary needs 'partner', the name of the opposite side",
                    connection_name(connection));
    TRY(claim(a, group, NULL, error));
    TRY(claim(a, partner, NULL, error));
    a->partners[partner - mesh->boundaries.items] = group;
    a->connections[partner - mesh->boundaries.items] = connection;
    if (connection == CONNECTION_PERIODIC)
        return add_periodic(a, description, group, partner, error);
    add_interface(a, description, connection == CONNECTION_MIXING, group, partner);
    return STATUS_OK;
}

static Status assign_boundary(Assignment *a, const BoundaryDescription *description, Error *error)
{
    Case *setup = a->setup;
    const Group *group;
    TRY(mesh_find_boundary(setup->mesh, description->name, &group, error));
    if (!description->type)
        return connect_partners(a, description, group, error);
    Boundary *boundary = &setup->boundaries[setup->boundary_count++];
    *boundary = (Boundary){.location = description->location,
                           .group = group,
                           .type = description->type,
                           .prescribed_data = case_prescribed(setup, &description->prescribed),
                           .description = description};
    return claim(a, group, boundary, error);
}

Status boundaries_assign(Pool *pool, Case *setup, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->mesh;
    const BoundaryDescription *described = setup->description->boundaries;
    int count = setup->description->boundary_count;
    Assignment a = {.pool = pool,
                    .setup = setup,
                    .claims = NEW(scratch, const Group *, mesh->face_count),
                    .partners = NEW(scratch, const Group *, mesh->boundaries.count),
                    .connections = NEW(scratch, Connection, mesh->boundaries.count)};
    setup->boundaries = NEW(pool, Boundary, count + 1);
    setup->face_boundaries = NEW(pool, const Boundary *, mesh->face_count);
    /* Boundaries that name a partner come first, so that the partner is known to be taken. */
    for (int names_partner = 1; names_partner >= 0; names_partner--)
        for (int k = 0; k < count; k++)
            if ((described[k].partner != NULL) == names_partner &&
                assign_boundary(&a, &described[k], error) != STATUS_OK)
                return FAIL_AT(error, "%s", described[k].location);

    for (int g = 0; g < mesh->boundaries.count; g++) {
        const Group *group = &mesh->boundaries.items[g];
        for (int k = 0; k < group->count; k++)
            if (mesh_face_is_outer(mesh, group->members[k]) && !a.claims[group->members[k]])
                return FAIL(
                    error,
                    "%s: the mesh's boundary '%s' has no condition; add [boundary %s] with a type",
                    setup->description->name, group->name, group->name);
    }
    return STATUS_OK;
}
