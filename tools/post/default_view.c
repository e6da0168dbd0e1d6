/* Finding the bodies in a 2D mesh, and a view round them. */
#include "default_view.h"

#include "passages.h"

#include "base/disjoint_sets.h"
#include "model/case_motion.h"
#include "model/rows.h"

enum { DEFAULT_PASSAGES = 3 };

/* In units of the bodies' size: the margin round them, and the largest mesh that is shown whole. */
static const double MARGIN = 0.6, NEAR_FIELD = 5;

typedef struct {
    Rectangle mesh, bodies;
} BoundingBoxes;

bool *mark_walls(Pool *pool, const Dataset *dataset)
{
    bool *walls = NEW(pool, bool, dataset->mesh->face_count);
    if (!dataset->setup)
        return walls;
    for (int f = 0; f < dataset->mesh->face_count; f++)
        walls[f] =
            dataset->setup->face_boundaries[f] && dataset->setup->face_boundaries[f]->type->is_wall;
    return walls;
}

static bool has_any(int count, const bool marks[])
{
    for (int k = 0; k < count; k++)
        if (marks[k])
            return true;
    return false;
}

bool has_blade_rows(const Dataset *dataset)
{
    SCRATCH_POOL(scratch);
    return largest_pitch(dataset) > 0 &&
           (dataset->setup->row_count > 1 || dataset->setup->rows->speed != 0 ||
            has_any(dataset->mesh->face_count, mark_walls(scratch, dataset)));
}

/* Marks the faces round holes. The fluid is on the left of its boundary, so the boundary of a hole
 * runs clockwise and encloses a negative area. */
static bool *mark_holes(Pool *pool, const Mesh *mesh)
{
    int *loops = disjoint_sets_new(pool, mesh->node_count);
    int ends[MAX_SIDE_VERTICES];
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

/* Marks the nodes of the walls; without walls, the nodes round the mesh's holes. */
static bool *mark_bodies(Pool *pool, const Dataset *dataset)
{
    const Mesh *mesh = dataset->mesh;
    const bool *faces = mark_walls(pool, dataset);
    if (!has_any(mesh->face_count, faces))
        faces = mark_holes(pool, mesh);
    bool *bodies = NEW(pool, bool, mesh->node_count);
    for (int f = 0; f < mesh->face_count; f++) {
        if (!faces[f])
            continue;
        int nodes[MAX_FACE_NODES];
        for (int n = mesh_face_nodes(mesh, f, nodes); n--;)
            bodies[nodes[n]] = true;
    }
    return bodies;
}

static void add_sector(const Dataset *dataset, const SectorCopy *sector,
                       const double positions[][3], const bool bodies[], double time,
                       BoundingBoxes *boxes)
{
    const Mesh *mesh = dataset->mesh;
    for (const ElementCopy *copy = sector->copies; copy < sector->copies + sector->count; copy++) {
        double nodes[MAX_ELEMENT_NODES][3];
        element_copy_nodes(dataset, copy, positions, time, nodes);
        for (int n = lattice_count(mesh->shapes[copy->element], mesh->order); n--;) {
            rectangle_add(&boxes->mesh, nodes[n]);
            if (bodies[mesh_element_nodes(mesh, copy->element)[n]])
                rectangle_add(&boxes->bodies, nodes[n]);
        }
    }
}

static Status find_boxes(const Dataset *dataset, int passages, int count, const double times[],
                         BoundingBoxes *boxes, Error *error)
{
    SCRATCH_POOL(scratch);
    const bool *bodies = mark_bodies(scratch, dataset);
    const Deformation *deformation = dataset->setup && dataset->state->time_grid->time_scale > 0
                                         ? case_deformation(scratch, dataset->setup)
                                         : NULL;
    *boxes = (BoundingBoxes){RECTANGLE_EMPTY, RECTANGLE_EMPTY};
    for (const double *time = times; time < times + count; time++) {
        SCRATCH_POOL(frame_pool);
        PassageLayout layout;
        Placement placement = placement_new(frame_pool, dataset->mesh);
        TRY(passages_by_count(frame_pool, dataset, passages, *time, &layout, error));
        if (deformation)
            TRY(deformation_place(deformation, time_grid_single_level(frame_pool, *time, 0), 0,
                                  &placement, error));
        for (const SectorCopy *sector = layout.sectors; sector < layout.sectors + layout.count;
             sector++)
            add_sector(dataset, sector, deformation ? placement.positions : dataset->mesh->nodes,
                       bodies, *time, boxes);
    }
    return STATUS_OK;
}

Rectangle view_near_bodies(Rectangle mesh, Rectangle bodies)
{
    double size = rectangle_size(bodies);
    if (!(size > 0) || rectangle_size(mesh) < NEAR_FIELD * size)
        return mesh;
    return rectangle_intersection(mesh, rectangle_widen(bodies, MARGIN * size));
}

double shown_pitchwise_extent(const Request *request)
{
    const Case *setup = request->dataset->setup;
    double length = (request->passages ? request->passages : DEFAULT_PASSAGES) *
                    largest_pitch(request->dataset);
    for (int r = 0; r < setup->row_count && !request->passages; r++)
        length = fmax(length, row_sector_width(&setup->rows[r]));
    return setup->periodicity.is_rotational ? fmin(length, 2 * M_PI) : length;
}

/* The range to show along the pitch, centred on the blades at t = 0. */
static Status find_pitchwise_range(const Request *request, bool pitch_is_along_y, Interval *range,
                                   Error *error)
{
    BoundingBoxes first;
    TRY(find_boxes(request->dataset, DEFAULT_PASSAGES, 1, (double[]){0}, &first, error));
    Rectangle shown = rectangle_size(first.bodies) > 0 ? first.bodies : first.mesh;
    Interval along = pitch_is_along_y ? shown.y : shown.x;
    *range = interval_widen(along, (shown_pitchwise_extent(request) - interval_length(along)) / 2);
    return STATUS_OK;
}

Status default_view(const Request *request, int count, const double times[], Rectangle *view,
                    Error *error)
{
    const Dataset *dataset = request->dataset;
    bool fills_view = !request->passages && has_blade_rows(dataset);
    bool is_annular = dataset->setup && dataset->setup->periodicity.is_rotational;
    int passages = request->passages;
    if (fills_view)
        passages = is_annular ? FULL_ANNULUS : 1;
    BoundingBoxes boxes;
    TRY(find_boxes(dataset, passages, count, times, &boxes, error));
    *view = view_near_bodies(boxes.mesh, boxes.bodies);
    if (!dataset->setup || is_annular || (!fills_view && !request->passages))
        return STATUS_OK;
    bool pitch_is_along_y = fabs(dataset->setup->periodicity.direction[1]) >=
                            fabs(dataset->setup->periodicity.direction[0]);
    Interval *along = pitch_is_along_y ? &view->y : &view->x;
    *along = pitch_is_along_y ? boxes.mesh.y : boxes.mesh.x;
    return fills_view ? find_pitchwise_range(request, pitch_is_along_y, along, error) : STATUS_OK;
}
