/* A dataset holds an objective's derivative with respect to each node of a boundary. Here the
 * boundary is displaced by each of its Bernstein functions in turn, and the objective's change is
 * divided by the volume swept. That is a local average, as with a lumped mass matrix. A projection
 * with the consistent mass matrix would make the spike at a sharp edge oscillate along the whole
 * chord. */
#include "surface_sensitivity.h"

#include "base/vec3.h"

#include <string.h>

/* The two sides of a cusp sweep no volume, so the mean normal is taken to be at least this long. */
static const double MIN_NORMAL_LENGTH = 1e-3;

const FaceBases *sensitivity_face_bases(const SensitivitySurface *surface, int face)
{
    return &surface->bases[mesh_face_shape(surface->mesh, face)];
}

SurfacePoint sensitivity_surface_point(const SensitivitySurface *surface, int face, int point)
{
    const FaceBases *bases = sensitivity_face_bases(surface, face);
    SurfacePoint result = {0};
    double normal[3];
    Mapping map = mesh_face_map(surface->mesh, face, &bases->nodal, point, normal);
    memcpy(result.position, map.position, sizeof map.position);
    vec3_add(result.normal, 1 / vec3_length(normal), normal);
    result.area = vec3_length(normal) * bases->rule.weights[point];
    return result;
}

static FaceBases face_bases_new(Pool *pool, Shape shape, int order)
{
    Points rule = points_quadrature(pool, shape, 3 * order);
    return (FaceBases){rule, basis_nodal(pool, shape, order, rule),
                       basis_bernstein(pool, shape, order, rule),
                       basis_bernstein(pool, shape, order, points_lattice(pool, shape, order))};
}

SensitivitySurface sensitivity_surface_new(Pool *pool, const Mesh *mesh, const Group *faces)
{
    SensitivitySurface surface = {
        .mesh = mesh,
        .faces = faces,
        .areas = NEW(pool, double, mesh->node_count),
        .normals = pool_allocate(pool, (size_t)mesh->node_count, sizeof(double[3])),
        .face_counts = NEW(pool, int, mesh->node_count)};
    for (int k = 0; k < faces->count; k++) {
        int face = faces->members[k];
        Shape shape = mesh_face_shape(mesh, face);
        if (!surface.bases[shape].rule.count)
            surface.bases[shape] = face_bases_new(pool, shape, mesh->order);
        const Tabulation *bernstein = &surface.bases[shape].bernstein;
        int nodes[MAX_FACE_NODES];
        int count = mesh_face_nodes(mesh, face, nodes);
        for (int p = 0; p < bernstein->points; p++) {
            SurfacePoint result = sensitivity_surface_point(&surface, face, p);
            for (int n = 0; n < count; n++) {
                double area = result.area * bernstein->value[n * bernstein->points + p];
                surface.areas[nodes[n]] += area;
                vec3_add(surface.normals[nodes[n]], area, result.normal);
                surface.face_counts[nodes[n]] += !p;
            }
        }
    }
    return surface;
}

static double normal_length(const SensitivitySurface *surface, int node)
{
    return fmax(vec3_length(surface->normals[node]), MIN_NORMAL_LENGTH * surface->areas[node]);
}

double *sensitivity_coefficients(Pool *pool, const SensitivitySurface *surface,
                                 const AdjointSolution *adjoint, int objective)
{
    const Mesh *mesh = surface->mesh;
    const double(*node_gradients)[3] = &adjoint->sensitivity[objective * (size_t)mesh->node_count];
    double *coefficients = NEW(pool, double, mesh->node_count);
    for (int k = 0; k < surface->faces->count; k++) {
        int face = surface->faces->members[k];
        int nodes[MAX_FACE_NODES];
        const double *weight = sensitivity_face_bases(surface, face)->bernstein_at_nodes.value;
        int count = mesh_face_nodes(mesh, face, nodes);
        for (int b = 0; b < count; b++) {
            const double *normal = surface->normals[nodes[b]];
            double length = normal_length(surface, nodes[b]);
            for (int n = 0; n < count; n++)
                coefficients[nodes[b]] -= *weight++ * vec3_dot(node_gradients[nodes[n]], normal) /
                                          (length * length * surface->face_counts[nodes[n]]);
        }
    }
    return coefficients;
}

double sensitivity_at(const SensitivitySurface *surface, const double coefficients[], int face,
                      const Tabulation *bernstein, int point)
{
    int nodes[MAX_FACE_NODES];
    double sum = 0;
    for (int n = mesh_face_nodes(surface->mesh, face, nodes); n--;)
        sum += bernstein->value[n * bernstein->points + point] * coefficients[nodes[n]];
    return sum;
}

double *sensitivity_vectors(Pool *pool, const Dataset *dataset, int objective, const Group *faces)
{
    SCRATCH_POOL(scratch);
    SensitivitySurface surface = sensitivity_surface_new(scratch, dataset->mesh, faces);
    const double *coefficients =
        sensitivity_coefficients(scratch, &surface, dataset->adjoint, objective);
    double *vectors = NEW(pool, double, 3 * dataset->mesh->node_count);
    for (int k = 0; k < faces->count; k++) {
        int face = faces->members[k];
        int nodes[MAX_FACE_NODES];
        for (int n = mesh_face_nodes(dataset->mesh, face, nodes); n--;) {
            const double *normal = surface.normals[nodes[n]];
            double length = normal_length(&surface, nodes[n]);
            double value =
                sensitivity_at(&surface, coefficients, face,
                               &sensitivity_face_bases(&surface, face)->bernstein_at_nodes, n);
            vec3_add(&vectors[3 * nodes[n]], -value / (length * surface.face_counts[nodes[n]]),
                     normal);
        }
    }
    return vectors;
}
