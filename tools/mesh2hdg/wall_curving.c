/* Spreading the curving of the walls into the mesh. Each node is displaced as its projection
 * onto the wall is, with a weight that decays to 0 over the length of a face. Thin layers
 * therefore bend together, whatever their elements.
 *
 * A node of another boundary follows only the curve in which that boundary meets the wall. So a
 * plane stays plane, and periodic boundaries still match. */
#include "wall_curving.h"

#include "base/report.h"
#include "base/vec3.h"
#include "curved_facets.h"
#include "element/surface.h"
#include "mesh/box_tree.h"
#include "mesh/elevate.h"
#include "mesh/validity.h"

#include <string.h>

enum {
    CUBIC = 3,
    MAX_ELEMENTS = 30000000,
    MAX_HALVINGS = 5, /* of the curving at a vertex, before the wall is left straight there */
    MAX_PASSES = 40,
    MAX_LISTED = 4, /* corners in the report */
};

/* The wall is curved less wherever an element's Jacobian would fall below this fraction of the
 * straight element's. */
static const double MIN_JACOBIAN_RATIO = 0.2;

/* The point of a curved facet whose displacement a node follows. */
typedef struct {
    const CurvedFacet *curved; /* null if the node stays */
    double at[2];              /* the reference coordinates on the facet */
    double weight;             /* from 1 on the wall to 0 */
} WallProjection;

typedef struct {
    Pool *pool;
    const Mesh *mesh; /* cubic, and still straight */
    MonomialBasis powers[SHAPE_COUNT];
    WallProjection *projections; /* [nodes] */
} Curving;

static Shape shape_of(const Facet *facet)
{
    if (facet->count == 2)
        return SHAPE_LINE;
    return facet->count == 3 ? SHAPE_TRIANGLE : SHAPE_QUADRILATERAL;
}

static void vertex_weights(const Curving *c, const WallProjection *projection, double weights[])
{
    Shape shape = shape_of(&projection->curved->facet);
    double of_lattice[MAX_SIDE_VERTICES];
    monomial_basis_nodal_values(&c->powers[shape], projection->at, of_lattice);
    for (int v = 0; v < projection->curved->facet.count; v++)
        weights[v] = of_lattice[lattice_vertex(shape, 1, v)];
}

/* The search for the nearest of some facets. */
typedef struct {
    const CurvedFacet *curved_facets;
    Surface *surfaces;
    BoxTree tree;
    double *decay_lengths;  /* [nodes]: at a vertex, the longest edge of the facets there */
    double longest;         /* of all edges */
    WallProjection nearest; /* found so far */
} FacetSearch;

static FacetSearch facet_search_new(Pool *pool, const Curving *c, int count,
                                    const CurvedFacet curved_facets[])
{
    FacetSearch search = {.curved_facets = curved_facets,
                          .surfaces = NEW(pool, Surface, count),
                          .decay_lengths = NEW(pool, double, c->mesh->node_count)};
    BoundingBox *boxes = NEW(pool, BoundingBox, count);
    for (int k = 0; k < count; k++) {
        const Facet *facet = &curved_facets[k].facet;
        double corners[MAX_SIDE_VERTICES][3] = {{0}}, length = 0;
        for (int v = 0; v < facet->count; v++) {
            const double *x = c->mesh->nodes[facet->vertices[v]];
            memcpy(corners[lattice_vertex(shape_of(facet), 1, v)], x, sizeof *corners);
            length = fmax(
                length, vec3_distance(x, c->mesh->nodes[facet->vertices[(v + 1) % facet->count]]));
            for (int d = 0; d < 3; d++) {
                boxes[k].low[d] = v ? fmin(boxes[k].low[d], x[d]) : x[d];
                boxes[k].high[d] = v ? fmax(boxes[k].high[d], x[d]) : x[d];
            }
        }
        for (const int *v = facet->vertices; v < facet->vertices + facet->count; v++)
            search.decay_lengths[*v] = fmax(search.decay_lengths[*v], length);
        search.longest = fmax(search.longest, length);
        search.surfaces[k] = surface_new(pool, &c->powers[shape_of(facet)], corners);
    }
    search.tree = box_tree_new(pool, count, boxes);
    return search;
}

static double try_facet(void *context, int item, const double x[3], double best)
{
    FacetSearch *search = context;
    ClosestPoint foot = surface_closest_point(&search->surfaces[item], x);
    if (foot.distance < best)
        search->nearest =
            (WallProjection){&search->curved_facets[item], {foot.at[0], foot.at[1]}, 0};
    return fmin(best, foot.distance);
}

