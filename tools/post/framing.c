/* Finding the bodies in a 2D mesh, and a window round them. */
#include "framing.h"

#include "base/disjoint_sets.h"
#include "model/case_motion.h"
#include "model/rows.h"

enum { USUAL_PASSAGES = 3 };

/* In sizes of the bodies: the room round them, and the largest mesh to be shown whole. */
static const double ROOM = 0.6, NEAR_FIELD = 5;

typedef struct {
    Window mesh, bodies;
} Reach;

bool *mark_walls(Pool *pool, const Dataset *dataset)
{
    bool *walls = NEW(pool, bool, dataset->mesh->face_count);
    for (int f = 0; dataset->setup && f < dataset->mesh->face_count; f++)
        walls[f] =
            dataset->setup->face_boundaries[f] && dataset->setup->face_boundaries[f]->type->is_wall;
    return walls;
}

static bool has_any(int count, const bool marks[])
{
    while (count && !marks[count - 1])
        count--;
    return count;
}

bool shows_rows(const Dataset *dataset)
{
    SCRATCH_POOL(scratch);
    return largest_pitch(dataset) > 0 &&
           (dataset->setup->row_count > 1 || dataset->setup->rows->speed != 0 ||
            has_any(dataset->mesh->face_count, mark_walls(scratch, dataset)));
}

/* The fluid is on the left of its boundary, which therefore runs clockwise round a hole. */
static bool *mark_holes(Pool *pool, const Mesh *mesh)
{
    int *loops = disjoint_sets_new(pool, mesh->node_count), ends[MAX_SIDE_VERTICES];
    double *areas = NEW(pool, double, mesh->node_count);
    bool *holes = NEW(pool, bool, mesh->face_count);
    for (int f = 0; f < mesh->face_count; f++)
        if (mesh_face_is_outer(mesh, f) && mesh_face_vertices(mesh, f, ends))
            disjoint_sets_unite(loops, ends[0], ends[1]);
    for (int f = 0; f < mesh->face_count; f++)
        if (mesh_face_is_outer(mesh, f) && mesh_face_vertices(mesh, f, ends)) {
            const double *a = mesh->nodes[ends[0]], *b = mesh->nodes[ends[1]];
            areas[disjoint_sets_find(loops, ends[0])] += (a[0] - b[0]) * (a[1] + b[1]);
        }
    for (int f = 0; f < mesh->face_count; f++)
        holes[f] = mesh_face_is_outer(mesh, f) && mesh_face_vertices(mesh, f, ends) &&
                   areas[disjoint_sets_find(loops, ends[0])] < 0;
    return holes;
}

/* The nodes of the walls; or else of the holes. */
static bool *mark_bodies(Pool *pool, const Dataset *dataset)
{
    const Mesh *mesh = dataset->mesh;
    const bool *faces = mark_walls(pool, dataset);
    faces = has_any(mesh->face_count, faces) ? faces : mark_holes(pool, mesh);
    bool *bodies = NEW(pool, bool, mesh->node_count);
    for (int f = 0; f < mesh->face_count; f++) {
        int nodes[MAX_FACE_NODES];
        for (int n = faces[f] ? mesh_face_nodes(mesh, f, nodes) : 0; n--;)
            bodies[nodes[n]] = true;
    }
    return bodies;
}

static void add_layer(const Dataset *dataset, const Layer *layer, const double positions[][3],
                      const bool bodies[], double time, Reach *reach)
{
    const Mesh *mesh = dataset->mesh;
    for (const Copy *copy = layer->copies; copy < layer->copies + layer->count; copy++) {
        double nodes[MAX_ELEMENT_NODES][3];
        copy_nodes(dataset, copy, positions, time, nodes);
        for (int n = lattice_count(mesh->shapes[copy->element], mesh->order); n--;) {
            window_add(&reach->mesh, nodes[n]);
            if (bodies[mesh_element_nodes(mesh, copy->element)[n]])
                window_add(&reach->bodies, nodes[n]);
        }
    }
}

static Status measure(const Dataset *dataset, int passages, int count, const double times[],
                      Reach *reach, Error *error)
{
    SCRATCH_POOL(scratch);
    const bool *bodies = mark_bodies(scratch, dataset);
    const Deformation *deformation = dataset->setup && dataset->state->time_grid->time_scale > 0
                                         ? case_deformation(scratch, dataset->setup)
                                         : NULL;
    *reach = (Reach){WINDOW_EMPTY, WINDOW_EMPTY};
    for (const double *time = times; time < times + count; time++) {
        SCRATCH_POOL(own);
        Layout layout;
        Placement placement = placement_new(own, dataset->mesh);
        TRY(layout_count(own, dataset, passages, *time, &layout, error));
        if (deformation)
            TRY(deformation_place(deformation, time_grid_moment(own, *time, 0), 0, &placement,
                                  error));
        for (const Layer *layer = layout.layers; layer < layout.layers + layout.count; layer++)
            add_layer(dataset, layer, deformation ? placement.positions : dataset->mesh->nodes,
                      bodies, *time, reach);
    }
    return STATUS_OK;
}

Window near_bodies(Window mesh, Window bodies)
{
    double size = window_size(bodies);
    if (!(size > 0) || window_size(mesh) < NEAR_FIELD * size)
        return mesh;
    return window_common(mesh, window_widen(bodies, ROOM * size));
}

double shown_stretch(const Request *request)
{
    const Case *setup = request->dataset->setup;
    double length =
        (request->passages ? request->passages : USUAL_PASSAGES) * largest_pitch(request->dataset);
    for (int r = 0; r < setup->row_count && !request->passages; r++)
        length = fmax(length, row_span(&setup->rows[r]));
    return setup->periodicity.turns ? fmin(length, 2 * M_PI) : length;
}

/* About where the blades are at t = 0. */
static Status find_stretch(const Request *request, bool is_upright, Interval *stretch, Error *error)
{
    Reach first;
    TRY(measure(request->dataset, USUAL_PASSAGES, 1, (double[]){0}, &first, error));
    Window shown = window_size(first.bodies) > 0 ? first.bodies : first.mesh;
    Interval along = is_upright ? shown.y : shown.x;
    *stretch = interval_widen(along, (shown_stretch(request) - interval_length(along)) / 2);
    return STATUS_OK;
}

Status frame_window(const Request *request, int count, const double times[], Window *window,
                    Error *error)
{
    const Dataset *dataset = request->dataset;
    bool fills = !request->passages && shows_rows(dataset);
    Reach reach;
    bool is_wheel = dataset->setup && dataset->setup->periodicity.turns;
    TRY(measure(dataset,
                !fills     ? request->passages
                : is_wheel ? WHOLE_WHEEL
                           : 1,
                count, times, &reach, error));
    *window = near_bodies(reach.mesh, reach.bodies);
    if (!dataset->setup || is_wheel || (!fills && !request->passages))
        return STATUS_OK;
    bool is_upright = fabs(dataset->setup->periodicity.direction[1]) >=
                      fabs(dataset->setup->periodicity.direction[0]);
    Interval *along = is_upright ? &window->y : &window->x;
    *along = is_upright ? reach.mesh.y : reach.mesh.x;
    return fills ? find_stretch(request, is_upright, along, error) : STATUS_OK;
}
