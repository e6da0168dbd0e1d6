/* The wall distance and the metric tensor at single points, and their reverse mode. */
#include "hdg/mesh_data.h"

#include "base/vec3.h"

#include <string.h>

/* The wall distance where there is no wall, in units of physics->wall_length. */
static const double FAR_AWAY = 1e8;

static const Walls *walls_of(const Problem *problem, int element, int instant)
{
    return &problem
                ->walls[problem->space->cells[element].row * problem->time_grid->count + instant];
}

double wall_distance_at(const Problem *problem, int element, int instant, const double x[3])
{
    return fmin(FAR_AWAY * problem->space->physics->wall_length,
                walls_find_nearest(walls_of(problem, element, instant), x).closest.distance);
}

void wall_distance_for_guess(const Problem *problem, int element, int instant, const double x[3],
                             RealPoint *point)
{
    WallPoint nearest = walls_find_nearest(walls_of(problem, element, instant), x);
    point->prescribed[PRESCRIBED_WALL_DISTANCE] = wall_distance_at(problem, element, instant, x);
    if (nearest.member == NONE)
        return;
    int face = walls_of(problem, element, instant)->faces.members[nearest.member];
    const PrescribedData *wall = &problem->space->setup->face_boundaries[face]->prescribed_data;
    RealPoint own = *point; /* the wall's formulas may fail this far from the wall */
    if (prescribed_has(wall, PRESCRIBED_VELOCITY) &&
        problem_evaluate(problem, element, wall, &own, &(Error){{0}}) == STATUS_OK)
        memcpy(point->grid_velocity, &own.prescribed[PRESCRIBED_VELOCITY],
               sizeof point->grid_velocity);
}

void mesh_data_set(const Problem *problem, int element, int instant, const Mapping *map,
                   Slots slots, double prescribed[PRESCRIBED_COUNT])
{
    if (slots & PRESCRIBED_BIT(PRESCRIBED_WALL_DISTANCE))
        prescribed[PRESCRIBED_WALL_DISTANCE] =
            wall_distance_at(problem, element, instant, map->position);
    if (!(slots & PRESCRIBED_BIT(PRESCRIBED_METRIC_TENSOR)))
        return;
    double metric[3][3];
    Shape shape = problem->space->cells[element].reference->shape;
    mapping_metric_tensor(shape, map, metric);
    for (int i = 0; i < shapes[shape].dim; i++)
        for (int j = 0; j <= i; j++)
            prescribed[metric_tensor_slot(i, j)] = metric[i][j];
}

static Mapping map_at(const Problem *problem, int element, int instant, const Tabulation *nodal,
                      int point)
{
    double nodes[MAX_ELEMENT_NODES][3];
    problem_element_nodes(problem, element, instant, nodes);
    return basis_map(nodal, point, nodes);
}

void metric_tensor_reverse(const Problem *problem, int element, int instant,
                           const Tabulation *nodal, int point,
                           const double prescribed[PRESCRIBED_COUNT], const Placement *sum)
{
    const Mesh *mesh = problem->space->mesh;
    Mapping map = map_at(problem, element, instant, nodal, point), adjoint = {0};
    double metric[3][3];
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            metric[i][j] = prescribed[metric_tensor_slot(i, j)] * (i == j ? 1 : 0.5);
    mapping_metric_tensor_reverse(problem->space->cells[element].reference->shape, &map, metric,
                                  &adjoint);
    basis_reverse(nodal, point, &map, &adjoint,
                  sum->positions + mesh->node_start[problem->space->cells[element].element]);
}

/* The nearest point may slide along the wall, but that changes the distance only to second
 * order. */
void wall_distance_reverse(const Problem *problem, int element, int instant,
                           const Tabulation *nodal, int point, double adjoint, const Placement *sum)
{
    const Walls *walls = walls_of(problem, element, instant);
    const Mesh *mesh = walls->mesh;
    Mapping map = map_at(problem, element, instant, nodal, point), map_adjoint = {0};
    WallPoint nearest = walls_find_nearest(walls, map.position);
    if (nearest.member == NONE || nearest.closest.distance == 0)
        return;
    vec3_add(map_adjoint.position, adjoint / nearest.closest.distance, nearest.offset);
    basis_reverse(nodal, point, &map, &map_adjoint,
                  sum->positions + mesh->node_start[problem->space->cells[element].element]);

    int face = walls->faces.members[nearest.member], numbers[MAX_FACE_NODES];
    double weights[MAX_FACE_NODES];
    monomial_basis_nodal_values(walls->surfaces[nearest.member].basis, nearest.closest.at, weights);
    for (int n = mesh_face_nodes(mesh, face, numbers); n--;) {
        int64_t index = mesh->node_start[mesh->faces[face].element[0]];
        while (mesh->element_nodes[index] != numbers[n])
            index++;
        vec3_add(sum->positions[index], -weights[n] * adjoint / nearest.closest.distance,
                 nearest.closest.offset);
    }
}
