/* Sorting the nodes into driven, sliding, fixed and free ones. */
#include "motion/node_constraints.h"

#include "base/disjoint_sets.h"
#include "base/vec3.h"

#include <string.h>

static const double FLATNESS = 1e-7, ON_THE_AXIS = 1e-9;

/* Gives each node the leader of its periodic images. */
static void join_images(const MotionConstraints *mounting, Support supports[])
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = mounting->mesh;
    int *sets = disjoint_sets_new(scratch, mesh->node_count), own[MAX_FACE_NODES],
        images[MAX_FACE_NODES];
    for (int k = 0; k < mounting->pair_count; k++)
        for (int n = periodic_pair_nodes(mesh, mounting->pairs[k], own, images); n--;)
            disjoint_sets_unite(sets, images[n], own[n]);
    for (int n = 0; n < mesh->node_count; n++) {
        const Periodicity *periodicity = &mounting->charts[n]->periodicity;
        int leader = supports[n].leader = disjoint_sets_find(sets, n);
        if (periodicity->turns)
            supports[n].angle = periodicity_coordinate(periodicity, mesh->nodes[n], 0) -
                                periodicity_coordinate(periodicity, mesh->nodes[leader], 0);
    }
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
    vec3_cross(edges[0], edges[1], square);
    memset(normal, 0, sizeof square);
    vec3_add(normal, 1 / vec3_length(square), square);
    for (int k = mesh_face_nodes(mesh, face, nodes); k--;)
        if (fabs(vec3_dot(normal, mesh->nodes[nodes[k]]) - vec3_dot(normal, origin)) >
            FLATNESS * vec3_length(edges[0]))
            return false;
    return true;
}

/* Appends the part of a unit vector that the first `count` axes lack, if that is at least `least`.
 */
static bool extend_axes(double axes[3][3], int count, const double vector[3], double least)
{
    double rest[3] = {vector[0], vector[1], vector[2]};
    for (int k = 0; k < count; k++)
        vec3_add(rest, -vec3_dot(rest, axes[k]), axes[k]);
    double length = vec3_length(rest);
    for (int d = 0; d < 3 && length >= least; d++)
        axes[count][d] = rest[d] / length;
    return length >= least;
}

void support_confine(const Support *support, double vector[3])
{
    for (int k = 0; k < support->normals; k++)
        vec3_add(vector, -vec3_dot(vector, support->axes[k]), support->axes[k]);
}

typedef struct {
    const MotionConstraints *mounting;
    Support *supports;
    bool *is_periodic;    /* [faces] */
    bool *is_fixed;       /* [nodes] */
    const Group **planes; /* [nodes]: the boundary that gave the last normal */
} Sorting;

static bool is_driven(const Sorting *s, int face)
{
    int nodes[MAX_FACE_NODES];
    for (int k = mesh_face_nodes(s->mounting->mesh, face, nodes); k--;)
        if (!s->mounting->driven[nodes[k]])
            return false;
    return true;
}

/* False if the node's other planes leave it no way to cross this one. */
static bool add_plane(Support *support, const double normal[3])
{
    double unit[3] = {normal[0], normal[1], normal[2]};
    vec3_normalize(unit);
    bool is_new = extend_axes(support->axes, support->normals, unit, 1e-5);
    support->normals += is_new;
    return is_new;
}

/* Keeps a node, which is a leader, on a face: one that is flat has this normal. */
static bool keep_on_face(const Sorting *s, int node, FaceRole role, const double normal[3])
{
    Support *support = &s->supports[node];
    if (role == ROLE_PLAIN)
        return add_plane(support, normal);
    ChartFrame frame = chart_frame_at(s->mounting->charts[node], s->mounting->mesh->nodes[node]);
    bool is_new = s->mounting->mesh->dim == 3 && add_plane(support, frame.gradients[CHART_SPAN]);
    return (role == ROLE_ROUND && add_plane(support, frame.gradients[CHART_MERIDIAN])) || is_new;
}

