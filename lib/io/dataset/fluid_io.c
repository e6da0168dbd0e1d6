/* A real fluid in a dataset's file: its equation of state, and its table if it has one. */
#include "io/dataset/parts.h"

#include "base/text.h"
#include "io/dataset/transport_io.h"

#include <stddef.h>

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

static void attributes_put(Store *store, int count, const Attribute attributes[], const void *owner)
{
    for (int k = 0; k < count; k++)
        store_put_real(store, attributes[k].name,
                       *(const double *)((const char *)owner + attributes[k].offset));
}

static void attributes_get(Store *store, int count, const Attribute attributes[], void *owner)
{
    for (int k = 0; k < count; k++) {
        double value = store_get_real(store, attributes[k].name);
        *(double *)((char *)owner + attributes[k].offset) = value;
        if (value <= 0)
            store_fail(store, "%s is not above zero", attributes[k].name);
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

/* It is an array, so that a dataset may lack it. */
static Array polar_array(int count)
{
    return (Array){{"fluid_polar_fraction", "1", "mole fraction of the species known to be polar"},
                   NC_DOUBLE,
                   {{"fluid_polar_entry", count}}};
}

static void equation_put(Store *store, const Equation *equation)
{
    store_put_text(store, NULL, "fluid", equation->name);
    store_put_text(store, NULL, "fluid_source", equation->source);
    attributes_put(store, LENGTH(constants), constants, equation);
    store_put_real(store, "fluid_acentric_factor", equation->acentric);
    double *rows = NEW(store->pool, double, (equation->term_count * TERM_WIDTH));
    for (int k = 0; k < equation->term_count * TERM_WIDTH; k++) {
        const Term *term = &equation->terms[k / TERM_WIDTH];
        rows[k] = k % TERM_WIDTH ? term->c[k % TERM_WIDTH - 1] : term->kind;
    }
    store_put(store, terms_array(equation->term_count), rows);
    store_put(store, species_array(equation->species_count), equation->species);
    if (equation->interactions)
        store_put(store, interactions_array(equation->species_count), equation->interactions);
    store_put(store, melting_array(equation->melting.count), equation->melting.segments);
    store_put(store, polar_array(equation->polar_fraction > 0), &equation->polar_fraction);
    if (equation->transport)
        correlations_put(store, equation->transport);
}

/* What a fluid may lack, and every dataset before format 7 does. */
static void optional_get(Store *store, Equation *equation)
{
    if (store_get_length(store, "fluid_species_pair", (int64_t)MAX_SPECIES * MAX_SPECIES))
        equation->interactions = store_get(store, interactions_array(equation->species_count));
    MeltingLine *melting = &equation->melting;
    melting->count = (int)store_get_length(store, "fluid_melting_segment", MAX_MELTING_SEGMENTS);
    if (melting->count)
        melting->segments = store_get(store, melting_array(melting->count));
    if (store_get_length(store, "fluid_polar_entry", 1))
        store_get_into(store, polar_array(1), &equation->polar_fraction);
    equation->transport = correlations_get(store);
}

static Equation equation_get(Store *store, int term_count)
{
    Term *terms = NEW(store->pool, Term, term_count);
    Equation equation = {store_get_text(store, "fluid"),
                         store_get_text(store, "fluid_source"),
                         .acentric = store_get_real(store, "fluid_acentric_factor"),
                         .term_count = term_count,
                         .terms = terms,
                         .species_count =
                             (int)store_get_length(store, "fluid_species", MAX_SPECIES)};
    attributes_get(store, LENGTH(constants), constants, &equation);
    if (equation.species_count)
        equation.species = store_get(store, species_array(equation.species_count));
    optional_get(store, &equation);
    const double *rows = store_get(store, terms_array(term_count));
    for (int k = 0; k < term_count * TERM_WIDTH && !store->failed; k++)
        if (k % TERM_WIDTH)
            terms[k / TERM_WIDTH].c[k % TERM_WIDTH - 1] = rows[k];
        else if (rows[k] >= 0 && rows[k] < TERM_KINDS)
            terms[k / TERM_WIDTH].kind = (TermKind)rows[k];
        else
            store_fail(store, "a term of the fluid is of no known kind");
    return equation;
}

/* The table's arrays of reals, and where each is kept. */
typedef struct {
    int count;
    Array arrays[NODE_COLUMNS + SHEET_COUNT + 2];
    double **values[NODE_COLUMNS + SHEET_COUNT + 2];
} Contents;

static void list(Contents *contents, Column about, Axis first, Axis second, double **values)
{
    contents->arrays[contents->count] = (Array){about, NC_DOUBLE, {first, second}};
    contents->values[contents->count++] = values;
}

static Contents contents_of(Pool *pool, Lookup *table)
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
    Contents contents = {0};
    Axis triangle = {"table_triangle", table->triangle_count}, none = {0};
    for (NodeColumn c = 0; c < NODE_COLUMNS; c++)
        list(&contents, nodes[c], (Axis){"table_node", table->node_count}, none, &table->nodes[c]);
    for (Sheet s = 0; s < SHEET_COUNT; s++) {
        int degree = sheet_degree(table->interpolation, s);
        list(&contents,
             (Column){pool_format(pool, "table_%s_polynomial", sheets[s].name), sheets[s].units,
                      pool_format(pool, "%s, in powers of ln(density) and energy from the centroid",
                                  sheets[s].meaning)},
             triangle,
             (Axis){pool_format(pool, "monomial_to_degree_%d", degree), polynomial_size(degree)},
             &table->sheets[s]);
    }
    list(&contents, (Column){"table_error", "1", "largest relative error found in each triangle"},
         triangle, none, &table->errors);
    list(&contents,
         (Column){"table_margin", "1", "reach of each triangle past its edges, barycentric"},
         triangle, none, &table->margins);
    return contents;
}

static Array corners_array(int count)
{
    return (Array){{"table_corners", "1", "nodes of each triangle, from 0"},
                   NC_INT,
                   {{"table_triangle", count}, {"table_corner", 3}}};
}

static void table_put(Store *store, Lookup table)
{
    store_put_text(store, NULL, "table_interpolation",
                   table.interpolation == INTERPOLATION_LINEAR ? "linear" : "smooth");
    store_put_text(store, NULL, "table_transport", table.transport);
    store_put_text(store, NULL, "table_report", table.report);
    attributes_put(store, LENGTH(limits), limits, &table);
    store_put(store, corners_array(table.triangle_count), table.triangles);
    Contents contents = contents_of(store->pool, &table);
    for (int k = 0; k < contents.count; k++)
        store_put(store, contents.arrays[k], *contents.values[k]);
}

static Lookup *table_get(Store *store, int triangle_count)
{
    int interpolation = 0;
    if (text_choose(store->pool, store_get_text(store, "table_interpolation"), INTERPOLATION_NAMES,
                    &interpolation, &(Error){{0}}) != STATUS_OK)
        store_fail(store, "the table's interpolation is unknown");
    Lookup *table = NEW(store->pool, Lookup, 1);
    *table = (Lookup){(Interpolation)interpolation,
                      .transport = store_get_text(store, "table_transport"),
                      .report = store_get_text(store, "table_report"),
                      .triangle_count = triangle_count,
                      .node_count =
                          (int)store_get_length(store, "table_node", 3 * (int64_t)triangle_count),
                      .triangles = store_get(store, corners_array(triangle_count))};
    attributes_get(store, LENGTH(limits), limits, table);
    Contents contents = contents_of(store->pool, table);
    for (int k = 0; k < contents.count; k++)
        *contents.values[k] = store_get(store, contents.arrays[k]);
    for (int k = 0; k < 3 * triangle_count && !store->failed; k++) {
        int node = table->triangles[k / 3][k % 3];
        if (node < 0 || node >= table->node_count || table->nodes[NODE_DENSITY][node] <= 0 ||
            table->nodes[NODE_PRESSURE][node] <= 0)
            store_fail(store, "a corner of the table is no state");
    }
    return table;
}

void substance_put(Store *store, const Substance *substance)
{
    equation_put(store, &substance->equation);
    if (substance->table)
        table_put(store, *substance->table);
}

const Substance *substance_get(Store *store)
{
    int term_count =
        (int)store_get_length(store, "fluid_term", 3 * (int64_t)MAX_SPECIES * MAX_TERMS);
    int triangle_count = (int)store_get_length(store, "table_triangle", MAX_TRIANGLES);
    if (!term_count)
        return NULL;
    Equation equation = equation_get(store, term_count);
    Lookup *table = triangle_count ? table_get(store, triangle_count) : NULL;
    Substance *substance = NULL;
    store->failed = store->failed || substance_new(store->pool, &equation, table, &substance,
                                                   store->error) != STATUS_OK;
    return substance;
}
