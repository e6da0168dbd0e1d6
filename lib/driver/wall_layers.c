/* Two measures of how well the first element on a wall resolves its boundary layer.
 *
 * The friction is the numerical flux of tangential momentum. It holds the gradient of the element's
 * own polynomial, and corrections for that polynomial's slip along the wall. In a resolved layer
 * the friction agrees with that of the polynomial alone, and in an unresolved one the two have
 * nothing in common, however wrong either is. Their relative difference is the first measure. It
 * serves laminar, oscillating and turbulent layers.
 *
 * A turbulence model's own variables need a finer mesh than the velocity does. So the second
 * measure is the element's thickness in wall units, y+. The manual has the calibration. */
#include "driver/wall_layers.h"

#include "base/vec3.h"
#include "hdg/local.h"
#include "hdg/quadrature_block.h"
#include "model/rows.h"
#include "output/integrals.h"
#include "physics/kernels/gas.h"

#include <math.h>

/* The mean relative difference at which the friction is about 10% off. */
static const double MAX_MISMATCH = 0.55, MAX_MISMATCH_AT_ORDER_1 = 0.45;

/* A shear that changes the velocity across an element by less than this fraction of the stream's
 * speed is not judged by its relative error. In a gas at rest, the stream's speed is replaced by
 * the same fraction of the speed of sound. */
static const double WEAK_SHEAR = 0.01;

/* Below this Reynolds number of the first element, viscosity dominates a steady flow in it, and the
 * corrections for slip give nearly the right friction even where the polynomial does not. */
static const double VISCOUS_ELEMENT = 25;

/* A wall with less than this fraction of the area of all walls, such as a blunt trailing edge, is
 * not judged. */
static const double SMALL_WALL = 0.01;

/* Integrals over a wall. The velocity is the element's mean, relative to the wall, and the speed is
 * its size. */
enum {
    AREA,
    THICKNESS,
    MISMATCH,
    Y_PLUS,
    SPEED,
    KINEMATIC_VISCOSITY,
    VELOCITY,
    INTEGRAL_COUNT = VELOCITY + 3
};

struct WallLayers {
    const Space *space;
    double (*integrals)[INTEGRAL_COUNT]; /* [boundaries] */
};

WallLayers *wall_layers_new(Pool *pool, const Space *space)
{
    WallLayers *layers = NEW(pool, WallLayers, 1);
    layers->space = space;
    layers->integrals =
        pool_allocate(pool, (size_t)space->setup->boundary_count, sizeof *layers->integrals);
    return layers;
}

static void mean_velocity(const Local *local, double velocity[3])
{
    const Geometry *geometry = local->data->geometry;
    QuadratureBlock block =
        problem_quadrature_block(local->problem, local->element, local->instant, VOLUME);
    for (int p = block.first; p < block.end; p++) {
        RealPoint point = {0};
        local_point(local, &block, p, &point);
        for (int d = 0; d < local->reference->dim; d++)
            velocity[d] +=
                geometry->weight[p] / geometry->volume * point.state[1 + d] / point.state[0];
    }
}

/* (grad v + grad v') n, for the velocity v of the element's polynomial at its point `p`. The second
 * term cancels the first where the fluid turns with the wall. */
static void polynomial_strain(const Local *local, int p, const RealPoint *point,
                              const double nodes[][3], double strain[3])
{
    const Reference *r = local->reference;
    const double *scale = local->problem->space->physics->scale, *state = point->state;
    Mapping map = basis_map(&r->geometry, p, nodes);
    for (int a = 0; a < r->dim; a++) {
        /* These are derivatives by the reference coordinate a. */
        double conserved[4] = {0}, velocity[3] = {0};
        for (int c = 0; c <= r->dim; c++)
            for (int i = 0; i < r->modes; i++)
                conserved[c] += scale[c] * local->modes[c * r->modes + i] *
                                r->basis.derivative[a][i * r->basis.points + p];
        for (int d = 0; d < r->dim; d++)
            velocity[d] = (conserved[1 + d] - conserved[0] * state[1 + d] / state[0]) / state[0];
        vec3_add(strain, vec3_dot(map.cofactor[a], point->normal) / map.determinant, velocity);
        vec3_add(strain, vec3_dot(velocity, point->normal) / map.determinant, map.cofactor[a]);
    }
}

