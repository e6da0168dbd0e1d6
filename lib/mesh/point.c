/* Building the mesh of one point. */
#include "mesh/point.h"

const Mesh *mesh_point(Pool *pool, const char *zone)
{
    Group *group = NEW(pool, Group, 1);
    *group = (Group){.name = zone, .number = 1, .count = 1, .members = NEW(pool, int, 1)};
    Mesh *mesh = NEW(pool, Mesh, 1);
    *mesh = (Mesh){.dim = 0,
                   .order = 1,
                   .node_count = 1,
                   .element_count = 1,
                   .nodes = pool_allocate(pool, 1, sizeof *mesh->nodes),
                   .shapes = pool_copy(pool, &(Shape){SHAPE_POINT}, 1, sizeof(Shape)),
                   .tags = NEW(pool, int64_t, 1),
                   .element_nodes = NEW(pool, int, 1),
                   .element_faces = pool_allocate(pool, 1, sizeof *mesh->element_faces),
                   .faces = NEW(pool, Face, 0),
                   .zones = {1, group},
                   .boundaries = {0, NEW(pool, Group, 0)}};
    mesh_index_nodes(pool, mesh);
    return mesh;
}
