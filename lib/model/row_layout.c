/* Finding the blade rows, giving each the motion of its zone, and ordering them. */
#include "model/row_layout.h"

#include "base/disjoint_sets.h"
#include "base/vec3.h"
#include "model/pitchwise.h"
#include "model/rows.h"

#include <string.h>

static const ZoneDescription NO_ZONE;

/* A row is named after its first zone that lies in no other row. */
static void name_rows(Pool *pool, Case *setup)
{
    const Groups *zones = &setup->mesh->zones;
    for (int z = zones->count; z--;) {
        const Group *zone = &zones->items[z];
        int row = setup->element_rows[zone->members[0]];
        bool is_inside = true;
        for (int k = 0; k < zone->count; k++)
            is_inside &= setup->element_rows[zone->members[k]] == row;
        setup->rows[row].name = is_inside ? zone->name : setup->rows[row].name;
    }
    for (int r = 0; r < setup->row_count; r++)
        if (!setup->rows[r].name)
            setup->rows[r].name = setup->row_count > 1 ? pool_format(pool, "row%d", r + 1) : "all";
}

static void divide_mesh(Pool *pool, Case *setup, bool by_connectivity)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->mesh;
    int *parents = disjoint_sets_new(scratch, mesh->element_count),
        *numbers = NEW(scratch, int, mesh->element_count);
    for (int f = 0; f < mesh->face_count; f++)
        if (!mesh_face_is_outer(mesh, f))
            disjoint_sets_unite(parents, mesh->faces[f].element[0], mesh->faces[f].element[1]);
    for (int k = 0; k < setup->pair_count; k++)
        disjoint_sets_unite(parents, mesh->faces[setup->pairs[k].face].element[0],
                            mesh->faces[setup->pairs[k].image].element[0]);
    setup->element_rows = NEW(pool, int, mesh->element_count);
    for (int e = 0; e < mesh->element_count; e++) {
        int *number = &numbers[by_connectivity ? disjoint_sets_find(parents, e) : 0];
        if (!*number) {
            *APPEND(pool, setup->rows, setup->row_count) = (Row){.zone = &NO_ZONE, .passages = 1};
            *number = setup->row_count;
        }
        Group *elements = &setup->rows[setup->element_rows[e] = *number - 1].elements;
        *APPEND(pool, elements->members, elements->count) = e;
    }
    setup->row_order = NEW(pool, int, setup->row_count);
    name_rows(pool, setup);
}

void row_layout_single(Pool *pool, Case *setup)
{
    divide_mesh(pool, setup, false);
}

static Status apply_zone(const ZoneDescription *zone, Case *setup, Error *error)
{
    int number;
    if (case_find_row(setup, zone->name, &number, error) != STATUS_OK)
        return FAIL_AT(error, "%s", zone->location);
    Row *row = &setup->rows[number];
    if (row->zone != &NO_ZONE)
        return FAIL(error,
                    "%s: '%s' is joined to '%s' in the mesh, and so is the same row; keep one "
                    "section, or give each "
                    "zone its own nodes and an interface",
                    zone->location, zone->name, row->name);
    row->name = zone->name;
    row->zone = zone;
    row->passages = zone->passages.value;
    double velocity[3] = {0};
    case_vector(setup, &zone->velocity, velocity);
    row->motion = transform_of_offset(velocity);
    return STATUS_OK;
}

/* A zone that shares faces with another cannot move past it. */
static Status check_moving_zone(const Case *setup, int number, Error *error)
{
    const Row *row = &setup->rows[number];
    for (int z = 0; z < setup->mesh->zones.count && row->motion.distance != 0; z++) {
        const Group *zone = &setup->mesh->zones.items[z];
        if (strcasecmp(zone->name, row->name) != 0 || zone->count == row->elements.count)
            continue;
        return FAIL(error,
                    "%s: '%s' has %d elements, and the part of the mesh that it is joined to has "
                    "%d; to move "
                    "it, give it its own nodes and an interface",
                    row->zone->location, zone->name, zone->count, row->elements.count);
    }
    return STATUS_OK;
}

static Status check_motions(const Case *setup, Error *error)
{
    SCRATCH_POOL(scratch);
    for (const Motion *m = setup->motions; m < setup->motions + setup->motion_count; m++) {
        if (!m->group && setup->row_count > 1)
            return FAIL(
                error,
                "%s: the whole mesh cannot move where it has several rows; name a boundary, as in "
                "[motion blade], or give a [zone] a velocity",
                m->location);
        if (m->group &&
            case_row_faces(scratch, setup, case_face_row(setup, m->group->members[0]), m->group)
                    .count < m->group->count)
            return FAIL(error, "%s: '%s' lies in several rows; give each its own group and motion",
                        m->location, m->group->name);
    }
    return STATUS_OK;
}

Status row_layout_build(Pool *pool, Case *setup, Error *error)
{
    const CaseDescription *description = setup->description;
    divide_mesh(pool, setup, setup->interface_count || description->zone_count);
    for (int k = 0; k < description->zone_count; k++)
        TRY(apply_zone(&description->zones[k], setup, error));
    TRY(pitchwise_build(setup, error));
    for (int r = 0; r < setup->row_count; r++)
        TRY(check_moving_zone(setup, r, error));
    return check_motions(setup, error);
}

/* A measure of how far downstream a row lies. A row with an inlet comes before all others. */
static double streamwise_position(const Case *setup, int row)
{
    const Physics *physics = &setup->physics;
    const double *x =
        setup->mesh->nodes[*mesh_element_nodes(setup->mesh, setup->rows[row].elements.members[0])];
    double stream[3], on_meridian[3];
    for (int d = 0; d < 3; d++)
        stream[d] = physics->stream.velocity[d] +
                    formula_value(setup->volume_data.formulas[PRESCRIBED_VELOCITY + d], x, 0);
    transform_point(setup->interface_count ? periodicity_to_meridian(&setup->periodicity, x)
                                           : (PeriodicTransform){0},
                    x, on_meridian);
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count; b++)
        if (prescribed_has(&b->prescribed_data, PRESCRIBED_TOTAL_PRESSURE) &&
            case_face_row(setup, b->group->members[0]) == row)
            return -INFINITY;
    return vec3_dot(stream, on_meridian);
}

/* A breadth-first search across the interfaces. */
void row_layout_order(Case *setup)
{
    SCRATCH_POOL(scratch);
    bool *is_placed = NEW(scratch, bool, setup->row_count);
    for (int placed = 0, next = 0; placed < setup->row_count; next++) {
        if (next == placed) {
            int first = NONE;
            for (int r = 0; r < setup->row_count; r++)
                if (!is_placed[r] && (first == NONE || streamwise_position(setup, r) <
                                                           streamwise_position(setup, first)))
                    first = r;
            is_placed[setup->row_order[placed++] = first] = true;
        }
        for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
             i++)
            for (int s = 0; s < 2; s++)
                if (i->rows[s] == setup->row_order[next] && !is_placed[i->rows[1 - s]])
                    is_placed[setup->row_order[placed++] = i->rows[1 - s]] = true;
    }
}
