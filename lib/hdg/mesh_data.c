/* Wall distances and extents at single points, forwards and backwards. */
#include "hdg/mesh_data.h"

#include "base/vec3.h"

#include <string.h>

/* Where there is no wall, in lengths of the mesh. */
static const double FAR_AWAY = 1e8;

static const Walls *walls_of(const Problem *problem, int element, int instant)
{
    return &problem->walls[problem->space->cells[element].row * problem->timeline->count + instant];
}

double measures_distance(const Problem *problem, int element, int instant, const double x[3])
{
    return fmin(FAR_AWAY * problem->space->physics->wall_length,
                walls_find_nearest(walls_of(problem, element, instant), x).foot.distance);
}

void measures_meet_wall(const Problem *problem, int element, int instant, const double x[3],
                        RealPoint *point)
{
    Contact contact = walls_find_nearest(walls_of(problem, element, instant), x);
    point->given[GIVEN_WALL_DISTANCE] = measures_distance(problem, element, instant, x);
    if (contact.member == NONE)
        return;
    int face = walls_of(problem, element, instant)->faces.members[contact.member];
    const Givens *wall = &problem->space->setup->face_boundaries[face]->givens;
    RealPoint own = *point; /* the wall's formulas need not hold this far from it */
    if (givens_have(wall, GIVEN_VELOCITY) &&
        problem_evaluate(problem, element, wall, &own, &(Error){{0}}) == STATUS_OK)
        memcpy(point->grid_velocity, &own.given[GIVEN_VELOCITY], sizeof point->grid_velocity);
}

void measures_take(const Problem *problem, int element, int instant, const Mapping *map,
                   Slots slots, double given[GIVEN_COUNT])
{
    if (slots & GIVEN_BIT(GIVEN_WALL_DISTANCE))
        given[GIVEN_WALL_DISTANCE] = measures_distance(problem, element, instant, map->position);
    if (!(slots & GIVEN_BIT(GIVEN_EXTENT)))
        return;
    double extent[3][3];
    Shape shape = problem->space->cells[element].reference->shape;
    mapping_extent(shape, map, extent);
    for (int i = 0; i < shapes[shape].dim; i++)
        for (int j = 0; j <= i; j++)
            given[extent_slot(i, j)] = extent[i][j];
}

static Mapping map_at(const Problem *problem, int element, int instant, const Tabulation *nodal,
                      int point)
{
    double nodes[MAX_ELEMENT_NODES][3];
    mesh_gather(problem->space->setup->mesh, problem->space->cells[element].element,
                problem->placements[instant].positions, nodes);
    return basis_map(nodal, point, nodes);
}

void measures_pull_extent(const Problem *problem, int element, int instant, const Tabulation *nodal,
                          int point, const double given[GIVEN_COUNT], const Placement *sum)
{
    const Mesh *mesh = problem->space->setup->mesh;
    Mapping map = map_at(problem, element, instant, nodal, point), pull = {0};
    double extent[3][3];
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            extent[i][j] = given[extent_slot(i, j)] * (i == j ? 1 : 0.5);
    mapping_pull_extent(problem->space->cells[element].reference->shape, &map, extent, &pull);
    basis_pull_back(nodal, point, &map, &pull,
                    sum->positions + mesh->node_start[problem->space->cells[element].element]);
}

/* The foot slides along the wall to no first-order effect. */
void measures_pull_distance(const Problem *problem, int element, int instant,
                            const Tabulation *nodal, int point, double pull, const Placement *sum)
{
    const Walls *walls = walls_of(problem, element, instant);
    const Mesh *mesh = walls->mesh;
    Mapping map = map_at(problem, element, instant, nodal, point), back = {0};
    Contact contact = walls_find_nearest(walls, map.position);
    if (contact.member == NONE || contact.foot.distance == 0)
        return;
    vector_add(back.position, pull / contact.foot.distance, contact.away);
    basis_pull_back(nodal, point, &map, &back,
                    sum->positions + mesh->node_start[problem->space->cells[element].element]);

    int face = walls->faces.members[contact.member], numbers[MAX_FACE_NODES];
    double weights[MAX_FACE_NODES];
    powers_weigh_nodes(walls->surfaces[contact.member].powers, contact.foot.at, weights);
    for (int n = mesh_face_nodes(mesh, face, numbers); n--;) {
        int64_t place = mesh->node_start[mesh->faces[face].element[0]];
        while (mesh->element_nodes[place] != numbers[n])
            place++;
        vector_add(sum->positions[place], -weights[n] * pull / contact.foot.distance,
                   contact.foot.away);
    }
}
