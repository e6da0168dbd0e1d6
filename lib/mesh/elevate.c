/* Order elevation. Each element gets its own lattice of nodes, and the nodes that neighbours have
 * on a common face are then merged. */
#include "mesh/elevate.h"

#include "base/disjoint_sets.h"

#include <math.h>
#include <string.h>

/* A slot is an index into element_nodes. Returns the slot of the point `at` on side k of a face. */
static int slot_of(const Mesh *mesh, const Face *face, int k, const double at[3])
{
    Shape shape = mesh->shapes[face->element[k]];
    double point[3];
    int index[3];
    shape_side_point(shape, face->side[k], at, point);
    for (int d = 0; d < 3; d++)
        index[d] = (int)lround(mesh->order * point[d]);
    return (int)mesh->node_start[face->element[k]] + lattice_position(shape, mesh->order, index);
}

static int *merge_slots(Pool *pool, const Mesh *linear, const Mesh *mesh, const Points lattices[])
{
    int *sets = disjoint_sets_new(pool, (int)mesh->node_start[mesh->element_count]);
    for (int f = 0; f < mesh->face_count; f++) {
        if (mesh_face_is_outer(mesh, f))
            continue;
        Shape shape = mesh_face_shape(linear, f);
        for (int k = 0, symmetry = mesh_face_symmetry(linear, f); k < lattices[shape].count; k++) {
            double image[3];
            shape_symmetry_point(shape, symmetry, lattices[shape].at[k], image);
            disjoint_sets_unite(sets, slot_of(mesh, &mesh->faces[f], 1, lattices[shape].at[k]),
                                slot_of(mesh, &mesh->faces[f], 0, image));
        }
    }
    return sets;
}

Mesh *mesh_elevate(Pool *pool, const Mesh *linear, int order)
{
    SCRATCH_POOL(scratch);
    Points lattices[SHAPE_COUNT];
    Tabulation tables[SHAPE_COUNT];
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
        lattices[shape] = points_lattice(scratch, shape, order);
        tables[shape] = basis_nodal(scratch, shape, 1, lattices[shape]);
    }
    Mesh *mesh = pool_copy(pool, linear, 1, sizeof *linear);
    mesh->order = order;
    mesh_index_nodes(pool, mesh);
    size_t slots = (size_t)mesh->node_start[mesh->element_count];
    int *sets = merge_slots(scratch, linear, mesh, lattices);
    /* The node number of each set of slots, kept at the set's root. */
    int *numbers = memset(NEW(scratch, int, slots), NONE, slots * sizeof(int));
    for (int e = 0; e < mesh->element_count; e++)
        for (int v = 0; v < shapes[mesh->shapes[e]].vertex_count; v++)
            numbers[disjoint_sets_find(sets, (int)mesh->node_start[e] +
                                                 lattice_vertex(mesh->shapes[e], order, v))] =
                mesh_element_nodes(linear, e)[lattice_vertex(mesh->shapes[e], 1, v)];

    mesh->element_nodes = NEW(pool, int, slots);
    mesh->nodes = pool_reserve(pool, slots, sizeof *mesh->nodes);
    memcpy(mesh->nodes, linear->nodes, (size_t)linear->node_count * sizeof *mesh->nodes);
    for (int e = 0, slot = 0; e < mesh->element_count; e++) {
        const Tabulation *table = &tables[mesh->shapes[e]];
        double vertices[MAX_VERTICES][3];
        mesh_gather(linear, e, linear->nodes, vertices);
        for (int k = 0; k < table->points; k++, slot++) {
            int *number = &numbers[disjoint_sets_find(sets, slot)];
            if (*number == NONE) {
                Mapping map = basis_map(table, k, vertices);
                *number = mesh->node_count++;
                memcpy(mesh->nodes[*number], map.position, sizeof map.position);
            }
            mesh->element_nodes[slot] = *number;
        }
    }
    return mesh;
}
