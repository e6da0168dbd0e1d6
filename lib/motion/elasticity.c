/* Isoparametric finite elements on the mesh's own nodes.
 *
 * The modulus is one over the Jacobian (Stein, Tezduyar and Benney 2003). So small and thin
 * elements move almost rigidly, and bend with their wall, while large ones take up the strain. */
#include "motion/elasticity.h"

#include "base/vec3.h"
#include "linear/pattern.h"
#include "parallel/ranks.h"

#include <cblas.h>
#include <string.h>

/* Lame's first parameter over the shear modulus, for a Poisson's ratio of 0.3. */
static const double LAME = 1.5;

struct Elasticity {
    const Mesh *mesh;
    MotionConstraints mounting;
    const Support *supports;
    Points rules[SHAPE_COUNT];
    Tabulation tables[SHAPE_COUNT];
    int size, *first_unknown; /* [nodes], for leaders */
    Sparse *sparse;
};

static const Support *support_of(const Elasticity *body, int node)
{
    return &body->supports[body->supports[node].leader];
}

/* A node's k-th free direction. */
static void find_axis(const Elasticity *body, int node, int k, double axis[3])
{
    transform_vector(support_turn(&body->mounting, body->supports, node),
                     support_axis(support_of(body, node), body->mesh->dim, k), axis);
}

/* [nodes * dim][nodes * dim] */
static double *stiffness(Pool *pool, const Elasticity *body, int element)
{
    const Mesh *mesh = body->mesh;
    const Tabulation *table = &body->tables[mesh->shapes[element]];
    int dim = mesh->dim, size = dim * table->functions, points = table->points;
    double nodes[MAX_ELEMENT_NODES][3], *slopes = NEW(pool, double, (points * size));
    mesh_gather(mesh, element, mesh->nodes, nodes);
    for (int p = 0; p < points; p++) {
        Mapping map = basis_map(table, p, nodes);
        double factor = sqrt(body->rules[mesh->shapes[element]].weights[p]) / map.determinant;
        for (int i = 0; i < size; i++)
            for (int k = 0; k < dim; k++)
                slopes[p * size + i] +=
                    factor * map.cofactor[k][i % dim] * table->slope[k][i / dim * points + p];
    }
    double *products = NEW(pool, double, (size * size)), *matrix = NEW(pool, double, (size * size));
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, size, size, points, 1, slopes, size,
                slopes, size, 0, products, size);
    for (int a = 0; a < size; a += dim)
        for (int b = 0; b < size; b += dim)
            for (int i = 0, corner = a * size + b; i < dim; i++)
                for (int j = 0; j < dim; j++) {
                    matrix[corner + i * size + j] +=
                        LAME * products[corner + i * size + j] + products[corner + j * size + i];
                    matrix[corner + i * size + i] += products[corner + j * size + j];
                }
    return matrix;
}

/* The nodes that are free are the blocks. Elements without one are left out; `elements` lists the
 * others. */
static Pattern number_unknowns(Pool *pool, Elasticity *body, int elements[])
{
    const Mesh *mesh = body->mesh;
    Pattern pattern = {.interior_start = NEW(pool, int, mesh->element_count + 1),
                       .block_start = NEW(pool, int, mesh->node_count + 1),
                       .link_start = NEW(pool, int, mesh->element_count + 1)};
    for (int n = 0; n < mesh->node_count; n++) {
        body->first_unknown[n] = body->size;
        if (body->supports[n].freedom)
            pattern.block_start[++pattern.block_count] = body->size += body->supports[n].freedom;
    }
    for (int e = 0, links = 0; e < mesh->element_count; e++) {
        for (int64_t k = mesh->node_start[e]; k < mesh->node_start[e + 1]; k++) {
            int leader = body->supports[mesh->element_nodes[k]].leader;
            for (int i = 0; i < body->supports[leader].freedom; i++)
                *APPEND(pool, pattern.links, links) = body->first_unknown[leader] + i;
        }
        if (links > pattern.link_start[pattern.element_count]) {
            elements[pattern.element_count++] = e;
            pattern.link_start[pattern.element_count] = links;
        }
    }
    return pattern;
}

