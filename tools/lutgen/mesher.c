/* Filling an outline with triangles, by gmsh. */
#include "build.h"

#include "base/process.h"

#include <stdlib.h>
#include <string.h>

/* Each arc stays one edge, so that every node of the boundary is an exact state. */
static void print_outline(FILE *script, const Plan *plan, const Outline *outline)
{
    for (int k = 0; k < outline->count; k++)
        fprintf(script, "Point(%d) = {%.17g, %.17g, 0};\n", k + 1, outline->arcs[k].x[0],
                arc_state(plan, outline->arcs[k], 0).energy.value / plan->unit);
    for (int loop = 0, first = 1; loop < outline->loop_count;
         first = outline->loop_ends[loop++] + 1) {
        int last = outline->loop_ends[loop];
        for (int k = first; k <= last; k++)
            fprintf(script, "Line(%d) = {%d, %d};\n", k, k, k < last ? k + 1 : first);
        fprintf(script, "Curve Loop(%d) = {%d:%d};\nPlane Surface(%d) = {%d};\n", loop + 1, first,
                last, loop + 1, loop + 1);
    }
    fprintf(script, "Transfinite Curve{1:%d} = 2;\nPhysical Surface(1) = {1:%d};\n", outline->count,
            outline->loop_count);
}

static void print_sizing(FILE *script, const Plan *plan, const Sizing *sizing)
{
    const Lookup *table = sizing->table;
    fprintf(script,
            "Mesh.Algorithm = 6; Mesh.ElementOrder = 1; Mesh.RecombineAll = 0; Mesh.Binary = 0; "
            "Mesh.SaveAll = 0;\n"
            "Mesh.MeshSizeFactor = 1; Mesh.MeshSizeFromPoints = 0; Mesh.MeshSizeMin = 0;\n"
            "Mesh.MeshSizeMax = %.17g; Mesh.MeshSizeExtendFromBoundary = %d;\n",
            sizing->largest, !table);
    if (!table)
        return;
    fputs("View \"sizes\" {\n", script);
    for (int t = 0; t < table->triangle_count; t++) {
        const int *n = table->triangles[t];
        for (int k = 0; k < 3; k++)
            fprintf(script, "%s%.12g,%.12g,0", k ? "," : "ST(",
                    log(table->nodes[NODE_DENSITY][n[k]]),
                    table->nodes[NODE_ENERGY][n[k]] / plan->unit);
        fprintf(script, "){%g,%g,%g};\n", sizing->sizes[n[0]], sizing->sizes[n[1]],
                sizing->sizes[n[2]]);
    }
    fputs("};\nBackground Mesh View[0];\n", script);
}

/* The numbers of a section, which begins with their count of rows; null if any are missing. */
static double *read_section(Pool *pool, const char *text, const char *title, int width, int *rows)
{
    const char *at = strstr(text, title);
    char *end = NULL;
    long count = at ? strtol(at + strlen(title), &end, 10) : 0;
    if (count <= 0 || (size_t)count > strlen(text))
        return NULL;
    *rows = (int)count;
    double *values = NEW(pool, double, count *width);
    for (long k = 0; k < count * width; k++) {
        values[k] = strtod(at = end, &end);
        if (end == at)
            return NULL;
    }
    return values;
}

/* A node under an arc that bulges inwards is metastable, or just outside the ranges. */
static bool set_node(const Plan *plan, const Outline *outline, int n, const double place[2],
                     Lookup *table)
{
    const Substance *substance = plan->substance;
    double density = exp(place[0]), energy = place[1] * plan->unit;
    Thermal state;
    if (n < outline->count)
        state = arc_state(plan, outline->arcs[n], 0);
    else if (flash(&substance->equation, &substance->dome, PAIR_DENSITY_ENERGY, density, energy,
                   &state) != FLASH_FOUND &&
             !flash_near(&substance->equation, density, energy,
                         dome_floor(&substance->dome, place[0]), &state))
        return false;
    table->nodes[NODE_DENSITY][n] = state.density;
    table->nodes[NODE_ENERGY][n] = state.energy.value;
    table->nodes[NODE_TEMPERATURE][n] = state.temperature;
    table->nodes[NODE_PRESSURE][n] =
        fmax(state.pressure.value, 1e-30); /* a cold liquid's is round-off */
    table->nodes[NODE_ENTROPY][n] = state.entropy.value;
    return fabs(log(state.density) - place[0]) < 1e-9;
}