/* The relative difference between the friction and that of the polynomial alone. */
static double shear_mismatch(const Physics *physics, const RealPoint *point, double viscosity,
                             const double friction[3], const double strain[3])
{
    const FreeStream *stream = &physics->stream;
    double own[3] = {0};
    vec3_add(own, -viscosity, strain);
    vec3_add(own, -vec3_dot(own, point->normal), point->normal);
    bool is_at_rest = free_stream_is_at_rest(stream);
    double speed = is_at_rest ? WEAK_SHEAR * stream->sound_speed : stream->speed;
    double weak = WEAK_SHEAR * viscosity * speed / point->size;
    return vec3_distance(own, friction) / fmax(fmax(vec3_length(own), vec3_length(friction)), weak);
}

static void add_face(const Local *local, const QuadratureBlock *block,
                     double integrals[INTEGRAL_COUNT])
{
    const Problem *problem = local->problem;
    const Physics *physics = problem->space->physics;
    double nodes[MAX_ELEMENT_NODES][3], velocity[3] = {0};
    mesh_gather(problem->space->setup->mesh, local->cell->element,
                problem->placements[local->instant].positions, nodes);
    mean_velocity(local, velocity);
    /* A simplex is as high as its dimension times its volume over its base. */
    const ShapeInfo *shape = &shapes[local->reference->shape];
    bool is_simplex = shape->simplex_dim == shape->dim;
    for (int p = block->first; p < block->end; p++) {
        RealPoint point = {0};
        double loads[MAX_KERNEL_OUTPUTS], strain[3] = {0}, of_wall[3] = {0};
        local_face_point(local, block, p, &point);
        flow_loads_real(physics, &point, loads);
        StaticState state = physics_static_state(physics, point.trace);
        Gas gas =
            gas_from(&physics->fluid, PAIR_DENSITY_TEMPERATURE, state.density, state.temperature);
        double viscosity = viscosity_of(physics, &gas), area = local->data->geometry->weight[p];
        polynomial_strain(local, p, &point, nodes, strain);
        for (int d = 0; d < physics->dim; d++)
            of_wall[d] = point.trace[1 + d] / point.trace[0];
        integrals[AREA] += area;
        integrals[THICKNESS] += area * point.size * (is_simplex ? shape->dim : 1);
        integrals[MISMATCH] +=
            area * shear_mismatch(physics, &point, viscosity, &loads[LOAD_SHEAR], strain);
        integrals[Y_PLUS] += area * loads[LOAD_Y_PLUS];
        integrals[SPEED] += area * vec3_distance(velocity, of_wall);
        vec3_add(&integrals[VELOCITY], area, velocity);
        vec3_add(&integrals[VELOCITY], -area, of_wall);
        integrals[KINEMATIC_VISCOSITY] += area * viscosity / state.density;
    }
}

void wall_layers_add(WallLayers *layers, const Problem *problem, const double vector[])
{
    SCRATCH_POOL(scratch);
    const Space *space = problem->space;
    const Case *setup = space->setup;
    const Physics *physics = space->physics;
    if (!physics->equations->is_flow || !physics->equations->is_viscous)
        return;
    Local local = local_new(scratch, problem, physics->dim);
    for (int b = 0; b < setup->boundary_count; b++) {
        const Group *faces = setup->boundaries[b].group;
        if (!setup->boundaries[b].type->is_no_slip)
            continue;
        double integrals[INTEGRAL_COUNT] = {0};
        for (const int *face = faces->members; face < faces->members + faces->count; face++) {
            if (!space_has_face(space, *face))
                continue;
            int instants = time_grid_part(problem->time_grid, case_face_row(setup, *face))->count;
            for (int n = 0; n < instants; n++) {
                QuadratureBlock block = local_select_face(&local, *face, n, vector);
                add_face(&local, &block, integrals);
            }
        }
        comm_allreduce(space_comm(space), REDUCE_SUM, INTEGRAL_COUNT, integrals);
        for (int k = 0; k < INTEGRAL_COUNT; k++)
            layers->integrals[b][k] += integrals[k];
    }
}

static double wall_mean(const WallLayers *layers, int wall, int integral)
{
    return layers->integrals[wall][integral] / layers->integrals[wall][AREA];
}

/* The size of a wall in one passage. */
static double wall_length(const Case *setup, int wall)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->mesh;
    const Group *all = setup->boundaries[wall].group;
    Group faces = {0};
    for (int k = 0; k < all->count; k++)
        if (!mesh->passage || all->members[k] < mesh->passage->face_count)
            *APPEND(scratch, faces.members, faces.count) = all->members[k];
    bool *marks = NEW(scratch, bool, mesh->node_count);
    mesh_mark_nodes(mesh, &faces, marks);
    return mesh_diameter(mesh, marks);
}

