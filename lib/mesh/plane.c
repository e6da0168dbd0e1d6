/* Fitting a line to a boundary. */
#include "mesh/plane.h"

#include "base/vector.h"

#include <string.h>

static const double TOLERANCE = 1e-6; /* of a face's length */

void plane_orient(const double vector[3], double unit[3])
{
    double length = vector_length(vector);
    int axis = fabs(vector[1]) > TOLERANCE * length   ? 1
               : fabs(vector[0]) > TOLERANCE * length ? 0
                                                      : 2;
    length = copysign(length, vector[axis]);
    for (int d = 0; d < 3; d++)
        unit[d] = vector[d] / length;
}

void plane_face_ends(const Plane *plane, const Mesh *mesh, int face, double ends[2])
{
    int vertices[MAX_SIDE_VERTICES];
    mesh_face_vertices(mesh, face, vertices);
    for (int v = 0; v < 2; v++)
        ends[v] = vector_dot(plane->along, mesh->nodes[vertices[v]]);
}

/* The sum of the faces, each from its first vertex to its second. */
static void find_span(const Mesh *mesh, const Group *group, double span[3])
{
    memset(span, 0, sizeof(double[3]));
    for (int k = 0; k < group->count; k++) {
        int vertices[MAX_SIDE_VERTICES];
        mesh_face_vertices(mesh, group->members[k], vertices);
        vector_add(span, 1, mesh->nodes[vertices[1]]);
        vector_add(span, -1, mesh->nodes[vertices[0]]);
    }
}

static bool face_fits(const Plane *plane, const Mesh *mesh, int face)
{
    int nodes[MAX_FACE_NODES];
    double ends[2];
    plane_face_ends(plane, mesh, face, ends);
    double reach = TOLERANCE * fabs(ends[1] - ends[0]);
    for (int n = mesh_face_nodes(mesh, face, nodes); n--;) {
        double expected[3];
        plane_point(plane, ends[0] + (ends[1] - ends[0]) * n / mesh->order, expected);
        if (!(vector_distance(expected, mesh->nodes[nodes[n]]) <= reach))
            return false;
    }
    return true;
}

Status plane_find(const Mesh *mesh, const Group *group, Plane *plane, Error *error)
{
    if (mesh->dim != 2)
        return FAIL(error, "it needs a 2D mesh, and '%s' is a surface", group->name);
    double span[3], center[3], end = -INFINITY;
    find_span(mesh, group, span);
    double length = vector_length(span);
    *plane =
        (Plane){group, {span[1] / length, -span[0] / length}, .start = INFINITY, .length = length};
    plane_orient(span, plane->along);
    mesh_face_center(mesh, group->members[0], center);
    plane->level = vector_dot(plane->normal, center);
    for (const int *face = group->members; face < group->members + group->count; face++) {
        double ends[2];
        if (!face_fits(plane, mesh, *face))
            return FAIL(
                error, "'%s' bends, or has unevenly spaced nodes, at %s; make it one straight line",
                group->name, mesh_face_position(mesh, *face).text);
        plane_face_ends(plane, mesh, *face, ends);
        plane->start = fmin(plane->start, fmin(ends[0], ends[1]));
        end = fmax(end, fmax(ends[0], ends[1]));
    }
    if (fabs(end - plane->start - length) > TOLERANCE * length)
        return FAIL(error,
                    "'%s' covers %.6g of the %.6g between its ends; make it one straight line",
                    group->name, length, end - plane->start);
    return STATUS_OK;
}

void plane_point(const Plane *plane, double distance, double x[3])
{
    for (int d = 0; d < 3; d++)
        x[d] = plane->level * plane->normal[d];
    vector_add(x, distance, plane->along);
}
