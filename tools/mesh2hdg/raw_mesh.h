/* A mesh as a file lists it, whatever the format, and its assembly into a checked Mesh. */
#pragma once

#include "mesh/mesh.h"

enum { MAX_RAW_COUNT = 200000000, MAX_GROUPS = 10000 };
static const double MAX_COORDINATE = 1e30;

/* A cell or a boundary facet. An element that is in several groups is listed once for each. */
typedef struct {
    Shape shape;
    int order;
    int group;        /* the group's number, or 0 for none */
    int64_t tag;      /* the element's number in the file, for messages */
    const int *nodes; /* in lattice order */
} RawElement;

typedef struct {
    int dim, number;
    const char *name;
} RawGroupName;

typedef struct {
    int node_count, element_count, name_count;
    double (*nodes)[3];
    RawElement *elements;
    RawGroupName *names;
    const char *naming_advice; /* how the format names boundary faces; null for Gmsh */
} RawMesh;

/* Assembles and checks the mesh. The elements of the highest dimension are the cells, and the
 * elements of one dimension less name the boundaries. */
Status raw_mesh_assemble(Pool *pool, const RawMesh *raw, Mesh **mesh, Error *error);