/* The time that the flow in the first elements takes to reach mid-wall. */
static double convection_time(const WallLayers *layers, int wall)
{
    return wall_length(layers->space->setup, wall) / 2 / wall_mean(layers, wall, SPEED);
}

/* The thickness that the flow's scales ask for, whatever its profile. A laminar layer is about five
 * times sqrt(nu t) thick. Higher orders resolve more of it, but at high Reynolds numbers Newton's
 * method converges only on elements well below that length. The time t is that of convection, or
 * 2 / omega in an oscillating layer, or the age of a layer that has just started. */
static double suitable_thickness(const WallLayers *layers, int wall)
{
    const Space *space = layers->space;
    const Marching *march = space->setup->marching;
    Frequencies set = march ? march->set : space->setup->time_grid->set;
    double time = fmin(convection_time(layers, wall), march ? march->end : INFINITY);
    if (set.count)
        time = fmin(time, 1 / (M_PI * set.values[0]));
    double laminar = sqrt(wall_mean(layers, wall, KINEMATIC_VISCOSITY) * time) / 3;
    if (!space->physics->equations->turbulence.count)
        return laminar;
    double wall_unit = wall_mean(layers, wall, THICKNESS) / wall_mean(layers, wall, Y_PLUS);
    return fmin(laminar, 2 * space->order * wall_unit);
}

/* Whether viscosity dominates the first elements, in a flow that neither reverses nor has just
 * started. */
static bool is_viscous_and_developed(const WallLayers *layers, int wall)
{
    const Marching *march = layers->space->setup->marching;
    const double *integrals = layers->integrals[wall];
    double reynolds = wall_mean(layers, wall, SPEED) * wall_mean(layers, wall, THICKNESS) /
                      wall_mean(layers, wall, KINEMATIC_VISCOSITY);
    return reynolds < VISCOUS_ELEMENT && vec3_length(&integrals[VELOCITY]) > integrals[SPEED] / 2 &&
           !(march && march->end < convection_time(layers, wall));
}

static bool is_too_thick(const WallLayers *layers, int wall)
{
    const Turbulence *turbulence = &layers->space->physics->equations->turbulence;
    const double *limit = turbulence->max_y_plus;
    int order = layers->space->order;
    double area = 0;
    for (int b = 0; b < layers->space->setup->boundary_count; b++)
        area += layers->integrals[b][AREA];
    if (layers->integrals[wall][AREA] <= SMALL_WALL * area)
        return false;
    if (turbulence->count &&
        wall_mean(layers, wall, Y_PLUS) > limit[0] + order * (limit[1] + order * limit[2]))
        return true;
    double largest = order > 1 ? MAX_MISMATCH : MAX_MISMATCH_AT_ORDER_1;
    return wall_mean(layers, wall, MISMATCH) > largest && !is_viscous_and_developed(layers, wall);
}

static bool describe_thick_walls(const WallLayers *layers, bool is_converged, Error *error)
{
    SCRATCH_POOL(scratch);
    const Space *space = layers->space;
    if (!space->order)
        return false;
    const char *walls = NULL;
    for (int b = 0; b < space->setup->boundary_count; b++) {
        if (!is_too_thick(layers, b))
            continue;
        double thickness = wall_mean(layers, b, THICKNESS), wanted = suitable_thickness(layers, b);
        if (!is_converged && !(thickness > 3.5 * wanted))
            continue;
        const char *units =
            space->physics->equations->turbulence.count
                ? pool_format(scratch, " (a mean y_plus of %.0f)", wall_mean(layers, b, Y_PLUS))
                : "";
        walls = pool_format(scratch, "%s%son '%s' from %.2g%s to about %.2g", walls ? walls : "",
                            walls ? ", and " : "", space->setup->boundaries[b].group->name,
                            thickness, units, fmin(wanted, thickness / 3));
    }
    if (walls)
        error_set(error,
                  "the first elements on a wall are too thick to give its friction within 10%% at "
                  "order %d; thin them %.500s",
                  space->order, walls);
    return walls;
}

bool wall_layers_are_unresolved(const WallLayers *layers, Error *error)
{
    return describe_thick_walls(layers, true, error);
}

bool wall_layers_explain_failure(const WallLayers *layers, Error *error)
{
    return describe_thick_walls(layers, false, error);
}
