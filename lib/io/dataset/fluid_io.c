/* A real fluid in a dataset's file: its equation of state, and its look-up table if it has one. */
#include "io/dataset/parts.h"

#include "base/text.h"
#include "io/dataset/transport_io.h"

#include <stddef.h>

/* A global attribute that holds a positive real, and the offset of that real in its struct. */
typedef struct {
    const char *name;
    size_t offset;
} Attribute;

static const Attribute constants[] = {
    {"fluid_molar_mass", offsetof(Equation, molar_mass)},
    {"fluid_gas_constant", offsetof(Equation, gas_constant)},
    {"fluid_reducing_temperature", offsetof(Equation, reducing_temperature)},
    {"fluid_reducing_density", offsetof(Equation, reducing_density)},
    {"fluid_least_temperature", offsetof(Equation, least_temperature)},
    {"fluid_most_temperature", offsetof(Equation, most_temperature)},
    {"fluid_most_pressure", offsetof(Equation, most_pressure)},
};

static const Attribute limits[] = {
    {"table_least_temperature", offsetof(Lookup, temperature.low)},
    {"table_most_temperature", offsetof(Lookup, temperature.high)},
    {"table_least_density", offsetof(Lookup, density.low)},
    {"table_most_density", offsetof(Lookup, density.high)},
    {"table_tolerance", offsetof(Lookup, tolerance)},
};

static void write_attributes(Store *file, int count, const Attribute attributes[],
                             const void *owner)
{
    for (int k = 0; k < count; k++)
        store_put_real(file, attributes[k].name,
                       *(const double *)((const char *)owner + attributes[k].offset));
}

static void read_attributes(Store *file, int count, const Attribute attributes[], void *owner)
{
    for (int k = 0; k < count; k++) {
        double value = store_get_real(file, attributes[k].name);
        *(double *)((char *)owner + attributes[k].offset) = value;
        if (value <= 0)
            store_fail(file, "%s is not above zero", attributes[k].name);
    }
}

enum { TERM_WIDTH = 1 + TERM_COEFFICIENTS, SPECIES_WIDTH = sizeof(Species) / sizeof(double) };

static Array terms_array(int count)
{
    return (Array){
        {"fluid_terms", "1", "kind and coefficients of each term of the reduced Helmholtz energy"},
        NC_DOUBLE,
        {{"fluid_term", count}, {"fluid_term_entry", TERM_WIDTH}}};
}

static Array species_array(int count)
{
    return (Array){{"fluid_constants", "SI",
                    "mole fraction, molar mass, critical temperature, pressure and density, and "
                    "acentric factor"},
                   NC_DOUBLE,
                   {{"fluid_species", count}, {"fluid_species_entry", SPECIES_WIDTH}}};
}

static Array interactions_array(int count)
{
    return (Array){{"fluid_interactions", "1", "binary interaction parameters, row by row"},
                   NC_DOUBLE,
                   {{"fluid_species_pair", (int64_t)count * count}}};
}

static Array melting_array(int count)
{
    return (Array){{"fluid_melting_line", "SI",
                    "least temperature, T0, shift, p0, four a and four t of each segment of p = p0 "
                    "+ sum of a (T / T0 - shift)^t"},
                   NC_DOUBLE,
                   {{"fluid_melting_segment", count},
                    {"fluid_melting_entry", sizeof(MeltingSegment) / sizeof(double)}}};
}

/* The polar fraction is a variable of one entry or none, so that a dataset may lack it. */
static Array polar_array(int count)
{
    return (Array){{"fluid_polar_fraction", "1", "mole fraction of the species known to be polar"},
                   NC_DOUBLE,
                   {{"fluid_polar_entry", count}}};
}

