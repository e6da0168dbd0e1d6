/* ParaView's files: Lagrange cells in a .vtu for each moment, and a .pvd that lists them. Each cell
 * has its own points, since the solution is discontinuous. */
#include "grid.h"

#include "base/file.h"
#include "base/tool.h"
#include "io/dataset/destination.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

enum { FLAT_TRIANGLE = 5 };

static const int cell_types[SHAPE_COUNT] = {
    [SHAPE_TRIANGLE] = 69,   [SHAPE_QUADRILATERAL] = 70, [SHAPE_TETRAHEDRON] = 71,
    [SHAPE_HEXAHEDRON] = 72, [SHAPE_PRISM] = 73,
};

/* An extrapolated corner may be unphysical, and VTK cannot read "nan". */
static void print_reals(FILE *out, const char *name, int width, int64_t count, const double *values,
                        int stride)
{
    fprintf(out,
            "<DataArray type=\"Float64\" Name=\"%s\" NumberOfComponents=\"%d\" format=\"ascii\">\n",
            name, width);
    for (int64_t p = 0; p < count; p++)
        for (int k = 0; k < width; k++)
            fprintf(out, "%.14g%c", isfinite(values[p * stride + k]) ? values[p * stride + k] : 0,
                    k + 1 < width ? ' ' : '\n');
    fputs("</DataArray>\n", out);
}

static void print_fields(FILE *out, const Grid *grid)
{
    fputs("<PointData>\n", out);
    for (int k = 0; k < grid->output_count; k++) {
        const OutputType *output = &grid->physics->equations->outputs[k];
        bool is_vector = !strcmp(output->name, "velocity_x");
        if (output->kind == OUTPUT_FIELD && output_is_listed(output, grid->physics))
            print_reals(out, is_vector ? "velocity" : output->name, is_vector ? 3 : 1, grid->count,
                        grid->fields + k, grid->output_count);
        k += is_vector ? 2 : 0;
    }
    for (const Extra *extra = grid->extras; extra < grid->extras + grid->extra_count; extra++)
        print_reals(out, extra->name, extra->width, grid->count, extra->values, extra->width);
    fputs("</PointData>\n", out);
}

static void open_integers(FILE *out, const char *type, const char *name)
{
    fprintf(out, "<DataArray type=\"%s\" Name=\"%s\" format=\"ascii\">\n", type, name);
}

static void print_cells(FILE *out, const Grid *grid, bool has_passages)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = grid->mesh;
    fputs("<Cells>\n", out);
    open_integers(out, "Int64", "connectivity");
    for (long long p = 0; p < grid->count; p++)
        fprintf(out, "%lld\n", p);
    fputs("</DataArray>\n", out);
    open_integers(out, "Int64", "offsets");
    for (long long c = 0, end = 0; c < grid->cell_count; c++)
        fprintf(out, "%lld\n",
                end += lattice_count(mesh->shapes[grid->cells[c].element], grid->order));
    fputs("</DataArray>\n", out);
    open_integers(out, "UInt8", "types");
    for (int c = 0; c < grid->cell_count; c++)
        fprintf(out, "%d\n", cell_types[mesh->shapes[grid->cells[c].element]]);
    fputs("</DataArray>\n</Cells>\n<CellData>\n", out);

    int *zones = NEW(scratch, int, mesh->element_count);
    for (int g = mesh->zones.count; g--;)
        for (int k = 0; k < mesh->zones.items[g].count; k++)
            zones[mesh->zones.items[g].members[k]] = mesh->zones.items[g].number;
    open_integers(out, "Int32", "zone");
    for (int c = 0; c < grid->cell_count; c++)
        fprintf(out, "%d\n", zones[grid->cells[c].element]);
    if (has_passages) {
        fputs("</DataArray>\n", out);
        open_integers(out, "Int32", "passage");
        for (int c = 0; c < grid->cell_count; c++)
            fprintf(out, "%d\n", grid->cells[c].passage);
    }
    fputs("</DataArray>\n</CellData>\n", out);
}

static void print_header(FILE *out, const char *type)
{
    fprintf(out,
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"%s\" version=\"1.0\" "
            "byte_order=\"LittleEndian\">\n<%s>\n",
            type, type);
}

static void open_piece(FILE *out, int64_t point_count, const double positions[], int cell_count)
{
    print_header(out, "UnstructuredGrid");
    fprintf(out, "<Piece NumberOfPoints=\"%lld\" NumberOfCells=\"%d\">\n<Points>\n",
            (long long)point_count, cell_count);
    print_reals(out, "position", 3, point_count, positions, 3);
    fputs("</Points>\n", out);
}

static Status close_piece(Output *output, Error *error)
{
    fputs("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", output->stream);
    return output_finish(output, error);
}

