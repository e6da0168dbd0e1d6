/* The elements of VTK's XML files, in ASCII. */
#include "vtk_xml.h"

#include <math.h>
#include <string.h>

void vtk_print_header(FILE *out, const char *type)
{
    fprintf(out,
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"%s\" version=\"1.0\" "
            "byte_order=\"LittleEndian\">\n<%s>\n",
            type, type);
}

void vtk_open_piece(FILE *out, int64_t point_count, const double positions[], int cell_count)
{
    vtk_print_header(out, "UnstructuredGrid");
    fprintf(out, "<Piece NumberOfPoints=\"%lld\" NumberOfCells=\"%d\">\n<Points>\n",
            (long long)point_count, cell_count);
    vtk_print_reals(out, "position", 3, point_count, positions, 3);
    fputs("</Points>\n", out);
}

Status vtk_close_piece(Output *output, Error *error)
{
    fputs("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", output->stream);
    return output_finish(output, error);
}

void vtk_print_reals(FILE *out, const char *name, int width, int64_t count, const double *values,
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

void vtk_open_integers(FILE *out, const char *type, const char *name)
{
    fprintf(out, "<DataArray type=\"%s\" Name=\"%s\" format=\"ascii\">\n", type, name);
}

void vtk_print_escaped(FILE *out, const char *text)
{
    for (; *text; text++)
        if (strchr("<>&\"'\n\t", *text))
            fprintf(out, "&#%d;", *text);
        else
            fputc(*text, out);
}
