/* lutgen: tables of real fluids, and their properties. */
#include "build.h"
#include "query.h"

#include "base/file.h"
#include "base/report.h"
#include "base/tool.h"
#include "io/dataset/dataset.h"
#include "io/dataset/destination.h"

#include <string.h>

enum { UNSET = -1 };
static const double SMOOTH_TOLERANCE = 1e-5, LINEAR_TOLERANCE = 1e-3, MIN_TOLERANCE = 1e-8,
                    MAX_TOLERANCE = 0.05;

static const char *temperatures, *densities;
static double tolerance;
static int law = UNSET, interpolation = UNSET, triangles;
static bool with_transport, of_saturation;

static const Option options[] = {
    {"model", 0, LAW_NAMES, "the equation of state (helmholtz)", .choice = &law},
    {"temperature", 0, "LO:HI", "build: the range, in K", .text = &temperatures},
    {"density", 0, "LO:HI", "build: the range, in kg/m3", .text = &densities},
    {"tolerance", 0, "REL", "build: the largest error (1e-5; if linear, 1e-3)",
     .positive = &tolerance},
    {"interpolation", 0, INTERPOLATION_NAMES, "build: between the nodes (smooth)",
     .choice = &interpolation},
    {"triangles", 0, "N", "build: start from about N equal triangles", .count = &triangles,
     .minimum = 1},
    {"transport", 0, NULL, "query: add the viscosity mu and the conductivity k",
     .flag = &with_transport},
    {"saturation", 0, NULL, "query: the saturation line, from a column T or p",
     .flag = &of_saturation},
    {0},
};

static void describe(FILE *stream)
{
    fputs("Commands:\n"
          "  build FLUID         table dataset of the single phases within two ranges\n"
          "  query TABLE|FLUID   properties of the input's rows, under a header that names their "
          "pair:\n"
          "                      T rho, p T, p rho, p s, h s or rho e. All is in SI, per kg\n\n"
          "A FLUID is a JSON file in CoolProp's format, or one of these:\n",
          stream);
    for (const EquationOfState *equation = built_in_equations; equation->name; equation++)
        fprintf(stream, "  %-19s %s\n", equation->name, equation->source);
    fputs(
        "With --model peng-robinson it may be a mixture by mole, such as MDM:0.85,MM:0.15,\n"
        "with interaction parameters for pairs of its species, as in CO2:0.8,N2:0.2,k12=-0.02.\n\n",
        stream);
}

static Status read_range(Pool *pool, const char *option, const char *text, Range *range,
                         Error *error)
{
    char **ends;
    if (!text)
        return FAIL_AS(STATUS_USAGE, error, "build needs --%s LO:HI", option);
    if (text_split(pool, text, ':', &ends) != 2 ||
        formula_number(ends[0], &range->low, error) != STATUS_OK ||
        formula_number(ends[1], &range->high, error) != STATUS_OK || range->low <= 0 ||
        range->high < 1.001 * range->low)
        return FAIL_AS(STATUS_USAGE, error,
                       "--%s %.100s: give LO:HI, with LO above zero and HI at least 0.1%% above LO",
                       option, text);
    return STATUS_OK;
}

static Status read_spec(const Invocation *call, TableSpec *spec, Error *error)
{
    bool is_linear = interpolation == INTERPOLATION_LINEAR;
    double default_tolerance = is_linear ? LINEAR_TOLERANCE : SMOOTH_TOLERANCE;
    *spec = (TableSpec){
        .requested = {.interpolation = is_linear ? INTERPOLATION_LINEAR : INTERPOLATION_SMOOTH,
                      .tolerance = tolerance > 0 ? tolerance : default_tolerance},
        .least_triangles = triangles};
    if (with_transport || of_saturation || call->input)
        return FAIL_AS(STATUS_USAGE, error,
                       "--transport, --saturation and -i are for query; leave them out");
    if (spec->requested.tolerance < MIN_TOLERANCE || spec->requested.tolerance > MAX_TOLERANCE)
        return FAIL_AS(STATUS_USAGE, error, "--tolerance must be from %g to %g", MIN_TOLERANCE,
                       MAX_TOLERANCE);
    if (triangles > MAX_TRIANGLES * 2 / 3)
        return FAIL_AS(STATUS_USAGE, error, "--triangles: at most %d", MAX_TRIANGLES * 2 / 3);
    TRY(read_range(call->pool, "temperature", temperatures, &spec->requested.temperature, error));
    return read_range(call->pool, "density", densities, &spec->requested.density, error);
}

