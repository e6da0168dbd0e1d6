/* Finding walls, and the ends of a machine or of a row. */
#include "output/face_sets.h"

#include "model/rows.h"

#include <string.h>

/* Adds those of the faces that lie in one row, or in any row if that is NONE. */
static void add_faces(Pool *pool, const Case *setup, const Group *faces, int row, Station station,
                      FaceSets *face_sets)
{
    for (int r = 0; r < setup->row_count; r++) {
        Group own = row == NONE || r == row ? case_row_faces(pool, setup, r, faces) : (Group){0};
        if (own.count)
            *APPEND(pool, face_sets->items, face_sets->count) = (FaceSet){own, r, station};
    }
}

static Status add_group(Pool *pool, const Case *setup, const char *name, Station station,
                        FaceSets *face_sets, Error *error)
{
    const Group *group;
    TRY(mesh_find_outer_boundary(setup->mesh, name, &group, error));
    add_faces(pool, setup, group, NONE, station, face_sets);
    return STATUS_OK;
}

Status face_sets_of_boundary(Pool *pool, const Case *setup, const char *name, FaceSets *face_sets,
                             Error *error)
{
    SCRATCH_POOL(scratch);
    *face_sets = (FaceSets){0};
    if (name)
        return add_group(pool, setup, name, STATION_ENTRY, face_sets, error);
    Group walls = {0};
    for (int f = 0; f < setup->mesh->face_count; f++)
        if (setup->face_boundaries[f] && setup->face_boundaries[f]->type->is_wall)
            *APPEND(scratch, walls.members, walls.count) = f;
    add_faces(pool, setup, &walls, NONE, STATION_ENTRY, face_sets);
    return walls.count ? STATUS_OK
                       : FAIL(error, "the case has no walls; name a boundary, as in NAME:GROUP");
}

static bool has_both_ends(const FaceSets *face_sets)
{
    int counts[STATION_EITHER + 1] = {0};
    for (int k = 0; k < face_sets->count; k++)
        counts[face_sets->items[k].station]++;
    return (counts[STATION_ENTRY] > 0) + (counts[STATION_EXIT] > 0) + counts[STATION_EITHER] >= 2;
}

/* Finds the entry and exit of a row, or of the case if `row` is NONE. Far fields replace an end
 * that is lacking. Returns whether both ends were found. */
static bool find_ends(Pool *pool, const Case *setup, int row, FaceSets *face_sets)
{
    const Boundary *end = setup->boundaries + setup->boundary_count;
    for (const Boundary *b = setup->boundaries; b < end; b++)
        if (b->type->open_boundary)
            add_faces(pool, setup, b->group, row,
                      b->type->open_boundary == OPEN_BOUNDARY_INLET ? STATION_ENTRY : STATION_EXIT,
                      face_sets);
    if (row != NONE)
        for (int k = 0; k < 2 * setup->interface_count; k++)
            add_faces(pool, setup, setup->interfaces[k / 2].sides[k % 2].group, row, STATION_EITHER,
                      face_sets);
    if (has_both_ends(face_sets))
        return true;
    for (const Boundary *b = setup->boundaries; b < end; b++)
        if (b->type->is_permeable && !b->type->open_boundary)
            add_faces(pool, setup, b->group, row, STATION_EITHER, face_sets);
    return has_both_ends(face_sets);
}

static Status add_pair(Pool *pool, const Case *setup, char *const names[2], FaceSets *face_sets,
                       Error *error)
{
    for (Station station = STATION_ENTRY; station <= STATION_EXIT; station++) {
        int first = face_sets->count;
        TRY(add_group(pool, setup, names[station], station, face_sets, error));
        if (face_sets_are_closed(setup,
                                 &(FaceSets){face_sets->count - first, face_sets->items + first}))
            return FAIL(error,
                        "no flow crosses '%s'; name an inlet, an outlet, a far field or a side of "
                        "an interface",
                        names[station]);
    }
    return STATUS_OK;
}

Status face_sets_of_stations(Pool *pool, const Case *setup, const char *text, FaceSets *face_sets,
                             Error *error)
{
    char **names;
    int count = text ? text_split(pool, text, ',', &names) : 0, row = NONE;
    *face_sets = (FaceSets){0};
    if (count == 2)
        return add_pair(pool, setup, names, face_sets, error);
    if (text && count != 1)
        return FAIL(error, "it takes a row, as in NAME:ROW, or two boundaries, as in NAME:FROM,TO");
    if (text && case_find_row(setup, names[0], &row, error) != STATUS_OK)
        return FAIL_AT(error, "it takes a row, or two boundaries as in NAME:FROM,TO");
    if (!find_ends(pool, setup, row, face_sets))
        return FAIL(
            error, "the %s has no separate entry and exit; name two boundaries, as in NAME:FROM,TO",
            text ? "row" : "case");
    return STATUS_OK;
}

int face_sets_row(const FaceSets *face_sets)
{
    for (int k = 1; k < face_sets->count; k++)
        if (face_sets->items[k].row != face_sets->items->row)
            return NONE;
    return face_sets->items->row;
}

bool face_sets_are_closed(const Case *setup, const FaceSets *face_sets)
{
    for (const FaceSet *set = face_sets->items; set < face_sets->items + face_sets->count; set++)
        for (int k = 0; k < set->faces.count; k++) {
            const Boundary *boundary = setup->face_boundaries[set->faces.members[k]];
            if (!boundary || boundary->type->is_permeable)
                return false;
        }
    return true;
}

bool face_sets_are_equal(const FaceSets *a, const FaceSets *b)
{
    bool equal = a->count == b->count;
    for (int k = 0; equal && k < a->count; k++) {
        const Group *first = &a->items[k].faces, *second = &b->items[k].faces;
        equal = a->items[k].station == b->items[k].station && first->count == second->count &&
                !memcmp(first->members, second->members, first->count * sizeof *first->members);
    }
    return equal;
}
