/* An unstructured, conforming mesh of curved elements. */
#pragma once

#include "base/text.h"
#include "element/basis.h"

#include <stdint.h>

enum { MAX_GEOMETRIC_ORDER = 5, MAX_ELEMENT_NODES = 216, MAX_FACE_NODES = 36, NONE = -1 };

/* A face has the vertex order of its side of element[0]. On the boundary, element[1] is NONE. */
typedef struct {
    int element[2], side[2];
} Face;

/* A named set of elements (a zone) or of faces (a boundary). Groups may overlap. */
typedef struct {
    const char *name;
    int number; /* in the mesh generator */
    int count, *members;
} Group;

typedef struct {
    int count;
    Group *items;
} Groups;

/* The element of a passage that one of a sector is a copy of, and how many pitches away. */
typedef struct {
    int element, copy;
} Origin;

typedef struct Mesh {
    int dim, order;
    int node_count, element_count, face_count;
    double (*nodes)[3];
    double (*baseline)[3]; /* the nodes of the mesh file, if a design has moved them; else null */
    Shape *shapes;
    int64_t *tags;       /* [element_count]: the numbers in the mesh file, for messages */
    int64_t *node_start; /* [element_count + 1], into element_nodes */
    int *element_nodes;  /* in lattice order */
    int (*element_faces)[MAX_SIDES];
    Face *faces;
    Groups zones, boundaries;
    const struct Mesh *passage; /* of a sector, what it repeats: see sector.h; else null */
    Origin *origins;            /* [element_count], of a sector */
} Mesh;

static inline const int *mesh_element_nodes(const Mesh *mesh, int element)
{
    return mesh->element_nodes + mesh->node_start[element];
}

static inline bool mesh_face_is_outer(const Mesh *mesh, int face)
{
    return mesh->faces[face].element[1] == NONE;
}

/* The same mesh with other nodes; or, if those are null, as it lies in its file. */
const Mesh *mesh_with_nodes(Pool *pool, const Mesh *mesh, double nodes[][3]);

/* The map of a face at a point of a table of its nodal basis, and its normal out of the first
 * element, as long as the area that the point's unit weight stands for. */
Mapping mesh_face_map(const Mesh *mesh, int face, const Tabulation *nodal, int point,
                      double normal[3]);

/* The vector area of three or four corners; or of two, a unit deep along z. */
void polygon_area(int count, const double corners[][3], double area[3]);

/* That of a face's vertices, out of the first element. */
void mesh_face_area(const Mesh *mesh, int face, double area[3]);

/* Picks an element's nodes out of a vector at every node, such as mesh->nodes. */
void mesh_gather(const Mesh *mesh, int element, const double field[][3], double values[][3]);

Shape mesh_face_shape(const Mesh *mesh, int face);

/* These give node numbers, and return how many. The nodes follow the face's lattice. */
int mesh_side_vertices(const Mesh *mesh, int element, int side, int vertices[MAX_SIDE_VERTICES]);
int mesh_face_vertices(const Mesh *mesh, int face, int vertices[MAX_SIDE_VERTICES]);
int mesh_face_nodes(const Mesh *mesh, int face, int nodes[MAX_FACE_NODES]);

/* The symmetry that takes the second element's side to the face, or -1 if they differ. */
int mesh_face_symmetry(const Mesh *mesh, int face);

/* Means of the vertices. */
void mesh_face_center(const Mesh *mesh, int face, double center[3]);
Position mesh_face_position(const Mesh *mesh, int face);
Position mesh_element_position(const Mesh *mesh, int element);

/* Places at which to try a formula: the nodes, and then an uneven point of each face and element,
 * which a wave that fits the mesh does not miss. Only those of a boundary, unless that is null. */
typedef struct {
    int count, node_count;
    double (*at)[3];
} Places;
Places mesh_places(Pool *pool, const Mesh *mesh, const Group *boundary);

/* Flags the nodes of a boundary in [node_count]. */
void mesh_mark_nodes(const Mesh *mesh, const Group *boundary, bool marks[]);

/* The longest edge of the box round the marked nodes, or round all if `marks` is null. */
double mesh_extent(const Mesh *mesh, const bool marks[]);

/* A length of the same nodes that does not depend on the axes, such as an airfoil's chord: from
 * the one that lies furthest from their mean, to the one furthest from that. */
double mesh_diameter(const Mesh *mesh, const bool marks[]);

/* By name, in any letter case, or by number. */
Status mesh_find_boundary(const Mesh *mesh, const char *name, const Group **group, Error *error);

/* The same, for work that needs an outward normal. */
Status mesh_find_outer_boundary(const Mesh *mesh, const char *name, const Group **group,
                                Error *error);

/* One outer boundary, or the faces of several with commas between. */
Status mesh_unite_boundaries(Pool *pool, const Mesh *mesh, const char *names, Group *faces,
                             Error *error);

/* The outer faces that are in no boundary. */
int mesh_count_unnamed_faces(const Mesh *mesh, int *first, int *last);

/* Derives node_start from the shapes. */
void mesh_index_nodes(Pool *pool, Mesh *mesh);

/* Derives element_faces from the faces, and checks that every index of the mesh is in range. */
Status mesh_index_faces(Pool *pool, Mesh *mesh, Error *error);
