/* Linear elasticity by isoparametric finite elements on the nodes of the mesh.
 *
 * The elastic modulus is the inverse of the Jacobian (Stein, Tezduyar and Benney 2003). So small
 * and thin elements move almost rigidly, and bend with their wall, while large elements take up
 * the strain.
 *
 * The displacement is u = u_p + T a. Here u_p is the prescribed part, the columns of T are the
 * free directions of the nodes, and the unknowns a solve T^T K T a = -T^T K u_p. */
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
    MotionConstraints constraints;
    const NodeConstraint *node_constraints; /* [nodes] */
    Points rules[SHAPE_COUNT];
    Tabulation tables[SHAPE_COUNT];
    int size;           /* the number of unknowns */
    int *first_unknown; /* [nodes]; only those of master nodes are used */
    SparseLU *sparse;   /* the factors of T^T K T */
};

static const NodeConstraint *master_constraint(const Elasticity *elasticity, int node)
{
    return &elasticity->node_constraints[elasticity->node_constraints[node].master];
}

/* The rotation that takes a vector from a node's master to the node. */
static PeriodicTransform rotation_from_master(const Elasticity *elasticity, int node)
{
    return (PeriodicTransform){elasticity->constraints.coordinates[node]->axis,
                               elasticity->node_constraints[node].angle};
}

/* Sets `axis` to the node's k-th free direction. */
static void free_direction(const Elasticity *elasticity, int node, int k, double axis[3])
{
    transform_vector(
        rotation_from_master(elasticity, node),
        node_free_direction(master_constraint(elasticity, node), elasticity->mesh->dim, k), axis);
}

/* The element's stiffness matrix, [nodes * dim][nodes * dim]. For the shape functions N_a and
 * N_b, with G_ij the integral of dN_a/dx_i dN_b/dx_j / J, it is
 *
 *     K_ai,bj = lambda G_ij + G_ji + delta_ij trace(G). */
static double *element_stiffness(Pool *pool, const Elasticity *elasticity, int element)
{
    const Mesh *mesh = elasticity->mesh;
    const Tabulation *table = &elasticity->tables[mesh->shapes[element]];
    int dim = mesh->dim, size = dim * table->functions, points = table->points;
    double nodes[MAX_ELEMENT_NODES][3];
    double *gradients = NEW(pool, double, (points * size));
    mesh_gather(mesh, element, mesh->nodes, nodes);
    for (int p = 0; p < points; p++) {
        Mapping map = basis_map(table, p, nodes);
        double factor = sqrt(elasticity->rules[mesh->shapes[element]].weights[p]) / map.determinant;
        for (int i = 0; i < size; i++)
            for (int k = 0; k < dim; k++)
                gradients[p * size + i] +=
                    factor * map.cofactor[k][i % dim] * table->derivative[k][i / dim * points + p];
    }
    double *products = NEW(pool, double, (size * size)), *matrix = NEW(pool, double, (size * size));
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, size, size, points, 1, gradients, size,
                gradients, size, 0, products, size);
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

/* Numbers the unknowns, and returns their pattern, in which each node with free directions is a
 * block. The pattern leaves out elements that have no unknown; `elements` lists the others. */
static Pattern number_unknowns(Pool *pool, Elasticity *elasticity, int elements[])
{
    const Mesh *mesh = elasticity->mesh;
    Pattern pattern = {.interior_start = NEW(pool, int, mesh->element_count + 1),
                       .block_start = NEW(pool, int, mesh->node_count + 1),
                       .link_start = NEW(pool, int, mesh->element_count + 1)};
    for (int n = 0; n < mesh->node_count; n++) {
        elasticity->first_unknown[n] = elasticity->size;
        elasticity->size += elasticity->node_constraints[n].dof_count;
        if (elasticity->node_constraints[n].dof_count)
            pattern.block_start[++pattern.block_count] = elasticity->size;
    }
    for (int e = 0, links = 0; e < mesh->element_count; e++) {
        for (int64_t k = mesh->node_start[e]; k < mesh->node_start[e + 1]; k++) {
            int master = elasticity->node_constraints[mesh->element_nodes[k]].master;
            for (int i = 0; i < elasticity->node_constraints[master].dof_count; i++)
                *APPEND(pool, pattern.links, links) = elasticity->first_unknown[master] + i;
        }
        if (links > pattern.link_start[pattern.element_count]) {
            elements[pattern.element_count++] = e;
            pattern.link_start[pattern.element_count] = links;
        }
    }
    return pattern;
}