/* A fluid table lies in the plane of ln(density) and temperature, scaled to a square. */
static Status write_table(const Request *request, const Lookup *table, Error *error)
{
    static const char *const names[NODE_COLUMNS] = {"density", "energy", "temperature", "pressure",
                                                    "entropy"};
    double *positions = NEW(request->pool, double, 3 * table->node_count);
    Range t = table->temperature, d = table->density;
    for (int n = 0; n < table->node_count; n++) {
        positions[3 * n] = log(table->nodes[NODE_DENSITY][n] / d.low) / log(d.high / d.low);
        positions[3 * n + 1] = (table->nodes[NODE_TEMPERATURE][n] - t.low) / (t.high - t.low);
    }
    if (request->output && text_ends_with(request->output, ".pvd"))
        return FAIL_AS(STATUS_USAGE, error, "a table is no series; give -o NAME.vtu");
    Output output;
    TRY(destination_check(request->output, FILE_VTK, NULL, error));
    TRY(output_open(request->pool, request->output, &output, error));
    FILE *out = output.stream;
    open_piece(out, table->node_count, positions, table->triangle_count);
    fputs("<Cells>\n", out);
    for (int part = 0; part < 3; part++) {
        open_integers(out, part < 2 ? "Int64" : "UInt8",
                      (const char *[]){"connectivity", "offsets", "types"}[part]);
        for (int k = 0; k < (part ? 1 : 3) * table->triangle_count; k++)
            fprintf(out, "%d\n",
                    part == 0   ? table->triangles[k / 3][k % 3]
                    : part == 1 ? 3 * k + 3
                                : FLAT_TRIANGLE);
        fputs("</DataArray>\n", out);
    }
    fputs("</Cells>\n<CellData>\n", out);
    print_reals(out, "error", 1, table->triangle_count, table->errors, 1);
    fputs("</CellData>\n<PointData>\n", out);
    for (NodeColumn c = 0; c < NODE_COLUMNS; c++)
        print_reals(out, names[c], 1, table->node_count, table->nodes[c], 1);
    fputs("</PointData>\n", out);
    TRY(close_piece(&output, error));
    return output_commit(&output, error);
}

/* Leaves the output finished, but not committed. */
static Status write_grid(const Request *request, View *view, double time, const char *path,
                         Output *output, Error *error)
{
    SCRATCH_POOL(scratch);
    Grid grid;
    TRY(grid_sample(scratch, request, view, time, &grid, error));
    TRY(output_open(request->pool, path, output, error));
    FILE *out = output->stream;
    open_piece(out, grid.count, *grid.positions, grid.cell_count);
    print_cells(out, &grid, largest_pitch(request->dataset) > 0);
    print_fields(out, &grid);
    return close_piece(output, error);
}

static void print_escaped(FILE *out, const char *text)
{
    for (; *text; text++)
        if (strchr("<>&\"'\n\t", *text))
            fprintf(out, "&#%d;", *text);
        else
            fputc(*text, out);
}

/* The name of a series, without .pvd. */
static const char *series_stem(Pool *pool, const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return pool_format(pool, "%s/flow", path);
    return pool_format(pool, "%.*s", (int)strlen(path) - (text_ends_with(path, ".pvd") ? 4 : 0),
                       path);
}

static Status write_moment(const Request *request, Error *error)
{
    Output output;
    if (request->samples > 1)
        return FAIL_AS(STATUS_USAGE, error,
                       "one .vtu holds one moment; give -o NAME.pvd for a series");
    TRY(destination_check(request->output, FILE_VTK, NULL, error));
    TRY(write_grid(request, &(View){0}, scene_moment(request, request->passages), request->output,
                   &output, error));
    return output_commit(&output, error);
}

/* No file of an earlier series is replaced until all of the new ones are written. */
static Status write_series(const Request *request, Error *error)
{
    Pool *pool = request->pool;
    double *times;
    int count = scene_times(request, request->passages, &times);
    const char *stem = series_stem(pool, request->output),
               *index_path = pool_format(pool, "%s.pvd", stem),
               **paths = NEW(pool, const char *, count);
    TRY(destination_check(index_path, FILE_VTK, NULL, error));
    for (int k = 0; k < count; k++) {
        paths[k] = pool_format(pool, "%s_%04d.vtu", stem, k);
        TRY(destination_check(paths[k], FILE_VTK, NULL, error));
    }
    View view = {0};
    Output index, *moments = NEW(pool, Output, count);
    TRY(output_open(pool, index_path, &index, error));
    print_header(index.stream, "Collection");
    for (int k = 0; k < count; k++) {
        const char *slash = strrchr(paths[k], '/');
        TRY(write_grid(request, &view, times[k], paths[k], &moments[k], error));
        fprintf(index.stream, "<DataSet timestep=\"%.15g\" file=\"", times[k]);
        print_escaped(index.stream, slash ? slash + 1 : paths[k]);
        fputs("\"/>\n", index.stream);
    }
    fputs("</Collection>\n</VTKFile>\n", index.stream);
    tool_defer_interrupts();
    return output_commit_indexed(&index, count, moments, error);
}

Status write_vtk(const Request *request, Error *error)
{
    if (request->dataset->kind == DATASET_TABLE && request->passages)
        return FAIL_AS(STATUS_USAGE, error, "a fluid table has no passages; leave out --passages");
    if (request->dataset->kind == DATASET_TABLE)
        return write_table(request, request->dataset->substance->table, error);
    if (file_is_stream(request->output) || text_ends_with(request->output, ".vtu"))
        return write_moment(request, error);
    return write_series(request, error);
}
