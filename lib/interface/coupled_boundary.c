/* The numbering of a seam, and the shape of its faces. */
#include "interface/coupled_boundary.h"

#include "base/vec3.h"
#include "interface/circumferential_modes.h"
#include "model/rows.h"

#include <string.h>

Seam seam_new(Pool *pool, const Space *space, Group faces)
{
    const Mesh *mesh = space->setup->baseline;
    Seam seam = {faces, .row = case_face_row(space->setup, faces.members[0]),
                 .first_modes = NEW(pool, int, faces.count + 1)};
    for (int k = 0; k < faces.count; k++)
        seam.first_modes[k + 1] = seam.size +=
            lattice_count(mesh_face_shape(mesh, faces.members[k]), space->order);
    seam.places = NEW(pool, int, (space->components * seam.size));
    seam.measures = NEW(pool, double, seam.size);
    for (int k = 0; k < faces.count; k++) {
        int first = seam.first_modes[k], modes = seam_face_modes(&seam, k);
        int block = space_has_face(space, faces.members[k])
                        ? space->pattern.block_start[space_side(space, faces.members[k])->trace]
                        : NONE;
        double area[3];
        mesh_face_area(mesh, faces.members[k], area);
        seam.measure += vector_length(area);
        for (int i = 0; i < modes; i++) {
            seam.measures[first + i] = vector_length(area);
            for (int c = 0; c < space->components; c++)
                seam.places[c * seam.size + first + i] =
                    block == NONE ? NONE : block + c * modes + i;
        }
    }
    return seam;
}

Tile tile_new(Pool *pool, const Space *space, const Seam *seam, int face, Points rule)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = space->setup->baseline;
    Shape shape = mesh_face_shape(mesh, seam->faces.members[face]);
    Tabulation nodal = basis_nodal(scratch, shape, mesh->order, rule);
    double places[MAX_FACE_NODES][3],
        (*rows)[3] = pool_allocate(pool, 3 * (size_t)rule.count, sizeof *rows);
    Tile tile = {basis_modal(pool, shape, space->order, rule), NEW(pool, double, rule.count), rows,
                 rows + rule.count, rows + 2 * rule.count};
    plane_face_places(seam->plane, mesh, seam->faces.members[face], places);
    for (int p = 0; p < rule.count; p++) {
        Mapping map = mesh_face_map(mesh, seam->faces.members[face], &nodal, p, tile.normals[p]);
        tile.weights[p] = rule.weights[p] * vector_length(tile.normals[p]) /
                          seam->measures[seam->first_modes[face]];
        vector_normalize(tile.normals[p]);
        memcpy(tile.positions[p], map.position, sizeof map.position);
        map = basis_map(&nodal, p, places);
        memcpy(tile.places[p], map.position, sizeof map.position);
    }
    return tile;
}

double *tile_mass(Pool *pool, const Tile *tile)
{
    int modes = tile->basis.functions, points = tile->basis.points;
    double *mass = NEW(pool, double, (modes * modes));
    for (int k = 0; k < modes * modes; k++)
        for (int p = 0; p < points; p++)
            mass[k] += tile->weights[p] * tile->basis.value[k / modes * points + p] *
                       tile->basis.value[k % modes * points + p];
    return mass;
}

static Seam ring_new(Pool *pool, const Space *space, const Plane *ring, double finest)
{
    const Mesh *mesh = space->setup->baseline;
    Seam seam = seam_new(pool, space, *ring->group);
    seam.plane = ring;
    seam.finest = finest;
    seam.tiles = NEW(pool, Tile, seam.faces.count);
    for (int k = 0; k < seam.faces.count; k++) {
        const Face *face = &mesh->faces[seam.faces.members[k]];
        const Reference *reference = space->references[mesh->shapes[face->element[0]]];
        seam.tiles[k] = tile_new(pool, space, &seam, k, reference->sides[face->side[0]].rule);
    }
    return seam;
}

int seams_of_planes(Pool *pool, const Space *space, int count, const Plane planes[], double most,
                    Seam **seams)
{
    Plane *rings;
    int made = plane_rings(pool, space->setup->baseline, count, planes, &rings);
    *seams = NEW(pool, Seam, (made * count));
    for (int first = 0; first < made * count; first += count) {
        double resolved = 0, longest = 0;
        for (const Plane *ring = &rings[first]; ring < &rings[first + count]; ring++) {
            double modes = (space->order + 1) * plane_faces_along(ring, space->setup->baseline);
            resolved = fmax(resolved, modes / (2 * ring->length));
            longest = fmax(longest, ring->length);
        }
        for (int k = first; k < first + count; k++)
            (*seams)[k] = ring_new(pool, space, &rings[k], fmin(resolved, most / longest));
        ripples_prepare(pool, space, count, &(*seams)[first]);
    }
    return made;
}
