/* A mesh as a file lists it, whatever the format, and its assembly into a checked Mesh. */
#pragma once

#include "mesh/mesh.h"

enum { MAX_DRAFT_COUNT = 200000000, MAX_GROUPS = 10000 };
static const double MAX_COORDINATE = 1e30;

/* A cell or a boundary facet. One that is in several groups is listed once for each. */
typedef struct {
    Shape shape;
    int order;
    int group; /* its number, or 0 for none */
    int64_t tag;
    const int *nodes; /* in lattice order */
} DraftElement;

typedef struct {
    int dim, number;
    const char *name;
} DraftName;

typedef struct {
    int node_count, element_count, name_count;
    double (*nodes)[3];
    DraftElement *elements;
    DraftName *names;
    const char *naming; /* how to name boundary faces; null if that is done in a .geo file */
} Draft;

/* The elements of the highest dimension are the cells, and those one lower name the boundaries. */
Status draft_build(Pool *pool, const Draft *draft, Mesh **mesh, Error *error);
