/* post: tables, ParaView files and plots from a dataset. */
#include "commands.h"
#include "figure.h"

#include "base/file.h"
#include "io/dataset/destination.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* Exactly one of tabulate, write and plot is set. */
typedef struct {
    const char *name, *arguments, *help;
    int least, most; /* arguments */
    int kinds;       /* of dataset that the command reads */
    bool takes_unconverged, needs_mesh;
    bool takes_samples; /* --samples and --time */
    bool takes_time;    /* --time alone */
    bool takes_range;   /* --range, --contours and --meridional */
    bool takes_frequency, takes_passages, takes_view, takes_span, takes_points;
    Tabulator *tabulate;
    Writer *write;
    Plotter *plot;
} Command;

enum { MAX_SAMPLES = 100000, MAX_POINTS = 2000 };
enum { MANY = INT_MAX, SOLUTION = DATASET_SOLUTION, TABULATED = DATASET_ANY - DATASET_MESH };

// clang-format off
static const Command commands[] = {
    {"info", "", "what the dataset is, its sizes and its history", 0, 0, DATASET_ANY, .takes_unconverged = true, .write = write_info},
    {"series", "QUANTITY...", "table over one period, or over a march", 1, MANY, SOLUTION, .takes_samples = true, .tabulate = tabulate_series},
    {"spectrum", "QUANTITY...", "table of amplitudes and phases", 1, MANY, SOLUTION, .takes_frequency = true, .tabulate = tabulate_spectrum},
    {"surface", "GROUP", "table of values on a boundary", 1, 1, SOLUTION, .takes_samples = true, .needs_mesh = true, .takes_span = true, .tabulate = tabulate_surface},
    {"span", "STATION [FIELD]...", "table of means over pitch and time, from hub to shroud", 1, MANY, SOLUTION, .takes_time = true, .needs_mesh = true, .takes_points = true, .tabulate = tabulate_span},
    {"history", "", "table of Newton's convergence", 0, 0, SOLUTION, .takes_unconverged = true, .tabulate = tabulate_history},
    {"error", "", "table of L2 errors against the case's [exact]", 0, 0, SOLUTION, .takes_samples = true, .tabulate = tabulate_error},
    {"gradient", "", "table of each objective's derivatives, after tsadjoint solve", 0, 0, SOLUTION, .tabulate = tabulate_gradient},
    {"sensitivity", "GROUP", "table of derivatives for moving a boundary into the fluid, per area", 1, 1, SOLUTION, .needs_mesh = true, .tabulate = tabulate_sensitivity},
    {"optimization", "", "table of the designs that tsadjoint optimize has solved", 0, 0, SOLUTION, .tabulate = tabulate_optimization},
    {"shape", "GROUP", "table of a boundary's coordinates, as designed", 1, 1, DATASET_WITH_MESH, .takes_unconverged = true, .needs_mesh = true, .tabulate = tabulate_shape},
    {"case", "", "the case file, with the values of its designs", 0, 0, DATASET_SYSTEM | SOLUTION, .takes_unconverged = true, .write = write_case},
    {"vtk", "", "ParaView files: -o NAME.pvd for a series, NAME.vtu for one time", 0, 0, DATASET_ANY, .takes_samples = true, .needs_mesh = true, .takes_passages = true, .write = write_vtk},
    {"plot field", "FIELD", "colours of a 2D flow, or of a 3D row; a .gif animates the period", 1, 1, DATASET_SYSTEM | SOLUTION, .takes_samples = true, .needs_mesh = true, .takes_passages = true, .takes_view = true, .takes_range = true, .takes_span = true, .write = plot_field},
    {"plot mesh", "", "the curved edges and the boundaries of a 2D mesh", 0, 0, DATASET_WITH_MESH, .takes_unconverged = true, .takes_samples = true, .needs_mesh = true, .takes_passages = true, .takes_view = true, .write = plot_mesh},
    {"plot series", "QUANTITY...", "curves in time; every plot needs -o FILE.png, .svg or .gif", 1, MANY, SOLUTION, .takes_samples = true, .plot = plot_series},
    {"plot loop", "X QUANTITY...", "each against the quantity X, as in plot loop pitch cl cm", 2, MANY, SOLUTION, .takes_samples = true, .plot = plot_loop},
    {"plot spectrum", "QUANTITY...", "amplitudes by frequency", 1, MANY, SOLUTION, .takes_frequency = true, .plot = plot_spectrum},
    {"plot surface", "GROUP [COLUMN]...", "columns of post surface along a boundary (cp)", 1, MANY, SOLUTION, .takes_samples = true, .needs_mesh = true, .takes_span = true, .plot = plot_surface},
    {"plot span", "STATION FIELD...", "columns of post span, and any --measured ones", 2, MANY, SOLUTION, .takes_time = true, .needs_mesh = true, .takes_points = true, .plot = plot_span},
    {"plot history", "", "Newton's convergence", 0, 0, SOLUTION, .takes_unconverged = true, .plot = plot_history},
    {"plot indicator", "", "the frequencies that a solution lacks, as in freqadapt indicate", 0, 0, SOLUTION, .plot = plot_indicator},
    {"plot gradient", "", "each objective's derivatives", 0, 0, SOLUTION, .plot = plot_gradient},
    {"plot sensitivity", "GROUP", "columns of post sensitivity along a boundary", 1, 1, SOLUTION, .needs_mesh = true, .plot = plot_sensitivity},
    {"plot optimization", "", "the objective and the constraints, design by design", 0, 0, SOLUTION, .plot = plot_optimization},
    {"plot shape", "GROUP", "a boundary before and after its design", 1, 1, DATASET_WITH_MESH, .takes_unconverged = true, .needs_mesh = true, .plot = plot_shape},
    {"plot table", "[error]", "a fluid table's mesh, or the error of each triangle", 0, 1, TABULATED, .takes_unconverged = true, .plot = plot_table},
    {"plot states", "", "where a real fluid's states lie, by its saturation dome and table", 0, 0, SOLUTION, .plot = plot_states},
};
// clang-format on

