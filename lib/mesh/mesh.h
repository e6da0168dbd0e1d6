/* An unstructured, conforming mesh of curved elements. */
#pragma once

#include "base/text.h"
#include "element/basis.h"

#include <stdint.h>

enum { MAX_GEOMETRIC_ORDER = 5, MAX_ELEMENT_NODES = 216, MAX_FACE_NODES = 36, NONE = -1 };

/* A face takes its vertex order from its side of element[0]. On the boundary, element[1] is
 * NONE. */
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

/* For an element of a sector: the element of the passage that it copies, and the number of pitches
 * between the two. */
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
    const struct Mesh *passage; /* the passage that a sector repeats (see sector.h); else null */
    Origin *origins;            /* [element_count] in a sector; else null */
} Mesh;

static inline const int *mesh_element_nodes(const Mesh *mesh, int element)
{
    return mesh->element_nodes + mesh->node_start[element];
}

static inline bool mesh_face_is_outer(const Mesh *mesh, int face)
{
    return mesh->faces[face].element[1] == NONE;
}

/* Returns the same mesh with other nodes. If `nodes` is null, returns the baseline mesh. */
const Mesh *mesh_with_nodes(Pool *pool, const Mesh *mesh, double nodes[][3]);

/* The mapping of a face at one point of its tabulated nodal basis. The normal points out of the
 * first element, and its length is the surface Jacobian. */
Mapping mesh_face_map(const Mesh *mesh, int face, const Tabulation *nodal, int point,
                      double normal[3]);

/* The vector area of a polygon of three or four corners, or of a segment with unit depth along
 * z. */
void polygon_area(int count, const double corners[][3], double area[3]);

/* The vector area of the polygon of a face's vertices, pointing out of the first element. */
void mesh_face_area(const Mesh *mesh, int face, double area[3]);

/* Gathers an element's values from a vector field at the nodes, such as mesh->nodes. */
void mesh_gather(const Mesh *mesh, int element, const double field[][3], double values[][3]);

Shape mesh_face_shape(const Mesh *mesh, int face);

/* These three functions list node numbers, and return their count. A face's nodes are in the order
 * of its lattice. */
int mesh_side_vertices(const Mesh *mesh, int element, int side, int vertices[MAX_SIDE_VERTICES]);
int mesh_face_vertices(const Mesh *mesh, int face, int vertices[MAX_SIDE_VERTICES]);
int mesh_face_nodes(const Mesh *mesh, int face, int nodes[MAX_FACE_NODES]);

/* The symmetry that takes the second element's side to the face, or -1 if they differ. */
int mesh_face_symmetry(const Mesh *mesh, int face);

/* The mean of the vertices of a face or an element, as a point or as text for messages. */
void mesh_face_center(const Mesh *mesh, int face, double center[3]);
Position mesh_face_position(const Mesh *mesh, int face);
Position mesh_element_position(const Mesh *mesh, int element);

/* Points at which to sample a formula: the nodes, and then an off-centre point of each face and
 * element, which catches a wave that vanishes at all nodes. If `boundary` is not null, only its
 * nodes and faces are sampled. */
typedef struct {
    int count, node_count;
    double (*at)[3];
} SamplePoints;
SamplePoints mesh_sample_points(Pool *pool, const Mesh *mesh, const Group *boundary);

/* Sets marks[n] for each node n of a boundary. */
void mesh_mark_nodes(const Mesh *mesh, const Group *boundary, bool marks[]);

/* The longest edge of the bounding box of the marked nodes, or of all nodes if `marks` is null. */
double mesh_extent(const Mesh *mesh, const bool marks[]);

/* A size of the marked nodes that does not depend on the axes, such as an airfoil's chord. It is
 * the distance from the node furthest from their mean to the node furthest from that one. */
double mesh_diameter(const Mesh *mesh, const bool marks[]);

/* Finds a boundary by its name, in any letter case, or by its number. */
Status mesh_find_boundary(const Mesh *mesh, const char *name, const Group **group, Error *error);

/* Finds a boundary that has no interior faces, for work that needs an outward normal. */
Status mesh_find_outer_boundary(const Mesh *mesh, const char *name, const Group **group,
                                Error *error);

/* Collects the faces of one outer boundary, or of several with commas between their names. */
Status mesh_unite_boundaries(Pool *pool, const Mesh *mesh, const char *names, Group *faces,
                             Error *error);

/* Counts the outer faces that are in no boundary, and gives the first and the last. */
int mesh_count_unnamed_faces(const Mesh *mesh, int *first, int *last);

/* Derives node_start from the shapes. */
void mesh_index_nodes(Pool *pool, Mesh *mesh);

/* Derives element_faces from the faces, and checks that every index of the mesh is in range. */
Status mesh_index_faces(Pool *pool, Mesh *mesh, Error *error);
