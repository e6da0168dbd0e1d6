/* Naming and finding the columns and fields that several commands share. */
#pragma once

#include "base/table.h"
#include "base/text.h"
#include "model/case.h"

/* An empty table for points of a boundary. Its columns are the time if it has one, the position,
 * the normal and the area. */
Table *surface_table_new(Pool *pool, const Case *setup, bool has_time);

/* The name itself for objective 0, name_2 for objective 1, and so on. */
const char *objective_field_name(Pool *pool, const char *name, int objective);

/* Such as adjoint_density, and adjoint_density_2 for the second objective. */
const char *adjoint_field_name(Pool *pool, const Physics *physics, int objective, int component);

/* The column whose name the search is for, or NONE. */
int table_find_column(const Table *table, NameSearch *search);

/* The abscissa for a plot along a boundary, whose coordinates are in columns x and x + 1. It is
 * x, unless the boundary extends more than twice as far along the second coordinate. */
int table_longer_axis(const Table *table, int x);
