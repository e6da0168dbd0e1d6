/* Choosing the passages of each row, and listing their elements. */
#include "passages.h"

#include "model/rows.h"

#include <limits.h>

enum { MAX_PASSAGES = 2000 };

/* Consecutive passages of a row, with 0 for that of the mesh file. Both members are whole numbers,
 * which may be too large for an int. */
typedef struct {
    double first, count;
} PassageRange;

static int widest_row(const Case *setup)
{
    int widest = setup->row_order[0];
    for (const int *r = setup->row_order; r < setup->row_order + setup->row_count; r++)
        if (setup->rows[*r].pitch > (1 + 1e-9) * setup->rows[widest].pitch)
            widest = *r;
    return widest;
}

double largest_pitch(const Dataset *dataset)
{
    return dataset->setup ? dataset->setup->rows[widest_row(dataset->setup)].pitch : 0;
}

static int passage_in_sector(const Mesh *mesh, int element)
{
    return mesh->origins ? mesh->origins[element].copy : 0;
}

static PassageLayout layout_of_mesh(Pool *pool, const Mesh *mesh)
{
    SectorCopy *sector = NEW(pool, SectorCopy, 1);
    *sector = (SectorCopy){0, mesh->element_count, NEW(pool, ElementCopy, mesh->element_count)};
    for (int e = 0; e < mesh->element_count; e++)
        sector->copies[e] = (ElementCopy){e, .passage = 1 + passage_in_sector(mesh, e)};
    return (PassageLayout){1, sector};
}

static SectorCopy *find_sector(Pool *pool, PassageLayout *layout, int offset)
{
    for (SectorCopy *sector = layout->sectors; sector < layout->sectors + layout->count; sector++)
        if (sector->offset == offset)
            return sector;
    SectorCopy *sector = APPEND(pool, layout->sectors, layout->count);
    sector->offset = offset;
    return sector;
}

static void add_passage(Pool *pool, const Case *setup, const Row *row, int passage,
                        PassageLayout *layout)
{
    int offset = (int)floor((double)passage / row->passages);
    SectorCopy *sector = find_sector(pool, layout, offset);
    for (const int *e = row->elements.members; e < row->elements.members + row->elements.count; e++)
        if (offset * row->passages + passage_in_sector(setup->mesh, *e) == passage) {
            ElementCopy *copy = APPEND(pool, sector->copies, sector->count);
            *copy = (ElementCopy){*e, .passage = 1 + passage};
            copy->transform =
                (PeriodicTransform){setup->periodicity, offset * row_sector_width(row)};
        }
}

static Status add_passages(Pool *pool, const Case *setup, const Row *row, PassageRange passages,
                           PassageLayout *layout, Error *error)
{
    if (row->pitch == 0)
        passages = (PassageRange){0, 1};
    if (passages.count > MAX_PASSAGES)
        return FAIL(error, "that takes %.0f passages of '%s', and %d is the most; ask for less",
                    passages.count, row->name, MAX_PASSAGES);
    if (!(fabs(passages.first) < 0.5 * INT_MAX))
        return FAIL(error, "'%s' is %.3g pitches away by then; ask for a nearer time or place",
                    row->name, fabs(passages.first));
    for (int k = 0; k < passages.count; k++)
        add_passage(pool, setup, row, (int)passages.first + k, layout);
    return STATUS_OK;
}

/* The pitchwise coordinate of the middle of the first passage, on one side of an interface. */
static double side_middle(const Case *setup, const Interface *interface, int side)
{
    const Plane *plane = &interface->sides[side];
    return plane->start + setup->rows[interface->rows[side]].pitch / 2;
}

/* For each row, the pitchwise distance from its first passage at t = 0 to the middle of what is
 * shown. The rows are aligned at their interfaces, wherever their meshes lie. */
static double *find_middles(Pool *pool, const Case *setup, int passages)
{
    int widest = widest_row(setup);
    double *middles = NEW(pool, double, setup->row_count);
    bool *is_placed = NEW(pool, bool, setup->row_count);
    for (int r = 0; r < setup->row_count; r++)
        middles[r] = (passages * setup->rows[widest].pitch - setup->rows[r].pitch) / 2;
    is_placed[widest] = true;
    for (int sweep = 1; sweep < setup->row_count; sweep++)
        for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
             i++)
            for (int s = 0; s < 2; s++)
                if (is_placed[i->rows[s]] && !is_placed[i->rows[1 - s]]) {
                    middles[i->rows[1 - s]] = middles[i->rows[s]] + side_middle(setup, i, s) -
                                              side_middle(setup, i, 1 - s);
                    is_placed[i->rows[1 - s]] = true;
                }
    return middles;
}

