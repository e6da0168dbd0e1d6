/* Warning of walls that are not smooth enough for the order. */
#include "base/report.h"
#include "base/vec3.h"
#include "mesh/feature_edges.h"
#include "model/warnings.h"

/* Smaller kinks, in degrees, do no harm that has been seen. */
static const double NOTICEABLE = 0.2;

/* The edge with the largest angle between two straight faces that is no true corner; or null. */
static const FeatureEdge *find_kink(Pool *pool, const Mesh *mesh, const Group *wall)
{
    const Facet *facets = facets_of_faces(pool, mesh, wall);
    FeatureEdges edges = feature_edges_find(pool, mesh, wall->count, facets, DEFAULT_CORNER_ANGLE);
    const FeatureEdge *worst = NULL;
    for (const FeatureEdge *r = edges.items; r < edges.items + edges.count; r++)
        if (!r->is_corner && r->angle > (worst ? worst->angle : NOTICEABLE * M_PI / 180) &&
            mesh_face_is_flat(mesh, wall->members[r->facets[0]]) &&
            mesh_face_is_flat(mesh, wall->members[r->facets[1]]))
            worst = r;
    return worst;
}

void wall_smoothness_give_warnings(const Case *setup)
{
    const Mesh *mesh = setup->mesh;
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count;
         b++) {
        SCRATCH_POOL(scratch);
        const FeatureEdge *kink =
            b->type->is_wall && setup->order > 1 ? find_kink(scratch, mesh, b->group) : NULL;
        if (kink)
            report_warning("'%s' is a curve of straight faces, whose kinks of up to %.2g degrees, "
                           "at %s, order %d "
                           "takes for corners; set order = 1 in [space], or curve it with %s",
                           b->group->name, kink->angle * 180 / M_PI,
                           text_position(mesh->dim, mesh->nodes[kink->vertices[0]]).text,
                           setup->order,
                           pool_format(scratch,
                                       mesh->order > 1 ? "a spline for '%s' in the .geo"
                                                       : "mesh2hdg --curve '%s'",
                                       b->group->name));
    }
}