/* The stiffness among an element's `width` unknowns, which count from 1. */
static void reduce_stiffness(const Elasticity *body, int element, int width, const int unknowns[],
                             double block[])
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = body->mesh;
    int dim = mesh->dim, size = dim * body->tables[mesh->shapes[element]].functions;
    double *axes = NEW(scratch, double, (size * width)),
           *half = NEW(scratch, double, (size * width));
    for (int row = 0; row < size; row += dim) {
        int node = mesh_element_nodes(mesh, element)[row / dim],
            leader = body->supports[node].leader;
        for (int column = 0; column < width; column++) {
            int k = unknowns[column] - 1 - body->first_unknown[leader];
            double axis[3] = {0};
            if (k >= 0 && k < body->supports[leader].freedom)
                find_axis(body, node, k, axis);
            for (int d = 0; d < dim; d++)
                axes[(row + d) * width + column] = axis[d];
        }
    }
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, size, width, size, 1,
                stiffness(scratch, body, element), size, axes, width, 0, half, width);
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, width, width, size, 1, axes, width, half,
                width, 0, block, width);
}

static Status factor(Pool *pool, Elasticity *body, Error *error)
{
    SCRATCH_POOL(scratch);
    int *elements = NEW(scratch, int, body->mesh->element_count);
    Pattern pattern = number_unknowns(scratch, body, elements);
    if (!body->size)
        return STATUS_OK;
    pattern_order(scratch, &pattern);
    Sparsity *sparsity = pattern_sparsity(pool, &pattern);
    sparsity->comm = ranks_all();
    const int *start = sparsity->block_start;
    double *entries = NEW(scratch, double, sparsity->count);
    size_t *offsets = NEW(scratch, size_t, pattern.element_count + 1);
    for (int k = 0; k < pattern.element_count; k++)
        offsets[k + 1] = offsets[k] + (size_t)(start[k + 1] - start[k]) * (start[k + 1] - start[k]);
#pragma omp parallel for schedule(dynamic, 8)
    for (int k = 0; k < pattern.element_count; k++)
        reduce_stiffness(body, elements[k], start[k + 1] - start[k],
                         &sparsity->unknowns[start[k] - 1], &entries[offsets[k]]);
    body->sparse = sparse_new(pool, sparsity, false);
    Status status = sparse_factor(body->sparse, entries, error);
    return status == STATUS_UNCONVERGED
               ? FAIL(error,
                      "a part of the mesh has no boundary that holds it, so it cannot be deformed")
               : status;
}

Status elasticity_new(Pool *pool, MotionConstraints mounting, Elasticity **elasticity, Error *error)
{
    const Mesh *mesh = mounting.mesh;
    Elasticity *body = *elasticity = NEW(pool, Elasticity, 1);
    *body = (Elasticity){mesh, mounting, supports_new(pool, &mounting),
                         .first_unknown = NEW(pool, int, mesh->node_count)};
    for (int e = 0; e < mesh->element_count; e++) {
        Shape shape = mesh->shapes[e];
        if (body->rules[shape].count)
            continue;
        body->rules[shape] = points_quadrature(pool, shape, 2 * mesh->order + 1);
        body->tables[shape] = basis_nodal(pool, shape, mesh->order, body->rules[shape]);
    }
    return factor(pool, body, error);
}

/* forces -= K displacements, over the elements that have a support. The others neither touch a
 * driven node nor give a reaction. */
static void subtract_forces(const Elasticity *body, const double displacements[][3],
                            double forces[][3])
{
    const Mesh *mesh = body->mesh;
    for (int e = 0, dim = mesh->dim; e < mesh->element_count; e++) {
        const int *nodes = mesh_element_nodes(mesh, e);
        int size = dim * body->tables[mesh->shapes[e]].functions, freedom = 0;
        for (int n = 0; n * dim < size; n++)
            freedom += support_of(body, nodes[n])->freedom;
        if (freedom == size)
            continue;
        SCRATCH_POOL(scratch);
        const double *entry = stiffness(scratch, body, e);
        for (int i = 0; i < size; i++)
            for (int j = 0; j < size; j++)
                forces[nodes[i / dim]][i % dim] -=
                    *entry++ * displacements[nodes[j / dim]][j % dim];
    }
}

