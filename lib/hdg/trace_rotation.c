/* The cosine and sine of the angle matrix Theta, by its eigenvectors, and products with them. */
#include "hdg/trace_rotation.h"

#include "base/vec3.h"
#include "model/case.h"

#include <lapacke.h>
#include <string.h>

static TraceRotation *rotation_new(Pool *pool, int dim, int modes, const Periodicity *periodicity)
{
    TraceRotation *rotation = NEW(pool, TraceRotation, 1);
    *rotation = (TraceRotation){.dim = dim,
                                .modes = modes,
                                .cosine = NEW(pool, double, (modes * modes)),
                                .sine = NEW(pool, double, (modes * modes))};
    memcpy(rotation->axis, periodicity->direction, sizeof rotation->axis);
    return rotation;
}

const TraceRotation *trace_rotation_by_angle(Pool *pool, int dim, int modes,
                                             PeriodicTransform transform)
{
    TraceRotation *rotation = rotation_new(pool, dim, modes, &transform.periodicity);
    for (int i = 0; i < modes; i++)
        sincos(transform.distance, &rotation->sine[i * modes + i],
               &rotation->cosine[i * modes + i]);
    return rotation;
}

const TraceRotation *trace_rotation_from_meridian(Pool *pool, const Mesh *mesh, const Plane *plane,
                                                  int face, int order)
{
    SCRATCH_POOL(scratch);
    Shape shape = mesh_face_shape(mesh, face);
    Points rule = points_quadrature(scratch, shape, 2 * order + mesh->order);
    Tabulation nodal = basis_nodal(scratch, shape, mesh->order, rule);
    Tabulation basis = basis_modal(scratch, shape, order, rule);
    int n = basis.functions;
    double *matrix = NEW(scratch, double, (n * n));
    double coordinates[MAX_FACE_NODES][3], angles[MAX_FACE_MODES];
    plane_face_coordinates(plane, mesh, face, coordinates);
    for (int p = 0; p < rule.count; p++) {
        double weighted = rule.weights[p] * basis_map(&nodal, p, coordinates).position[0];
        for (int k = 0; k < n * n; k++)
            matrix[k] += weighted * basis.value[k / n * rule.count + p] *
                         basis.value[k % n * rule.count + p];
    }
    LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'U', n, matrix, n, angles);
    TraceRotation *rotation = rotation_new(pool, mesh->dim, n, &plane->periodicity);
    for (int j = 0; j < n; j++)
        for (int k = 0; k < n * n; k++) {
            double part = matrix[j * n + k / n] * matrix[j * n + k % n];
            rotation->cosine[k] += part * cos(angles[j]);
            rotation->sine[k] += part * sin(angles[j]);
        }
    return rotation;
}

void trace_rotation_apply(const TraceRotation *rotation, bool inverse, double momentum[],
                          Strides strides)
{
    if (!rotation)
        return;
    double across[MAX_FACE_MODES][3], inward[MAX_FACE_MODES][3];
    for (int i = 0; i < rotation->modes; i++) {
        double vector[3] = {0};
        for (int d = 0; d < rotation->dim; d++)
            vector[d] = momentum[d * strides.component + i * strides.mode];
        vec3_cross(rotation->axis, vector, across[i]);
        vec3_cross(rotation->axis, across[i], inward[i]);
    }
    for (int i = 0; i < rotation->modes; i++) {
        const double *cosine = &rotation->cosine[i * rotation->modes];
        const double *sine = &rotation->sine[i * rotation->modes];
        double change[3] = {inward[i][0], inward[i][1], inward[i][2]};
        for (int j = 0; j < rotation->modes; j++) {
            vec3_add(change, inverse ? -sine[j] : sine[j], across[j]);
            vec3_add(change, -cosine[j], inward[j]);
        }
        for (int d = 0; d < rotation->dim; d++)
            momentum[d * strides.component + i * strides.mode] += change[d];
    }
}
