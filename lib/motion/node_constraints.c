/* Classifying the nodes of a mesh as prescribed, sliding, fixed or free. */
#include "motion/node_constraints.h"

#include "base/disjoint_sets.h"
#include "base/vec3.h"

#include <string.h>

static const double FLATNESS = 1e-7;    /* of a plane face, as a fraction of its first edge */
static const double ON_THE_AXIS = 1e-9; /* as a fraction of the mesh's extent */

/* Gives each node the master of its periodic images, and its angle from that master. */
static void find_masters(const MotionConstraints *constraints, NodeConstraint node_constraints[])
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = constraints->mesh;
    int *sets = disjoint_sets_new(scratch, mesh->node_count);
    int own[MAX_FACE_NODES], images[MAX_FACE_NODES];
    for (int k = 0; k < constraints->pair_count; k++)
        for (int n = periodic_pair_nodes(mesh, constraints->pairs[k], own, images); n--;)
            disjoint_sets_unite(sets, images[n], own[n]);
    for (int n = 0; n < mesh->node_count; n++) {
        const Periodicity *periodicity = &constraints->coordinates[n]->axis;
        int master = node_constraints[n].master = disjoint_sets_find(sets, n);
        if (periodicity->is_rotational)
            node_constraints[n].angle = periodicity_coordinate(periodicity, mesh->nodes[n], 0) -
                                        periodicity_coordinate(periodicity, mesh->nodes[master], 0);
    }
}

/* Sets the unit normal of a face. Returns false if the face is curved. */
static bool find_plane(const Mesh *mesh, int face, double normal[3])
{
    int vertices[MAX_SIDE_VERTICES], nodes[MAX_FACE_NODES];
    double edges[2][3] = {{0}, {0, 0, 1}}, product[3];
    mesh_face_vertices(mesh, face, vertices);
    const double *origin = mesh->nodes[vertices[0]];
    for (int k = 0; k < 3 * (mesh->dim - 1); k++)
        edges[k / 3][k % 3] = mesh->nodes[vertices[1 + k / 3]][k % 3] - origin[k % 3];
    vec3_cross(edges[0], edges[1], product);
    memset(normal, 0, sizeof product);
    vec3_add(normal, 1 / vec3_length(product), product);
    for (int k = mesh_face_nodes(mesh, face, nodes); k--;)
        if (fabs(vec3_dot(normal, mesh->nodes[nodes[k]]) - vec3_dot(normal, origin)) >
            FLATNESS * vec3_length(edges[0]))
            return false;
    return true;
}

/* One step of Gram-Schmidt: sets axes[count] to the normalised part of a unit vector that is
 * orthogonal to the first `count` axes. Returns false, and sets nothing, if that part is shorter
 * than `least`. */
static bool extend_axes(double axes[3][3], int count, const double vector[3], double least)
{
    double rest[3] = {vector[0], vector[1], vector[2]};
    for (int k = 0; k < count; k++)
        vec3_add(rest, -vec3_dot(rest, axes[k]), axes[k]);
    double length = vec3_length(rest);
    bool is_independent = length >= least;
    if (is_independent)
        for (int d = 0; d < 3; d++)
            axes[count][d] = rest[d] / length;
    return is_independent;
}

void node_constraint_project(const NodeConstraint *constraint, double vector[3])
{
    for (int k = 0; k < constraint->normal_count; k++)
        vec3_add(vector, -vec3_dot(vector, constraint->axes[k]), constraint->axes[k]);
}

typedef struct {
    const MotionConstraints *constraints;
    NodeConstraint *node_constraints;
    bool *is_periodic;    /* [faces] */
    bool *is_fixed;       /* [nodes] */
    const Group **planes; /* [nodes]: the boundary that gave the node its last plane */
} Classifier;

static bool is_face_prescribed(const Classifier *c, int face)
{
    int nodes[MAX_FACE_NODES];
    for (int k = mesh_face_nodes(c->constraints->mesh, face, nodes); k--;)
        if (!c->constraints->is_prescribed[nodes[k]])
            return false;
    return true;
}

/* Makes a node slide in a plane. Returns false if the node's other planes already imply this
 * one. */
static bool add_plane(NodeConstraint *constraint, const double normal[3])
{
    double unit[3] = {normal[0], normal[1], normal[2]};
    vec3_normalize(unit);
    bool is_new = extend_axes(constraint->axes, constraint->normal_count, unit, 1e-5);
    constraint->normal_count += is_new;
    return is_new;
}

/* Makes a master node slide on a face, and returns whether that is a new constraint. `normal` is
 * used only for a FACE_DEFAULT, which is flat. */
