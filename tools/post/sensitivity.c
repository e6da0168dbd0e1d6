/* Surface sensitivity. A dataset holds the derivative with respect to each node of a boundary; the
 * surface's mass matrix turns those into a density, which does not depend on the nodes' spacing. */
#include "post.h"

#include "base/vector.h"
#include "linear/gmres.h"
#include "mesh/chain.h"

#include <string.h>

typedef struct {
    const Mesh *mesh;
    const Group *faces;
    Points rules[SHAPE_COUNT];
    Tabulation tables[SHAPE_COUNT];
    double *diagonal; /* [nodes], of the mass matrix */
} Surface;

typedef struct {
    int count, nodes[MAX_FACE_NODES];
    double shares[MAX_FACE_NODES], position[3], normal[3], area;
} Spot;

static int spot_count(const Surface *surface, int face)
{
    return surface->rules[mesh_face_shape(surface->mesh, face)].count;
}

/* A quadrature point of a face. */
static Spot spot_at(const Surface *surface, int face, int point)
{
    Shape shape = mesh_face_shape(surface->mesh, face);
    const Tabulation *table = &surface->tables[shape];
    Spot spot = {0};
    double normal[3];
    Mapping map = mesh_face_map(surface->mesh, face, table, point, normal);
    memcpy(spot.position, map.position, sizeof map.position);
    vector_add(spot.normal, 1 / vector_length(normal), normal);
    spot.area = vector_length(normal) * surface->rules[shape].weights[point];
    spot.count = mesh_face_nodes(surface->mesh, face, spot.nodes);
    for (int n = 0; n < spot.count; n++)
        spot.shares[n] = table->value[n * table->points + point];
    return spot;
}

static void spot_value(const Spot *spot, const double nodes[][3], double value[3])
{
    memset(value, 0, sizeof(double[3]));
    for (int n = 0; n < spot->count; n++)
        vector_add(value, spot->shares[n], nodes[spot->nodes[n]]);
}

static Surface surface_new(Pool *pool, const Mesh *mesh, const Group *faces)
{
    Surface surface = {mesh, faces, .diagonal = NEW(pool, double, mesh->node_count)};
    for (const int *face = faces->members; face < faces->members + faces->count; face++) {
        Shape shape = mesh_face_shape(mesh, *face);
        if (!surface.rules[shape].count) {
            surface.rules[shape] = points_quadrature(pool, shape, 2 * mesh->order + 1);
            surface.tables[shape] = basis_nodal(pool, shape, mesh->order, surface.rules[shape]);
        }
        for (int p = 0; p < spot_count(&surface, *face); p++) {
            Spot spot = spot_at(&surface, *face, p);
            for (int n = 0; n < spot.count; n++)
                surface.diagonal[spot.nodes[n]] += spot.area * spot.shares[n] * spot.shares[n];
        }
    }
    return surface;
}

/* The rows of the mass matrix are divided by its diagonal. */
static void multiply(void *context, const double x[], double y[])
{
    const Surface *surface = context;
    memset(y, 0, surface->mesh->node_count * sizeof(double[3]));
    for (int k = 0; k < surface->faces->count; k++)
        for (int p = 0, face = surface->faces->members[k]; p < spot_count(surface, face); p++) {
            Spot spot = spot_at(surface, face, p);
            double value[3];
            spot_value(&spot, (const double(*)[3])x, value);
            for (int n = 0; n < spot.count; n++)
                vector_add(&y[3 * spot.nodes[n]],
                           spot.area * spot.shares[n] / surface->diagonal[spot.nodes[n]], value);
        }
}

static Status copy(void *context, const double x[], double y[], Error *error)
{
    (void)error;
    memcpy(y, x, ((const Surface *)context)->mesh->node_count * sizeof(double[3]));
    return STATUS_OK;
}

Status sensitivity_density(Pool *pool, const Dataset *dataset, int objective, const Group *faces,
                           double (**density)[3], Error *error)
{
    SCRATCH_POOL(scratch);
    size_t count = (size_t)dataset->mesh->node_count;
    Surface surface = surface_new(scratch, dataset->mesh, faces);
    double(*right)[3] = pool_allocate(scratch, count, sizeof *right);
    for (size_t n = 0; n < count; n++)
        if (surface.diagonal[n] > 0)
            vector_add(right[n], 1 / surface.diagonal[n],
                       dataset->adjoint->sensitivity[objective * count + n]);
    *density = pool_allocate(pool, count, sizeof **density);
    return gmres_solve(&(Operator){3 * count, &surface, multiply, copy}, (double *)right, 1e-13,
                       200, (double *)*density, &(GmresResult){0}, error);
}

Status tabulate_sensitivity(const Request *request, Table **table, Error *error)
{
    Pool *pool = request->pool;
    const Case *setup = request->dataset->setup;
    const Adjoint *adjoint;
    const Group *group;
    TRY(request_adjoint(request, &adjoint, error));
    TRY(mesh_find_outer_boundary(setup->mesh, request->arguments.items[0], &group, error));
    if (!setup->face_boundaries[group->members[0]])
        return FAIL(error, "'%s' is periodic, and has no shape of its own; name a wall",
                    group->name);
    *table = surface_table(pool, setup, false);
    double(**densities)[3] = pool_allocate(pool, (size_t)adjoint->count, sizeof *densities);
    for (int j = 0; j < adjoint->count; j++) {
        table_add_column(*table, (Column){adjoint->names[j], "1",
                                          "derivative for a move into the fluid, per area"});
        TRY(sensitivity_density(pool, request->dataset, j, group, &densities[j], error));
    }
    Surface surface = surface_new(pool, setup->mesh, group);
    Groups chains = mesh_chains(pool, setup->mesh, group);
    for (const Group *chain = chains.items; chain < chains.items + chains.count; chain++)
        for (int k = 0; k < chain->count; k++)
            for (int p = 0; p < spot_count(&surface, chain->members[k]); p++) {
                Spot spot = spot_at(&surface, chain->members[k], p);
                double *cell = table_add_row(*table, NULL), value[3];
                cell = mempcpy(cell, spot.position, setup->mesh->dim * sizeof *cell);
                cell = mempcpy(cell, spot.normal, setup->mesh->dim * sizeof *cell);
                *cell++ = spot.area;
                for (int j = 0; j < adjoint->count; j++) {
                    spot_value(&spot, densities[j], value);
                    cell[j] = -vector_dot(value, spot.normal);
                }
            }
    return STATUS_OK;
}
