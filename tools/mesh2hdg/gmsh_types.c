/* Gmsh's element type numbers, as its API reports them. */
#include "gmsh_types.h"

#include "mesh/mesh.h"

/* The complete Lagrange elements, [shape][order - 1]. */
static const int lagrange[SHAPE_COUNT][10] = {
    [SHAPE_LINE] = {1, 8, 26, 27, 28, 62, 63, 64, 65, 66},
    [SHAPE_TRIANGLE] = {2, 9, 21, 23, 25, 42, 43, 44, 45, 46},
    [SHAPE_QUADRILATERAL] = {3, 10, 36, 37, 38, 47, 48, 49, 50, 51},
    [SHAPE_TETRAHEDRON] = {4, 11, 29, 30, 31, 71, 72, 73, 74, 75},
    [SHAPE_PRISM] = {6, 13, 90, 91, 106, 107, 108, 109, 110},
    [SHAPE_HEXAHEDRON] = {5, 12, 92, 93, 94, 95, 96, 97, 98},
};
static const int pyramids[] = {7, 14, 118, 119, 120, 121, 122, 123, 124, 19, 125, 126, 127};
static const int serendipity[] = {20, 22, 24,  16,  39,  40, 41, 137, 32,
                                  33, 18, 111, 112, 113, 17, 99, 100, 101};

/* Returns the position of a type in a list, counted from 1, or 0 if it is not there. */
static int find(int64_t type, const int types[], int count)
{
    while (count && (!type || types[count - 1] != type))
        count--;
    return count;
}

bool gmsh_type_decode(Scanner *scanner, int64_t type, Shape *shape, int *order)
{
    for (*shape = 0; *shape <= SHAPE_HEXAHEDRON; ++*shape) {
        *order = find(type, lagrange[*shape], LENGTH(lagrange[*shape]));
        if (*order > MAX_GEOMETRIC_ORDER)
            scan_fail(scanner,
                      "a %s of order %d is not supported; mesh with gmsh -order %d or lower",
                      shapes[*shape].name, *order, MAX_GEOMETRIC_ORDER);
        if (*order)
            return !scanner->failed;
    }
    if (find(type, pyramids, LENGTH(pyramids)))
        scan_fail(scanner,
                  "pyramids (type %d) are not supported; where tetrahedra meet "
                  "quadrilaterals, leave out Recombine and set Mesh.RecombineAll = 0;",
                  (int)type);
    else if (find(type, serendipity, LENGTH(serendipity)))
        scan_fail(scanner,
                  "incomplete (serendipity) elements (type %d) are not supported; set "
                  "Mesh.SecondOrderIncomplete = 0; in the .geo",
                  (int)type);
    else
        scan_fail(scanner,
                  "element type %lld is not supported; use triangles, quadrilaterals, "
                  "tetrahedra, prisms and hexahedra, from gmsh -order 1 to %d",
                  (long long)type, MAX_GEOMETRIC_ORDER);
    return false;
}