/* Sets `block` to the element's T^T K T. `unknowns` lists the element's `width` unknowns,
 * counted from 1. */
static void reduce_stiffness(const Elasticity *elasticity, int element, int width,
                             const int unknowns[], double block[])
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = elasticity->mesh;
    int dim = mesh->dim, size = dim * elasticity->tables[mesh->shapes[element]].functions;
    double *axes = NEW(scratch, double, (size * width)),
           *stiffness_axes = NEW(scratch, double, (size * width));
    for (int row = 0; row < size; row += dim) {
        int node = mesh_element_nodes(mesh, element)[row / dim],
            master = elasticity->node_constraints[node].master;
        for (int column = 0; column < width; column++) {
            int k = unknowns[column] - 1 - elasticity->first_unknown[master];
            double axis[3] = {0};
            if (k >= 0 && k < elasticity->node_constraints[master].dof_count)
                free_direction(elasticity, node, k, axis);
            for (int d = 0; d < dim; d++)
                axes[(row + d) * width + column] = axis[d];
        }
    }
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, size, width, size, 1,
                element_stiffness(scratch, elasticity, element), size, axes, width, 0,
                stiffness_axes, width);
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, width, width, size, 1, axes, width,
                stiffness_axes, width, 0, block, width);
}

static Status factor_stiffness(Pool *pool, Elasticity *elasticity, Error *error)
{
    SCRATCH_POOL(scratch);
    int *elements = NEW(scratch, int, elasticity->mesh->element_count);
    Pattern pattern = number_unknowns(scratch, elasticity, elements);
    if (!elasticity->size)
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
        reduce_stiffness(elasticity, elements[k], start[k + 1] - start[k],
                         &sparsity->unknowns[start[k] - 1], &entries[offsets[k]]);
    elasticity->sparse = sparse_new(pool, sparsity, false);
    Status status = sparse_factor(elasticity->sparse, entries, error);
    if (status == STATUS_UNCONVERGED)
        return FAIL(error,
                    "a part of the mesh has no boundary that holds it, so it cannot be deformed");
    return status;
}

Status elasticity_new(Pool *pool, MotionConstraints constraints, Elasticity **result, Error *error)
{
    const Mesh *mesh = constraints.mesh;
    Elasticity *elasticity = *result = NEW(pool, Elasticity, 1);
    *elasticity = (Elasticity){.mesh = mesh,
                               .constraints = constraints,
                               .node_constraints = node_constraints_new(pool, &constraints),
                               .first_unknown = NEW(pool, int, mesh->node_count)};
    for (int e = 0; e < mesh->element_count; e++) {
        Shape shape = mesh->shapes[e];
        if (elasticity->rules[shape].count)
            continue;
        elasticity->rules[shape] = points_quadrature(pool, shape, 2 * mesh->order + 1);
        elasticity->tables[shape] = basis_nodal(pool, shape, mesh->order, elasticity->rules[shape]);
    }
    return factor_stiffness(pool, elasticity, error);
}

/* forces -= K displacements, over the elements that have a constrained node. The other elements
 * touch no prescribed displacement, and add to no reaction. */
static void subtract_forces(const Elasticity *elasticity, const double displacements[][3],
                            double forces[][3])
{
    const Mesh *mesh = elasticity->mesh;
    for (int e = 0, dim = mesh->dim; e < mesh->element_count; e++) {
        const int *nodes = mesh_element_nodes(mesh, e);
        int size = dim * elasticity->tables[mesh->shapes[e]].functions, dof_count = 0;
        for (int n = 0; n * dim < size; n++)
            dof_count += master_constraint(elasticity, nodes[n])->dof_count;
        if (dof_count == size)
            continue;
        SCRATCH_POOL(scratch);
        const double *entry = element_stiffness(scratch, elasticity, e);
        for (int i = 0; i < size; i++)
            for (int j = 0; j < size; j++)
                forces[nodes[i / dim]][i % dim] -=
                    *entry++ * displacements[nodes[j / dim]][j % dim];
    }
}