Status passages_by_count(Pool *pool, const Dataset *dataset, int passages, double time,
                         PassageLayout *layout, Error *error)
{
    const Case *setup = dataset->setup;
    if (largest_pitch(dataset) > 0 && setup->periodicity.is_rotational)
        passages = (int)fmin(passages, ceil(2 * M_PI / largest_pitch(dataset) - 1e-3));
    double extent = passages * largest_pitch(dataset);
    if (!passages) {
        *layout = layout_of_mesh(pool, dataset->mesh);
        return STATUS_OK;
    }
    *layout = (PassageLayout){0};
    if (!setup)
        return FAIL(error,
                    "%s: a mesh has no periodic sides to repeat across until a case pairs them; "
                    "pass it through tsassemble, or leave out --passages",
                    dataset->name);
    if (extent == 0)
        return FAIL(error,
                    "%s: the case has no periodic sides to repeat across; give it a [boundary] of "
                    "type = periodic, or leave out --passages",
                    dataset->name);
    const double *middles = find_middles(pool, setup, passages);
    for (int r = 0; r < setup->row_count; r++) {
        const Row *row = &setup->rows[r];
        /* The small terms keep round-off from deciding a tie. */
        double count = ceil(extent / row->pitch - 1e-6);
        if (setup->periodicity.is_rotational)
            count = fmin(count, floor(2 * M_PI / row->pitch + 1e-3));
        double first =
            round((middles[r] - row->speed * time) / row->pitch - (count - 1) / 2 - 1e-6);
        TRY(add_passages(pool, setup, row, (PassageRange){first, count}, layout, error));
    }
    return STATUS_OK;
}

Status passages_in_range(Pool *pool, const Dataset *dataset, Interval range, double time,
                         PassageLayout *layout, Error *error)
{
    const Case *setup = dataset->setup;
    const Mesh *mesh = dataset->mesh;
    double reference_angle = periodicity_coordinate(&setup->periodicity, *mesh->nodes, 0);
    *layout = (PassageLayout){0};
    for (const Row *row = setup->rows; row < setup->rows + setup->row_count; row++) {
        Interval covered = INTERVAL_EMPTY;
        for (const int *e = row->elements.members; e < row->elements.members + row->elements.count;
             e++) {
            if (passage_in_sector(mesh, *e) != 0)
                continue;
            for (int64_t k = mesh->node_start[*e]; k < mesh->node_start[*e + 1]; k++) {
                const double *node = mesh->nodes[mesh->element_nodes[k]];
                interval_add(&covered,
                             periodicity_coordinate(&setup->periodicity, node, reference_angle) +
                                 row->speed * time);
            }
        }
        /* A deforming mesh may reach one passage further, and so may the elements of a full
         * annulus. */
        double spare =
            setup->motion_count || (setup->periodicity.is_rotational && row->pitch > M_PI);
        double first = ceil((range.low - covered.high) / row->pitch + 1e-9) - spare;
        double last = floor((range.high - covered.low) / row->pitch - 1e-9) + spare;
        TRY(add_passages(pool, setup, row, (PassageRange){first, last - first + 1}, layout, error));
    }
    return STATUS_OK;
}

PeriodicTransform element_copy_transform(const Case *setup, const ElementCopy *copy, double time)
{
    const Row *row = &setup->rows[setup->element_rows[copy->element]];
    return (PeriodicTransform){setup->periodicity,
                               copy->transform.distance +
                                   (setup->periodicity.is_rotational ? row->speed * time : 0)};
}

void element_copy_nodes(const Dataset *dataset, const ElementCopy *copy,
                        const double positions[][3], double time, double nodes[][3])
{
    const Mesh *mesh = dataset->mesh;
    const Case *setup = dataset->setup;
    mesh_gather(mesh, copy->element, positions, nodes);
    for (int n = lattice_count(mesh->shapes[copy->element], mesh->order); setup && n--;) {
        row_absolute_position(&setup->rows[setup->element_rows[copy->element]], nodes[n], time,
                              nodes[n]);
        transform_point(copy->transform, nodes[n], nodes[n]);
    }
}
