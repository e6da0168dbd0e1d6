/* Point location, by Newton's method on the map of each nearby element. */
#include "mesh/locate.h"

#include "base/vec3.h"
#include "element/basis.h"

#include <string.h>

static bool is_near(int count, const double nodes[][3], const double x[3])
{
    double radius = 0;
    for (int n = 1; n < count; n++)
        radius = fmax(radius, vec3_distance(nodes[0], nodes[n]));
    return vec3_distance(nodes[0], x) < 1.25 * radius;
}

/* Finds the reference coordinates of x, and returns how far outside the reference shape they lie.
 * The Newton step is limited in each coordinate separately, because across a thin curved element it
 * is far too large until the other coordinates have converged. */
static double invert_map(Shape shape, int order, const double nodes[][3], const double x[3],
                         double at[3])
{
    SCRATCH_POOL(scratch);
    const double max_step = 0.3;
    Points point = points_quadrature(scratch, shape, 0); /* the centroid */
    memcpy(at, point.at[0], sizeof(double[3]));
    for (int iteration = 0; iteration < 40; iteration++) {
        Tabulation table = basis_nodal(scratch, shape, order, point);
        Mapping map = basis_map(&table, 0, nodes);
        vec3_add(map.position, -1, x);
        for (int d = 0; d < 3; d++) {
            double step = -vec3_dot(map.cofactor[d], map.position) / map.determinant;
            at[d] =
                fmax(-max_step, fmin(1 + max_step, at[d] + fmax(-max_step, fmin(max_step, step))));
        }
        if (vec3_distance(at, point.at[0]) < 1e-8)
            return shape_distance_outside(shape, at);
        memcpy(point.at[0], at, sizeof(double[3]));
    }
    return INFINITY;
}

Status mesh_locate(const Mesh *mesh, const double x[3], int *element, double at[3], Error *error)
{
    double best = 0.02;
    *element = NONE;
    for (int e = 0; e < mesh->element_count && best > 1e-10; e++) {
        double nodes[MAX_ELEMENT_NODES][3], candidate[3];
        mesh_gather(mesh, e, mesh->nodes, nodes);
        if (!is_near(lattice_count(mesh->shapes[e], mesh->order), nodes, x))
            continue;
        double distance_outside = invert_map(mesh->shapes[e], mesh->order, nodes, x, candidate);
        if (distance_outside < best) {
            best = distance_outside;
            *element = e;
            memcpy(at, candidate, sizeof candidate);
        }
    }
    if (*element == NONE)
        return FAIL(error,
                    "the point %s is outside the mesh; give one in the fluid, as the mesh "
                    "lies in its file",
                    text_position(mesh->dim, x).text);
    return STATUS_OK;
}
