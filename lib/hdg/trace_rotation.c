/* Functions of the matrix of an angle, by its eigenvectors. */
#include "hdg/trace_rotation.h"

#include "base/vec3.h"
#include "model/case.h"

#include <lapacke.h>
#include <string.h>

static TraceRotation *turn_new(Pool *pool, int dim, int modes, const Periodicity *periodicity)
{
    TraceRotation *turn = NEW(pool, TraceRotation, 1);
    *turn = (TraceRotation){dim, modes, .cosine = NEW(pool, double, (modes * modes)),
                            .sine = NEW(pool, double, (modes * modes))};
    memcpy(turn->axis, periodicity->direction, sizeof turn->axis);
    return turn;
}

const TraceRotation *trace_rotation_by_angle(Pool *pool, int dim, int modes,
                                             PeriodicTransform shift)
{
    TraceRotation *turn = turn_new(pool, dim, modes, &shift.periodicity);
    for (int i = 0; i < modes; i++)
        sincos(shift.distance, &turn->sine[i * modes + i], &turn->cosine[i * modes + i]);
    return turn;
}

const TraceRotation *trace_rotation_from_meridian(Pool *pool, const Mesh *mesh, const Plane *plane,
                                                  int face, int order)
{
    SCRATCH_POOL(scratch);
    Shape shape = mesh_face_shape(mesh, face);
    Points rule = points_quadrature(scratch, shape, 2 * order + mesh->order);
    Tabulation nodal = basis_nodal(scratch, shape, mesh->order, rule),
               basis = basis_modal(scratch, shape, order, rule);
    int n = basis.functions;
    double *matrix = NEW(scratch, double, (n * n));
    double places[MAX_FACE_NODES][3], angles[MAX_FACE_MODES];
    plane_face_places(plane, mesh, face, places);
    for (int p = 0; p < rule.count; p++) {
        double weighted = rule.weights[p] * basis_map(&nodal, p, places).position[0];
        for (int k = 0; k < n * n; k++)
            matrix[k] += weighted * basis.value[k / n * rule.count + p] *
                         basis.value[k % n * rule.count + p];
    }
    LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'U', n, matrix, n, angles);
    TraceRotation *turn = turn_new(pool, mesh->dim, n, &plane->periodicity);
    for (int j = 0; j < n; j++)
        for (int k = 0; k < n * n; k++) {
            double part = matrix[j * n + k / n] * matrix[j * n + k % n];
            turn->cosine[k] += part * cos(angles[j]);
            turn->sine[k] += part * sin(angles[j]);
        }
    return turn;
}

void trace_rotation_apply(const TraceRotation *turn, bool back, double momentum[], Strides strides)
{
    if (!turn)
        return;
    double across[MAX_FACE_MODES][3], inward[MAX_FACE_MODES][3];
    for (int i = 0; i < turn->modes; i++) {
        double vector[3] = {0};
        for (int d = 0; d < turn->dim; d++)
            vector[d] = momentum[d * strides.component + i * strides.mode];
        vec3_cross(turn->axis, vector, across[i]);
        vec3_cross(turn->axis, across[i], inward[i]);
    }
    for (int i = 0; i < turn->modes; i++) {
        const double *cosine = &turn->cosine[i * turn->modes], *sine = &turn->sine[i * turn->modes];
        double change[3] = {inward[i][0], inward[i][1], inward[i][2]};
        for (int j = 0; j < turn->modes; j++) {
            vec3_add(change, back ? -sine[j] : sine[j], across[j]);
            vec3_add(change, -cosine[j], inward[j]);
        }
        for (int d = 0; d < turn->dim; d++)
            momentum[d * strides.component + i * strides.mode] += change[d];
    }
}
