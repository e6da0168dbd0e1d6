/* Triangulating the region of a table, by running gmsh. */
#include "mesher.h"

#include "base/process.h"
#include "thermo/flash.h"

#include <stdlib.h>
#include <string.h>

/* Each segment stays one edge, so that every node of the boundary is an exact state. */
static void print_boundary(FILE *script, const TableSpec *spec, const TableBoundary *boundary)
{
    for (int k = 0; k < boundary->count; k++)
        fprintf(script, "Point(%d) = {%.17g, %.17g, 0};\n", k + 1, boundary->segments[k].x[0],
                segment_state(spec, boundary->segments[k], 0).energy.value / spec->energy_scale);
    for (int loop = 0; loop < boundary->loop_count; loop++) {
        int first = loop ? boundary->loop_ends[loop - 1] + 1 : 1; /* gmsh counts from 1 */
        int last = boundary->loop_ends[loop];
        for (int k = first; k <= last; k++)
            fprintf(script, "Line(%d) = {%d, %d};\n", k, k, k < last ? k + 1 : first);
        fprintf(script, "Curve Loop(%d) = {%d:%d};\nPlane Surface(%d) = {%d};\n", loop + 1, first,
                last, loop + 1, loop + 1);
    }
    fprintf(script, "Transfinite Curve{1:%d} = 2;\nPhysical Surface(1) = {1:%d};\n",
            boundary->count, boundary->loop_count);
}

static void print_size_field(FILE *script, const TableSpec *spec, const SizeField *size_field)
{
    const Lookup *table = size_field->table;
    fprintf(script,
            "Mesh.Algorithm = 6; Mesh.ElementOrder = 1; Mesh.RecombineAll = 0; Mesh.Binary = 0; "
            "Mesh.SaveAll = 0;\n"
            "Mesh.MeshSizeFactor = 1; Mesh.MeshSizeFromPoints = 0; Mesh.MeshSizeMin = 0;\n"
            "Mesh.MeshSizeMax = %.17g; Mesh.MeshSizeExtendFromBoundary = %d;\n",
            size_field->largest, !table);
    if (!table)
        return;
    fputs("View \"sizes\" {\n", script);
    for (int t = 0; t < table->triangle_count; t++) {
        const int *n = table->triangles[t];
        for (int k = 0; k < 3; k++)
            fprintf(script, "%s%.12g,%.12g,0", k ? "," : "ST(",
                    log(table->nodes[NODE_DENSITY][n[k]]),
                    table->nodes[NODE_ENERGY][n[k]] / spec->energy_scale);
        fprintf(script, "){%g,%g,%g};\n", size_field->sizes[n[0]], size_field->sizes[n[1]],
                size_field->sizes[n[2]]);
    }
    fputs("};\nBackground Mesh View[0];\n", script);
}

/* Reads the numbers of a section of the MSH file, which begins with its count of rows. Returns
 * null if any are missing. */
static double *read_section(Pool *pool, const char *text, const char *title, int width, int *rows)
{
    const char *at = strstr(text, title);
    char *end = NULL;
    long count = at ? strtol(at + strlen(title), &end, 10) : 0;
    if (count <= 0 || (size_t)count > strlen(text))
        return NULL;
    *rows = (int)count;
    double *values = NEW(pool, double, (count * width));
    for (long k = 0; k < count * width; k++) {
        values[k] = strtod(at = end, &end);
        if (end == at)
            return NULL;
    }
    return values;
}

/* Sets the state of node n from its position in gmsh's mesh, and returns false if it has none.
 * Where the boundary curves inwards, a node may be metastable, or lie just outside the ranges. */