static bool slide_on_face(const Classifier *c, int node, FaceConstraint kind,
                          const double normal[3])
{
    NodeConstraint *constraint = &c->node_constraints[node];
    if (kind == FACE_DEFAULT)
        return add_plane(constraint, normal);
    CoordinateBasis basis = passage_basis_at_point(c->constraints->coordinates[node],
                                                   c->constraints->mesh->nodes[node]);
    bool is_new = false;
    if (c->constraints->mesh->dim == 3)
        is_new |= add_plane(constraint, basis.gradients[PASSAGE_SPAN]);
    if (kind == FACE_SLIDES_ROUND_AXIS)
        is_new |= add_plane(constraint, basis.gradients[PASSAGE_MERIDIONAL]);
    return is_new;
}

static void fix_face(const Classifier *c, int face)
{
    int nodes[MAX_FACE_NODES];
    for (int k = mesh_face_nodes(c->constraints->mesh, face, nodes); k--;) {
        NodeConstraint *constraint = &c->node_constraints[c->node_constraints[nodes[k]].master];
        constraint->normal_count = c->constraints->mesh->dim;
        memcpy(constraint->axes, (double[3][3]){{1}, {0, 1}, {0, 0, 1}}, sizeof constraint->axes);
    }
}

/* Constrains the nodes of one boundary. Where two boundaries meet in one plane, the nodes
 * between them are fixed. */
static void constrain_boundary(const Classifier *c, const Group *group)
{
    SCRATCH_POOL(scratch);
    const MotionConstraints *constraints = c->constraints;
    const Mesh *mesh = constraints->mesh;
    bool *is_on_boundary = NEW(scratch, bool, mesh->node_count);
    bool touches_design = false;
    mesh_mark_nodes(mesh, group, is_on_boundary);
    for (int n = 0; n < mesh->node_count; n++)
        touches_design |= is_on_boundary[n] && constraints->is_prescribed[n];
    for (const int *face = group->members; face < group->members + group->count; face++) {
        FaceConstraint kind = constraints->face_constraints[*face];
        if (kind == FACE_FIXED)
            fix_face(c, *face);
        if (kind == FACE_FIXED || !mesh_face_is_outer(mesh, *face) || c->is_periodic[*face] ||
            is_face_prescribed(c, *face))
            continue;
        int nodes[MAX_FACE_NODES], count = mesh_face_nodes(mesh, *face, nodes);
        double normal[3] = {0};
        bool slides = kind != FACE_DEFAULT ||
                      (touches_design && !constraints->coordinates[*nodes]->axis.is_rotational &&
                       find_plane(mesh, *face, normal));
        for (int k = 0; k < count; k++) {
            int n = c->node_constraints[nodes[k]].master;
            if (slides && slide_on_face(c, n, kind, normal))
                c->planes[n] = group;
            c->is_fixed[n] |= !slides || c->planes[n] != group;
        }
    }
}

/* A node on the machine axis is its own periodic image, so it moves only along the axis. */
static void constrain_axis(const Classifier *c)
{
    const Mesh *mesh = c->constraints->mesh;
    double tolerance = ON_THE_AXIS * mesh_extent(mesh, NULL), normal[3];
    for (int n = 0; n < mesh->node_count; n++) {
        const Periodicity *axis = &c->constraints->coordinates[n]->axis;
        if (!axis->is_rotational || periodicity_radius(axis, mesh->nodes[n]) > tolerance)
            continue;
        periodicity_radial(axis, normal);
        add_plane(&c->node_constraints[c->node_constraints[n].master], normal);
        periodicity_tangent(axis, normal);
        add_plane(&c->node_constraints[c->node_constraints[n].master], normal);
    }
}

NodeConstraint *node_constraints_new(Pool *pool, const MotionConstraints *constraints)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = constraints->mesh;
    NodeConstraint *node_constraints = NEW(pool, NodeConstraint, mesh->node_count);
    Classifier c = {.constraints = constraints,
                    .node_constraints = node_constraints,
                    .is_periodic = NEW(scratch, bool, mesh->face_count),
                    .is_fixed = NEW(scratch, bool, mesh->node_count),
                    .planes = NEW(scratch, const Group *, mesh->node_count)};
    find_masters(constraints, node_constraints);
    for (const FacePair *p = constraints->pairs; p < constraints->pairs + constraints->pair_count;
         p++)
        c.is_periodic[p->face] = c.is_periodic[p->image] = true;
    for (int g = 0; g < mesh->boundaries.count; g++)
        constrain_boundary(&c, &mesh->boundaries.items[g]);
    constrain_axis(&c);
    for (int n = 0; n < mesh->node_count; n++)
        node_constraints[node_constraints[n].master].prescribed_count +=
            constraints->is_prescribed[n];
    for (int n = 0; n < mesh->node_count; n++) {
        NodeConstraint *constraint = &node_constraints[n];
        if (constraint->master != n || c.is_fixed[n] || constraint->prescribed_count)
            continue;
        for (int d = 0; d < mesh->dim; d++)
            constraint->dof_count +=
                extend_axes(constraint->axes, constraint->normal_count + constraint->dof_count,
                            (double[3]){d == 0, d == 1, d == 2}, 0.5);
    }
    return node_constraints;
}
