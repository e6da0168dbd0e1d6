/* Sorting the nodes into driven, sliding, fixed and free ones. */
#include "design/supports.h"

#include "base/sets.h"
#include "base/vector.h"

#include <string.h>

static const double FLATNESS = 1e-7;

/* Gives each node the leader of its periodic images. */
static void join_images(const Mesh *mesh, int pair_count, const FacePair pairs[],
                        Support supports[])
{
    SCRATCH_POOL(scratch);
    int *sets = sets_new(scratch, mesh->node_count), own[MAX_FACE_NODES], images[MAX_FACE_NODES];
    for (int k = 0; k < pair_count; k++)
        for (int n = periodic_pair_nodes(mesh, pairs[k], own, images); n--;)
            sets_unite(sets, images[n], own[n]);
    for (int n = 0; n < mesh->node_count; n++)
        supports[n].leader = sets_root(sets, n);
}

/* False if the face is curved. */
static bool find_plane(const Mesh *mesh, int face, double normal[3])
{
    int vertices[MAX_SIDE_VERTICES], nodes[MAX_FACE_NODES];
    double edges[2][3] = {{0}, {0, 0, 1}}, square[3];
    mesh_face_vertices(mesh, face, vertices);
    const double *origin = mesh->nodes[vertices[0]];
    for (int k = 0; k < 3 * (mesh->dim - 1); k++)
        edges[k / 3][k % 3] = mesh->nodes[vertices[1 + k / 3]][k % 3] - origin[k % 3];
    vector_cross(edges[0], edges[1], square);
    memset(normal, 0, sizeof square);
    vector_add(normal, 1 / vector_length(square), square);
    for (int k = mesh_face_nodes(mesh, face, nodes); k--;)
        if (fabs(vector_dot(normal, mesh->nodes[nodes[k]]) - vector_dot(normal, origin)) >
            FLATNESS * vector_length(edges[0]))
            return false;
    return true;
}

/* Appends the part of a unit vector that the first `count` axes lack, if that is at least `least`.
 */
static bool extend_axes(double axes[3][3], int count, const double vector[3], double least)
{
    double rest[3] = {vector[0], vector[1], vector[2]};
    for (int k = 0; k < count; k++)
        vector_add(rest, -vector_dot(rest, axes[k]), axes[k]);
    double length = vector_length(rest);
    for (int d = 0; d < 3 && length >= least; d++)
        axes[count][d] = rest[d] / length;
    return length >= least;
}

void support_confine(const Support *support, double vector[3])
{
    for (int k = 0; k < support->normals; k++)
        vector_add(vector, -vector_dot(vector, support->axes[k]), support->axes[k]);
}

typedef struct {
    const Mesh *mesh;
    const bool *driven;
    Support *supports;
    bool *is_periodic;    /* [faces] */
    bool *is_fixed;       /* [nodes] */
    const Group **planes; /* [nodes]: the boundary that gave the last normal */
} Sorting;

static bool is_driven(const Sorting *s, int face)
{
    int nodes[MAX_FACE_NODES];
    for (int k = mesh_face_nodes(s->mesh, face, nodes); k--;)
        if (!s->driven[nodes[k]])
            return false;
    return true;
}

/* Where two boundaries meet in one plane, the seam stays. */
static void hold_boundary(const Sorting *s, const Group *group)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = s->mesh;
    bool *marks = NEW(scratch, bool, mesh->node_count), touches = false;
    mesh_mark_nodes(mesh, group, marks);
    for (int n = 0; n < mesh->node_count; n++)
        touches |= marks[n] && s->driven[n];
    for (const int *face = group->members; face < group->members + group->count; face++) {
        if (!mesh_face_is_outer(mesh, *face) || s->is_periodic[*face] || is_driven(s, *face))
            continue;
        int nodes[MAX_FACE_NODES];
        double normal[3] = {0};
        bool slides = touches && find_plane(mesh, *face, normal);
        for (int k = mesh_face_nodes(mesh, *face, nodes); k--;) {
            int n = s->supports[nodes[k]].leader;
            Support *support = &s->supports[n];
            if (slides && extend_axes(support->axes, support->normals, normal, 1e-5)) {
                support->normals++;
                s->planes[n] = group;
            }
            s->is_fixed[n] |= !slides || s->planes[n] != group;
        }
    }
}

Support *supports_new(Pool *pool, const Mesh *mesh, const bool driven[], int pair_count,
                      const FacePair pairs[])
{
    SCRATCH_POOL(scratch);
    Support *supports = NEW(pool, Support, mesh->node_count);
    Sorting s = {mesh,
                 driven,
                 supports,
                 NEW(scratch, bool, mesh->face_count),
                 NEW(scratch, bool, mesh->node_count),
                 NEW(scratch, const Group *, mesh->node_count)};
    join_images(mesh, pair_count, pairs, supports);
    for (int k = 0; k < pair_count; k++)
        s.is_periodic[pairs[k].face] = s.is_periodic[pairs[k].image] = true;
    for (int g = 0; g < mesh->boundaries.count; g++)
        hold_boundary(&s, &mesh->boundaries.items[g]);
    for (int n = 0; n < mesh->node_count; n++)
        supports[supports[n].leader].drivers += driven[n];
    for (int n = 0; n < mesh->node_count; n++) {
        Support *support = &supports[n];
        for (int d = 0;
             d < mesh->dim && support->leader == n && !s.is_fixed[n] && !support->drivers; d++)
            support->freedom += extend_axes(support->axes, support->normals + support->freedom,
                                            (double[3]){d == 0, d == 1, d == 2}, 0.5);
    }
    return supports;
}
