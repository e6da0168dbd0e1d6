/* Finding the body that a far field surrounds. */
#include "model/exterior.h"

#include "base/vec3.h"

#include <string.h>

static const double PARALLEL = 1e-6; /* the sine of the largest angle between parallel directions */

void exterior_offset(const BodyBounds *body, const double x[3], double offset[3])
{
    vec3_between(body->center, x, offset);
    vec3_add(offset, -vec3_dot(offset, body->span), body->span);
}

/* The one direction that is tangent to all of these faces, or else zero. */
static void find_span(const Mesh *mesh, const Group *faces, double span[3])
{
    SCRATCH_POOL(scratch);
    double(*normals)[3] = pool_allocate(scratch, (size_t)faces->count, sizeof *normals);
    double best[3] = {0}, product[3], obliquity = 0;
    for (int k = 0; k < faces->count; k++) {
        mesh_face_area(mesh, faces->members[k], normals[k]);
        vec3_normalize(normals[k]);
        vec3_cross(normals[0], normals[k], product);
        if (vec3_length(product) > fmax(PARALLEL, vec3_length(best)))
            memcpy(best, product, sizeof best);
    }
    vec3_normalize(best);
    for (int k = 0; k < faces->count; k++)
        obliquity = fmax(obliquity, fabs(vec3_dot(normals[k], best)));
    for (int d = 0; d < 3; d++)
        span[d] = obliquity < PARALLEL ? best[d] : 0;
}

static bool touches(const Mesh *mesh, const Group *faces, const bool marks[])
{
    int vertices[MAX_SIDE_VERTICES];
    for (int k = 0; k < faces->count; k++)
        for (int n = mesh_face_vertices(mesh, faces->members[k], vertices); n--;)
            if (marks[vertices[n]])
                return true;
    return false;
}

BodyBounds exterior_body(const Case *setup)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->baseline;
    const Boundary *end = setup->boundaries + setup->boundary_count;
    bool *is_far = NEW(scratch, bool, mesh->node_count);
    bool *is_body = NEW(scratch, bool, mesh->node_count);
    Group far_field = {0};
    for (const Boundary *b = setup->boundaries; b < end; b++)
        for (int k = 0; k < b->group->count && b->type->is_far_field; k++)
            *APPEND(scratch, far_field.members, far_field.count) = b->group->members[k];
    BodyBounds body = {0};
    if (!far_field.count)
        return body;
    mesh_mark_nodes(mesh, &far_field, is_far);
    find_span(mesh, &far_field, body.span);
    double surface = 0;
    for (const Boundary *b = setup->boundaries; b < end; b++) {
        if (!b->type->is_wall || touches(mesh, b->group, is_far))
            continue;
        mesh_mark_nodes(mesh, b->group, is_body);
        for (int k = 0; k < b->group->count; k++) {
            double area[3], middle[3], step[3];
            mesh_face_area(mesh, b->group->members[k], area);
            mesh_face_center(mesh, b->group->members[k], middle);
            vec3_between(body.center, middle, step);
            surface += vec3_length(area);
            vec3_add(body.center, surface > 0 ? vec3_length(area) / surface : 0, step);
        }
    }
    for (int n = 0; n < mesh->node_count; n++) {
        double offset[3];
        exterior_offset(&body, mesh->nodes[n], offset);
        body.radius = fmax(body.radius, is_body[n] ? vec3_length(offset) : 0);
    }
    return body;
}