static void pin_face(const Sorting *s, int face)
{
    int nodes[MAX_FACE_NODES];
    for (int k = mesh_face_nodes(s->mounting->mesh, face, nodes); k--;) {
        Support *support = &s->supports[s->supports[nodes[k]].leader];
        support->normals = s->mounting->mesh->dim;
        memcpy(support->axes, (double[3][3]){{1}, {0, 1}, {0, 0, 1}}, sizeof support->axes);
    }
}

/* Where two boundaries meet in one plane, the seam stays. */
static void hold_boundary(const Sorting *s, const Group *group)
{
    SCRATCH_POOL(scratch);
    const MotionConstraints *mounting = s->mounting;
    const Mesh *mesh = mounting->mesh;
    bool *marks = NEW(scratch, bool, mesh->node_count), touches = false;
    mesh_mark_nodes(mesh, group, marks);
    for (int n = 0; n < mesh->node_count; n++)
        touches |= marks[n] && mounting->driven[n];
    for (const int *face = group->members; face < group->members + group->count; face++) {
        FaceRole role = mounting->roles[*face];
        if (role == ROLE_PINNED)
            pin_face(s, *face);
        if (role == ROLE_PINNED || !mesh_face_is_outer(mesh, *face) || s->is_periodic[*face] ||
            is_driven(s, *face))
            continue;
        int nodes[MAX_FACE_NODES], count = mesh_face_nodes(mesh, *face, nodes);
        double normal[3] = {0};
        bool slides =
            role != ROLE_PLAIN || (touches && !mounting->charts[*nodes]->periodicity.turns &&
                                   find_plane(mesh, *face, normal));
        for (int k = 0; k < count; k++) {
            int n = s->supports[nodes[k]].leader;
            if (slides && keep_on_face(s, n, role, normal))
                s->planes[n] = group;
            s->is_fixed[n] |= !slides || s->planes[n] != group;
        }
    }
}

/* Such a node is its own image, and so it moves only along the axis. */
static void hold_axis(const Sorting *s)
{
    const Mesh *mesh = s->mounting->mesh;
    double reach = ON_THE_AXIS * mesh_extent(mesh, NULL), normal[3];
    for (int n = 0; n < mesh->node_count; n++) {
        const Periodicity *periodicity = &s->mounting->charts[n]->periodicity;
        if (!periodicity->turns || periodicity_radius(periodicity, mesh->nodes[n]) > reach)
            continue;
        periodicity_radial(periodicity, normal);
        add_plane(&s->supports[s->supports[n].leader], normal);
        periodicity_tangent(periodicity, normal);
        add_plane(&s->supports[s->supports[n].leader], normal);
    }
}

Support *supports_new(Pool *pool, const MotionConstraints *mounting)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = mounting->mesh;
    Support *supports = NEW(pool, Support, mesh->node_count);
    Sorting s = {mounting, supports, NEW(scratch, bool, mesh->face_count),
                 NEW(scratch, bool, mesh->node_count),
                 NEW(scratch, const Group *, mesh->node_count)};
    join_images(mounting, supports);
    for (const FacePair *p = mounting->pairs; p < mounting->pairs + mounting->pair_count; p++)
        s.is_periodic[p->face] = s.is_periodic[p->image] = true;
    for (int g = 0; g < mesh->boundaries.count; g++)
        hold_boundary(&s, &mesh->boundaries.items[g]);
    hold_axis(&s);
    for (int n = 0; n < mesh->node_count; n++)
        supports[supports[n].leader].drivers += mounting->driven[n];
    for (int n = 0; n < mesh->node_count; n++) {
        Support *support = &supports[n];
        for (int d = 0;
             d < mesh->dim && support->leader == n && !s.is_fixed[n] && !support->drivers; d++)
            support->freedom += extend_axes(support->axes, support->normals + support->freedom,
                                            (double[3]){d == 0, d == 1, d == 2}, 0.5);
    }
    return supports;
}
