/* The numbering of a seam, and the shape of its faces. */
#include "interface/coupled_boundary.h"

#include "base/vec3.h"
#include "model/rows.h"

#include <string.h>

CoupledBoundary coupled_boundary_new(Pool *pool, const Space *space, Group faces)
{
    const Mesh *mesh = space->baseline;
    CoupledBoundary seam = {faces, .row = case_face_row(space->setup, faces.members[0]),
                            .first_modes = NEW(pool, int, faces.count + 1)};
    for (int k = 0; k < faces.count; k++)
        seam.first_modes[k + 1] = seam.size +=
            lattice_count(mesh_face_shape(mesh, faces.members[k]), space->order);
    seam.places = NEW(pool, int, (space->components * seam.size));
    seam.measures = NEW(pool, double, seam.size);
    for (int k = 0; k < faces.count; k++) {
        int first = seam.first_modes[k], modes = coupled_boundary_face_modes(&seam, k);
        int block = space_has_face(space, faces.members[k])
                        ? space->pattern.block_start[space_side(space, faces.members[k])->trace]
                        : NONE;
        double area[3];
        mesh_face_area(mesh, faces.members[k], area);
        seam.measure += vec3_length(area);
        for (int i = 0; i < modes; i++) {
            seam.measures[first + i] = vec3_length(area);
            for (int c = 0; c < space->components; c++)
                seam.places[c * seam.size + first + i] =
                    block == NONE ? NONE : block + c * modes + i;
        }
    }
    return seam;
}

FaceQuadrature face_quadrature_new(Pool *pool, const Space *space, const CoupledBoundary *seam,
                                   int face, Points rule)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = space->baseline;
    Shape shape = mesh_face_shape(mesh, seam->faces.members[face]);
    Tabulation nodal = basis_nodal(scratch, shape, mesh->order, rule);
    double places[MAX_FACE_NODES][3];
    double(*rows)[3] = pool_allocate(pool, 3 * (size_t)rule.count, sizeof *rows);
    FaceQuadrature tile = {.basis = basis_modal(pool, shape, space->order, rule),
                           .weights = NEW(pool, double, rule.count),
                           .positions = rows,
                           .normals = rows + rule.count,
                           .places = rows + 2 * rule.count};
    plane_face_places(seam->plane, mesh, seam->faces.members[face], places);
    for (int p = 0; p < rule.count; p++) {
        Mapping map = mesh_face_map(mesh, seam->faces.members[face], &nodal, p, tile.normals[p]);
        tile.weights[p] = rule.weights[p] * vec3_length(tile.normals[p]) /
                          seam->measures[seam->first_modes[face]];
        vec3_normalize(tile.normals[p]);
        memcpy(tile.positions[p], map.position, sizeof map.position);
        map = basis_map(&nodal, p, places);
        memcpy(tile.places[p], map.position, sizeof map.position);
    }
    return tile;
}

double *face_quadrature_mass(Pool *pool, const FaceQuadrature *tile)
{
    int modes = tile->basis.functions, points = tile->basis.points;
    double *mass = NEW(pool, double, (modes * modes));
    for (int k = 0; k < modes * modes; k++)
        for (int p = 0; p < points; p++)
            mass[k] += tile->weights[p] * tile->basis.value[k / modes * points + p] *
                       tile->basis.value[k % modes * points + p];
    return mass;
}
