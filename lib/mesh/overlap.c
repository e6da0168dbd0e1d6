/* Overlap detection by ray casting. The number of elements that cover a point is the boundary's
 * winding number about it: the faces through which a ray from the point leaves the mesh, minus
 * those through which it enters. Where two parts overlap, the winding number is above 0 just
 * outside some face. So only the boundary is needed, here as flat facets, and the shape of the
 * elements behind it does not matter. */
#include "mesh/overlap.h"

#include "base/disjoint_sets.h"
#include "base/vec3.h"
#include "mesh/box_tree.h"
#include "mesh/feature_edges.h"

#include <string.h>

/* Facets that meet at less than this many degrees may approximate a curve, as a hexagon's do. */
static const double MAX_SMOOTH_ANGLE = 61;
/* Twice the relative error of a coordinate with six digits, and the relative error of our own
 * arithmetic. */
static const double ROUNDING = 1e-5, ROUND_OFF = 1e-12;
/* The largest distance that is assumed between a facet and its curve, relative to the facet's
 * size. */
static const double MAX_SAGITTA = 0.3;

enum { RAYS = 3 };

/* What is known of the surface round one facet. */
typedef struct {
    int component;  /* identifies its connected component of the mesh */
    bool is_smooth; /* it meets some neighbour without a corner */
    double size, curvature, node_sagitta;
    double margin; /* how far it may cross a facet that it abuts; else 0 */
} Panel;

typedef struct {
    const Mesh *mesh;
    Group faces;
    const Facet *facets;
    Panel *panels;
    BoxTree tree;
} Boundary;

/* A ray from a point of one facet, out of the mesh. */
typedef struct {
    const Boundary *boundary;
    int facet;
    double origin[3], direction[3], normal[3];
    int winding;
    double depth; /* the distance to the nearest opposed facet behind the origin */
} Ray;

static const double *corner(const Boundary *boundary, int facet, int vertex)
{
    return boundary->mesh->nodes[boundary->facets[facet].vertices[vertex]];
}

/* The vector area of a segment, or of triangle `piece` of the fan that makes up a polygon. */
static void piece_area(const Boundary *boundary, int facet, int piece, double corners[3][3],
                       double area[3])
{
    int count = boundary->mesh->dim == 2 ? 2 : 3;
    for (int v = 0; v < count; v++)
        memcpy(corners[v], corner(boundary, facet, v ? v + piece : 0), sizeof *corners);
    polygon_area(count, corners, area);
}

/* The origins and directions are irregular, so that a ray does not hit the edges of a regular
 * mesh. */
static Ray ray_new(const Boundary *boundary, int facet, int number)
{
    static const double weights[RAYS][2] = {{0.4142, 0.2718}, {0.6931, 0.1618}, {0.2236, 0.5772}},
                        tilts[RAYS][3] = {{0.0173, -0.0231, 0.0113},
                                          {-0.0271, 0.0141, 0.0197},
                                          {0.0109, 0.0223, -0.0283}};
    Ray ray = {boundary, facet, .depth = INFINITY};
    double corners[3][3] = {{0}}, edge[3];
    piece_area(boundary, facet, 0, corners, ray.normal);
    vec3_normalize(ray.normal);
    memcpy(ray.origin, corners[0], sizeof ray.origin);
    for (int v = 1; v < boundary->mesh->dim; v++) {
        vec3_between(corners[0], corners[v], edge);
        vec3_add(ray.origin, weights[number][v - 1], edge);
    }
    for (int d = 0; d < boundary->mesh->dim; d++)
        ray.direction[d] = ray.normal[d] + tilts[number][d];
    return ray;
}

/* Whether the ray's line passes through a segment or a triangle. */
static bool line_pierces(const Ray *ray, int count, const double corners[3][3])
{
    double arms[3][3] = {{0}}, across[3];
    int positive = 0;
    for (int v = 0; v < count; v++)
        vec3_between(ray->origin, corners[v], arms[v]);
    for (int v = 0; v < count; v++) {
        vec3_cross(ray->direction, arms[v], across);
        positive += (count == 2 ? across[2] : vec3_dot(across, arms[(v + 1) % 3])) > 0;
    }
    return count == 2 ? positive == 1 : positive % 3 == 0;
}

/* How far apart two facets may lie that approximate one surface. A chord of length h misses an arc
 * of curvature k by the sagitta k h^2 / 8. A facet between corners says nothing about its curve, so
 * against another component it may approximate any arc. */
static double gap_tolerance(const Ray *ray, const Panel *a, const Panel *b)
{
    double size = fmax(a->size, b->size);
    double sagitta = fmax(a->curvature, b->curvature) * size * size / 8;
    if (a->component != b->component && !(a->is_smooth && b->is_smooth))
        sagitta = fmax(sagitta, size / 8);
    return fmin(MAX_SAGITTA * size, 2 * (sagitta + a->node_sagitta + b->node_sagitta)) +
           ROUNDING * vec3_length(ray->origin);
}

/* Counts a crossing ahead of the origin, and records the margin of two facets that abut. */
static void cross_facet(void *context, int facet)
{
    Ray *ray = context;
    const Boundary *boundary = ray->boundary;
    Panel *own = &boundary->panels[ray->facet], *other = &boundary->panels[facet];
    for (int piece = 0; piece <= boundary->facets[facet].count - boundary->mesh->dim; piece++) {
        double corners[3][3] = {{0}}, normal[3], arm[3];
        piece_area(boundary, facet, piece, corners, normal);
        if ((facet == ray->facet && !piece) || !line_pierces(ray, boundary->mesh->dim, corners))
            continue;
        vec3_normalize(normal);
        vec3_between(ray->origin, corners[0], arm);
        double along = vec3_dot(normal, ray->direction);
        double distance = vec3_dot(normal, arm) / along;
        double tolerance = gap_tolerance(ray, own, other);
        if (distance > -ROUND_OFF * (own->size + vec3_length(ray->origin)))
            ray->winding += along > 0 ? 1 : -1;
        if (vec3_dot(normal, ray->normal) > -0.5)
            continue;
        if (fabs(distance) < tolerance) {
            own->margin = fmax(own->margin, tolerance);
            other->margin = fmax(other->margin, tolerance);
        }
        if (distance < 0)
            ray->depth = fmin(ray->depth, distance * -vec3_dot(ray->direction, ray->normal));
    }
}

