/* Choosing the passages of each row, and listing their elements. */
#include "layout.h"

#include "model/rows.h"

#include <limits.h>

enum { MOST_PASSAGES = 2000 };

/* A row's passages, from 0 for the mesh file's. They are whole numbers, which may be too large. */
typedef struct {
    double first, count;
} Run;

static int widest_row(const Case *setup)
{
    int widest = setup->sequence[0];
    for (const int *r = setup->sequence; r < setup->sequence + setup->row_count; r++)
        widest = setup->rows[*r].pitch > (1 + 1e-9) * setup->rows[widest].pitch ? *r : widest;
    return widest;
}

double largest_pitch(const Dataset *dataset)
{
    return dataset->setup ? dataset->setup->rows[widest_row(dataset->setup)].pitch : 0;
}

static int own_passage(const Mesh *mesh, int element)
{
    return mesh->origins ? mesh->origins[element].copy : 0;
}

static Layout layout_whole(Pool *pool, const Mesh *mesh)
{
    Layer *layer = NEW(pool, Layer, 1);
    *layer = (Layer){0, mesh->element_count, NEW(pool, Copy, mesh->element_count)};
    for (int e = 0; e < mesh->element_count; e++)
        layer->copies[e] = (Copy){e, .passage = 1 + own_passage(mesh, e)};
    return (Layout){1, layer};
}

static Layer *find_layer(Pool *pool, Layout *layout, int spans)
{
    for (Layer *layer = layout->layers; layer < layout->layers + layout->count; layer++)
        if (layer->spans == spans)
            return layer;
    Layer *layer = APPEND(pool, layout->layers, layout->count);
    layer->spans = spans;
    return layer;
}

static void add_passage(Pool *pool, const Case *setup, const Row *row, int passage, Layout *layout)
{
    int spans = (int)floor((double)passage / row->passages);
    Layer *layer = find_layer(pool, layout, spans);
    for (const int *e = row->elements.members; e < row->elements.members + row->elements.count; e++)
        if (spans * row->passages + own_passage(setup->mesh, *e) == passage) {
            Copy *copy = APPEND(pool, layer->copies, layer->count);
            *copy = (Copy){*e, .passage = 1 + passage};
            copy->shift = (PeriodicTransform){setup->periodicity, spans * row_span(row)};
        }
}

static Status add_run(Pool *pool, const Case *setup, const Row *row, Run run, Layout *layout,
                      Error *error)
{
    if (row->pitch == 0)
        run = (Run){0, 1};
    if (run.count > MOST_PASSAGES)
        return FAIL(error, "that takes %.0f passages of '%s', and %d is the most; ask for less",
                    run.count, row->name, MOST_PASSAGES);
    if (!(fabs(run.first) < 0.5 * INT_MAX))
        return FAIL(error, "'%s' is %.3g pitches away by then; ask for a nearer time or place",
                    row->name, fabs(run.first));
    for (int k = 0; k < run.count; k++)
        add_passage(pool, setup, row, (int)run.first + k, layout);
    return STATUS_OK;
}

/* Along the pitch, the middle of the first passage's side of an interface. */
static double side_middle(const Case *setup, const Interface *interface, int side)
{
    const Plane *plane = &interface->sides[side];
    return plane->start + setup->rows[interface->rows[side]].pitch / 2;
}

/* For each row, how far along the pitch the middle of what is shown lies from its first passage at
 * t = 0. Rows meet at their interfaces, wherever their meshes lie. */
