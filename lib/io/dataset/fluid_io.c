/* A real fluid in a dataset's file: its equation of state, and its look-up table if it has one. */
#include "io/dataset/file_format.h"

#include "base/text.h"
#include "io/dataset/transport_io.h"

#include <stddef.h>

/* A global attribute that holds a positive real, and the offset of that real in its struct. */
typedef struct {
    const char *name;
    size_t offset;
} Attribute;

static const Attribute constants[] = {
    {"fluid_molar_mass", offsetof(EquationOfState, molar_mass)},
    {"fluid_gas_constant", offsetof(EquationOfState, gas_constant)},
    {"fluid_reducing_temperature", offsetof(EquationOfState, reducing_temperature)},
    {"fluid_reducing_density", offsetof(EquationOfState, reducing_density)},
    {"fluid_least_temperature", offsetof(EquationOfState, min_temperature)},
    {"fluid_most_temperature", offsetof(EquationOfState, max_temperature)},
    {"fluid_most_pressure", offsetof(EquationOfState, max_pressure)},
};

static const Attribute limits[] = {
    {"table_least_temperature", offsetof(Lookup, temperature.low)},
    {"table_most_temperature", offsetof(Lookup, temperature.high)},
    {"table_least_density", offsetof(Lookup, density.low)},
    {"table_most_density", offsetof(Lookup, density.high)},
    {"table_tolerance", offsetof(Lookup, tolerance)},
};

static void write_attributes(NetcdfFile *file, int count, const Attribute attributes[],
                             const void *owner)
{
    for (int k = 0; k < count; k++)
        netcdf_write_real(file, attributes[k].name,
                          *(const double *)((const char *)owner + attributes[k].offset));
}

static void read_attributes(NetcdfFile *file, int count, const Attribute attributes[], void *owner)
{
    for (int k = 0; k < count; k++) {
        double value = netcdf_read_real(file, attributes[k].name);
        *(double *)((char *)owner + attributes[k].offset) = value;
        if (value <= 0)
            netcdf_fail(file, "%s is not above zero", attributes[k].name);
    }
}

enum { TERM_WIDTH = 1 + TERM_COEFFICIENTS, SPECIES_WIDTH = sizeof(Species) / sizeof(double) };

static NetcdfVariable terms_array(int count)
{
    return (NetcdfVariable){
        {"fluid_terms", "1", "kind and coefficients of each term of the reduced Helmholtz energy"},
        NC_DOUBLE,
        {{"fluid_term", count}, {"fluid_term_entry", TERM_WIDTH}}};
}

static NetcdfVariable species_array(int count)
{
    return (NetcdfVariable){
        {"fluid_constants", "SI",
         "mole fraction, molar mass, critical temperature, pressure and density, and "
         "acentric factor"},
        NC_DOUBLE,
        {{"fluid_species", count}, {"fluid_species_entry", SPECIES_WIDTH}}};
}

static NetcdfVariable interactions_array(int count)
{
    return (NetcdfVariable){
        {"fluid_interactions", "1", "binary interaction parameters, row by row"},
        NC_DOUBLE,
        {{"fluid_species_pair", (int64_t)count * count}}};
}

static NetcdfVariable melting_array(int count)
{
    return (NetcdfVariable){
        {"fluid_melting_line", "SI",
         "least temperature, T0, shift, p0, four a and four t of each segment of p = p0 "
         "+ sum of a (T / T0 - shift)^t"},
        NC_DOUBLE,
        {{"fluid_melting_segment", count},
         {"fluid_melting_entry", sizeof(MeltingSegment) / sizeof(double)}}};
}

/* The polar fraction is a variable of one entry or none, so that a dataset may lack it. */
static NetcdfVariable polar_array(int count)
{
    return (NetcdfVariable){
        {"fluid_polar_fraction", "1", "mole fraction of the species known to be polar"},
        NC_DOUBLE,
        {{"fluid_polar_entry", count}}};
}

