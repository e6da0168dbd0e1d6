/* The typical size of prescribed values, and the scales of the scalar equations that follow. */
#include "io/case/sections.h"

#include "base/vec3.h"
#include "physics/states.h"
#include "time/instants.h"

enum { MARCH_SAMPLES = 37 };

/* Times at which to look, and their weights in a mean. */
typedef struct {
    int count;
    const double *times, *weights;
} Sampling;

static Sampling sample_time(Pool *pool, const Case *setup, int row)
{
    const Marching *march = setup->marching;
    const TimeGrid *line = time_grid_part(setup->time_grid, row);
    if (march && march->set.count) {
        Frequencies set = {(int)fmin(march->set.count, MARCH_SAMPLES / 2.0), march->set.values};
        int count = 2 * set.count + 1;
        line = time_grid_at(pool, set, count, instants_spread(pool, set, count), 0);
    } else if (march) {
        double *times = NEW(pool, double, MARCH_SAMPLES),
               *weights = NEW(pool, double, MARCH_SAMPLES);
        for (int n = 0; n < MARCH_SAMPLES; n++)
            times[n] = march->end * n / (MARCH_SAMPLES - 1);
        weights[0] = 1;
        return (Sampling){MARCH_SAMPLES, times, weights};
    }
    return (Sampling){line->count, line->times, line->analysis};
}

void boundary_mean_normal(const Case *setup, const Group *boundary, double normal[3])
{
    double tangent[3];
    plane_sum_areas(setup->mesh, boundary, &setup->periodicity, normal);
    periodicity_tangent(&setup->periodicity, tangent);
    if (case_face_is_round(setup, *boundary->members))
        vec3_add(normal, -vec3_dot(normal, tangent), tangent);
    vec3_normalize(normal);
}

Status boundary_means_find(const Case *setup, const PrescribedData *prescribed_data,
                           const Group *boundary, BoundaryMeans *survey, Error *error)
{
    SCRATCH_POOL(scratch);
    bool is_annular = setup->physics.is_annular, uniform = !is_annular, steady = true;
    for (int slot = 0; slot < PRESCRIBED_COUNT; slot++) {
        uniform &= formula_is_constant(prescribed_data->formulas[slot]);
        steady &= !formula_uses_time(prescribed_data->formulas[slot]);
    }
    Places places =
        uniform ? (Places){1, 1, setup->mesh->nodes} : mesh_places(scratch, setup->mesh, boundary);
    *survey = (BoundaryMeans){.mean.has = prescribed_data->has};
    int row = boundary ? case_face_row(setup, boundary->members[0]) : 0;
    Sampling time =
        steady ? (Sampling){1, (double[]){0}, (double[]){1}} : sample_time(scratch, setup, row);
    double total = 0;
    for (int p = 0; p < places.count; p++)
        for (int n = 0; n < time.count; n++) {
            RealPoint point = {0};
            row_carry(&setup->rows[row], places.at[p], time.times[n], point.position);
            /* A formula may be singular at a node, where no quadrature point lies. */
            if (prescribed_evaluate(prescribed_data, setup->mesh->dim, time.times[n], &point,
                                    error) != STATUS_OK)
                continue;
            if (is_annular) {
                PeriodicTransform back =
                    periodicity_to_meridian(&setup->periodicity, point.position);
                case_turn_prescribed(setup, prescribed_data->swirls ? (PeriodicTransform){0} : back,
                                     point.given);
                transform_point(back, point.position, survey->mean.position);
            }
            double weight = p < places.node_count ? time.weights[n] : 0;
            total += weight;
            for (int slot = 0; slot < PRESCRIBED_COUNT; slot++) {
                survey->mean.given[slot] += weight * point.given[slot];
                survey->largest[slot] = fmax(survey->largest[slot], fabs(point.given[slot]));
            }
        }
    for (int slot = 0; slot < PRESCRIBED_COUNT && total > 0; slot++)
        survey->mean.given[slot] /= total;
    if (is_annular && boundary)
        boundary_mean_normal(setup, boundary, survey->mean.normal);
    return total > 0 ? STATUS_OK : STATUS_FAILED;
}

Status scalar_read(const Document *document, Case *setup, Error *error)
{
    Physics *physics = &setup->physics;
    BoundaryMeans field, data;
    TRY(boundary_means_find(setup, &setup->everywhere, NULL, &field, error));
    double length = mesh_extent(setup->mesh, NULL);
    physics->speed = vec3_length(&field.largest[PRESCRIBED_VELOCITY]) +
                     field.largest[PRESCRIBED_DIFFUSIVITY] / length;
    if (physics->speed == 0)
        return FAIL(error,
                    "%s: nothing carries the scalar; give [flow] a velocity or a diffusivity",
                    document->name);

    TRY(boundary_means_find(setup, &setup->initial, NULL, &data, error));
    double scale = fmax(data.largest[PRESCRIBED_VALUE],
                        field.largest[PRESCRIBED_SOURCE] * length / physics->speed);
    for (int b = 0; b < setup->boundary_count; b++) {
        const Boundary *boundary = &setup->boundaries[b];
        TRY(boundary_means_find(setup, &boundary->prescribed_data, boundary->group, &data, error));
        scale = fmax(scale, data.largest[PRESCRIBED_VALUE] *
                                (boundary->type->removes_null_space ? 1 : length));
    }
    physics->scale[0] = scale > 0 ? scale : 1;
    return STATUS_OK;
}

/* The size of u is its first value, or how far its first rate would carry it. */
void ode_find_scales(Case *setup)
{
    SCRATCH_POOL(scratch);
    Physics *physics = &setup->physics;
    const Marching *march = setup->marching;
    double period = !march              ? setup->time_grid->time_scale
                    : march->period > 0 ? march->period
                                        : march->end;
    physics->speed = period > 0 ? 2 * M_PI / period : 1;
    Sampling time = sample_time(scratch, setup, 0);
    double scale = 0;
    physics->scale[0] = 1;
    for (int n = 0; n < time.count; n++) {
        double u[3] = {formula_value(setup->initial.formulas[PRESCRIBED_VALUE], (double[3]){0}, 0)};
        for (int k = 0; k < 2; k++) { /* the instants themselves may all miss the forcing */
            double t = time.times[n] + k * period / M_PI;
            double reach = fabs(formula_value(physics->rate, u, t)) /
                           (fabs(ode_slope(physics, u[0], t)) + physics->speed);
            scale = fmax(scale, fmax(fabs(u[0]), isfinite(reach) ? reach : 0));
        }
    }
    physics->scale[0] = scale > 0 && isfinite(scale) ? scale : 1;
}