static Ray cast(const Boundary *boundary, int facet, int number)
{
    Ray ray = ray_new(boundary, facet, number);
    double behind = boundary->panels[facet].size + ROUNDING * vec3_length(ray.origin);
    box_tree_visit_line(boundary->tree, ray.origin, ray.direction, -behind, cross_facet, &ray);
    return ray;
}

static BoundingBox facet_box(const Boundary *boundary, int facet, double margin)
{
    BoundingBox box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (int v = 0; v < boundary->facets[facet].count; v++)
        for (int d = 0; d < 3; d++) {
            box.low[d] = fmin(box.low[d], corner(boundary, facet, v)[d] - margin);
            box.high[d] = fmax(box.high[d], corner(boundary, facet, v)[d] + margin);
        }
    return box;
}

static void measure_curvatures(const Boundary *boundary)
{
    SCRATCH_POOL(scratch);
    int count = boundary->faces.count;
    FeatureEdges edges =
        feature_edges_find(scratch, boundary->mesh, count, boundary->facets, MAX_SMOOTH_ANGLE);
    for (const FeatureEdge *r = edges.items; r < edges.items + edges.count; r++)
        if (r->facets[1] != NONE && r->angle < MAX_SMOOTH_ANGLE * M_PI / 180)
            for (int k = 0; k < 2; k++) {
                Panel *panel = &boundary->panels[r->facets[k]];
                panel->curvature = fmax(panel->curvature, r->curvature);
                panel->is_smooth = true;
            }
}

static Boundary boundary_new(Pool *pool, const Mesh *mesh)
{
    Boundary boundary = {.mesh = mesh};
    int *components = disjoint_sets_new(pool, mesh->element_count);
    for (int f = 0; f < mesh->face_count; f++)
        if (mesh_face_is_outer(mesh, f))
            *APPEND(pool, boundary.faces.members, boundary.faces.count) = f;
        else
            disjoint_sets_unite(components, mesh->faces[f].element[0], mesh->faces[f].element[1]);
    int count = boundary.faces.count;
    boundary.facets = facets_of_faces(pool, mesh, &boundary.faces);
    boundary.panels = NEW(pool, Panel, count);
    BoundingBox *boxes = NEW(pool, BoundingBox, count);
    for (int k = 0; k < count; k++) {
        boundary.panels[k] =
            (Panel){.component = disjoint_sets_find(
                        components, mesh->faces[boundary.faces.members[k]].element[0]),
                    .size = facet_size(mesh, &boundary.facets[k]),
                    .node_sagitta = mesh_face_sagitta(mesh, boundary.faces.members[k])};
        boxes[k] = facet_box(&boundary, k, ROUNDING * boundary.panels[k].size);
    }
    boundary.tree = box_tree_new(pool, count, boxes);
    measure_curvatures(&boundary);
    return boundary;
}

/* A tree of the boxes within which abutting facets may cross. */
static BoxTree find_interfaces(Pool *pool, const Boundary *boundary)
{
    BoundingBox *boxes = NULL;
    int count = 0;
    for (int k = 0; k < boundary->faces.count; k++)
        if (boundary->panels[k].margin > 0)
            *APPEND(pool, boxes, count) = facet_box(boundary, k, boundary->panels[k].margin);
    return box_tree_new(pool, count, boxes);
}

/* Whether elements cover the space outside a facet. All rays must agree, since one may graze an
 * edge. */
static bool is_covered(const Boundary *boundary, BoxTree interfaces, int facet)
{
    for (int number = 0; number < RAYS; number++) {
        Ray ray = cast(boundary, facet, number);
        if (ray.winding < 1 || box_tree_nearest(interfaces, ray.origin, INFINITY, NULL, NULL) == 0)
            return false;
    }
    return true;
}

Status mesh_check_overlap(const Mesh *mesh, Error *error)
{
    SCRATCH_POOL(scratch);
    Boundary boundary = boundary_new(scratch, mesh);
    int *suspects = NULL, count = 0;
    for (int k = 0; k < boundary.faces.count; k++)
        if (cast(&boundary, k, 0).winding > 0)
            *APPEND(scratch, suspects, count) = k;
    BoxTree interfaces = find_interfaces(scratch, &boundary);
    int worst = NONE;
    double depth = INFINITY;
    for (int k = 0; k < count; k++) {
        double own = cast(&boundary, suspects[k], 0).depth;
        if ((worst == NONE || own < depth) && is_covered(&boundary, interfaces, suspects[k])) {
            worst = suspects[k];
            depth = own;
        }
    }
    if (worst == NONE)
        return STATUS_OK;
    int face = boundary.faces.members[worst];
    return FAIL(error,
                "two parts of the mesh overlap%s at %s, where a boundary face of element %lld lies "
                "on other elements; cut one %s out of the other, or make their sides meet",
                depth < boundary.panels[worst].size ? pool_format(scratch, " by %.3g", depth) : "",
                mesh_face_position(mesh, face).text,
                (long long)mesh->tags[mesh->faces[face].element[0]],
                mesh->dim == 2 ? "surface" : "volume");
}
