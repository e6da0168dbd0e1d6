/* Naming and finding the columns and fields that several commands share. */
#include "columns.h"

#include "units.h"

#include <math.h>

Table *surface_table_new(Pool *pool, const Case *setup, bool has_time)
{
    static const char *const axes[] = {"x", "y", "z"};
    static const char *const normals[] = {"normal_x", "normal_y", "normal_z"};
    Table *table = table_new(pool, NULL);
    if (has_time)
        table_add_column(table, (Column){"time", display_units(pool, setup, "s"), "time"});
    for (int d = 0; d < 3 && d < setup->physics.dim; d++)
        table_add_column(table, (Column){axes[d], display_units(pool, setup, "m"), "position"});
    for (int d = 0; d < 3 && d < setup->physics.dim; d++)
        table_add_column(table, (Column){normals[d], "1", "unit normal out of the fluid"});
    table_add_column(table, (Column){"area", display_units(pool, setup, "m2"),
                                     "the area that the point stands for"});
    return table;
}

const char *objective_field_name(Pool *pool, const char *name, int objective)
{
    return objective ? pool_format(pool, "%s_%d", name, objective + 1) : name;
}

const char *adjoint_field_name(Pool *pool, const Physics *physics, int objective, int component)
{
    return objective_field_name(
        pool,
        pool_format(pool, "adjoint_%s", physics->equations->component(physics, component).name),
        objective);
}

int table_find_column(const Table *table, NameSearch *search)
{
    for (int c = 0; c < table->column_count; c++)
        if (name_search_offer(search, table->columns[c].name))
            return c;
    return NONE;
}

int table_longer_axis(const Table *table, int x)
{
    double extent[2] = {0};
    for (int r = 0; r < table->row_count; r++)
        for (int d = 0; d < 2; d++)
            extent[d] = fmax(extent[d], fabs(table->rows[r][x + d] - table->rows[0][x + d]));
    return extent[1] > 2 * extent[0] ? x + 1 : x;
}
