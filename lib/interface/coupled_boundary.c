/* The numbering of a coupled boundary's modes, and quadrature on its faces. */
#include "interface/coupled_boundary.h"

#include "base/vec3.h"
#include "model/rows.h"

#include <string.h>

CoupledBoundary coupled_boundary_new(Pool *pool, const Space *space, Group faces)
{
    const Mesh *mesh = space->baseline;
    CoupledBoundary boundary = {faces, .row = case_face_row(space->setup, faces.members[0]),
                                .first_modes = NEW(pool, int, faces.count + 1)};
    for (int k = 0; k < faces.count; k++)
        boundary.first_modes[k + 1] = boundary.size +=
            lattice_count(mesh_face_shape(mesh, faces.members[k]), space->order);
    boundary.indices = NEW(pool, int, (space->components * boundary.size));
    boundary.measures = NEW(pool, double, boundary.size);
    for (int k = 0; k < faces.count; k++) {
        int first = boundary.first_modes[k], modes = coupled_boundary_face_modes(&boundary, k);
        int block = space_has_face(space, faces.members[k])
                        ? space->pattern.block_start[space_side(space, faces.members[k])->trace]
                        : NONE;
        double area[3];
        mesh_face_area(mesh, faces.members[k], area);
        boundary.measure += vec3_length(area);
        for (int i = 0; i < modes; i++) {
            boundary.measures[first + i] = vec3_length(area);
            for (int c = 0; c < space->components; c++)
                boundary.indices[c * boundary.size + first + i] =
                    block == NONE ? NONE : block + c * modes + i;
        }
    }
    return boundary;
}

FaceQuadrature face_quadrature_new(Pool *pool, const Space *space, const CoupledBoundary *boundary,
                                   int face, Points rule)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = space->baseline;
    Shape shape = mesh_face_shape(mesh, boundary->faces.members[face]);
    Tabulation nodal = basis_nodal(scratch, shape, mesh->order, rule);
    double coordinates[MAX_FACE_NODES][3];
    double(*rows)[3] = pool_allocate(pool, 3 * (size_t)rule.count, sizeof *rows);
    FaceQuadrature quadrature = {.basis = basis_modal(pool, shape, space->order, rule),
                                 .weights = NEW(pool, double, rule.count),
                                 .positions = rows,
                                 .normals = rows + rule.count,
                                 .coordinates = rows + 2 * rule.count};
    plane_face_coordinates(boundary->plane, mesh, boundary->faces.members[face], coordinates);
    for (int p = 0; p < rule.count; p++) {
        Mapping map =
            mesh_face_map(mesh, boundary->faces.members[face], &nodal, p, quadrature.normals[p]);
        quadrature.weights[p] = rule.weights[p] * vec3_length(quadrature.normals[p]) /
                                boundary->measures[boundary->first_modes[face]];
        vec3_normalize(quadrature.normals[p]);
        memcpy(quadrature.positions[p], map.position, sizeof map.position);
        map = basis_map(&nodal, p, coordinates);
        memcpy(quadrature.coordinates[p], map.position, sizeof map.position);
    }
    return quadrature;
}

double *face_quadrature_mass(Pool *pool, const FaceQuadrature *quadrature)
{
    int modes = quadrature->basis.functions, points = quadrature->basis.points;
    double *mass = NEW(pool, double, (modes * modes));
    for (int k = 0; k < modes * modes; k++)
        for (int p = 0; p < points; p++)
            mass[k] += quadrature->weights[p] * quadrature->basis.value[k / modes * points + p] *
                       quadrature->basis.value[k % modes * points + p];
    return mass;
}