static double *find_middles(Pool *pool, const Case *setup, int passages)
{
    int widest = widest_row(setup);
    double *middles = NEW(pool, double, setup->row_count);
    bool *is_placed = NEW(pool, bool, setup->row_count);
    for (int r = 0; r < setup->row_count; r++)
        middles[r] = (passages * setup->rows[widest].pitch - setup->rows[r].pitch) / 2;
    is_placed[widest] = true;
    for (int round = 1; round < setup->row_count; round++)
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

Status layout_count(Pool *pool, const Dataset *dataset, int passages, double time, Layout *layout,
                    Error *error)
{
    const Case *setup = dataset->setup;
    if (largest_pitch(dataset) > 0 && setup->periodicity.turns)
        passages = (int)fmin(passages, ceil(2 * M_PI / largest_pitch(dataset) - 1e-3));
    double stretch = passages * largest_pitch(dataset);
    *layout = passages ? (Layout){0} : layout_whole(pool, dataset->mesh);
    if (!passages)
        return STATUS_OK;
    if (!setup)
        return FAIL(error,
                    "%s: a mesh has no periodic sides to repeat across until a case pairs them; "
                    "pass it through tsassemble, or leave out --passages",
                    dataset->name);
    if (stretch == 0)
        return FAIL(error,
                    "%s: the case has no periodic sides to repeat across; give it a [boundary] of "
                    "type = periodic, or leave out --passages",
                    dataset->name);
    const double *middles = find_middles(pool, setup, passages);
    for (int r = 0; r < setup->row_count; r++) {
        const Row *row = &setup->rows[r];
        /* The small terms keep round-off from deciding a tie. */
        double count = ceil(stretch / row->pitch - 1e-6);
        if (setup->periodicity.turns)
            count = fmin(count, floor(2 * M_PI / row->pitch + 1e-3));
        double first =
            round((middles[r] - row->speed * time) / row->pitch - (count - 1) / 2 - 1e-6);
        TRY(add_run(pool, setup, row, (Run){first, count}, layout, error));
    }
    return STATUS_OK;
}

Status layout_fill(Pool *pool, const Dataset *dataset, Interval seen, double time, Layout *layout,
                   Error *error)
{
    const Case *setup = dataset->setup;
    const Mesh *mesh = dataset->mesh;
    double near = periodicity_coordinate(&setup->periodicity, *mesh->nodes, 0);
    *layout = (Layout){0};
    for (const Row *row = setup->rows; row < setup->rows + setup->row_count; row++) {
        Interval own = INTERVAL_EMPTY;
        for (const int *e = row->elements.members; e < row->elements.members + row->elements.count;
             e++)
            for (int64_t k = mesh->node_start[*e];
                 k < mesh->node_start[*e + 1] && !own_passage(mesh, *e); k++)
                interval_add(&own,
                             periodicity_coordinate(&setup->periodicity,
                                                    mesh->nodes[mesh->element_nodes[k]], near) +
                                 row->speed * time);
        /* A mesh that deforms may reach further, and so may a whole ring's elements. */
        double spare = setup->motion_count || (setup->periodicity.turns && row->pitch > M_PI),
               first = ceil((seen.low - own.high) / row->pitch + 1e-9) - spare,
               last = floor((seen.high - own.low) / row->pitch - 1e-9) + spare;
        TRY(add_run(pool, setup, row, (Run){first, last - first + 1}, layout, error));
    }
    return STATUS_OK;
}

PeriodicTransform copy_shift(const Case *setup, const Copy *copy, double time)
{
    const Row *row = &setup->rows[setup->element_rows[copy->element]];
    return (PeriodicTransform){setup->periodicity,
                               copy->shift.distance +
                                   (setup->periodicity.turns ? row->speed * time : 0)};
}

void copy_nodes(const Dataset *dataset, const Copy *copy, const double positions[][3], double time,
                double nodes[][3])
{
    const Mesh *mesh = dataset->mesh;
    const Case *setup = dataset->setup;
    mesh_gather(mesh, copy->element, positions, nodes);
    for (int n = lattice_count(mesh->shapes[copy->element], mesh->order); setup && n--;) {
        row_carry(&setup->rows[setup->element_rows[copy->element]], nodes[n], time, nodes[n]);
        transform_point(copy->shift, nodes[n], nodes[n]);
    }
}
