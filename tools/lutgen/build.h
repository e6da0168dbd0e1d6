/* The steps that make a table. They measure lengths in the plane of ln(density) and energy / unit,
 * where the properties vary about alike in both directions. */
#pragma once

#include "columns.h"
#include "thermo/flash.h"
#include "thermo/substance.h"

/* Below this, round-off in the entropy shows in its second derivatives. */
static const double LEAST_SIZE = 1.5e-3;

typedef struct {
    const Substance *substance;
    Lookup goal; /* its interpolation, ranges and tolerance */
    double unit, least_size;
    int least_triangles;
} Plan;

Status build_table(Pool *pool, Plan plan, Lookup **table, Error *error);

/* The size of triangles to be, at the nodes of an earlier table; one size without that. */
typedef struct {
    const Lookup *table;
    const double *sizes;
    double largest;
} Sizing;

double sizing_at(const Sizing *sizing, const double point[2]);

/* A piece of the boundary: straight in ln(density) and temperature, unless that is below the dome's
 * edge, which it then follows. */
typedef struct {
    double x[2], temperature[2];
} Arc;

Thermal arc_state(const Plan *plan, Arc arc, double share);

/* Each loop runs anticlockwise. Below the critical temperature, vapour and liquid have one each. */
typedef struct {
    int count, loop_count, loop_ends[2];
    Arc *arcs; /* a node starts each */
} Outline;

Status outline_check(const Plan *plan, Error *error);
Outline outline_new(Pool *pool, const Plan *plan, const Sizing *sizing);
double outline_area(const Plan *plan, const Outline *outline);

/* Sets the table's nodes and triangles, and the map of its plane. */
Status mesher_fill(Pool *pool, const Plan *plan, const Outline *outline, const Sizing *sizing,
                   Lookup *table, Error *error);

/* The length of an edge from a triangle's corner to the next. */
double mesher_edge(const Plan *plan, const Lookup *table, int triangle, int corner);

/* The equation's state at a point of a triangle, or near it; NaN where there is none. */
Properties fit_exact(const Plan *plan, const Lookup *table, int triangle, const double point[2]);
void fit_place(const Lookup *table, int triangle, double first_weight, double second_weight,
               double point[2]);

void fit_sheets(Pool *pool, const Plan *plan, Lookup *table);

/* Sets the table's errors, margins and report, from points that it was not fitted to. */
void audit_table(Pool *pool, const Plan *plan, const Outline *outline, Lookup *table);
