/* Cylindrical coordinates, and those of a linear cascade. */
#include "model/meridian.h"

#include "base/vec3.h"
#include "model/rows.h"

#include <string.h>

/* The largest pitchwise component of the unit normal of a face that counts as tangent to the
 * pitchwise direction without being axisymmetric. It allows for contoured walls. */
static const double MAX_PITCHWISE_NORMAL = 0.35;

/* The axial direction of a cascade is the coordinate axis, made normal to the pitch, that the free
 * stream follows best. The upward direction is normal to both. */
static void find_cascade_axes(const Case *setup, Meridian *meridian)
{
    const double *pitch = setup->periodicity.direction;
    double best = -1;
    for (int d = 0; d < 3; d++) {
        double axis[3] = {d == 0, d == 1, d == 2};
        vec3_add(axis, -pitch[d], pitch);
        vec3_normalize(axis);
        double alignment = fabs(vec3_dot(axis, setup->physics.stream.velocity));
        if (fabs(pitch[d]) < 0.75 && alignment > (1 + 1e-9) * best) {
            memcpy(meridian->axial, axis, sizeof axis);
            best = alignment;
        }
    }
    Periodicity across = {.is_rotational = true};
    vec3_cross(meridian->axial, pitch, across.direction);
    memcpy(meridian->upward, periodicity_oriented(across).direction, sizeof meridian->upward);
}

Meridian meridian_of(const Case *setup, const Mesh *mesh)
{
    Meridian meridian = {setup->periodicity,
                         .angle = periodicity_coordinate(&setup->periodicity, *mesh->nodes, 0),
                         .low = {INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY}};
    if (setup->periodicity.is_rotational)
        memcpy(meridian.axial, periodicity_oriented(setup->periodicity).direction,
               sizeof meridian.axial);
    else
        find_cascade_axes(setup, &meridian);
    for (int n = 0; n < mesh->node_count; n++) {
        double coordinates[3];
        meridian_coordinates(&meridian, mesh->nodes[n], 0, coordinates);
        for (int d = AXIAL; d <= RADIAL; d++) {
            meridian.low[d] = fmin(meridian.low[d], coordinates[d]);
            meridian.high[d] = fmax(meridian.high[d], coordinates[d]);
            meridian.size = fmax(meridian.size, meridian.high[d] - meridian.low[d]);
        }
    }
    return meridian;
}

void meridian_coordinates(const Meridian *meridian, const double x[3], double near,
                          double coordinates[3])
{
    const Periodicity *periodicity = &meridian->periodicity;
    coordinates[AXIAL] = vec3_dot(meridian->axial, x);
    coordinates[RADIAL] = periodicity->is_rotational ? periodicity_radius(periodicity, x)
                                                     : vec3_dot(meridian->upward, x);
    coordinates[PITCHWISE] = periodicity_coordinate(periodicity, x, near);
}

double meridian_element_pitchwise(const Meridian *meridian, const Case *setup, int element)
{
    const Mesh *mesh = setup->mesh;
    int copy = mesh->origins ? mesh->origins[element].copy : 0;
    double nodes[MAX_ELEMENT_NODES][3], middle[3] = {0};
    mesh_gather(mesh, element, mesh->nodes, nodes);
    for (int count = lattice_count(mesh->shapes[element], mesh->order), n = 0; n < count; n++)
        vec3_add(middle, 1.0 / count, nodes[n]);
    return periodicity_coordinate(&meridian->periodicity, middle,
                                  meridian->angle +
                                      copy * setup->rows[setup->element_rows[element]].pitch);
}

void meridian_vector(const Meridian *meridian, const double x[3], const double parts[2],
                     double vector[3])
{
    double outward[3];
    vec3_between(meridian->periodicity.center, x, outward);
    vec3_add(outward, -vec3_dot(outward, meridian->axial), meridian->axial);
    vec3_normalize(outward);
    for (int d = 0; d < 3; d++)
        vector[d] =
            parts[AXIAL] * meridian->axial[d] +
            parts[RADIAL] * (meridian->periodicity.is_rotational ? outward : meridian->upward)[d];
}

bool faces_are_pitchwise_tangent(const Case *setup, const Group *faces)
{
    for (const int *face = faces->members; face < faces->members + faces->count; face++) {
        if (case_face_is_axisymmetric(setup, *face))
            continue;
        double middle[3], normal[3], tangent[3];
        mesh_face_center(setup->baseline, *face, middle);
        mesh_face_area(setup->baseline, *face, normal);
        transform_velocity((PeriodicTransform){setup->periodicity, 1}, middle, tangent);
        if (fabs(vec3_dot(normal, tangent)) >
            MAX_PITCHWISE_NORMAL * vec3_length(normal) * vec3_length(tangent))
            return false;
    }
    return true;
}
