/* Cylindrical coordinates, and those of a linear cascade. */
#include "meridian.h"

#include "base/vector.h"
#include "layout.h"

#include <string.h>

/* The most by which a face's unit normal may lean along the track. It allows for contoured walls.
 */
static const double LEAN = 0.35;

/* Of the mesh's axes, the one across the pitch that the free stream follows best; and the next. */
static void find_cascade_axes(const Case *setup, Meridian *meridian)
{
    const double *pitch = setup->track.direction;
    double best = -1;
    for (int d = 0; d < 3; d++) {
        double axis[3] = {d == 0, d == 1, d == 2};
        vector_add(axis, -pitch[d], pitch);
        vector_normalize(axis);
        double share = fabs(vector_dot(axis, setup->physics.stream.velocity));
        if (fabs(pitch[d]) < 0.75 && share > (1 + 1e-9) * best) {
            memcpy(meridian->axial, axis, sizeof axis);
            best = share;
        }
    }
    Track across = {.turns = true};
    vector_cross(meridian->axial, pitch, across.direction);
    memcpy(meridian->upward, track_oriented(across).direction, sizeof meridian->upward);
}

Status meridian_find(const Request *request, const char *user, Meridian *meridian, Error *error)
{
    const Dataset *dataset = request->dataset;
    const Case *setup = dataset->setup;
    const Mesh *mesh = dataset->mesh;
    if (mesh->dim != 3)
        return FAIL(error, "%s is 2D, and has no span; %s is for 3D blade rows", dataset->name,
                    user);
    if (!setup->track.turns && largest_pitch(dataset) == 0)
        return FAIL(error,
                    "%s: %s is for blade rows, and the case has neither periodic sides nor an "
                    "axis; use post vtk",
                    dataset->name, user);
    const char *units = shown_units(request->pool, setup, "m");
    *meridian = (Meridian){
        setup->track, .angle = track_coordinate(&setup->track, *mesh->nodes, 0),
        .reach = WINDOW_EMPTY,
        .columns = {{"axial", units, "position along the axis"},
                    {setup->track.turns ? "radius" : "height", units, "position along the span"}}};
    if (setup->track.turns)
        memcpy(meridian->axial, track_oriented(setup->track).direction, sizeof meridian->axial);
    else
        find_cascade_axes(setup, meridian);
    for (int n = 0; n < mesh->node_count; n++) {
        double place[3];
        meridian_place(meridian, mesh->nodes[n], 0, place);
        window_add(&meridian->reach, place);
    }
    meridian->size = window_size(meridian->reach);
    return STATUS_OK;
}

void meridian_place(const Meridian *meridian, const double x[3], double near, double place[3])
{
    const Track *track = &meridian->track;
    place[AXIAL] = vector_dot(meridian->axial, x);
    place[RADIAL] = track->turns ? track_radius(track, x) : vector_dot(meridian->upward, x);
    place[PITCHWISE] = track_coordinate(track, x, near);
}

double meridian_near(const Meridian *meridian, const Mesh *mesh, int element)
{
    double nodes[MAX_ELEMENT_NODES][3], middle[3] = {0};
    mesh_gather(mesh, element, mesh->nodes, nodes);
    for (int count = lattice_count(mesh->shapes[element], mesh->order), n = 0; n < count; n++)
        vector_add(middle, 1.0 / count, nodes[n]);
    return track_coordinate(&meridian->track, middle, meridian->angle);
}

void meridian_vector(const Meridian *meridian, const double x[3], const double parts[2],
                     double vector[3])
{
    double outward[3];
    vector_between(meridian->track.center, x, outward);
    vector_add(outward, -vector_dot(outward, meridian->axial), meridian->axial);
    vector_normalize(outward);
    for (int d = 0; d < 3; d++)
        vector[d] = parts[AXIAL] * meridian->axial[d] +
                    parts[RADIAL] * (meridian->track.turns ? outward : meridian->upward)[d];
}

bool meridian_follows(const Meridian *meridian, const Mesh *mesh, const Group *faces)
{
    for (const int *face = faces->members; face < faces->members + faces->count; face++) {
        double middle[3], normal[3], tangent[3];
        mesh_face_center(mesh, *face, middle);
        mesh_face_area(mesh, *face, normal);
        shift_velocity((Shift){meridian->track, 1}, middle, tangent);
        if (fabs(vector_dot(normal, tangent)) >
            LEAN * vector_length(normal) * vector_length(tangent))
            return false;
    }
    return true;
}