static void write_equation(NetcdfFile *file, const EquationOfState *equation)
{
    netcdf_write_text(file, NULL, "fluid", equation->name);
    netcdf_write_text(file, NULL, "fluid_source", equation->source);
    write_attributes(file, LENGTH(constants), constants, equation);
    netcdf_write_real(file, "fluid_acentric_factor", equation->acentric);
    double *rows = NEW(file->pool, double, (equation->term_count * TERM_WIDTH));
    for (int t = 0; t < equation->term_count; t++) {
        double *row = &rows[t * TERM_WIDTH];
        row[0] = equation->terms[t].kind;
        for (int k = 0; k < TERM_COEFFICIENTS; k++)
            row[1 + k] = equation->terms[t].c[k];
    }
    netcdf_write(file, terms_array(equation->term_count), rows);
    netcdf_write(file, species_array(equation->species_count), equation->species);
    if (equation->interactions)
        netcdf_write(file, interactions_array(equation->species_count), equation->interactions);
    netcdf_write(file, melting_array(equation->melting.count), equation->melting.segments);
    netcdf_write(file, polar_array(equation->polar_fraction > 0), &equation->polar_fraction);
    if (equation->transport)
        correlations_to_netcdf(file, equation->transport);
}

/* Reads the parts that a fluid may lack. Datasets before format 7 lack them all. */
static void read_optional_parts(NetcdfFile *file, EquationOfState *equation)
{
    if (netcdf_read_length(file, "fluid_species_pair", (int64_t)MAX_SPECIES * MAX_SPECIES))
        equation->interactions = netcdf_read(file, interactions_array(equation->species_count));
    MeltingLine *melting = &equation->melting;
    melting->count = (int)netcdf_read_length(file, "fluid_melting_segment", MAX_MELTING_SEGMENTS);
    if (melting->count)
        melting->segments = netcdf_read(file, melting_array(melting->count));
    if (netcdf_read_length(file, "fluid_polar_entry", 1))
        netcdf_read_into(file, polar_array(1), &equation->polar_fraction);
    equation->transport = correlations_from_netcdf(file);
}

static EquationOfState read_equation(NetcdfFile *file, int term_count)
{
    Term *terms = NEW(file->pool, Term, term_count);
    EquationOfState equation = {.name = netcdf_read_text(file, "fluid"),
                                .source = netcdf_read_text(file, "fluid_source"),
                                .acentric = netcdf_read_real(file, "fluid_acentric_factor"),
                                .term_count = term_count,
                                .terms = terms,
                                .species_count =
                                    (int)netcdf_read_length(file, "fluid_species", MAX_SPECIES)};
    read_attributes(file, LENGTH(constants), constants, &equation);
    if (equation.species_count)
        equation.species = netcdf_read(file, species_array(equation.species_count));
    read_optional_parts(file, &equation);
    const double *rows = netcdf_read(file, terms_array(term_count));
    for (int t = 0; t < term_count && !file->failed; t++) {
        const double *row = &rows[t * TERM_WIDTH];
        if (row[0] >= 0 && row[0] < TERM_KINDS)
            terms[t].kind = (TermKind)row[0];
        else
            netcdf_fail(file, "a term of the fluid is of no known kind");
        for (int k = 0; k < TERM_COEFFICIENTS; k++)
            terms[t].c[k] = row[1 + k];
    }
    return equation;
}

/* The table's real variables in the file, and the member of the Lookup that holds each. */
typedef struct {
    int count;
    NetcdfVariable arrays[NODE_COLUMNS + LOOKUP_FIELDS + 2];
    double **values[NODE_COLUMNS + LOOKUP_FIELDS + 2];
} TableArrays;

