/* post vtk: ParaView's files. Each time is a .vtu file of Lagrange cells, and a .pvd file lists a
 * series of them. Each cell has its own points, since the solution is discontinuous. */
#include "commands.h"
#include "output_times.h"
#include "passages.h"
#include "solution.h"
#include "vtk_fluid_table.h"
#include "vtk_grid.h"
#include "vtk_xml.h"

#include "base/file.h"
#include "base/tool.h"
#include "io/dataset/destination.h"

#include <string.h>
#include <sys/stat.h>

/* VTK's numbers for its Lagrange cells. */
static const int cell_types[SHAPE_COUNT] = {
    [SHAPE_TRIANGLE] = 69,   [SHAPE_QUADRILATERAL] = 70, [SHAPE_TETRAHEDRON] = 71,
    [SHAPE_HEXAHEDRON] = 72, [SHAPE_PRISM] = 73,
};

static void print_fields(FILE *out, const VtkGrid *grid)
{
    fputs("<PointData>\n", out);
    for (int k = 0; k < grid->output_count; k++) {
        const OutputType *output = &grid->physics->equations->outputs[k];
        bool is_vector = !strcmp(output->name, "velocity_x");
        if (output->kind == OUTPUT_FIELD && output_is_listed(output, grid->physics))
            vtk_print_reals(out, is_vector ? "velocity" : output->name, is_vector ? 3 : 1,
                            grid->count, grid->fields + k, grid->output_count);
        k += is_vector ? 2 : 0;
    }
    for (const PointArray *array = grid->arrays; array < grid->arrays + grid->array_count; array++)
        vtk_print_reals(out, array->name, array->width, grid->count, array->values, array->width);
    fputs("</PointData>\n", out);
}

static void print_cells(FILE *out, const VtkGrid *grid, bool has_passages)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = grid->mesh;
    fputs("<Cells>\n", out);
    vtk_open_integers(out, "Int64", "connectivity");
    for (long long p = 0; p < grid->count; p++)
        fprintf(out, "%lld\n", p);
    fputs("</DataArray>\n", out);
    vtk_open_integers(out, "Int64", "offsets");
    for (long long c = 0, end = 0; c < grid->cell_count; c++)
        fprintf(out, "%lld\n",
                end += lattice_count(mesh->shapes[grid->cells[c].element], grid->order));
    fputs("</DataArray>\n", out);
    vtk_open_integers(out, "UInt8", "types");
    for (int c = 0; c < grid->cell_count; c++)
        fprintf(out, "%d\n", cell_types[mesh->shapes[grid->cells[c].element]]);
    fputs("</DataArray>\n</Cells>\n<CellData>\n", out);

    int *zones = NEW(scratch, int, mesh->element_count);
    for (int g = mesh->zones.count; g--;)
        for (int k = 0; k < mesh->zones.items[g].count; k++)
            zones[mesh->zones.items[g].members[k]] = mesh->zones.items[g].number;
    vtk_open_integers(out, "Int32", "zone");
    for (int c = 0; c < grid->cell_count; c++)
        fprintf(out, "%d\n", zones[grid->cells[c].element]);
    if (has_passages) {
        fputs("</DataArray>\n", out);
        vtk_open_integers(out, "Int32", "passage");
        for (int c = 0; c < grid->cell_count; c++)
            fprintf(out, "%d\n", grid->cells[c].passage);
    }
    fputs("</DataArray>\n</CellData>\n", out);
}

/* Leaves the output finished, but not committed. */
static Status write_grid(const Request *request, Solution *solution, double time, const char *path,
                         Output *output, Error *error)
{
    SCRATCH_POOL(scratch);
    VtkGrid grid;
    TRY(vtk_grid_sample(scratch, request, solution, time, &grid, error));
    TRY(output_open(request->pool, path, output, error));
    FILE *out = output->stream;
    vtk_open_piece(out, grid.count, *grid.positions, grid.cell_count);
    print_cells(out, &grid, largest_pitch(request->dataset) > 0);
    print_fields(out, &grid);
    return vtk_close_piece(output, error);
}

/* The path of a series without .pvd. A folder gets a series named flow. */
static const char *series_stem(Pool *pool, const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return pool_format(pool, "%s/flow", path);
    return pool_format(pool, "%.*s", (int)strlen(path) - (text_ends_with(path, ".pvd") ? 4 : 0),
                       path);
}

static Status write_one_time(const Request *request, Error *error)
{
    Output output;
    if (request->samples > 1)
        return FAIL_AS(STATUS_USAGE, error,
                       "one .vtu holds one time; give -o NAME.pvd for a series");
    TRY(destination_check(request->output, FILE_VTK, NULL, error));
    TRY(write_grid(request, &(Solution){0}, dataset_output_time(request, request->passages),
                   request->output, &output, error));
    return output_commit(&output, error);
}

/* No file of an earlier series is replaced until all of the new ones are written. */
static Status write_series(const Request *request, Error *error)
{
    Pool *pool = request->pool;
    double *times;
    int count = dataset_output_times(request, request->passages, &times);
    const char *stem = series_stem(pool, request->output);
    const char *index_path = pool_format(pool, "%s.pvd", stem);
    const char **paths = NEW(pool, const char *, count);
    TRY(destination_check(index_path, FILE_VTK, NULL, error));
    for (int k = 0; k < count; k++) {
        paths[k] = pool_format(pool, "%s_%04d.vtu", stem, k);
        TRY(destination_check(paths[k], FILE_VTK, NULL, error));
    }
    Solution solution = {0};
    Output index;
    Output *files = NEW(pool, Output, count);
    TRY(output_open(pool, index_path, &index, error));
    vtk_print_header(index.stream, "Collection");
    for (int k = 0; k < count; k++) {
        const char *slash = strrchr(paths[k], '/');
        TRY(write_grid(request, &solution, times[k], paths[k], &files[k], error));
        fprintf(index.stream, "<DataSet timestep=\"%.15g\" file=\"", times[k]);
        vtk_print_escaped(index.stream, slash ? slash + 1 : paths[k]);
        fputs("\"/>\n", index.stream);
    }
    fputs("</Collection>\n</VTKFile>\n", index.stream);
    tool_defer_interrupts();
    return output_commit_indexed(&index, count, files, error);
}

Status write_vtk(const Request *request, Error *error)
{
    if (request->dataset->kind == DATASET_TABLE && request->passages)
        return FAIL_AS(STATUS_USAGE, error, "a fluid table has no passages; leave out --passages");
    if (request->dataset->kind == DATASET_TABLE)
        return vtk_write_fluid_table(request, request->dataset->substance->table, error);
    if (file_is_stream(request->output) || text_ends_with(request->output, ".vtu"))
        return write_one_time(request, error);
    return write_series(request, error);
}
