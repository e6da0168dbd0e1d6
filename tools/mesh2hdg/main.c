/* mesh2hdg: a mesh generator's file becomes a mesh dataset. */
#include "base/report.h"
#include "base/tool.h"
#include "dataset/dataset.h"
#include "gmsh.h"

static Status convert(Pool *pool, const char *path, Mesh **mesh, Error *error)
{
    SCRATCH_POOL(scratch);
    Bytes file;
    Draft draft;
    TRY(file_read(scratch, path, (size_t)16 << 30, &file, error));
    if (gmsh_read(scratch, &file, &draft, error) != STATUS_OK ||
        draft_build(pool, &draft, mesh, error) != STATUS_OK)
        return FAIL_AT(error, "%s", file.name);
    return STATUS_OK;
}

static Status run(const Invocation *call, Error *error)
{
    if (call->operands.count + (call->input != NULL) != 1)
        return FAIL_AS(STATUS_USAGE, error, "name one mesh file, or - for standard input");
    const char *path = call->input ? call->input : call->operands.items[0];
    TRY(output_check_distinct(call->output, path, error));
    TRY(output_check_binary(call->output, error));
    Mesh *mesh;
    TRY(convert(call->pool, path, &mesh, error));
    report_note("%d elements of geometric order %d in %dD, %d faces", mesh->element_count,
                mesh->order, mesh->dim, mesh->face_count);
    Dataset dataset = {.kind = DATASET_MESH, .history = call->command_line, .mesh = mesh};
    return dataset_write(&dataset, call->output, error);
}

int main(int argc, char *argv[])
{
    static const Tool tool = {
        .name = "mesh2hdg",
        .operands = "MESH",
        .summary = "Convert and check a Gmsh mesh (MSH 2.2 or 4.1; - is standard input).",
        .example = "gmsh -2 -order 3 airfoil.geo && mesh2hdg airfoil.msh -o mesh.nc",
        .most_operands = 1,
        .run = run,
    };
    return tool_main(&tool, argc, argv);
}
