/* tsassemble: a mesh and a case file become a system. */
#include "base/file.h"
#include "base/report.h"
#include "base/tool.h"
#include "driver/initial_condition.h"
#include "io/case/keys.h"
#include "io/case/motion_radius.h"
#include "io/case/read.h"
#include "io/case/rings.h"
#include "io/case/shape_inheritance.h"
#include "io/dataset/destination.h"
#include "model/exterior.h"
#include "model/imposed_waves.h"
#include "model/inflow.h"
#include "model/interface_curving.h"
#include "model/viscosity.h"
#include "model/warnings.h"

#include <string.h>

enum { MAX_CASE_BYTES = 1 << 20 };

static Words amendments, overrides;
static bool with_matrix, force, lists_keys;

static const Option options[] = {
    {"set", 's', "SECTION.KEY=VALUE", "override a key of the case; no value removes it",
     .list = &overrides},
    {"amend", 0, "FILE", "before those, override the keys that this file gives",
     .list = &amendments},
    {"matrix", 0, NULL, "add the condensed Newton matrix and right-hand side",
     .flag = &with_matrix},
    {"force", 0, NULL, "start even from an unconverged solution", .flag = &force},
    {"keys", 0, NULL, "give only the table of all keys", .flag = &lists_keys},
    {0},
};

static void describe(FILE *stream)
{
    fputs("The input is a mesh, or a solution to start from. An ode needs none, and reads one only "
          "with -i.\n\n"
          "Keys of the case file, with defaults:\n",
          stream);
    keys_print(stream);
    fputc('\n', stream);
}

static Status read_file(Pool *pool, const char *path, Document *document, Error *error)
{
    Bytes file;
    char *text;
    TRY(file_read(pool, path, MAX_CASE_BYTES, &file, error));
    if (text_decode(pool, file.data, file.size, &text, error) != STATUS_OK)
        return FAIL_AT(error, "%s", file.name);
    return document_parse(pool, file.name, text, document, error);
}

static Status read_document(const Invocation *call, Document *document, Error *error)
{
    TRY(read_file(call->pool, call->operands.items[0], document, error));
    for (int k = 0; k < amendments.count; k++) {
        Document amendment;
        if (file_is_standard(amendments.items[k]))
            return FAIL_AS(STATUS_USAGE, error, "--amend needs a file's name");
        TRY(output_check_distinct(call->output, amendments.items[k], error));
        TRY(read_file(call->pool, amendments.items[k], &amendment, error));
        if (!amendment.count)
            report_warning("%s is empty, and amends nothing", amendments.items[k]);
        TRY(document_amend(document, &amendment, error));
    }
    for (int k = 0; k < overrides.count; k++)
        TRY(document_set(document, overrides.items[k], error));
    return keys_identify(document, error);
}

/* An ODE needs no dataset, and so does not wait for one on standard input. */
static Status read_source(const Invocation *call, const Document *document, Dataset *source,
                          Error *error)
{
    *source = (Dataset){0};
    if (!case_needs_mesh(document) && !call->input)
        return STATUS_OK;
    if (file_is_standard(call->operands.items[0]) && file_is_standard(call->input))
        return FAIL_AS(
            STATUS_USAGE, error,
            "the case and the dataset cannot both come from standard input; give -i FILE");
    TRY(dataset_read(call->pool, call->input, DATASET_WITH_MESH, source, error));
    if (case_needs_mesh(document) && source->mesh->dim == 0)
        return FAIL(error, "%s holds an ode, which has no mesh; give the output of mesh2hdg",
                    source->name);
    return dataset_require_converged(source, force, error);
}

/* A shape is inherited from the input, but parameters always have the values of the case file. */
static void warn_of_lost_parameters(const Dataset *source, const Case *setup)
{
    for (int v = 0; v < source->setup->variable_count; v++) {
        const Variable *old = &source->setup->variables[v];
        bool is_kept = old->design->basis;
        for (int k = 0; k < setup->variable_count && !is_kept; k++)
            is_kept = !strcmp(setup->variables[k].name, old->name) &&
                      setup->variables[k].value == old->value;
        if (!is_kept)
            report_warning("%s was optimised to %.9g, which this case does not keep; post case "
                           "prints one that does",
                           old->name, old->value);
    }
}

