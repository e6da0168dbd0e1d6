/* Sampling prescribed values in space and time. */
#include "model/boundary_means.h"

#include "base/vec3.h"
#include "model/rows.h"
#include "time/instants.h"

enum { MARCH_SAMPLES = 37 };

TimeSamples case_time_samples(Pool *pool, const Case *setup, int row)
{
    const Marching *march = setup->marching;
    const TimeGrid *time_grid = time_grid_part(setup->time_grid, row);
    if (march && march->set.count) {
        Frequencies set = {(int)fmin(march->set.count, MARCH_SAMPLES / 2.0), march->set.values};
        int count = 2 * set.count + 1;
        time_grid = time_grid_at(pool, set, count, instants_spread(pool, set, count), 0);
    } else if (march) {
        double *times = NEW(pool, double, MARCH_SAMPLES),
               *weights = NEW(pool, double, MARCH_SAMPLES);
        for (int n = 0; n < MARCH_SAMPLES; n++)
            times[n] = march->end * n / (MARCH_SAMPLES - 1);
        weights[0] = 1;
        return (TimeSamples){MARCH_SAMPLES, times, weights};
    }
    return (TimeSamples){time_grid->count, time_grid->times, time_grid->analysis};
}

void boundary_mean_normal(const Case *setup, const Group *boundary, double normal[3])
{
    double tangent[3];
    plane_sum_areas(setup->mesh, boundary, &setup->periodicity, normal);
    periodicity_tangent(&setup->periodicity, tangent);
    if (case_face_is_axisymmetric(setup, *boundary->members))
        vec3_add(normal, -vec3_dot(normal, tangent), tangent);
    vec3_normalize(normal);
}

Status boundary_means_find(const Case *setup, const PrescribedData *prescribed_data,
                           const Group *boundary, BoundaryMeans *means, Error *error)
{
    SCRATCH_POOL(scratch);
    bool is_annular = setup->physics.is_annular, uniform = !is_annular, steady = true;
    for (int slot = 0; slot < PRESCRIBED_COUNT; slot++) {
        uniform &= formula_is_constant(prescribed_data->formulas[slot]);
        steady &= !formula_uses_time(prescribed_data->formulas[slot]);
    }
    SamplePoints points = uniform ? (SamplePoints){1, 1, setup->mesh->nodes}
                                  : mesh_sample_points(scratch, setup->mesh, boundary);
    *means = (BoundaryMeans){.mean.has = prescribed_data->has};
    int row = boundary ? case_face_row(setup, boundary->members[0]) : 0;
    TimeSamples time = steady ? (TimeSamples){1, (double[]){0}, (double[]){1}}
                              : case_time_samples(scratch, setup, row);
    double total = 0;
    for (int p = 0; p < points.count; p++)
        for (int n = 0; n < time.count; n++) {
            RealPoint point = {0};
            row_absolute_position(&setup->rows[row], points.at[p], time.times[n], point.position);
            /* A formula may be singular at a node, where no quadrature point lies. */
            if (prescribed_evaluate(prescribed_data, setup->mesh->dim, time.times[n], &point,
                                    error) != STATUS_OK)
                continue;
            if (is_annular) {
                PeriodicTransform to_meridian =
                    periodicity_to_meridian(&setup->periodicity, point.position);
                case_rotate_prescribed(
                    setup, prescribed_data->is_on_meridian ? (PeriodicTransform){0} : to_meridian,
                    point.prescribed);
                transform_point(to_meridian, point.position, means->mean.position);
            }
            double weight = p < points.node_count ? time.weights[n] : 0;
            total += weight;
            for (int slot = 0; slot < PRESCRIBED_COUNT; slot++) {
                means->mean.prescribed[slot] += weight * point.prescribed[slot];
                means->largest[slot] = fmax(means->largest[slot], fabs(point.prescribed[slot]));
            }
        }
    for (int slot = 0; slot < PRESCRIBED_COUNT && total > 0; slot++)
        means->mean.prescribed[slot] /= total;
    if (is_annular && boundary)
        boundary_mean_normal(setup, boundary, means->mean.normal);
    return total > 0 ? STATUS_OK : STATUS_FAILED;
}