/* MSH 2.2 has a node's number and position, and a triangle's number, type, tags and nodes. */
static Status read_mesh(Pool *pool, const char *text, const Plan *plan, const Outline *outline,
                        Lookup *table, Error *error)
{
    enum { NODE_WIDTH = 4, TRIANGLE_WIDTH = 8 };
    SCRATCH_POOL(scratch);
    const double *nodes = read_section(scratch, text, "$Nodes", NODE_WIDTH, &table->node_count),
                 *triangles = read_section(scratch, text, "$Elements", TRIANGLE_WIDTH,
                                           &table->triangle_count);
    bool is_sound = nodes && triangles;
    for (NodeColumn c = 0; c < NODE_COLUMNS; c++)
        table->nodes[c] = NEW(pool, double, table->node_count);
    table->triangles = pool_allocate(pool, (size_t)table->triangle_count, sizeof *table->triangles);
    for (int n = 0; is_sound && n < table->node_count; n++)
        is_sound = set_node(plan, outline, n, &nodes[n * NODE_WIDTH + 1], table);
    for (int k = 0; is_sound && k < 3 * table->triangle_count; k++) {
        double node = triangles[(k / 3 + 1) * TRIANGLE_WIDTH - 3 + k % 3];
        is_sound = node >= 1 && node <= table->node_count;
        table->triangles[k / 3][k % 3] = is_sound ? (int)node - 1 : 0;
    }
    return is_sound ? STATUS_OK
                    : FAIL(error,
                           "gmsh gave no mesh of stable states for these ranges; move their ends");
}

/* The audit sees only the triangles that exist, and a flat one has no error to measure. */
static Status check_coverage(const Plan *plan, const Outline *outline, const Lookup *table,
                             Error *error)
{
    double area = 0;
    for (int t = 0; t < table->triangle_count; t++)
        area += lookup_area(table, t) > 0 ? lookup_area(table, t) / plan->unit : NAN;
    return fabs(area / outline_area(plan, outline) - 1) < 1e-6
               ? STATUS_OK
               : FAIL(error, "gmsh's triangles do not fill these ranges; move their ends");
}

Status mesher_fill(Pool *pool, const Plan *plan, const Outline *outline, const Sizing *sizing,
                   Lookup *table, Error *error)
{
    SCRATCH_POOL(scratch);
    Output script, mesh; /* never committed */
    Bytes file;
    TRY(output_open(scratch, NULL, &script, error));
    TRY(output_open(scratch, NULL, &mesh, error));
    print_outline(script.stream, plan, outline);
    print_sizing(script.stream, plan, sizing);
    TRY(process_run((const char *[]){"gmsh", script.path, "-2", "-v", "1", "-format", "msh22", "-o",
                                     mesh.path, NULL},
                    "gmsh", &script, NULL, error));
    TRY(file_read(scratch, mesh.path, 1 << 30, &file, error));
    TRY(read_mesh(pool, file.data, plan, outline, table, error));
    lookup_prepare(pool, table, PAIR_DENSITY_ENERGY);
    return check_coverage(plan, outline, table, error);
}

double mesher_edge(const Plan *plan, const Lookup *table, int triangle, int corner)
{
    const double
        *a = table->planes[PAIR_DENSITY_ENERGY][table->triangles[triangle][corner]],
        *b = table->planes[PAIR_DENSITY_ENERGY][table->triangles[triangle][(corner + 1) % 3]];
    return hypot(b[0] - a[0], (b[1] - a[1]) / plan->unit);
}