/* Builds and checks the case. An axis, a curved interface or a blending radius that is found here
 * becomes part of the case's text or mesh, so a reader of the dataset does not search again. */
static Status build_and_check_case(Pool *pool, Document *document, const Mesh *mesh,
                                   RestartContext restart, Case **setup, Error *error)
{
    if (case_needs_mesh(document))
        TRY(rings_resolve_axis(document, mesh, error));
    TRY(case_read(pool, document, mesh, restart, setup, error));
    TRY(case_check_forcing(*setup, error));
    TRY(exterior_check_incoming_waves(*setup, error));
    TRY(case_check_imposed_waves(*setup, error));
    TRY(case_check_inflow(*setup, error));
    TRY(case_check_transport(*setup, error));
    case_give_warnings(*setup);
    restart = case_restart_context(pool, *setup, false);
    const Mesh *curved = interfaces_curve(pool, *setup);
    if (curved)
        TRY(case_read(pool, document, mesh = curved, restart, setup, error));
    bool has_new_radii;
    TRY(motion_resolve_radii(document, *setup, &has_new_radii, error));
    return has_new_radii ? case_read(pool, document, mesh, restart, setup, error) : STATUS_OK;
}

/* A case may take its fluid table from a system, which the output could otherwise replace. */
static const char *output_path;

static Status read_table(Pool *pool, const char *path, const Substance **substance, Error *error)
{
    TRY(output_check_distinct(output_path, path, error));
    return dataset_read_table(pool, path, substance, error);
}

static Status write_keys(const Invocation *call, Error *error)
{
    Output output;
    TRY(destination_check(call->output, FILE_TABLE, call->input, error));
    TRY(output_open(call->pool, call->output, &output, error));
    keys_tabulate(output.stream);
    return output_commit(&output, error);
}

static Status run(const Invocation *call, Error *error)
{
    Document document;
    Dataset source;
    Case *setup;
    if (lists_keys)
        return write_keys(call, error);
    if (!call->operands.count)
        return FAIL_AS(STATUS_USAGE, error, "missing CASE; see tsassemble --help");
    TRY(output_check_distinct(call->output, call->operands.items[0], error));
    TRY(destination_check(call->output, FILE_SYSTEM, call->input, error));
    TRY(read_document(call, &document, error));
    TRY(read_source(call, &document, &source, error));
    Dataset system = {.kind = DATASET_SYSTEM, .history = source.history};
    system.warnings.mesh = source.warnings.mesh;
    LOG_WARNINGS(call->pool, &system.warnings.setup, false);
    if (source.setup && case_needs_mesh(&document))
        TRY(document_inherit_shape(&document, source.setup, error));
    const char *path = call->operands.items[0],
               *slash = file_is_stream(path) ? NULL : strrchr(path, '/');
    RestartContext restart = {
        .folder = pool_format(call->pool, "%.*s", slash ? (int)(slash + 1 - path) : 0, path),
        .read_table = read_table};
    output_path = call->output;
    TRY(build_and_check_case(call->pool, &document, source.mesh, restart, &setup, error));
    if (source.setup && source.optimization)
        warn_of_lost_parameters(&source, setup);

    system.mesh = setup->mesh;
    system.setup = setup;
    dataset_add_history(call->pool, &system, call->command_line);
    TRY(initial_condition_set(call->pool, &source, with_matrix, &system, error));
    report_note("%s%s, %s", setup->physics.equations->name,
                setup->mesh->dim == 0 ? "" : pool_format(call->pool, " at order %d", setup->order),
                case_describe_time(call->pool, setup));
    return dataset_write(&system, call->output, error);
}

int main(int argc, char *argv[])
{
    static const Tool tool = {
        .name = "tsassemble",
        .operands = "CASE",
        .summary =
            "Pose a case on a mesh: the time instants, the mesh's motion and the first state.",
        .example = "tsassemble case.ini -s flow.mach=0.3 -i mesh.nc -o system.nc",
        .describe = describe,
        .options = options,
        .max_operands = 1,
        .run = run,
    };
    return tool_main(&tool, argc, argv);
}
