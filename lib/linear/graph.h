/* Orderings and partitions of graphs, by METIS. A result depends on nothing but its graph. */
#pragma once

#include "base/pool.h"

typedef struct {
    int count;
    int *start; /* [count + 1], in the neighbours */
    int *neighbours;
} Graph;

/* The graph of `count` vertices in which two are neighbours if one of the sets holds both. The sets
 * are the vertices of `sets`, and a set's members are its neighbours there. */
Graph graph_of_sets(Pool *pool, int count, Graph sets);

/* The subgraph induced by these vertices, numbered in this order. */
Graph graph_subgraph(Pool *pool, Graph graph, int count, const int vertices[]);

/* The vertices in an order of elimination, by nested dissection. */
void graph_dissect(Graph graph, int sequence[]);

/* Assigns each vertex to one of `count` parts, of about equal weight and with few edges between
 * them, by recursive bisection. No part is empty if there are enough vertices. Parts 2g and 2g + 1
 * are the halves of one bisection, as are pairs of such pairs, and so on; an odd last part belongs
 * with the last pair. */
void graph_partition(Graph graph, const int weights[], int count, int parts[]);
