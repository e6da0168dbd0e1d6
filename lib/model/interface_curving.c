/* Finding the straight faces of interfaces, and moving their nodes onto the circle. */
#include "model/interface_curving.h"

#include "base/report.h"
#include "base/vec3.h"
#include "mesh/feature_edges.h"
#include "mesh/ring.h"
#include "mesh/validity.h"

/* The sine of the largest angle between two directions that count as parallel. */
static const double PARALLEL = 1e-4;

/* Flat faces are chords unless the side is a disc, in which they lie exactly. */
static bool has_chords(const Mesh *mesh, const Plane *side)
{
    double skew[3];
    vec3_cross(side->periodicity.direction, side->normal, skew);
    bool is_flat =
        side->periodicity.is_rotational && vec3_length(skew) > PARALLEL * vec3_length(side->normal);
    for (int k = 0; k < side->group->count && is_flat; k++)
        is_flat = mesh_face_is_flat(mesh, side->group->members[k]);
    return is_flat;
}

const Mesh *interfaces_curve(Pool *pool, const Case *setup)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->mesh->passage ? setup->mesh->passage : setup->mesh;
    Group chords = {0};
    for (int k = 0; k < 2 * setup->interface_count; k++) {
        const Plane *side = &setup->interfaces[k / 2].sides[k % 2];
        if (!has_chords(setup->baseline, side))
            continue;
        chords.name = chords.name ? chords.name : side->group->name;
        for (const int *f = side->group->members; f < side->group->members + side->group->count;
             f++)
            if (*f < mesh->face_count) /* a sector's first faces are those of its passage */
                *APPEND(scratch, chords.members, chords.count) = *f;
    }
    if (!chords.count)
        return NULL;
    /* The pressure acts on any error of the normals. With a geometric order above the flow's, that
     * error is nearly orthogonal to the traces. High orders are costly in 3D. */
    int order = (int)(mesh->dim == 2 ? fmin(fmax(3, setup->order + 1), MAX_GEOMETRIC_ORDER)
                                     : fmin(setup->order + 1, 3));
    const Mesh *curved = ring_curve_faces(pool, mesh_with_nodes(pool, mesh, NULL),
                                          &setup->periodicity, &chords, order);
    Error cause;
    if (mesh_check_elements(curved, curved->nodes, &cause) != STATUS_OK) {
        report_warning("the interface at '%s' has straight faces, which disturb the flow, and once "
                       "they are curved %s; refine the mesh along the interface",
                       chords.name, cause.message);
        return NULL;
    }
    report_note("the %d straight faces of the interface at '%s' are curved round the axis",
                chords.count, chords.name);
    return curved;
}
