/* The mean of the ratios to a large negative power. Of 1e5 ratios it is under twice the least. */
#include "design/quality.h"

#include <math.h>

static const double POWER = 20, LEAST_RATIO = 1e-3;

/* A straight angle gives a corner no Jacobian to compare with. */
static const double DEGENERATE = 1e-6;

typedef struct {
    double sum, count;
    double (*pulls)[3]; /* of the sum */
} Mean;

/* Gives the derivative of the sum with respect to the value. */
static double add_ratio(Mean *mean, double value, double baseline)
{
    double ratio = fmax(value / baseline, LEAST_RATIO), term = pow(ratio, -POWER);
    mean->sum += term;
    mean->count++;
    return -POWER * term / (ratio * baseline);
}

static void add_element(Mean *mean, const Mesh *mesh, int element, const Tabulation *table)
{
    double now[MAX_ELEMENT_NODES][3], before[MAX_ELEMENT_NODES][3],
        pulls[MAX_ELEMENT_NODES][3] = {{0}}, most = 0;
    mesh_gather(mesh, element, mesh->nodes, now);
    mesh_gather(mesh, element, mesh->baseline ? mesh->baseline : mesh->nodes, before);
    for (int p = 0; p < table->points; p++)
        most = fmax(most, basis_map(table, p, before).determinant);
    for (int p = 0; p < table->points; p++) {
        Mapping map = basis_map(table, p, now);
        double baseline = basis_map(table, p, before).determinant;
        if (baseline > DEGENERATE * most)
            basis_reverse(table, p, &map,
                          &(Mapping){.determinant = add_ratio(mean, map.determinant, baseline)},
                          pulls);
    }
    for (int n = 0; n < table->functions; n++)
        for (int d = 0; d < mesh->dim; d++)
            mean->pulls[mesh_element_nodes(mesh, element)[n]][d] += pulls[n][d];
}

static void add_body(Mean *mean, const Mesh *mesh, const Body *body, int count,
                     const Gauge gauges[])
{
    SCRATCH_POOL(scratch);
    const Mesh *joined = body_join(scratch, body, mesh);
    double(*pulls)[3] = pool_allocate(scratch, (size_t)mesh->node_count, sizeof *pulls);
    for (int k = count; k--;)
        gauge_reverse(&gauges[k],
                      add_ratio(mean, gauge_read(&gauges[k], joined->nodes),
                                gauge_read(&gauges[k], body->mesh->nodes)),
                      pulls);
    body_reverse(body, pulls, mean->pulls);
}

double quality_measure(const Mesh *mesh, const Body *body, int gauge_count, const Gauge gauges[],
                       double factor, double pulls[][3])
{
    SCRATCH_POOL(scratch);
    Mean mean = {.pulls = pool_allocate(scratch, (size_t)mesh->node_count, sizeof(double[3]))};
    Tabulation tables[SHAPE_COUNT] = {{0}};
    for (int e = 0; e < mesh->element_count; e++) {
        Shape shape = mesh->shapes[e];
        if (!tables[shape].value)
            tables[shape] = basis_nodal(scratch, shape, mesh->order,
                                        points_lattice(scratch, shape, 2 * mesh->order - 1));
        add_element(&mean, mesh, e, &tables[shape]);
    }
    add_body(&mean, mesh, body, gauge_count, gauges);
    double quality = pow(mean.sum / mean.count, -1 / POWER);
    for (int k = 0; pulls && k < 3 * mesh->node_count; k++)
        pulls[k / 3][k % 3] -= factor * quality / (POWER * mean.sum) * mean.pulls[k / 3][k % 3];
    return quality;
}
