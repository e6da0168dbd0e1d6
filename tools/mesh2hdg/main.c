/* mesh2hdg: a mesh generator's file becomes a mesh dataset. */
#include "base/report.h"
#include "base/tool.h"
#include "gmsh.h"
#include "io/dataset/dataset.h"
#include "io/dataset/destination.h"
#include "mesh/feature_edges.h"
#include "su2.h"
#include "wall_curving.h"

#include <limits.h>
#include <string.h>

static const size_t MAX_FILE_BYTES = (size_t)16 << 30;

static const char *walls;
static double corner_angle;

static const Option options[] = {
    {"curve", 0, "GROUP,...", "make these walls of a straight-sided mesh smooth, at order 3",
     .text = &walls},
    {"corner", 0, "DEGREES", "with --curve: a sharper turn stays a corner (50)",
     .positive = &corner_angle},
    {0},
};

static Status convert(Pool *pool, Bytes *file, Mesh **mesh, Error *error)
{
    SCRATCH_POOL(scratch);
    RawMesh raw;
    /* Even a binary mesh starts with a line of text. */
    if (memchr(file->data, 0, file->size < 4 ? file->size : 4))
        return text_refuse_encoding(error);
    if (su2_is_likely(file))
        TRY(su2_read(scratch, file, &raw, error));
    else
        TRY(gmsh_read(scratch, file, &raw, error));
    return raw_mesh_assemble(pool, &raw, mesh, error);
}

static Status load(Pool *pool, const char *path, Mesh **mesh, Error *error)
{
    SCRATCH_POOL(scratch);
    Bytes file;
    TRY(file_read(scratch, path, MAX_FILE_BYTES, &file, error));
    Status status = convert(pool, &file, mesh, error);
    if (status == STATUS_OK && walls)
        status = mesh_curve_walls(pool, *mesh, walls,
                                  corner_angle ? corner_angle : DEFAULT_CORNER_ANGLE, mesh, error);
    return status == STATUS_OK ? status : FAIL_AT(error, "%s", file.name);
}

static Status run(const Invocation *call, Error *error)
{
    if (call->operands.count + (call->input != NULL) != 1)
        return FAIL_AS(
            STATUS_USAGE, error,
            "name one mesh file, or - for standard input; awk 1 a.su2 b.su2 joins zones for that");
    if (corner_angle && (!walls || corner_angle > 90))
        return FAIL_AS(STATUS_USAGE, error,
                       "--corner goes with --curve, and is at most 90 degrees");
    const char *path = call->input ? call->input : call->operands.items[0];
    TRY(destination_check(call->output, FILE_MESH, path, error));
    Mesh *mesh;
    const char *warnings = NULL;
    LOG_WARNINGS(call->pool, &warnings, false);
    TRY(load(call->pool, path, &mesh, error));
    report_note("%d elements of geometric order %d in %dD, %d faces", mesh->element_count,
                mesh->order, mesh->dim, mesh->face_count);
    Dataset dataset = {.kind = DATASET_MESH, .history = call->command_line, .mesh = mesh};
    dataset.warnings.mesh = warnings;
    return dataset_write(&dataset, call->output, error);
}

int main(int argc, char *argv[])
{
    static const Tool tool = {
        .name = "mesh2hdg",
        .operands = "MESH",
        .summary =
            "Convert and check a mesh: Gmsh's .msh or SU2's .su2, with - for standard input.",
        .example = "gmsh -2 -order 3 airfoil.geo && mesh2hdg airfoil.msh -o mesh.nc",
        .options = options,
        .max_operands = INT_MAX,
        .run = run,
    };
    return tool_main(&tool, argc, argv);
}
