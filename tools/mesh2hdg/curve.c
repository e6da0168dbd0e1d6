/* Each node rises as its nearest point of the wall does, less and less over the length of a face.
 * Thin layers therefore bend together, whatever their elements.
 *
 * A node of another boundary follows only the line in which that meets the wall, so a plane stays
 * plane and periodic sides still match. */
#include "curve.h"

#include "arches.h"
#include "base/report.h"
#include "base/vec3.h"
#include "element/surface.h"
#include "mesh/elevate.h"
#include "mesh/tree.h"
#include "mesh/validity.h"

#include <string.h>

enum { CUBIC = 3, MAX_ELEMENTS = 30000000, HALVINGS = 5, MAX_PASSES = 40, MOST_NAMED = 4 };

/* The wall is curved less wherever an element's Jacobian would fall below this share. */
static const double LEAST_JACOBIAN = 0.2;

/* What a node follows: nothing, if there is no arch. */
typedef struct {
    const Arch *arch;
    double at[2], fade;
} Anchor;

typedef struct {
    Pool *pool;
    const Mesh *mesh; /* cubic, and still straight */
    Powers powers[SHAPE_COUNT];
    Anchor *anchors; /* [nodes] */
} Curver;

static Shape shape_of(const Facet *facet)
{
    return facet->count == 2   ? SHAPE_LINE
           : facet->count == 3 ? SHAPE_TRIANGLE
                               : SHAPE_QUADRILATERAL;
}

static void weigh_vertices(const Curver *c, const Anchor *anchor, double weights[])
{
    Shape shape = shape_of(&anchor->arch->facet);
    double of_lattice[MAX_SIDE_VERTICES];
    powers_weigh_nodes(&c->powers[shape], anchor->at, of_lattice);
    for (int v = 0; v < anchor->arch->facet.count; v++)
        weights[v] = of_lattice[lattice_vertex(shape, 1, v)];
}

/* Arches as something to follow, and the nearest that a search has found. */
typedef struct {
    const Arch *arches;
    Surface *surfaces;
    Tree tree;
    double *reaches, longest; /* at their vertices: the longest facet there */
    Anchor nearest;
} Guide;

static Guide guide_new(Pool *pool, const Curver *c, int count, const Arch arches[])
{
    Guide guide = {arches, NEW(pool, Surface, count),
                   .reaches = NEW(pool, double, c->mesh->node_count)};
    Bounds *boxes = NEW(pool, Bounds, count);
    for (int k = 0; k < count; k++) {
        const Facet *facet = &arches[k].facet;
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
            guide.reaches[*v] = fmax(guide.reaches[*v], length);
        guide.longest = fmax(guide.longest, length);
        guide.surfaces[k] = surface_new(pool, &c->powers[shape_of(facet)], corners);
    }
    guide.tree = tree_new(pool, count, boxes);
    return guide;
}

static double try_arch(void *context, int item, const double x[3], double best)
{
    Guide *guide = context;
    Foot foot = surface_find_foot(&guide->surfaces[item], x);
    if (foot.distance < best)
        guide->nearest = (Anchor){&guide->arches[item], {foot.at[0], foot.at[1]}, 0};
    return fmin(best, foot.distance);
}

static Anchor find_anchor(const Curver *c, Guide *guide, int node)
{
    guide->nearest = (Anchor){0};
    double distance =
        tree_search(guide->tree, c->mesh->nodes[node], guide->longest, try_arch, guide);
    Anchor anchor = guide->nearest;
    if (!anchor.arch)
        return anchor;
    double weights[MAX_SIDE_VERTICES] = {0}, reach = 0;
    weigh_vertices(c, &anchor, weights);
    for (int v = 0; v < anchor.arch->facet.count; v++)
        reach += weights[v] * guide->reaches[anchor.arch->facet.vertices[v]];
    anchor.fade = pow(1 - distance / reach, 2);
    return distance < reach ? anchor : (Anchor){0};
}

