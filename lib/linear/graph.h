/* Orderings and partitions of graphs, by METIS. Each depends on nothing but its graph. */
#pragma once

#include "base/pool.h"

typedef struct {
    int count;
    int *start; /* [count + 1], in the neighbours */
    int *neighbours;
} Graph;

/* Of `count` vertices, which are neighbours when one of the sets has both. The sets are given as
 * the vertices of another graph, whose neighbours are their members. */
Graph graph_of_sets(Pool *pool, int count, Graph sets);

/* The part that has these vertices, in this order. */
Graph graph_part(Pool *pool, Graph graph, int count, const int vertices[]);

/* The vertices in an order of elimination, by nested dissection. */
void graph_dissect(Graph graph, int sequence[]);

/* Gives each vertex one of so many parts, of about equal weight and with few edges between them.
 * None is empty, if there are enough vertices. Parts 2c and 2c + 1 are the halves of one piece, as
 * are such pairs of pairs, and so on; an odd one belongs with the last pair. */
void graph_divide(Graph graph, const int weights[], int count, int parts[]);
