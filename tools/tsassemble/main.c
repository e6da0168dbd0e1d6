/* tsassemble: a mesh and a case file become a system. */
#include "base/file.h"
#include "base/report.h"
#include "base/tool.h"
#include "case/keys.h"
#include "solve/start.h"

static Words overrides;
static bool with_matrix, force;

static const Option options[] = {
    {"set", 's', "SECTION.KEY=VALUE", "override a key of the case; no value removes it",
     .list = &overrides},
    {"matrix", 0, NULL, "add the condensed Newton matrix and right-hand side",
     .flag = &with_matrix},
    {"force", 0, NULL, "start even from an unconverged solution", .flag = &force},
    {0},
};

static void describe(FILE *stream)
{
    fputs(
        "The input is a mesh, or a solution to start from. Keys of the case file, with defaults:\n",
        stream);
    keys_print(stream);
    fputc('\n', stream);
}

static Status read_document(Pool *pool, const char *path, Document *document, Error *error)
{
    Bytes file;
    char *text;
    TRY(file_read(pool, path, 1 << 20, &file, error));
    if (text_decode(pool, file.data, file.size, &text, error) != STATUS_OK)
        return FAIL_AT(error, "%s", file.name);
    TRY(document_parse(pool, file.name, text, document, error));
    for (int k = 0; k < overrides.count; k++)
        TRY(document_set(document, overrides.items[k], error));
    return keys_identify(document, error);
}

static Status run(const Invocation *call, Error *error)
{
    Document document;
    Dataset source;
    Case *setup;
    if (file_is_standard(call->operands.items[0]) && file_is_standard(call->input))
        return FAIL_AS(
            STATUS_USAGE, error,
            "the case and the dataset cannot both come from standard input; give -i FILE");
    TRY(output_check_distinct(call->output, call->operands.items[0], error));
    TRY(output_check_binary(call->output, error));
    TRY(read_document(call->pool, call->operands.items[0], &document, error));
    TRY(dataset_read(call->pool, call->input, DATASET_ANY, &source, error));
    TRY(dataset_require_converged(&source, force, error));
    TRY(case_build(call->pool, &document, source.mesh, &setup, error));
    TRY(case_check_forcing(setup, error));
    case_warn_of_doubts(setup);

    Dataset system = {
        .kind = DATASET_SYSTEM, .history = source.history, .mesh = source.mesh, .setup = setup};
    dataset_add_history(call->pool, &system, call->command_line);
    TRY(start_system(call->pool, &source, with_matrix, &system, error));
    report_note("%s at order %d, %d instant%s", setup->physics.model->name, setup->order,
                setup->timeline->count, setup->timeline->count > 1 ? "s" : "");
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
        .least_operands = 1,
        .most_operands = 1,
        .run = run,
    };
    return tool_main(&tool, argc, argv);
}
