/* A ray is followed in reference coordinates, so no element's map has to be inverted. */
#include "mesh/ray.h"

#include "base/vec3.h"

#include <string.h>

RayTracer ray_tracer_new(Pool *pool, const Mesh *mesh, int pair_count, const FacePair pairs[])
{
    RayTracer tracer = {mesh, NEW(pool, const FacePair *, mesh->face_count), {0}};
    for (int k = 0; k < pair_count; k++)
        tracer.pairs[pairs[k].face] = tracer.pairs[pairs[k].image] = &pairs[k];
    for (int e = 0; e < mesh->element_count; e++)
        if (!tracer.projections[mesh->shapes[e]])
            tracer.projections[mesh->shapes[e]] =
                basis_projection(pool, mesh->shapes[e], mesh->order, mesh->order);
    return tracer;
}

Tabulation ray_tracer_nodal(Pool *pool, const RayTracer *tracer, Shape shape, Points points)
{
    return basis_nodal_with(pool, shape, tracer->mesh->order, points, tracer->projections[shape]);
}

/* Sets the end of the segment, and the side on which it lies. */
static void find_exit(const RayTracer *tracer, const double nodes[][3], Ray *ray)
{
    SCRATCH_POOL(scratch);
    Shape shape = tracer->mesh->shapes[ray->element];
    double own[MAX_ELEMENT_NODES][3], step[3] = {0}, length = INFINITY;
    mesh_gather(tracer->mesh, ray->element, nodes, own);
    Tabulation nodal = ray_tracer_nodal(scratch, tracer, shape, (Points){1, &ray->from, NULL});
    Mapping map = basis_map(&nodal, 0, own);
    for (int d = 0; d < shapes[shape].dim; d++)
        step[d] = vec3_dot(map.cofactor[d], ray->direction);
    ray->exit = 0;
    for (int side = 0; side < shapes[shape].side_count; side++) {
        double normal[3], gap[3];
        shape_side_normal(shape, side, normal);
        shape_side_point(shape, side, (double[3]){0}, gap);
        vec3_add(gap, -1, ray->from);
        double rate = vec3_dot(normal, step);
        double distance = fmax(0, vec3_dot(normal, gap)) / rate;
        if (rate > 1e-10 * vec3_length(step) && distance < length) {
            length = distance;
            ray->exit = side;
        }
    }
    memcpy(ray->to, ray->from, sizeof ray->to);
    vec3_add(ray->to, isfinite(length) ? length : 0, step);
}

Ray ray_start(const RayTracer *tracer, const double nodes[][3], int element, const double at[3],
              const double direction[3])
{
    Ray ray = {.element = element};
    memcpy(ray.from, at, sizeof ray.from);
    memcpy(ray.direction, direction, sizeof ray.direction);
    find_exit(tracer, nodes, &ray);
    return ray;
}

/* The inverse of shape_side_point, for a point that lies on the side. */
static void side_coordinates(Shape shape, int side, const double point[3], double at[3])
{
    double origin[3], axes[2][3], offset[3];
    shape_side_point(shape, side, (double[3]){0}, origin);
    for (int k = 0; k < 2; k++) {
        shape_side_point(shape, side, (double[3]){k == 0, k == 1}, axes[k]);
        vec3_add(axes[k], -1, origin);
    }
    if (shapes[shape].dim == 2)
        memcpy(axes[1], (double[3]){0, 0, 1}, sizeof axes[1]);
    vec3_between(origin, point, offset);
    double normal[3], dual[3];
    vec3_cross(axes[0], axes[1], normal);
    for (int k = 0; k < 2; k++) {
        vec3_cross(axes[1 - k], normal, dual);
        at[k] = vec3_dot(dual, offset) / vec3_dot(dual, axes[k]);
    }
    at[2] = 0;
}

static int inverse_symmetry(Shape face, int symmetry)
{
    int identity[MAX_SIDE_VERTICES], images[MAX_SIDE_VERTICES];
    for (int v = 0; v < shapes[face].vertex_count; v++) {
        identity[v] = v;
        images[v] = shape_symmetry_vertex(face, symmetry, v);
    }
    return shape_symmetry_between(face, identity, images);
}

bool ray_advance(const RayTracer *tracer, const double nodes[][3], Ray *ray)
{
    const Mesh *mesh = tracer->mesh;
    int number = mesh->element_faces[ray->element][ray->exit];
    const Face *face = &mesh->faces[number];
    const FacePair *pair = tracer->pairs[number];
    if (!pair && mesh_face_is_outer(mesh, number))
        return false;
    /* A symmetry takes the second element's side, or a periodic image, to the face. */
    bool is_first = pair ? pair->face == number : face->element[0] == ray->element;
    int symmetry = pair ? pair->symmetry : mesh_face_symmetry(mesh, number);
    int k = !pair && is_first;
    Shape shape = mesh_face_shape(mesh, number);
    double here[3], there[3] = {0};
    side_coordinates(mesh->shapes[ray->element], ray->exit, ray->to, here);
    shape_symmetry_point(shape, is_first ? inverse_symmetry(shape, symmetry) : symmetry, here,
                         there);
    if (pair) {
        PeriodicTransform transform = transform_scaled(pair->transform, is_first ? 1 : -1);
        face = &mesh->faces[is_first ? pair->image : pair->face];
        transform_vector(transform, ray->direction, ray->direction);
        if (transform.periodicity.is_rotational)
            ray->rotation = (PeriodicTransform){transform.periodicity,
                                                ray->rotation.distance + transform.distance};
    }
    ray->element = face->element[k];
    shape_side_point(mesh->shapes[ray->element], face->side[k], there, ray->from);
    find_exit(tracer, nodes, ray);
    return true;
}
