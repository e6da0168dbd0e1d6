/* The axis of a whole ring, and the shape of an interface round an axis. */
#include "io/case/rings.h"

#include "base/report.h"
#include "base/vec3.h"
#include "mesh/feature_edges.h"
#include "mesh/ring.h"
#include "mesh/validity.h"

#include <string.h>
#include <strings.h>

/* The sine of an angle between two directions that count as one. */
static const double PARALLEL = 1e-4;

/* The faces of all boundaries of a type. Faults of the sections are left for case_build to name. */
static Group faces_of_type(Pool *pool, const Document *document, const Mesh *mesh, const char *type)
{
    Group faces = {0};
    for (const Section *s = document->sections; s < document->sections + document->count; s++) {
        const Entry *entry = section_entry(s, "type");
        const Group *group;
        if (strcmp(s->kind, "boundary") != 0 || !entry || strcasecmp(entry->text, type) != 0 ||
            mesh_find_outer_boundary(mesh, s->name, &group, &(Error){{0}}) != STATUS_OK)
            continue;
        faces.name = faces.name ? faces.name : group->name;
        for (int k = 0; k < group->count; k++)
            *APPEND(pool, faces.members, faces.count) = group->members[k];
    }
    return faces;
}

static bool is_along(const Periodicity *axis, const double vector[3])
{
    double skew[3];
    vec3_cross(axis->direction, vector, skew);
    return vec3_length(skew) <= PARALLEL * vec3_length(vector);
}

/* The name of the ring that gives the axis, or null. An inlet in an outer stream does not, as on a
 * blowing cylinder; nor does one between periodic sides, unless they are square to the axis. */
static const char *find_ring(const Document *document, const Mesh *mesh, Periodicity *axis)
{
    SCRATCH_POOL(scratch);
    /* An inlet may well be a square or a hexagon, but an interface that closes must be round. */
    static const struct {
        const char *name;
        int fewest_edges;
    } types[] = {{"sliding", 4}, {"mixing-plane", 4}, {"inlet", 7}};
    int usable = LENGTH(types) - (faces_of_type(scratch, document, mesh, "farfield").count > 0);
    Group sides = faces_of_type(scratch, document, mesh, "periodic");
    for (int t = 0; t < usable; t++) {
        Group faces = faces_of_type(scratch, document, mesh, types[t].name);
        bool fits = ring_find_axis(mesh, &faces, types[t].fewest_edges, axis);
        for (int k = 0; k < sides.count && fits; k++) {
            double area[3];
            mesh_face_area(mesh, sides.members[k], area);
            fits = is_along(axis, area);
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

static bool says_of_axis(const Section *section)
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
        const Entry *entry = says_of_axis(s) ? section_entry(s, "axis") : NULL;
        char **parts;
        double given[3] = {0};
        for (int d = entry ? (int)fmin(3, text_split(scratch, entry->text, ',', &parts)) : 0; d--;)
            if (formula_number(parts[d], &given[d], &(Error){{0}}) != STATUS_OK)
                return false;
        if (!is_along(axis, given))
            return false;
    }
    return true;
}

/* The sections that take the keys: those that turn, or else any one zone. */
static Document choose_zones(Pool *pool, const Document *document, const Mesh *mesh)
{
    Document zones = {.pool = pool};
    Section other = {.kind = "zone",
                     .name = mesh->zones.count ? mesh->zones.items->name : "all",
                     .place = document->name};
    for (const Section *s = document->sections; s < document->sections + document->count; s++)
        if (says_of_axis(s))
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
    const char *place = pool_format(pool, "the axis of '%s'", ring);
    Entry *entries = NULL;
    int count = 0;
    if (lacks_axis)
        *APPEND(pool, entries, count) = (Entry){
            .name = "axis", .text = vector_text(pool, 3, axis.direction, 1), .place = place};
    if (lacks_center)
        *APPEND(pool, entries, count) =
            (Entry){.name = "center",
                    .text = vector_text(pool, mesh->dim, axis.center, mesh_extent(mesh, NULL)),
                    .place = place};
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

/* The flat faces of a disc lie in it. */
static bool has_chords(const Mesh *mesh, const Plane *side)
{
    bool is_flat = side->periodicity.turns && !is_along(&side->periodicity, side->normal);
    for (int k = 0; k < side->group->count && is_flat; k++)
        is_flat = mesh_face_is_flat(mesh, side->group->members[k]);
    return is_flat;
}

const Mesh *rings_curve_interfaces(Pool *pool, const Case *setup)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->mesh->passage ? setup->mesh->passage : setup->mesh;
    Group chords = {0};
    for (int k = 0; k < 2 * setup->interface_count; k++) {
        const Plane *side = &setup->interfaces[k / 2].sides[k % 2];
        if (!has_chords(setup->baseline, side))
            continue;
        chords.name = chords.name ? chords.name : side->group->name;
        for (const int *f = side->group->members; f < side->group->members + side->group->count;
             f++)
            if (*f < mesh->face_count) /* a sector's first faces are those of its passage */
                *APPEND(scratch, chords.members, chords.count) = *f;
    }
    if (!chords.count)
        return NULL;
    /* The pressure acts on any error of the normals. That of a geometric order above the flow's is
     * nearly orthogonal to the traces. High orders are costly in 3D. */
    int order = (int)(mesh->dim == 2 ? fmin(fmax(3, setup->order + 1), MAX_GEOMETRIC_ORDER)
                                     : fmin(setup->order + 1, 3));
    const Mesh *curved = ring_curve_faces(pool, mesh_with_nodes(pool, mesh, NULL),
                                          &setup->periodicity, &chords, order);
    Error cause;
    if (mesh_check_elements(curved, curved->nodes, &cause) != STATUS_OK) {
        report_warning("the interface at '%s' has straight faces, which disturb the flow, and once "
                       "they are curved %s; refine the mesh along the interface",
                       chords.name, cause.message);
        return NULL;
    }
    report_note("the %d straight faces of the interface at '%s' are curved round the axis",
                chords.count, chords.name);
    return curved;
}