static void write_equation(Store *file, const Equation *equation)
{
    store_put_text(file, NULL, "fluid", equation->name);
    store_put_text(file, NULL, "fluid_source", equation->source);
    write_attributes(file, LENGTH(constants), constants, equation);
    store_put_real(file, "fluid_acentric_factor", equation->acentric);
    double *rows = NEW(file->pool, double, (equation->term_count * TERM_WIDTH));
    for (int t = 0; t < equation->term_count; t++) {
        double *row = &rows[t * TERM_WIDTH];
        row[0] = equation->terms[t].kind;
        for (int k = 0; k < TERM_COEFFICIENTS; k++)
            row[1 + k] = equation->terms[t].c[k];
    }
    store_put(file, terms_array(equation->term_count), rows);
    store_put(file, species_array(equation->species_count), equation->species);
    if (equation->interactions)
        store_put(file, interactions_array(equation->species_count), equation->interactions);
    store_put(file, melting_array(equation->melting.count), equation->melting.segments);
    store_put(file, polar_array(equation->polar_fraction > 0), &equation->polar_fraction);
    if (equation->transport)
        correlations_put(file, equation->transport);
}

/* Reads the parts that a fluid may lack. Datasets before format 7 lack them all. */
static void read_optional_parts(Store *file, Equation *equation)
{
    if (store_get_length(file, "fluid_species_pair", (int64_t)MAX_SPECIES * MAX_SPECIES))
        equation->interactions = store_get(file, interactions_array(equation->species_count));
    MeltingLine *melting = &equation->melting;
    melting->count = (int)store_get_length(file, "fluid_melting_segment", MAX_MELTING_SEGMENTS);
    if (melting->count)
        melting->segments = store_get(file, melting_array(melting->count));
    if (store_get_length(file, "fluid_polar_entry", 1))
        store_get_into(file, polar_array(1), &equation->polar_fraction);
    equation->transport = correlations_get(file);
}

static Equation read_equation(Store *file, int term_count)
{
    Term *terms = NEW(file->pool, Term, term_count);
    Equation equation = {.name = store_get_text(file, "fluid"),
                         .source = store_get_text(file, "fluid_source"),
                         .acentric = store_get_real(file, "fluid_acentric_factor"),
                         .term_count = term_count,
                         .terms = terms,
                         .species_count =
                             (int)store_get_length(file, "fluid_species", MAX_SPECIES)};
    read_attributes(file, LENGTH(constants), constants, &equation);
    if (equation.species_count)
        equation.species = store_get(file, species_array(equation.species_count));
    read_optional_parts(file, &equation);
    const double *rows = store_get(file, terms_array(term_count));
    for (int t = 0; t < term_count && !file->failed; t++) {
        const double *row = &rows[t * TERM_WIDTH];
        if (row[0] >= 0 && row[0] < TERM_KINDS)
            terms[t].kind = (TermKind)row[0];
        else
            store_fail(file, "a term of the fluid is of no known kind");
        for (int k = 0; k < TERM_COEFFICIENTS; k++)
            terms[t].c[k] = row[1 + k];
    }
    return equation;
}

/* The table's real variables in the file, and the member of the Lookup that holds each. */
typedef struct {
    int count;
    Array arrays[NODE_COLUMNS + SHEET_COUNT + 2];
    double **values[NODE_COLUMNS + SHEET_COUNT + 2];
} TableArrays;

static void append_array(TableArrays *list, Column about, NetcdfDimension first,
                         NetcdfDimension second, double **values)
{
    list->arrays[list->count] = (Array){about, NC_DOUBLE, {first, second}};
    list->values[list->count++] = values;
}

