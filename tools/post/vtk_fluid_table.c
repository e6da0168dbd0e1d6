/* A fluid table as a VTK mesh in the plane of ln(density) and temperature, scaled to the unit
 * square. */
#include "vtk_fluid_table.h"

#include "vtk_xml.h"

#include "io/dataset/destination.h"

#include <math.h>

enum { VTK_TRIANGLE = 5 };

static void print_triangles(FILE *out, const Lookup *table)
{
    fputs("<Cells>\n", out);
    vtk_open_integers(out, "Int64", "connectivity");
    for (int t = 0; t < table->triangle_count; t++)
        for (int v = 0; v < 3; v++)
            fprintf(out, "%d\n", table->triangles[t][v]);
    fputs("</DataArray>\n", out);
    vtk_open_integers(out, "Int64", "offsets");
    for (int t = 0; t < table->triangle_count; t++)
        fprintf(out, "%d\n", 3 * (t + 1));
    fputs("</DataArray>\n", out);
    vtk_open_integers(out, "UInt8", "types");
    for (int t = 0; t < table->triangle_count; t++)
        fprintf(out, "%d\n", VTK_TRIANGLE);
    fputs("</DataArray>\n</Cells>\n", out);
}

Status vtk_write_fluid_table(const Request *request, const Lookup *table, Error *error)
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
    vtk_open_piece(out, table->node_count, positions, table->triangle_count);
    print_triangles(out, table);
    fputs("<CellData>\n", out);
    vtk_print_reals(out, "error", 1, table->triangle_count, table->errors, 1);
    fputs("</CellData>\n<PointData>\n", out);
    for (NodeColumn c = 0; c < NODE_COLUMNS; c++)
        vtk_print_reals(out, names[c], 1, table->node_count, table->nodes[c], 1);
    fputs("</PointData>\n", out);
    TRY(vtk_close_piece(&output, error));
    return output_commit(&output, error);
}
