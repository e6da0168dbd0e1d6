/* Surface sensitivity. A dataset holds the derivative with respect to each node of a boundary. Here
 * the boundary is pushed by each of its Bernstein functions in turn, and the objective's change is
 * divided by the volume swept. That is a local average: a projection with the mass matrix would
 * make the spike at a sharp edge ring along the whole chord. */
#include "post.h"

#include "base/vec3.h"
#include "mesh/chain.h"

#include <string.h>

/* The two sides of a cusp sweep nothing; the mean normal is taken to be at least this long. */
static const double SHORTEST_NORMAL = 1e-3;

/* What a shape of face needs. */
typedef struct {
    Points rule;
    Tabulation nodal, weights; /* Lagrange's and Bernstein's functions at the rule's points */
    Tabulation at_nodes;       /* Bernstein's */
} Tables;

typedef struct {
    const Mesh *mesh;
    const Group *faces;
    Tables tables[SHAPE_COUNT];
    /* [nodes]: the integrals of its Bernstein function, and of that times the normal */
    double *areas, (*normals)[3];
    int *uses; /* by the faces */
} Skin;

typedef struct {
    double position[3], normal[3], area;
} Spot;

static const Tables *tables_of(const Skin *surface, int face)
{
    return &surface->tables[mesh_face_shape(surface->mesh, face)];
}

/* A quadrature point of a face. */
static Spot spot_at(const Skin *surface, int face, int point)
{
    const Tables *tables = tables_of(surface, face);
    Spot spot = {0};
    double normal[3];
    Mapping map = mesh_face_map(surface->mesh, face, &tables->nodal, point, normal);
    memcpy(spot.position, map.position, sizeof map.position);
    vec3_add(spot.normal, 1 / vec3_length(normal), normal);
    spot.area = vec3_length(normal) * tables->rule.weights[point];
    return spot;
}

static Tables tables_new(Pool *pool, Shape shape, int order)
{
    Points rule = points_quadrature(pool, shape, 3 * order);
    return (Tables){rule, basis_nodal(pool, shape, order, rule),
                    basis_bernstein(pool, shape, order, rule),
                    basis_bernstein(pool, shape, order, points_lattice(pool, shape, order))};
}

static Skin skin_new(Pool *pool, const Mesh *mesh, const Group *faces)
{
    Skin surface = {mesh, faces, .areas = NEW(pool, double, mesh->node_count),
                    .normals = pool_allocate(pool, (size_t)mesh->node_count, sizeof(double[3])),
                    .uses = NEW(pool, int, mesh->node_count)};
    for (int k = 0; k < faces->count; k++) {
        int face = faces->members[k];
        Shape shape = mesh_face_shape(mesh, face);
        if (!surface.tables[shape].rule.count)
            surface.tables[shape] = tables_new(pool, shape, mesh->order);
        const Tabulation *weights = &surface.tables[shape].weights;
        int nodes[MAX_FACE_NODES], count = mesh_face_nodes(mesh, face, nodes);
        for (int p = 0; p < weights->points; p++) {
            Spot spot = spot_at(&surface, face, p);
            for (int n = 0; n < count; n++) {
                double area = spot.area * weights->value[n * weights->points + p];
                surface.areas[nodes[n]] += area;
                vec3_add(surface.normals[nodes[n]], area, spot.normal);
                surface.uses[nodes[n]] += !p;
            }
        }
    }
    return surface;
}

static double normal_length(const Skin *surface, int node)
{
    return fmax(vec3_length(surface->normals[node]), SHORTEST_NORMAL * surface->areas[node]);
}

/* The density's coefficients of the Bernstein functions, [nodes]. */
static double *find_density(Pool *pool, const Skin *surface, const AdjointSolution *adjoint,
                            int objective)
{
    const Mesh *mesh = surface->mesh;
    const double(*pulls)[3] = &adjoint->sensitivity[objective * (size_t)mesh->node_count];
    double *density = NEW(pool, double, mesh->node_count);
    for (int k = 0; k < surface->faces->count; k++) {
        int face = surface->faces->members[k], nodes[MAX_FACE_NODES];
        const double *weight = tables_of(surface, face)->at_nodes.value;
        for (int count = mesh_face_nodes(mesh, face, nodes), b = 0; b < count; b++) {
            const double *normal = surface->normals[nodes[b]];
            double length = normal_length(surface, nodes[b]);
            for (int n = 0; n < count; n++)
                density[nodes[b]] -= *weight++ * vec3_dot(pulls[nodes[n]], normal) /
                                     (length * length * surface->uses[nodes[n]]);
        }
    }
    return density;
}

static double density_at(const Skin *surface, const double density[], int face,
                         const Tabulation *weights, int point)
{
    int nodes[MAX_FACE_NODES];
    double sum = 0;
    for (int n = mesh_face_nodes(surface->mesh, face, nodes); n--;)
        sum += weights->value[n * weights->points + point] * density[nodes[n]];
    return sum;
}

double *sensitivity_vectors(Pool *pool, const Dataset *dataset, int objective, const Group *faces)
{
    SCRATCH_POOL(scratch);
    Skin surface = skin_new(scratch, dataset->mesh, faces);
    const double *density = find_density(scratch, &surface, dataset->adjoint, objective);
    double *vectors = NEW(pool, double, 3 * dataset->mesh->node_count);
    for (const int *face = faces->members; face < faces->members + faces->count; face++) {
        int nodes[MAX_FACE_NODES];
        for (int n = mesh_face_nodes(dataset->mesh, *face, nodes); n--;) {
            const double *normal = surface.normals[nodes[n]];
            double length = normal_length(&surface, nodes[n]),
                   value = density_at(&surface, density, *face,
                                      &tables_of(&surface, *face)->at_nodes, n);
            vec3_add(&vectors[3 * nodes[n]], -value / (length * surface.uses[nodes[n]]), normal);
        }
    }
    return vectors;
}

static void add_face(Table *table, const Skin *surface, int face, int count,
                     double *const densities[])
{
    const Tabulation *weights = &tables_of(surface, face)->weights;
    for (int p = 0; p < weights->points; p++) {
        Spot spot = spot_at(surface, face, p);
        double *cell = table_add_row(table, NULL);
        cell = mempcpy(cell, spot.position, surface->mesh->dim * sizeof *cell);
        cell = mempcpy(cell, spot.normal, surface->mesh->dim * sizeof *cell);
        *cell++ = spot.area;
        for (int j = 0; j < count; j++)
            cell[j] = density_at(surface, densities[j], face, weights, p);
    }
}

Status tabulate_sensitivity(const Request *request, Table **table, Error *error)
{
    Pool *pool = request->pool;
    const Case *setup = request->dataset->setup;
    const AdjointSolution *adjoint;
    Body body;
    TRY(request_adjoint(request, &adjoint, error));
    TRY(request_body(request, &body, error));
    *table = surface_table(pool, setup, false);
    Skin surface = skin_new(pool, setup->mesh, &body.faces);
    double **densities = NEW(pool, double *, adjoint->count);
    for (int j = 0; j < adjoint->count; j++) {
        table_add_column(*table, (Column){adjoint->names[j], "1",
                                          "derivative for a move into the fluid, per area"});
        densities[j] = find_density(pool, &surface, adjoint, j);
    }
    Groups chains = mesh_chains(pool, setup->mesh, &body.faces);
    for (const Group *chain = chains.items; chain < chains.items + chains.count; chain++)
        for (int k = 0; k < chain->count; k++)
            add_face(*table, &surface, chain->members[k], adjoint->count, densities);
    return STATUS_OK;
}