static void follow_walls(const Curver *c, int count, const Arch arches[])
{
    SCRATCH_POOL(scratch);
    Guide guide = guide_new(scratch, c, count, arches);
    for (int n = 0; n < c->mesh->node_count; n++)
        c->anchors[n] = find_anchor(c, &guide, n);
}

/* What the other boundaries have taken so far. */
typedef struct {
    int rim_count;
    Arch *rims;
    bool *is_taken; /* [faces] */
    int *owners;    /* [nodes]: the last boundary with each, from 1 */
} Claims;

/* A node that an earlier boundary has too stays. */
static void follow_rim(const Curver *c, Claims *claims, int owner)
{
    SCRATCH_POOL(scratch);
    const Group *boundary = &c->mesh->boundaries.items[owner - 1];
    int *own = NULL, own_count = 0, count = 0, nodes[MAX_FACE_NODES];
    for (const int *f = boundary->members; f < boundary->members + boundary->count; f++) {
        if (!mesh_face_is_outer(c->mesh, *f) || claims->is_taken[*f])
            continue;
        claims->is_taken[*f] = true;
        for (int k = mesh_face_nodes(c->mesh, *f, nodes); k--;) {
            if (!claims->owners[nodes[k]])
                *APPEND(scratch, own, own_count) = nodes[k];
            claims->owners[nodes[k]] = owner;
            c->anchors[nodes[k]] = (Anchor){0};
        }
    }
    Arch *rims = NULL;
    for (int k = 0; k < claims->rim_count; k++) {
        const int *ends = claims->rims[k].facet.vertices;
        if (claims->owners[ends[0]] == owner && claims->owners[ends[1]] == owner)
            *APPEND(c->pool, rims, count) = claims->rims[k];
    }
    if (!count)
        return;
    Guide guide = guide_new(scratch, c, count, rims);
    for (int k = 0; k < own_count; k++)
        c->anchors[own[k]] = find_anchor(c, &guide, own[k]);
}

static void follow_rims(const Curver *c, const Group *walls, const Arch arches[])
{
    SCRATCH_POOL(scratch);
    Claims claims = {.is_taken = NEW(scratch, bool, c->mesh->face_count),
                     .owners = NEW(scratch, int, c->mesh->node_count)};
    for (int k = 0; k < walls->count; k++) {
        claims.is_taken[walls->members[k]] = true;
        for (int edge = 0; edge < MAX_SIDE_VERTICES; edge++)
            if (arches[k].is_rim[edge])
                *APPEND(scratch, claims.rims, claims.rim_count) = arch_edge(&arches[k], edge);
    }
    for (int owner = 1; owner <= c->mesh->boundaries.count; owner++)
        follow_rim(c, &claims, owner);
}

static void anchor_walls(const Curver *c, const Group *walls, const Arch arches[])
{
    for (int k = 0; k < walls->count; k++) {
        SCRATCH_POOL(scratch);
        Points lattice = points_lattice(scratch, shape_of(&arches[k].facet), CUBIC);
        int nodes[MAX_FACE_NODES];
        for (int n = mesh_face_nodes(c->mesh, walls->members[k], nodes); n--;)
            c->anchors[nodes[n]] = (Anchor){&arches[k], {lattice.at[n][0], lattice.at[n][1]}, 1};
    }
}

static void place_nodes(const Curver *c, const double shares[], double nodes[][3])
{
    memcpy(nodes, c->mesh->nodes, (size_t)c->mesh->node_count * sizeof *nodes);
    for (int n = 0; n < c->mesh->node_count; n++) {
        double weights[MAX_SIDE_VERTICES], rise[3];
        if (!c->anchors[n].arch)
            continue;
        weigh_vertices(c, &c->anchors[n], weights);
        arch_rise(c->anchors[n].arch, weights, shares, rise);
        vec3_add(nodes[n], c->anchors[n].fade, rise);
    }
}

