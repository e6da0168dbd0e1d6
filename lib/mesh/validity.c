/* The Jacobian determinant of each element, sampled on lattices that include its boundary. */
#include "mesh/validity.h"

#include "base/vec3.h"
#include "element/basis.h"

#include <string.h>

/* The extremes of the determinant, and the position of its minimum. */
typedef struct {
    double minimum, maximum, where[3];
} Extremes;

/* Tables are made when first needed, since the fine ones are large and seldom used. */
typedef struct {
    Pool *pool;
    int order, density;
    Tabulation tables[SHAPE_COUNT];
} Sampler;

static Extremes sample(Sampler *sampler, Shape shape, const double nodes[][3])
{
    Tabulation *table = &sampler->tables[shape];
    if (!table->value)
        *table = basis_nodal(sampler->pool, shape, sampler->order,
                             points_lattice(sampler->pool, shape, sampler->density));
    Extremes extremes = {INFINITY, -INFINITY, {0}};
    for (int point = 0; point < table->points; point++) {
        Mapping map = basis_map(table, point, nodes);
        extremes.maximum = fmax(extremes.maximum, map.determinant);
        if (!(map.determinant >= extremes.minimum)) {
            extremes.minimum = map.determinant;
            memcpy(extremes.where, map.position, sizeof extremes.where);
        }
    }
    return extremes;
}

/* Exchanging the first two coordinates maps every shape onto its mirror image. */
static void mirror(Shape shape, int order, int nodes[])
{
    SCRATCH_POOL(scratch);
    Lattice lattice = lattice_new(scratch, shape, order);
    const int *original = pool_copy(scratch, nodes, (size_t)lattice.count, sizeof *nodes);
    for (int k = 0; k < lattice.count; k++) {
        const int *i = lattice.index[k];
        nodes[k] = original[lattice_position(shape, order, (int[]){i[1], i[0], i[2]})];
    }
}

void mesh_orient(Mesh *mesh)
{
    SCRATCH_POOL(scratch);
    Sampler sampler = {.pool = scratch, .order = mesh->order, .density = 1};
    for (int e = 0; e < mesh->element_count; e++) {
        double nodes[MAX_ELEMENT_NODES][3];
        mesh_gather(mesh, e, mesh->nodes, nodes);
        Extremes extremes = sample(&sampler, mesh->shapes[e], nodes);
        if (extremes.minimum + extremes.maximum < 0)
            mirror(mesh->shapes[e], mesh->order, mesh->element_nodes + mesh->node_start[e]);
    }
}

/* An element whose determinant varies much is sampled again on a finer lattice. */
typedef struct {
    Sampler coarse, fine;
} AdaptiveSampler;

static AdaptiveSampler adaptive_sampler_new(Pool *pool, int order)
{
    return (AdaptiveSampler){{.pool = pool, .order = order, .density = 2 * order - 1},
                             {.pool = pool, .order = order, .density = 4 * order}};
}

static Extremes sample_adaptively(AdaptiveSampler *sampler, Shape shape, const double nodes[][3])
{
    Extremes extremes = sample(&sampler->coarse, shape, nodes);
    return extremes.minimum >= 0 && extremes.minimum < extremes.maximum / 3
               ? sample(&sampler->fine, shape, nodes)
               : extremes;
}

double *mesh_min_jacobians(Pool *pool, const Mesh *mesh, const double nodes[][3])
{
    SCRATCH_POOL(scratch);
    AdaptiveSampler sampler = adaptive_sampler_new(scratch, mesh->order);
    double *minimum = NEW(pool, double, mesh->element_count), x[MAX_ELEMENT_NODES][3];
    for (int e = 0; e < mesh->element_count; e++) {
        mesh_gather(mesh, e, nodes, x);
        minimum[e] = sample_adaptively(&sampler, mesh->shapes[e], x).minimum;
    }
    return minimum;
}

Status mesh_check_elements(const Mesh *mesh, const double nodes[][3], Error *error)
{
    SCRATCH_POOL(scratch);
    AdaptiveSampler sampler = adaptive_sampler_new(scratch, mesh->order);
    for (int e = 0; e < mesh->element_count; e++) {
        Shape shape = mesh->shapes[e];
        double x[MAX_ELEMENT_NODES][3];
        mesh_gather(mesh, e, nodes, x);
        Extremes extremes = sample_adaptively(&sampler, shape, x);
        double size = vec3_distance(x[0], x[lattice_count(shape, mesh->order) - 1]);
        /* A straight angle at a corner gives a zero determinant there, which no quadrature point
         * meets. */
        bool is_flat = !(extremes.maximum > 1e-13 * pow(size, mesh->dim));
        if (is_flat || !(extremes.minimum > -1e-9 * extremes.maximum))
            return FAIL(error, "element %lld, a %s, is %s at %s", (long long)mesh->tags[e],
                        shapes[shape].name,
                        is_flat && extremes.minimum > -extremes.maximum ? "flat" : "inverted",
                        text_position(mesh->dim, extremes.where).text);
    }
    return STATUS_OK;
}
