/* What a table is to cover, and the plane in which it is meshed. A point of the plane is
 * (ln(density), energy). Lengths are measured with the energy divided by `energy_scale`, so that
 * the properties vary about alike in both directions. */
#pragma once

#include "thermo/substance.h"

/* In smaller triangles, the round-off in the entropy shows in its second derivatives. */
static const double MIN_TRIANGLE_SIZE = 1.5e-3;

typedef struct {
    const Substance *substance;
    Lookup requested;    /* only its interpolation, ranges and tolerance are set */
    int least_triangles; /* of the first pass */
    double energy_scale; /* in J/kg */
    double least_size;   /* no triangle is refined below this */
} TableSpec;

/* The point of a triangle at which its first two corners have these barycentric weights. */
void triangle_point(const Lookup *table, int triangle, double first_weight, double second_weight,
                    double point[2]);

/* The length of the edge from a triangle's corner to the next corner. */
double triangle_edge_length(const TableSpec *spec, const Lookup *table, int triangle, int corner);

double triangle_perimeter(const TableSpec *spec, const Lookup *table, int triangle);

/* The wanted edge length of the triangles, as a function on the plane. */
typedef struct {
    const Lookup *table; /* of the pass before; if it is null, the size is `largest` everywhere */
    const double *sizes; /* at the nodes of that table */
    double largest;
} SizeField;

double size_field_at(const SizeField *size_field, const double point[2]);