/* Lowers the shares of the vertices that squeezed elements follow. False if there are none. */
static bool ease(const Curver *c, const double straight[], const double nodes[][3], double shares[])
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = c->mesh;
    const double *least = mesh_least_jacobians(scratch, mesh, nodes);
    bool *is_eased = NEW(scratch, bool, mesh->node_count), any = false;
    for (int e = 0; e < mesh->element_count; e++) {
        if (least[e] >= LEAST_JACOBIAN * straight[e])
            continue;
        for (int64_t k = mesh->node_start[e]; k < mesh->node_start[e + 1]; k++) {
            const Arch *arch = c->anchors[mesh->element_nodes[k]].arch;
            for (int v = 0; arch && v < arch->facet.count; v++)
                is_eased[arch->facet.vertices[v]] = true;
        }
    }
    for (int n = 0; n < mesh->node_count; n++)
        if (is_eased[n] && shares[n] > 0) {
            shares[n] = shares[n] > ldexp(1, -HALVINGS) ? shares[n] / 2 : 0;
            any = true;
        }
    return any;
}

static void warn_of_easing(const Mesh *straight, const double shares[])
{
    int count = 0, least = 0;
    for (int n = 0; n < straight->node_count; n++) {
        count += shares[n] < 1;
        least = shares[n] < shares[least] ? n : least;
    }
    if (count)
        report_warning("the wall is left straighter at %d vertices, most at %s, where elements "
                       "would fold; refine the mesh along it there",
                       count, text_position(straight->dim, straight->nodes[least]).text);
}

/* So that a nose too coarse to be taken for a curve does not pass unseen. */
static void report_corners(const Mesh *straight, int count, const Facet facets[], double sharp)
{
    SCRATCH_POOL(scratch);
    FeatureEdges ridges = feature_edges_find(scratch, straight, count, facets, sharp);
    const char *list = "";
    int corners = 0;
    for (const FeatureEdge *r = ridges.items; r < ridges.items + ridges.count; r++)
        if (r->is_corner && r->turn > M_PI / 180 && corners++ < MOST_NAMED)
            list = pool_format(scratch, "%s%s %.0f degrees at %s", list, *list ? "," : ":",
                               r->turn * 180 / M_PI,
                               text_position(straight->dim, straight->nodes[r->vertices[0]]).text);
    report_note("curved %d faces, and kept %d corner%s%s%s", count, corners,
                corners == 1 ? "" : "s", list, corners > MOST_NAMED ? ", and so on" : "");
}

Status mesh_curve(Pool *pool, const Mesh *straight, const char *names, double sharp, Mesh **curved,
                  Error *error)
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
    Curver c = {scratch, mesh, .anchors = NEW(scratch, Anchor, mesh->node_count)};
    for (Shape shape = SHAPE_LINE; shape <= SHAPE_QUADRILATERAL; shape++)
        c.powers[shape] = powers_new(scratch, shape, 1);
    const Facet *facets = facets_of_faces(scratch, straight, &walls);
    const Arch *arches = arches_fit(scratch, straight, walls.count, facets, sharp);
    follow_walls(&c, walls.count, arches);
    follow_rims(&c, &walls, arches);
    anchor_walls(&c, &walls, arches);

    const double *least = mesh_least_jacobians(scratch, straight, straight->nodes);
    double *shares = NEW(scratch, double, mesh->node_count),
           (*nodes)[3] = pool_reserve(pool, (size_t)mesh->node_count, sizeof *nodes);
    for (int n = 0; n < mesh->node_count; n++)
        shares[n] = 1;
    int passes = 0;
    do
        place_nodes(&c, shares, nodes);
    while (passes++ < MAX_PASSES && ease(&c, least, nodes, shares));
    mesh->nodes = nodes;
    if (mesh_check_elements(mesh, nodes, error) != STATUS_OK) {
        Error cause = *error;
        return FAIL(error, "once curved, %s; refine the mesh along the wall there", cause.message);
    }
    report_corners(straight, walls.count, facets, sharp);
    warn_of_easing(straight, shares);
    return STATUS_OK;
}
