/* The mesh quality as a power mean of N ratios r: Q = (sum of r^-p / N)^(-1/p). */
#include "design/quality.h"

#include <math.h>

/* With this exponent p, the mean of 1e5 ratios is less than twice their minimum. */
static const double POWER = 20;

/* Smaller ratios, and negative ones, count as this. */
static const double MIN_RATIO = 1e-3;

/* At a corner with a straight angle the baseline's Jacobian vanishes. Points at which it is
 * below this fraction of the element's largest are left out. */
static const double DEGENERATE = 1e-6;

typedef struct {
    double sum, count;
    double (*gradient)[3]; /* [nodes]: the gradient of the sum */
} PowerMean;

/* Adds the term of one ratio to the sum, and returns the term's derivative with respect to
 * `value`. */
static double add_ratio(PowerMean *mean, double value, double baseline)
{
    double ratio = fmax(value / baseline, MIN_RATIO), term = pow(ratio, -POWER);
    mean->sum += term;
    mean->count++;
    return -POWER * term / (ratio * baseline);
}

static void add_element(PowerMean *mean, const Mesh *mesh, int element, const Tabulation *table)
{
    double deformed[MAX_ELEMENT_NODES][3], undeformed[MAX_ELEMENT_NODES][3];
    double gradient[MAX_ELEMENT_NODES][3] = {{0}};
    double largest = 0;
    mesh_gather(mesh, element, mesh->nodes, deformed);
    mesh_gather(mesh, element, mesh->baseline ? mesh->baseline : mesh->nodes, undeformed);
    for (int p = 0; p < table->points; p++)
        largest = fmax(largest, basis_map(table, p, undeformed).determinant);
    for (int p = 0; p < table->points; p++) {
        Mapping map = basis_map(table, p, deformed);
        double baseline = basis_map(table, p, undeformed).determinant;
        if (baseline > DEGENERATE * largest)
            basis_reverse(table, p, &map,
                          &(Mapping){.determinant = add_ratio(mean, map.determinant, baseline)},
                          gradient);
    }
    for (int n = 0; n < table->functions; n++)
        for (int d = 0; d < mesh->dim; d++)
            mean->gradient[mesh_element_nodes(mesh, element)[n]][d] += gradient[n][d];
}

static void add_body(PowerMean *mean, const Mesh *mesh, const Body *body, int count,
                     const Thickness thicknesses[])
{
    SCRATCH_POOL(scratch);
    const Mesh *joined = body_join(scratch, body, mesh);
    double(*gradient)[3] = pool_allocate(scratch, (size_t)mesh->node_count, sizeof *gradient);
    for (int k = count; k--;) {
        double derivative = add_ratio(mean, thickness_value(&thicknesses[k], joined->nodes),
                                      thickness_value(&thicknesses[k], body->mesh->nodes));
        thickness_reverse(&thicknesses[k], derivative, gradient);
    }
    body_join_reverse(body, gradient, mean->gradient);
}

double mesh_quality(const Mesh *mesh, const Body *body, int thickness_count,
                    const Thickness thicknesses[], double factor, double nodes_adjoint[][3])
{
    SCRATCH_POOL(scratch);
    PowerMean mean = {.gradient =
                          pool_allocate(scratch, (size_t)mesh->node_count, sizeof(double[3]))};
    Tabulation tables[SHAPE_COUNT] = {{0}};
    for (int e = 0; e < mesh->element_count; e++) {
        Shape shape = mesh->shapes[e];
        if (!tables[shape].value)
            tables[shape] = basis_nodal(scratch, shape, mesh->order,
                                        points_lattice(scratch, shape, 2 * mesh->order - 1));
        add_element(&mean, mesh, e, &tables[shape]);
    }
    add_body(&mean, mesh, body, thickness_count, thicknesses);
    double quality = pow(mean.sum / mean.count, -1 / POWER);
    if (nodes_adjoint)
        for (int n = 0; n < mesh->node_count; n++)
            for (int d = 0; d < 3; d++)
                nodes_adjoint[n][d] -= factor * quality / (POWER * mean.sum) * mean.gradient[n][d];
    return quality;
}
