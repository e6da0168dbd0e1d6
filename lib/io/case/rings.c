/* Fitting an axis to a ring of faces, and writing it into the [zone] sections. */
#include "io/case/rings.h"

#include "base/report.h"
#include "base/vec3.h"
#include "mesh/ring.h"
#include "model/description.h"

#include <string.h>
#include <strings.h>

/* The sine of the largest angle between two directions that count as parallel. */
static const double PARALLEL = 1e-4;

/* What the search for a ring needs to know of a boundary. The first three are the connections. */
typedef enum {
    ROLE_PERIODIC = CONNECTION_PERIODIC,
    ROLE_SLIDING = CONNECTION_SLIDING,
    ROLE_MIXING = CONNECTION_MIXING,
    ROLE_INLET,
    ROLE_FAR_FIELD,
    ROLE_OTHER
} BoundaryRole;

static BoundaryRole role_of_type(const char *name)
{
    for (Connection connection = 0; connection < CONNECTION_NONE; connection++)
        if (!strcasecmp(name, connection_name(connection)))
            return (BoundaryRole)connection;
    for (const Equations *equations = equation_sets; equations->name; equations++)
        for (const BoundaryType *type = equations->boundaries; type->name; type++) {
            if (type->open_boundary == OPEN_BOUNDARY_INLET && !strcasecmp(name, type->name))
                return ROLE_INLET;
            if (type->is_far_field && !strcasecmp(name, type->name))
                return ROLE_FAR_FIELD;
        }
    return ROLE_OTHER;
}

/* The faces of all boundaries that have a role. Faults in the sections are reported later, when the
 * case is read. */
static Group faces_with_role(Pool *pool, const Document *document, const Mesh *mesh,
                             BoundaryRole role)
{
    Group faces = {0};
    for (const Section *s = document->sections; s < document->sections + document->count; s++) {
        const Entry *entry = section_entry(s, "type");
        const Group *group;
        if (strcmp(s->kind, "boundary") != 0 || !entry || role_of_type(entry->text) != role ||
            mesh_find_outer_boundary(mesh, s->name, &group, &(Error){{0}}) != STATUS_OK)
            continue;
        faces.name = faces.name ? faces.name : group->name;
        for (int k = 0; k < group->count; k++)
            *APPEND(pool, faces.members, faces.count) = group->members[k];
    }
    return faces;
}

static bool is_parallel(const Periodicity *axis, const double vector[3])
{
    double skew[3];
    vec3_cross(axis->direction, vector, skew);
    return vec3_length(skew) <= PARALLEL * vec3_length(vector);
}

/* Returns the name of the ring that gives the axis, or null. An inlet in a far field gives no axis,
 * as on a blowing cylinder. Nor does a ring between periodic sides, unless those sides are normal
 * to the axis. */
static const char *find_ring(const Document *document, const Mesh *mesh, Periodicity *axis)
{
    SCRATCH_POOL(scratch);
    /* An inlet may well be a square or a hexagon, but an interface that closes must be round. */
    static const struct {
        BoundaryRole role;
        int fewest_edges;
    } types[] = {{ROLE_SLIDING, 4}, {ROLE_MIXING, 4}, {ROLE_INLET, 7}};
    int usable =
        LENGTH(types) - (faces_with_role(scratch, document, mesh, ROLE_FAR_FIELD).count > 0);
    Group sides = faces_with_role(scratch, document, mesh, ROLE_PERIODIC);
    for (int t = 0; t < usable; t++) {
        Group faces = faces_with_role(scratch, document, mesh, types[t].role);
        bool fits = ring_find_axis(mesh, &faces, types[t].fewest_edges, axis);
        for (int k = 0; k < sides.count && fits; k++) {
            double area[3];
            mesh_face_area(mesh, sides.members[k], area);
            fits = is_parallel(axis, area);
        }
        if (fits)
            return faces.name;
    }
    return NULL;
}

/* A vector as the value of a key, without the round-off of the fit. */
static const char *vector_text(Pool *pool, int dim, const double vector[3], double scale)
{
    const char *text = "";
    for (int d = 0; d < dim; d++)
        text = pool_format(pool, "%s%s%.13g", text, d ? ", " : "",
                           fabs(vector[d]) > 1e-12 * scale ? vector[d] : 0);
    return text;
}

static bool mentions_axis(const Section *section)
{
    return !strcmp(section->kind, "zone") &&
           (section_entry(section, "axis") || section_entry(section, "center") ||
            section_entry(section, "rpm"));
}

static bool zones_have(const Document *document, const char *key)
{
    for (const Section *s = document->sections; s < document->sections + document->count; s++)
        if (!strcmp(s->kind, "zone") && section_entry(s, key))
            return true;
    return false;
}

/* Whether every axis that a zone gives is parallel to this one. */
static bool zones_agree(const Document *document, const Periodicity *axis)
{
    SCRATCH_POOL(scratch);
    for (const Section *s = document->sections; s < document->sections + document->count; s++) {
        const Entry *entry = mentions_axis(s) ? section_entry(s, "axis") : NULL;
        char **parts;
        double direction[3] = {0};
        int count = entry ? text_split(scratch, entry->text, ',', &parts) : 0;
        for (int d = 0; d < count && d < 3; d++)
            if (formula_number(parts[d], &direction[d], &(Error){{0}}) != STATUS_OK)
                return false;
        if (!is_parallel(axis, direction))
            return false;
    }
    return true;
}

/* The sections that are to get the axis and the centre: those that mention the axis, or else any
 * one zone. */
static Document choose_zones(Pool *pool, const Document *document, const Mesh *mesh)
{
    Document zones = {.pool = pool};
    Section other = {.kind = "zone",
                     .name = mesh->zones.count ? mesh->zones.items->name : "all",
                     .location = document->name};
    for (const Section *s = document->sections; s < document->sections + document->count; s++)
        if (mentions_axis(s))
            *APPEND(pool, zones.sections, zones.count) = *s;
        else if (!strcmp(s->kind, "zone"))
            other = *s;
    if (!zones.count)
        *APPEND(pool, zones.sections, zones.count) = other;
    return zones;
}

Status rings_resolve_axis(Document *document, const Mesh *mesh, Error *error)
{
    Pool *pool = document->pool;
    mesh = mesh_with_nodes(pool, mesh->passage ? mesh->passage : mesh, NULL);
    bool lacks_axis = mesh->dim == 3 && !zones_have(document, "axis"),
         lacks_center = !zones_have(document, "center");
    Periodicity axis;
    const char *ring = lacks_axis || lacks_center ? find_ring(document, mesh, &axis) : NULL;
    if (!ring || !zones_agree(document, &axis) || zones_have(document, "velocity"))
        return STATUS_OK;
    const char *location = pool_format(pool, "the axis of '%s'", ring);
    Entry *entries = NULL;
    int count = 0;
    if (lacks_axis)
        *APPEND(pool, entries, count) = (Entry){
            .name = "axis", .text = vector_text(pool, 3, axis.direction, 1), .location = location};
    if (lacks_center)
        *APPEND(pool, entries, count) =
            (Entry){.name = "center",
                    .text = vector_text(pool, mesh->dim, axis.center, mesh_extent(mesh, NULL)),
                    .location = location};
    Document zones = choose_zones(pool, document, mesh);
    for (int k = 0; k < zones.count; k++) {
        zones.sections[k].entries = entries;
        zones.sections[k].count = count;
    }
    for (int k = 0; k < count; k++)
        report_note("'%s' is a whole ring, so [zone %s] takes %s = %s", ring, zones.sections->name,
                    entries[k].name, entries[k].text);
    return document_amend(document, &zones, error);
}