static WallProjection project_node(const Curving *c, FacetSearch *search, int node)
{
    search->nearest = (WallProjection){0};
    double distance =
        box_tree_nearest(search->tree, c->mesh->nodes[node], search->longest, try_facet, search);
    WallProjection projection = search->nearest;
    if (!projection.curved)
        return projection;
    double weights[MAX_SIDE_VERTICES] = {0}, decay_length = 0;
    vertex_weights(c, &projection, weights);
    for (int v = 0; v < projection.curved->facet.count; v++)
        decay_length += weights[v] * search->decay_lengths[projection.curved->facet.vertices[v]];
    projection.weight = pow(1 - distance / decay_length, 2);
    return distance < decay_length ? projection : (WallProjection){0};
}

static void project_on_walls(const Curving *c, int count, const CurvedFacet curved_facets[])
{
    SCRATCH_POOL(scratch);
    FacetSearch search = facet_search_new(scratch, c, count, curved_facets);
    for (int n = 0; n < c->mesh->node_count; n++)
        c->projections[n] = project_node(c, &search, n);
}

/* The boundaries other than the curved walls are visited in turn, and each node belongs to the
 * first that has it. */
typedef struct {
    int rim_count;
    CurvedFacet *rims; /* the edges at which the curved walls end */
    bool *is_visited;  /* [faces] */
    int *owners;       /* [nodes]: the last boundary that has the node, counted from 1 */
} BoundaryVisit;

/* Makes the nodes of one boundary follow the rim edges that lie in it. A node that an earlier
 * boundary has too stays where it is. */
static void project_on_rim(const Curving *c, BoundaryVisit *visit, int owner)
{
    SCRATCH_POOL(scratch);
    const Group *boundary = &c->mesh->boundaries.items[owner - 1];
    int *own = NULL; /* the nodes that no earlier boundary has */
    int own_count = 0, count = 0, nodes[MAX_FACE_NODES];
    for (const int *f = boundary->members; f < boundary->members + boundary->count; f++) {
        if (!mesh_face_is_outer(c->mesh, *f) || visit->is_visited[*f])
            continue;
        visit->is_visited[*f] = true;
        for (int k = mesh_face_nodes(c->mesh, *f, nodes); k--;) {
            if (!visit->owners[nodes[k]])
                *APPEND(scratch, own, own_count) = nodes[k];
            visit->owners[nodes[k]] = owner;
            c->projections[nodes[k]] = (WallProjection){0};
        }
    }
    CurvedFacet *rims = NULL;
    for (int k = 0; k < visit->rim_count; k++) {
        const int *ends = visit->rims[k].facet.vertices;
        if (visit->owners[ends[0]] == owner && visit->owners[ends[1]] == owner)
            *APPEND(c->pool, rims, count) = visit->rims[k];
    }
    if (!count)
        return;
    FacetSearch search = facet_search_new(scratch, c, count, rims);
    for (int k = 0; k < own_count; k++)
        c->projections[own[k]] = project_node(c, &search, own[k]);
}

static void project_on_rims(const Curving *c, const Group *walls, const CurvedFacet curved_facets[])
{
    SCRATCH_POOL(scratch);
    BoundaryVisit visit = {.is_visited = NEW(scratch, bool, c->mesh->face_count),
                           .owners = NEW(scratch, int, c->mesh->node_count)};
    for (int k = 0; k < walls->count; k++) {
        visit.is_visited[walls->members[k]] = true;
        for (int edge = 0; edge < MAX_SIDE_VERTICES; edge++)
            if (curved_facets[k].is_rim[edge])
                *APPEND(scratch, visit.rims, visit.rim_count) =
                    curved_facet_edge(&curved_facets[k], edge);
    }
    for (int owner = 1; owner <= c->mesh->boundaries.count; owner++)
        project_on_rim(c, &visit, owner);
}

/* The walls' own nodes need no search. */
static void project_wall_nodes(const Curving *c, const Group *walls,
                               const CurvedFacet curved_facets[])
{
    for (int k = 0; k < walls->count; k++) {
        SCRATCH_POOL(scratch);
        Points lattice = points_lattice(scratch, shape_of(&curved_facets[k].facet), CUBIC);
        int nodes[MAX_FACE_NODES];
        for (int n = mesh_face_nodes(c->mesh, walls->members[k], nodes); n--;)
            c->projections[nodes[n]] =
                (WallProjection){&curved_facets[k], {lattice.at[n][0], lattice.at[n][1]}, 1};
    }
}

static void displace_nodes(const Curving *c, const double fractions[], double nodes[][3])
{
    memcpy(nodes, c->mesh->nodes, (size_t)c->mesh->node_count * sizeof *nodes);
    for (int n = 0; n < c->mesh->node_count; n++) {
        double weights[MAX_SIDE_VERTICES], displacement[3];
        if (!c->projections[n].curved)
            continue;
        vertex_weights(c, &c->projections[n], weights);
        curved_facet_displacement(c->projections[n].curved, weights, fractions, displacement);
        vec3_add(nodes[n], c->projections[n].weight, displacement);
    }
}

/* Halves the curving at the vertices that compressed elements follow. `straight` has the least
 * Jacobian of each straight element. Returns false if nothing is left to reduce. */