static Status open_fluid(const Invocation *call, const char *name, Substance **substance,
                         Error *error)
{
    if (file_is_standard(name))
        return FAIL_AS(STATUS_USAGE, error, "the fluid cannot come from standard input; name it");
    return substance_open(call->pool, law == UNSET ? LAW_HELMHOLTZ : (Law)law, name, "", substance,
                          error);
}

static Status build(const Invocation *call, Error *error)
{
    TableSpec spec;
    Substance *substance;
    Lookup *table;
    const char *warnings = NULL;
    LOG_WARNINGS(call->pool, &warnings, false);
    TRY(read_spec(call, &spec, error));
    TRY(destination_check(call->output, FILE_FLUID_TABLE, call->operands.items[1], error));
    TRY(open_fluid(call, call->operands.items[1], &substance, error));
    spec.substance = substance;
    TRY(build_table(call->pool, spec, &table, error));
    substance->table = table; /* it is only written, so it needs no point-location maps */
    Dataset dataset = {
        .kind = DATASET_TABLE, .history = call->command_line, .substance = substance};
    dataset.warnings.setup = warnings;
    return dataset_write(&dataset, call->output, error);
}

static Status open_table_or_fluid(const Invocation *call, const Substance **substance, Error *error)
{
    const char *name = call->operands.items[1];
    if (file_is_standard(name) && file_is_standard(call->input))
        return FAIL_AS(STATUS_USAGE, error,
                       "the table and the rows cannot both come from standard input; name the "
                       "rows with -i");
    if (file_is_stream(name)) { /* a pipe can be read only once */
        Input copy;
        TRY(input_open(call->pool, name, &copy, error));
        name = file_alias(call->pool, copy.stream);
    }
    if (substance_is_built_in(name) || !dataset_is_likely(name)) {
        Substance *own;
        TRY(open_fluid(call, name, &own, error));
        *substance = own;
        return STATUS_OK;
    }
    if (law != UNSET)
        return FAIL_AS(STATUS_USAGE, error, "a table has its own model; leave out --model");
    return dataset_read_table(call->pool, name, substance, error);
}

static Status query(const Invocation *call, Error *error)
{
    const Substance *substance;
    Table *table;
    if (temperatures || densities || tolerance > 0 || triangles || interpolation != UNSET)
        return FAIL_AS(STATUS_USAGE, error,
                       "the ranges, --tolerance, --interpolation and --triangles are for build; "
                       "leave them out");
    if (with_transport && of_saturation)
        return FAIL_AS(STATUS_USAGE, error, "give --transport or --saturation, not both");
    TRY(output_check_distinct(call->output, call->operands.items[1], error));
    TRY(destination_check(call->output, FILE_TABLE, call->input, error));
    TRY(open_table_or_fluid(call, &substance, error));
    TRY(of_saturation
            ? query_saturation(call->pool, substance, call->input, &table, error)
            : query_states(call->pool, substance, call->input, with_transport, &table, error));
    return table_write(table, call->output, error);
}

static Status run(const Invocation *call, Error *error)
{
    int is_query;
    if (text_choose(call->pool, call->operands.items[0], "build|query", &is_query, error) !=
        STATUS_OK)
        return STATUS_USAGE;
    return is_query ? query(call, error) : build(call, error);
}

int main(int argc, char *argv[])
{
    static const Tool tool = {
        .name = "lutgen",
        .operands = "COMMAND FLUID",
        .summary = "Tabulate a real fluid, and look up its properties.",
        .example = "lutgen build MM --temperature 450:560 --density 5:200 -o mm.nc",
        .describe = describe,
        .options = options,
        .min_operands = 2,
        .max_operands = 2,
        .run = run,
    };
    return tool_main(&tool, argc, argv);
}