/* Adds the displacements that these forces cause along the free directions. */
static Status add_response(const Elasticity *body, const double forces[][3],
                           double displacements[][3], Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = body->mesh;
    double *unknowns = NEW(scratch, double, body->size + 1);
    for (int pass = 0; pass < 2 && body->size; pass++) {
        if (pass)
            TRY(sparse_solve(body->sparse, false, unknowns, error));
        for (int n = 0; n < mesh->node_count; n++) {
            const Support *support = support_of(body, n);
            double *own = &unknowns[body->first_unknown[support->leader]];
            for (int k = 0; k < support->freedom; k++) {
                double axis[3];
                find_axis(body, n, k, axis);
                if (pass)
                    vec3_add(displacements[n], own[k], axis);
                else
                    own[k] += vec3_dot(forces[n], axis);
            }
        }
    }
    return STATUS_OK;
}

/* Images take the mean of those among them that are driven, within their planes. With `transposed`,
 * the driven ones take that share of the sum over all. */
static void share_among_images(const Elasticity *body, bool transposed, double nodes[][3])
{
    SCRATCH_POOL(scratch);
    int count = body->mesh->node_count;
    const bool *driven = body->mounting.driven;
    double(*sums)[3] = pool_allocate(scratch, (size_t)count, sizeof *sums);
    for (int n = 0; n < count; n++) {
        const Support *support = support_of(body, n);
        transform_vector(transform_times(support_turn(&body->mounting, body->supports, n), -1),
                         nodes[n], nodes[n]);
        if (support->drivers && (transposed || driven[n]))
            vec3_add(sums[support->leader], 1.0 / support->drivers, nodes[n]);
    }
    for (int n = 0; n < count; n++) {
        memset(nodes[n], 0, sizeof nodes[n]);
        vec3_add(nodes[n], !transposed || driven[n], sums[body->supports[n].leader]);
        support_confine(support_of(body, n), nodes[n]);
        transform_vector(support_turn(&body->mounting, body->supports, n), nodes[n], nodes[n]);
    }
}

Status elasticity_extend(const Elasticity *body, double nodes[][3], Error *error)
{
    SCRATCH_POOL(scratch);
    double(*forces)[3] = pool_allocate(scratch, (size_t)body->mesh->node_count, sizeof *forces);
    share_among_images(body, false, nodes);
    subtract_forces(body, nodes, forces);
    TRY(add_response(body, forces, nodes, error));
    for (int n = 0; n < body->mesh->node_count; n++)
        chart_bend(body->mounting.charts[n], body->mesh->nodes[n], nodes[n]);
    return STATUS_OK;
}

static void carry_forces(const Elasticity *body, const Mesh *from, const Mesh *to,
                         double forces[][3])
{
    for (int n = 0; n < from->node_count; n++)
        chart_carry_force(body->mounting.charts[n], from->nodes[n], to->nodes[n], forces[n]);
}

Status elasticity_react(const Elasticity *body, const Mesh *shaped, double nodes[][3], Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = body->mesh;
    double(*response)[3] = pool_allocate(scratch, (size_t)mesh->node_count, sizeof *response);
    carry_forces(body, shaped, mesh, nodes);
    TRY(add_response(body, nodes, response, error));
    subtract_forces(body, response, nodes);
    for (int n = 0; n < mesh->node_count; n++)
        if (support_of(body, n)->freedom == mesh->dim)
            memset(nodes[n], 0, sizeof nodes[n]);
    carry_forces(body, mesh, shaped, nodes);
    return STATUS_OK;
}

void elasticity_confine(const Elasticity *body, const Mesh *shaped, double nodes[][3])
{
    carry_forces(body, shaped, body->mesh, nodes);
    share_among_images(body, true, nodes);
}