static void append_array(TableArrays *list, Column about, NetcdfDimension first,
                         NetcdfDimension second, double **values)
{
    list->arrays[list->count] = (NetcdfVariable){about, NC_DOUBLE, {first, second}};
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
    static const Column fields[LOOKUP_FIELDS] = {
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
    for (LookupField s = 0; s < LOOKUP_FIELDS; s++) {
        int degree = lookup_field_degree(table->interpolation, s);
        append_array(
            &list,
            (Column){pool_format(pool, "table_%s_polynomial", fields[s].name), fields[s].units,
                     pool_format(pool, "%s, in powers of ln(density) and energy from the centroid",
                                 fields[s].meaning)},
            triangle,
            (NetcdfDimension){pool_format(pool, "monomial_to_degree_%d", degree),
                              polynomial_size(degree)},
            &table->coefficients[s]);
    }
    append_array(&list,
                 (Column){"table_error", "1", "largest relative error found in each triangle"},
                 triangle, none, &table->errors);
    append_array(
        &list, (Column){"table_margin", "1", "reach of each triangle past its edges, barycentric"},
        triangle, none, &table->margins);
    return list;
}

static NetcdfVariable corners_array(int count)
{
    return (NetcdfVariable){{"table_corners", "1", "nodes of each triangle, from 0"},
                            NC_INT,
                            {{"table_triangle", count}, {"table_corner", 3}}};
}

static void write_table(NetcdfFile *file, Lookup table)
{
    netcdf_write_text(file, NULL, "table_interpolation",
                      table.interpolation == INTERPOLATION_LINEAR ? "linear" : "smooth");
    netcdf_write_text(file, NULL, "table_transport", table.transport);
    netcdf_write_text(file, NULL, "table_report", table.report);
    write_attributes(file, LENGTH(limits), limits, &table);
    netcdf_write(file, corners_array(table.triangle_count), table.triangles);
    TableArrays list = table_arrays(file->pool, &table);
    for (int k = 0; k < list.count; k++)
        netcdf_write(file, list.arrays[k], *list.values[k]);
}

static Lookup *read_table(NetcdfFile *file, int triangle_count)
{
    int interpolation = 0;
    if (text_choose(file->pool, netcdf_read_text(file, "table_interpolation"), INTERPOLATION_NAMES,
                    &interpolation, &(Error){{0}}) != STATUS_OK)
        netcdf_fail(file, "the table's interpolation is unknown");
    Lookup *table = NEW(file->pool, Lookup, 1);
    *table = (Lookup){.interpolation = (Interpolation)interpolation,
                      .transport = netcdf_read_text(file, "table_transport"),
                      .report = netcdf_read_text(file, "table_report"),
                      .triangle_count = triangle_count,
                      .node_count =
                          (int)netcdf_read_length(file, "table_node", 3 * (int64_t)triangle_count),
                      .triangles = netcdf_read(file, corners_array(triangle_count))};
    read_attributes(file, LENGTH(limits), limits, table);
    TableArrays list = table_arrays(file->pool, table);
    for (int k = 0; k < list.count; k++)
        *list.values[k] = netcdf_read(file, list.arrays[k]);
    for (int k = 0; k < 3 * triangle_count && !file->failed; k++) {
        int node = table->triangles[k / 3][k % 3];
        if (node < 0 || node >= table->node_count || table->nodes[NODE_DENSITY][node] <= 0 ||
            table->nodes[NODE_PRESSURE][node] <= 0)
            netcdf_fail(file, "a corner of the table is no state");
    }
    return table;
}

void substance_to_netcdf(NetcdfFile *file, const Substance *substance)
{
    write_equation(file, &substance->equation);
    if (substance->table)
        write_table(file, *substance->table);
}

const Substance *substance_from_netcdf(NetcdfFile *file)
{
    int term_count =
        (int)netcdf_read_length(file, "fluid_term", 3 * (int64_t)MAX_SPECIES * MAX_TERMS);
    int triangle_count = (int)netcdf_read_length(file, "table_triangle", MAX_TRIANGLES);
    if (!term_count)
        return NULL;
    EquationOfState equation = read_equation(file, term_count);
    Lookup *table = triangle_count ? read_table(file, triangle_count) : NULL;
    Substance *substance = NULL;
    file->failed = file->failed || substance_new(file->pool, &equation, table, &substance,
                                                 file->error) != STATUS_OK;
    return substance;
}