static bool reduce_curving(const Curving *c, const double straight[], const double nodes[][3],
                           double fractions[])
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = c->mesh;
    const double *least = mesh_min_jacobians(scratch, mesh, nodes);
    bool *is_reduced = NEW(scratch, bool, mesh->node_count);
    bool any = false;
    for (int e = 0; e < mesh->element_count; e++) {
        if (least[e] >= MIN_JACOBIAN_RATIO * straight[e])
            continue;
        for (int64_t k = mesh->node_start[e]; k < mesh->node_start[e + 1]; k++) {
            const CurvedFacet *curved = c->projections[mesh->element_nodes[k]].curved;
            if (!curved)
                continue;
            for (int v = 0; v < curved->facet.count; v++)
                is_reduced[curved->facet.vertices[v]] = true;
        }
    }
    for (int n = 0; n < mesh->node_count; n++)
        if (is_reduced[n] && fractions[n] > 0) {
            fractions[n] = fractions[n] > ldexp(1, -MAX_HALVINGS) ? fractions[n] / 2 : 0;
            any = true;
        }
    return any;
}

static void warn_of_reduced_curving(const Mesh *straight, const double fractions[])
{
    int count = 0, least = 0;
    for (int n = 0; n < straight->node_count; n++) {
        count += fractions[n] < 1;
        least = fractions[n] < fractions[least] ? n : least;
    }
    if (count)
        report_warning("the wall is left straighter at %d vertices, most at %s, where elements "
                       "would fold; refine the mesh along it there",
                       count, text_position(straight->dim, straight->nodes[least]).text);
}

/* Lists the corners that were kept, so that the user sees a leading edge that is too coarse to
 * be taken for a curve. */
static void report_corners(const Mesh *straight, int count, const Facet facets[],
                           double corner_angle)
{
    SCRATCH_POOL(scratch);
    FeatureEdges edges = feature_edges_find(scratch, straight, count, facets, corner_angle);
    const char *list = "";
    int corners = 0;
    for (const FeatureEdge *edge = edges.items; edge < edges.items + edges.count; edge++)
        if (edge->is_corner && edge->angle > M_PI / 180 && corners++ < MAX_LISTED)
            list =
                pool_format(scratch, "%s%s %.0f degrees at %s", list, *list ? "," : ":",
                            edge->angle * 180 / M_PI,
                            text_position(straight->dim, straight->nodes[edge->vertices[0]]).text);
    report_note("curved %d faces, and kept %d corner%s%s%s", count, corners,
                corners == 1 ? "" : "s", list, corners > MAX_LISTED ? ", and so on" : "");
}

Status mesh_curve_walls(Pool *pool, const Mesh *straight, const char *names, double corner_angle,
                        Mesh **curved, Error *error)
{
    SCRATCH_POOL(scratch);
    Group walls;
    if (straight->order > 1)
        return FAIL(error,
                    "it is of order %d already; leave out --curve, or mesh with gmsh -order 1",
                    straight->order);
    if (straight->element_count > MAX_ELEMENTS)
        return FAIL(error, "--curve takes up to %d elements; use a coarser mesh", MAX_ELEMENTS);
    if (mesh_unite_boundaries(scratch, straight, names, &walls, error) != STATUS_OK)
        return FAIL_AT(error, "--curve");
    Mesh *mesh = *curved = mesh_elevate(pool, straight, CUBIC);
    Curving c = {.pool = scratch,
                 .mesh = mesh,
                 .projections = NEW(scratch, WallProjection, mesh->node_count)};
    for (Shape shape = SHAPE_LINE; shape <= SHAPE_QUADRILATERAL; shape++)
        c.powers[shape] = monomial_basis_new(scratch, shape, 1);
    const Facet *facets = facets_of_faces(scratch, straight, &walls);
    const CurvedFacet *curved_facets =
        curved_facets_fit(scratch, straight, walls.count, facets, corner_angle);
    project_on_walls(&c, walls.count, curved_facets);
    project_on_rims(&c, &walls, curved_facets);
    project_wall_nodes(&c, &walls, curved_facets);

    const double *least = mesh_min_jacobians(scratch, straight, straight->nodes);
    double *fractions = NEW(scratch, double, mesh->node_count);
    double(*nodes)[3] = pool_reserve(pool, (size_t)mesh->node_count, sizeof *nodes);
    for (int n = 0; n < mesh->node_count; n++)
        fractions[n] = 1;
    int passes = 0;
    do
        displace_nodes(&c, fractions, nodes);
    while (passes++ < MAX_PASSES && reduce_curving(&c, least, nodes, fractions));
    mesh->nodes = nodes;
    if (mesh_check_elements(mesh, nodes, error) != STATUS_OK) {
        Error cause = *error;
        return FAIL(error, "once curved, %s; refine the mesh along the wall there", cause.message);
    }
    report_corners(straight, walls.count, facets, corner_angle);
    warn_of_reduced_curving(straight, fractions);
    return STATUS_OK;
}