static bool set_node(const TableSpec *spec, const TableBoundary *boundary, int n,
                     const double position[2], Lookup *table)
{
    const Substance *substance = spec->substance;
    double density = exp(position[0]), energy = position[1] * spec->energy_scale;
    ThermalState state;
    if (n < boundary->count)
        state = segment_state(spec, boundary->segments[n], 0);
    else if (flash(&substance->equation, &substance->dome, PAIR_DENSITY_ENERGY, density, energy,
                   &state) != FLASH_FOUND &&
             !flash_near(&substance->equation, density, energy,
                         dome_min_temperature(&substance->dome, position[0]), &state))
        return false;
    table->nodes[NODE_DENSITY][n] = state.density;
    table->nodes[NODE_ENERGY][n] = state.energy.value;
    table->nodes[NODE_TEMPERATURE][n] = state.temperature;
    /* The pressure of a cold liquid is all round-off, and may come out negative. */
    table->nodes[NODE_PRESSURE][n] = fmax(state.pressure.value, 1e-30);
    table->nodes[NODE_ENTROPY][n] = state.entropy.value;
    return fabs(log(state.density) - position[0]) < 1e-9;
}

/* In MSH 2.2 a node's row is its number and position, and a triangle's row is its number, type,
 * tags and nodes. */
static Status read_mesh(Pool *pool, const char *text, const TableSpec *spec,
                        const TableBoundary *boundary, Lookup *table, Error *error)
{
    enum { NODE_WIDTH = 4, TRIANGLE_WIDTH = 8 };
    SCRATCH_POOL(scratch);
    const double *nodes = read_section(scratch, text, "$Nodes", NODE_WIDTH, &table->node_count);
    const double *triangles =
        read_section(scratch, text, "$Elements", TRIANGLE_WIDTH, &table->triangle_count);
    bool is_valid = nodes && triangles;
    for (NodeColumn c = 0; c < NODE_COLUMNS; c++)
        table->nodes[c] = NEW(pool, double, table->node_count);
    table->triangles = pool_allocate(pool, (size_t)table->triangle_count, sizeof *table->triangles);
    for (int n = 0; is_valid && n < table->node_count; n++)
        is_valid = set_node(spec, boundary, n, &nodes[n * NODE_WIDTH + 1], table);
    for (int k = 0; is_valid && k < 3 * table->triangle_count; k++) {
        double node = triangles[(k / 3 + 1) * TRIANGLE_WIDTH - 3 + k % 3];
        is_valid = node >= 1 && node <= table->node_count;
        table->triangles[k / 3][k % 3] = is_valid ? (int)node - 1 : 0;
    }
    return is_valid ? STATUS_OK
                    : FAIL(error,
                           "gmsh gave no mesh of stable states for these ranges; move their ends");
}

/* Checks that the triangles fill the boundary. The error estimate would miss a hole, and a
 * triangle without area has no error to measure. */
static Status check_coverage(const TableSpec *spec, const TableBoundary *boundary,
                             const Lookup *table, Error *error)
{
    double area = 0;
    for (int t = 0; t < table->triangle_count; t++)
        area += lookup_area(table, t) > 0 ? lookup_area(table, t) / spec->energy_scale : NAN;
    return fabs(area / table_boundary_area(spec, boundary) - 1) < 1e-6
               ? STATUS_OK
               : FAIL(error, "gmsh's triangles do not fill these ranges; move their ends");
}

Status mesher_triangulate(Pool *pool, const TableSpec *spec, const TableBoundary *boundary,
                          const SizeField *size_field, Lookup *table, Error *error)
{
    SCRATCH_POOL(scratch);
    Output script, mesh; /* temporary files, which are never committed */
    Bytes file;
    TRY(output_open(scratch, NULL, &script, error));
    TRY(output_open(scratch, NULL, &mesh, error));
    print_boundary(script.stream, spec, boundary);
    print_size_field(script.stream, spec, size_field);
    TRY(process_run((const char *[]){"gmsh", script.path, "-2", "-v", "1", "-format", "msh22", "-o",
                                     mesh.path, NULL},
                    "gmsh", &script, NULL, error));
    TRY(file_read(scratch, mesh.path, 1 << 30, &file, error));
    TRY(read_mesh(pool, file.data, spec, boundary, table, error));
    lookup_prepare(pool, table, PAIR_DENSITY_ENERGY);
    return check_coverage(spec, boundary, table, error);
}