static Request request = {.time = NAN, .span = NAN};
static bool force;
static const char *view_option, *range_option;

static const Option options[] = {
    {"samples", 0, "N", "N even steps through the period (default: the instants)",
     .count = &request.samples, .minimum = 1, .maximum = MAX_SAMPLES},
    {"time", 0, "T", "only this time", .number = &request.time},
    {"frequency", 0, "F", "analyse a march at the harmonics of F", .positive = &request.frequency},
    {"passages", 0, "N", "N passages of the row of largest pitch, and the rest to match",
     .count = &request.passages, .minimum = 1},
    {"view", 0, "X0,X1,Y0,Y1", "the part of the plane to draw (default: near the walls)",
     .text = &view_option},
    {"range", 0, "LO,HI", "the ends of the colour bar (default: all but outliers)",
     .text = &range_option},
    {"contours", 0, "N", "draw N lines at even levels within that range",
     .count = &request.contours, .maximum = 1000},
    {"span", 0, "S", "cut a 3D row from blade to blade, from 0 at the hub to 1 at the shroud",
     .number = &request.span},
    {"meridional", 0, NULL, "draw a 3D row's mean over pitch and time, from the side",
     .flag = &request.meridional},
    {"points", 0, "N", "N even steps along the span (40)", .count = &request.points, .minimum = 1,
     .maximum = MAX_POINTS},
    {"measured", 0, "FILE", "a table with span or radius and fields, to draw beside them",
     .text = &request.measured},
    {"force", 0, NULL, "use even an unconverged or unresolved solution", .flag = &force},
    {0},
};

static void describe(FILE *stream)
{
    fputs("Commands:\n", stream);
    for (const Command *c = commands; c < commands + LENGTH(commands); c++)
        fprintf(stream, "  %s %-*s %s\n", c->name, 30 - (int)strlen(c->name), c->arguments,
                c->help);
    fputs("\nA STATION is a boundary of a 3D row, or a level such as axial=0.1 or radius=2. Its "
          "FIELD may also be a\n"
          "loss, ratio or efficiency from the inlet. Means are weighted by mass flux, or with "
          "area_ by area.\n",
          stream);
    quantity_describe(stream);
    fputs("or a part of a [motion], with :GROUP if there are several:\n"
          "  pitch                         in degrees\n"
          "  heave                         the displacement of its pivot along y\n"
          "  surge                         along x\n"
          "  sway                          along z\n\n",
          stream);
}