static TableArrays table_arrays(Pool *pool, Lookup *table)
{
    static const Column nodes[NODE_COLUMNS] = {
        {"table_density", "kg m-3", "density of each node"},
        {"table_energy", "J kg-1", "internal energy of each node"},
        {"table_temperature", "K", "temperature of each node"},
        {"table_pressure", "Pa", "pressure of each node"},
        {"table_entropy", "J kg-1 K-1", "entropy of each node"}};
    static const Column sheets[SHEET_COUNT] = {
        {"entropy", "J kg-1 K-1", "entropy"},
        {"viscosity", "Pa s", "viscosity"},
        {"conductivity", "W m-1 K-1", "thermal conductivity"},
        {"temperature", "K", "temperature"},
        {"work", "J kg-1", "pressure over density"},
        {"stiffness", "m2 s-2", "dp/drho at constant energy"},
        {"grueneisen", "1", "dp/de at constant density, over the density"},
        {"capacity", "J kg-1 K-1", "heat capacity at constant volume"}};
    TableArrays list = {0};
    NetcdfDimension triangle = {"table_triangle", table->triangle_count}, none = {0};
    for (NodeColumn c = 0; c < NODE_COLUMNS; c++)
        append_array(&list, nodes[c], (NetcdfDimension){"table_node", table->node_count}, none,
                     &table->nodes[c]);
    for (Sheet s = 0; s < SHEET_COUNT; s++) {
        int degree = sheet_degree(table->interpolation, s);
        append_array(
            &list,
            (Column){pool_format(pool, "table_%s_polynomial", sheets[s].name), sheets[s].units,
                     pool_format(pool, "%s, in powers of ln(density) and energy from the centroid",
                                 sheets[s].meaning)},
            triangle,
            (NetcdfDimension){pool_format(pool, "monomial_to_degree_%d", degree),
                              polynomial_size(degree)},
            &table->sheets[s]);
    }
    append_array(&list,
                 (Column){"table_error", "1", "largest relative error found in each triangle"},
                 triangle, none, &table->errors);
    append_array(
        &list, (Column){"table_margin", "1", "reach of each triangle past its edges, barycentric"},
        triangle, none, &table->margins);
    return list;
}

static Array corners_array(int count)
{
    return (Array){{"table_corners", "1", "nodes of each triangle, from 0"},
                   NC_INT,
                   {{"table_triangle", count}, {"table_corner", 3}}};
}

static void write_table(Store *file, Lookup table)
{
    store_put_text(file, NULL, "table_interpolation",
                   table.interpolation == INTERPOLATION_LINEAR ? "linear" : "smooth");
    store_put_text(file, NULL, "table_transport", table.transport);
    store_put_text(file, NULL, "table_report", table.report);
    write_attributes(file, LENGTH(limits), limits, &table);
    store_put(file, corners_array(table.triangle_count), table.triangles);
    TableArrays list = table_arrays(file->pool, &table);
    for (int k = 0; k < list.count; k++)
        store_put(file, list.arrays[k], *list.values[k]);
}

static Lookup *read_table(Store *file, int triangle_count)
{
    int interpolation = 0;
    if (text_choose(file->pool, store_get_text(file, "table_interpolation"), INTERPOLATION_NAMES,
                    &interpolation, &(Error){{0}}) != STATUS_OK)
        store_fail(file, "the table's interpolation is unknown");
    Lookup *table = NEW(file->pool, Lookup, 1);
    *table = (Lookup){.interpolation = (Interpolation)interpolation,
                      .transport = store_get_text(file, "table_transport"),
                      .report = store_get_text(file, "table_report"),
                      .triangle_count = triangle_count,
                      .node_count =
                          (int)store_get_length(file, "table_node", 3 * (int64_t)triangle_count),
                      .triangles = store_get(file, corners_array(triangle_count))};
    read_attributes(file, LENGTH(limits), limits, table);
    TableArrays list = table_arrays(file->pool, table);
    for (int k = 0; k < list.count; k++)
        *list.values[k] = store_get(file, list.arrays[k]);
    for (int k = 0; k < 3 * triangle_count && !file->failed; k++) {
        int node = table->triangles[k / 3][k % 3];
        if (node < 0 || node >= table->node_count || table->nodes[NODE_DENSITY][node] <= 0 ||
            table->nodes[NODE_PRESSURE][node] <= 0)
            store_fail(file, "a corner of the table is no state");
    }
    return table;
}

void substance_put(Store *file, const Substance *substance)
{
    write_equation(file, &substance->equation);
    if (substance->table)
        write_table(file, *substance->table);
}

const Substance *substance_get(Store *file)
{
    int term_count =
        (int)store_get_length(file, "fluid_term", 3 * (int64_t)MAX_SPECIES * MAX_TERMS);
    int triangle_count = (int)store_get_length(file, "table_triangle", MAX_TRIANGLES);
    if (!term_count)
        return NULL;
    Equation equation = read_equation(file, term_count);
    Lookup *table = triangle_count ? read_table(file, triangle_count) : NULL;
    Substance *substance = NULL;
    file->failed = file->failed || substance_new(file->pool, &equation, table, &substance,
                                                 file->error) != STATUS_OK;
    return substance;
}
