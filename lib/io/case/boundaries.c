/* Finding a boundary's type in the table of its equations, and reading the keys of that type. */
#include "io/case/boundaries.h"

#include "io/case/keys.h"

#include <string.h>

/* The type is null for a connection. */
static Status find_type(const Section *section, const Equations *equations,
                        const BoundaryType **type, Connection *connection, Error *error)
{
    const Entry *entry = section_entry(section, "type");
    NameSearch search = {.wanted = entry ? entry->text : ""};
    *connection = CONNECTION_NONE;
    for (*type = equations->boundaries; (*type)->name; ++*type)
        if (name_search_offer(&search, (*type)->name))
            return STATUS_OK;
    *type = NULL;
    for (*connection = 0; *connection < CONNECTION_NONE; ++*connection)
        if (name_search_offer(&search, connection_name(*connection)))
            return STATUS_OK;
    if (!entry)
        return FAIL(error, "%s: this boundary needs a 'type', one of %s", section->location,
                    search.all);
    name_search_fail(&search, "boundary type", error);
    return FAIL_AT(error, "%s", entry->location);
}

static bool takes_key(const Entry *entry, const BoundaryType *type, Connection connection)
{
    if (entry->key->slot != NOT_PRESCRIBED)
        return type && type->accepted_slots & PRESCRIBED_BIT(entry->key->slot);
    if (!strcmp(entry->name, "reflecting"))
        return type && type->open_boundary;
    if (!strcmp(entry->name, "radial_equilibrium"))
        return type && type->open_boundary == OPEN_BOUNDARY_OUTLET;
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
            return FAIL(
                error, "%s: a boundary of type %s takes no '%s'; remove it, or change the type",
                entry->location, type ? type->name : connection_name(connection), entry->name);
    if (section_entry(section, "angle") && section_entry(section, "direction"))
        return FAIL(error, "%s: give angle or direction, not both", section->location);
    return STATUS_OK;
}

Status boundary_read(ValueReader reader, const Section *section, const Mesh *mesh, Error *error)
{
    CaseDescription *description = reader.description;
    if (mesh_find_boundary(mesh, section->name, &(const Group *){0}, error) != STATUS_OK)
        return FAIL_AT(error, "%s", section->location);
    reader.boundary = description->boundary_count;
    const Entry *partner = section_entry(section, "partner");
    BoundaryDescription *boundary =
        APPEND(reader.pool, description->boundaries, description->boundary_count);
    *boundary = (BoundaryDescription){.location = section->location,
                                      .name = section->name,
                                      .partner = partner ? partner->text : NULL};
    TRY(find_type(section, description->flow.equations, &boundary->type, &boundary->connection,
                  error));
    TRY(check_keys(section, boundary->type, boundary->connection, error));
    boundary->prescribed = read_prescribed(&reader, section);
    boundary->phase_angle = read_expression(&reader, section, "phase_angle");
    boundary->rpm = read_expression(&reader, section, "rpm");
    TRY(read_choice(section, "reflecting", "off|on", &boundary->reflecting, error));
    TRY(read_choice(section, "radial_equilibrium", "off|hub|midspan|shroud|mean|on",
                    &boundary->radial_equilibrium, error));
    if (boundary->radial_equilibrium.value > EQUILIBRIUM_MEAN) /* on */
        boundary->radial_equilibrium.value = EQUILIBRIUM_HUB;
    return STATUS_OK;
}