static Status find_command(const Invocation *call, const Command **command, Error *error)
{
    const char **words = call->operands.items;
    int used = call->operands.count > 1 && !strcmp(words[0], "plot") ? 2 : 1;
    NameSearch search = {.wanted =
                             used == 2 ? pool_format(call->pool, "plot %s", words[1]) : words[0]};
    request.arguments = (Words){call->operands.count - used, words + used};
    for (const Command *c = commands; c < commands + LENGTH(commands); c++) {
        if (!name_search_offer(&search, c->name))
            continue;
        *command = c;
        if (request.arguments.count < c->least || request.arguments.count > c->most)
            return FAIL_AS(STATUS_USAGE, error, "usage: post %s %s [-i FILE] [-o FILE]", c->name,
                           c->arguments);
        return c->plot || c->takes_view ? figure_check_path(call->output, error) : STATUS_OK;
    }
    name_search_fail(&search, "command", error);
    return STATUS_USAGE;
}

/* The first option that is given although the command has no use for it, or null. */
static const char *find_inapplicable_option(const Command *command)
{
    if (command->takes_time && request.samples)
        return "--samples";
    if (!command->takes_samples && !command->takes_time &&
        (request.samples || !isnan(request.time)))
        return "--samples or --time";
    if (!command->takes_span && !isnan(request.span))
        return "--span";
    if (!command->takes_range && request.meridional)
        return "--meridional";
    if (!command->takes_points && request.points)
        return "--points";
    if (command->plot != plot_span && request.measured)
        return "--measured";
    if (!command->takes_frequency && request.frequency > 0)
        return "--frequency";
    if (!command->takes_passages && request.passages)
        return "--passages";
    if (!command->takes_view && view_option)
        return "--view";
    if (!command->takes_range && (range_option || request.contours))
        return "--range or --contours";
    return NULL;
}

static Status check_options(const Command *command, Error *error)
{
    const char *inapplicable = find_inapplicable_option(command);
    if (inapplicable)
        return FAIL_AS(STATUS_USAGE, error, "%s has no use for %s; leave it out", command->name,
                       inapplicable);
    if (request.samples && !isnan(request.time))
        return FAIL_AS(STATUS_USAGE, error, "give --samples or --time, not both");
    return request_read_picture_options(view_option, range_option, &request, error);
}

static Status check_output(const Invocation *call, const Command *command, Error *error)
{
    if (request.measured)
        TRY(output_check_distinct(call->output, request.measured, error));
    if (command->write == write_vtk) /* the names of the VTK files depend on the dataset */
        return output_check_distinct(call->output, call->input, error);
    FileKind kind = FILE_PICTURE;
    if (command->tabulate)
        kind = FILE_TABLE;
    else if (command->write == write_info)
        kind = FILE_INFO;
    else if (command->write == write_case)
        kind = FILE_CASE;
    return destination_check(call->output, kind, call->input, error);
}

static Status produce(const Command *command, Error *error)
{
    if (command->write)
        return command->write(&request, error);
    if (command->plot) {
        Figure figure = {0};
        TRY(command->plot(&request, &figure, error));
        return figure_draw(&figure, request.output, error);
    }
    Table *table;
    TRY(command->tabulate(&request, &table, error));
    if (request.dataset->setup)
        TRY(request_check_states(&request, table, error));
    return table_write(table, request.output, error);
}

static Status run(const Invocation *call, Error *error)
{
    static Dataset dataset;
    const Command *command;
    TRY(find_command(call, &command, error));
    TRY(check_options(command, error));
    TRY(check_output(call, command, error));
    TRY(dataset_read(call->pool, call->input, command->kinds, &dataset, error));
    if (!command->takes_unconverged)
        TRY(dataset_require_converged(&dataset, force, error));
    if (command->needs_mesh && dataset.setup && dataset.mesh->dim == 0)
        return FAIL(error, "%s: an ode has no mesh for %s to show; use post series u", dataset.name,
                    command->name);
    fluid_clear_failure();
    request.pool = call->pool;
    request.dataset = &dataset;
    request.output = call->output;

    TRY(produce(command, error));
    dataset_repeat_warnings(&dataset);
    return STATUS_OK;
}

int main(int argc, char *argv[])
{
    static const Tool tool = {
        .name = "post",
        .operands = "COMMAND [ARGUMENT]...",
        .summary = "Make tables, ParaView files and plots from a dataset.",
        .example = "post spectrum cl cd pressure@1.5,0.2 -i flow.nc",
        .describe = describe,
        .options = options,
        .min_operands = 1,
        .max_operands = MANY,
        .run = run,
    };
    return tool_main(&tool, argc, argv);
}
