/* The sign of each element's Jacobian, sampled on lattices that include its boundary. */
#include "mesh/validity.h"

#include "base/vec3.h"
#include "element/basis.h"

#include <string.h>

typedef struct {
    double least, most, where[3];
} Range;

/* Tables are made when first needed, since the fine ones are large and seldom used. */
typedef struct {
    Pool *pool;
    int order, density;
    Tabulation tables[SHAPE_COUNT];
} Sampler;

static Range sample(Sampler *sampler, Shape shape, const double nodes[][3])
{
    Tabulation *table = &sampler->tables[shape];
    if (!table->value)
        *table = basis_nodal(sampler->pool, shape, sampler->order,
                             points_lattice(sampler->pool, shape, sampler->density));
    Range range = {INFINITY, -INFINITY, {0}};
    for (int point = 0; point < table->points; point++) {
        Mapping map = basis_map(table, point, nodes);
        range.most = fmax(range.most, map.determinant);
        if (!(map.determinant >= range.least)) {
            range.least = map.determinant;
            memcpy(range.where, map.position, sizeof range.where);
        }
    }
    return range;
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
        Range range = sample(&sampler, mesh->shapes[e], nodes);
        if (range.least + range.most < 0)
            mirror(mesh->shapes[e], mesh->order, mesh->element_nodes + mesh->node_start[e]);
    }
}

/* An element that varies much is sampled again, more finely. */
typedef struct {
    Sampler coarse, fine;
} Inspector;

static Inspector inspector_new(Pool *pool, int order)
{
    return (Inspector){{.pool = pool, .order = order, .density = 2 * order - 1},
                       {.pool = pool, .order = order, .density = 4 * order}};
}

static Range inspect(Inspector *inspector, Shape shape, const double nodes[][3])
{
    Range range = sample(&inspector->coarse, shape, nodes);
    return range.least >= 0 && range.least < range.most / 3 ? sample(&inspector->fine, shape, nodes)
                                                            : range;
}

double *mesh_least_jacobians(Pool *pool, const Mesh *mesh, const double nodes[][3])
{
    SCRATCH_POOL(scratch);
    Inspector inspector = inspector_new(scratch, mesh->order);
    double *least = NEW(pool, double, mesh->element_count), x[MAX_ELEMENT_NODES][3];
    for (int e = 0; e < mesh->element_count; e++) {
        mesh_gather(mesh, e, nodes, x);
        least[e] = inspect(&inspector, mesh->shapes[e], x).least;
    }
    return least;
}

Status mesh_check_elements(const Mesh *mesh, const double nodes[][3], Error *error)
{
    SCRATCH_POOL(scratch);
    Inspector inspector = inspector_new(scratch, mesh->order);
    for (int e = 0; e < mesh->element_count; e++) {
        Shape shape = mesh->shapes[e];
        double x[MAX_ELEMENT_NODES][3];
        mesh_gather(mesh, e, nodes, x);
        Range range = inspect(&inspector, shape, x);
        double size = vec3_distance(x[0], x[lattice_count(shape, mesh->order) - 1]);
        /* A straight angle at a corner gives a zero, which no quadrature point meets. */
        bool flat = !(range.most > 1e-13 * pow(size, mesh->dim));
        if (flat || !(range.least > -1e-9 * range.most))
            return FAIL(error, "element %lld, a %s, is %s at %s", (long long)mesh->tags[e],
                        shapes[shape].name, flat && range.least > -range.most ? "flat" : "inverted",
                        text_position(mesh->dim, range.where).text);
    }
    return STATUS_OK;
}