/* displacements += T (T^T K T)^-1 T^T forces. */
static Status add_solution(const Elasticity *elasticity, const double forces[][3],
                           double displacements[][3], Error *error)
{
    SCRATCH_POOL(scratch);
    if (!elasticity->size)
        return STATUS_OK;
    double *unknowns = NEW(scratch, double, elasticity->size);
    double axis[3];
    for (int n = 0; n < elasticity->mesh->node_count; n++) {
        const NodeConstraint *constraint = master_constraint(elasticity, n);
        for (int k = 0; k < constraint->dof_count; k++) {
            free_direction(elasticity, n, k, axis);
            unknowns[elasticity->first_unknown[constraint->master] + k] +=
                vec3_dot(forces[n], axis);
        }
    }
    TRY(sparse_solve(elasticity->sparse, false, unknowns, error));
    for (int n = 0; n < elasticity->mesh->node_count; n++) {
        const NodeConstraint *constraint = master_constraint(elasticity, n);
        for (int k = 0; k < constraint->dof_count; k++) {
            free_direction(elasticity, n, k, axis);
            vec3_add(displacements[n], unknowns[elasticity->first_unknown[constraint->master] + k],
                     axis);
        }
    }
    return STATUS_OK;
}

/* Makes the prescribed displacements periodic: every image of a node gets the mean of the images
 * that are prescribed, projected onto the node's sliding planes. Other nodes get zero. With
 * `transposed`, it applies the transpose of that map. */
static void average_over_images(const Elasticity *elasticity, bool transposed, double nodes[][3])
{
    SCRATCH_POOL(scratch);
    int count = elasticity->mesh->node_count;
    const bool *is_prescribed = elasticity->constraints.is_prescribed;
    double(*sums)[3] = pool_allocate(scratch, (size_t)count, sizeof *sums);
    for (int n = 0; n < count; n++) {
        const NodeConstraint *constraint = master_constraint(elasticity, n);
        transform_vector(transform_scaled(rotation_from_master(elasticity, n), -1), nodes[n],
                         nodes[n]);
        if (constraint->prescribed_count && (transposed || is_prescribed[n]))
            vec3_add(sums[constraint->master], 1.0 / constraint->prescribed_count, nodes[n]);
    }
    for (int n = 0; n < count; n++) {
        memset(nodes[n], 0, sizeof nodes[n]);
        vec3_add(nodes[n], !transposed || is_prescribed[n],
                 sums[elasticity->node_constraints[n].master]);
        node_constraint_project(master_constraint(elasticity, n), nodes[n]);
        transform_vector(rotation_from_master(elasticity, n), nodes[n], nodes[n]);
    }
}

Status elasticity_deform(const Elasticity *elasticity, double nodes[][3], Error *error)
{
    SCRATCH_POOL(scratch);
    double(*forces)[3] =
        pool_allocate(scratch, (size_t)elasticity->mesh->node_count, sizeof *forces);
    average_over_images(elasticity, false, nodes);
    subtract_forces(elasticity, nodes, forces);
    TRY(add_solution(elasticity, forces, nodes, error));
    for (int n = 0; n < elasticity->mesh->node_count; n++)
        passage_curve_displacement(elasticity->constraints.coordinates[n],
                                   elasticity->mesh->nodes[n], nodes[n]);
    return STATUS_OK;
}

static void transfer_forces(const Elasticity *elasticity, const Mesh *from, const Mesh *to,
                            double forces[][3])
{
    for (int n = 0; n < from->node_count; n++)
        passage_transfer_force(elasticity->constraints.coordinates[n], from->nodes[n], to->nodes[n],
                               forces[n]);
}

Status elasticity_reactions(const Elasticity *elasticity, const Mesh *deformed, double nodes[][3],
                            Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = elasticity->mesh;
    double(*response)[3] = pool_allocate(scratch, (size_t)mesh->node_count, sizeof *response);
    transfer_forces(elasticity, deformed, mesh, nodes);
    TRY(add_solution(elasticity, nodes, response, error));
    subtract_forces(elasticity, response, nodes);
    for (int n = 0; n < mesh->node_count; n++)
        if (master_constraint(elasticity, n)->dof_count == mesh->dim)
            memset(nodes[n], 0, sizeof nodes[n]);
    transfer_forces(elasticity, mesh, deformed, nodes);
    return STATUS_OK;
}

void elasticity_prescribed_reverse(const Elasticity *elasticity, const Mesh *deformed,
                                   double nodes[][3])
{
    transfer_forces(elasticity, deformed, elasticity->mesh, nodes);
    average_over_images(elasticity, true, nodes);
}
