/* Queries about blade rows: their faces, pitches, waves and speeds. */
#include "model/rows.h"

#include "base/vec3.h"
#include "model/boundary_means.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

Group case_row_faces(Pool *pool, const Case *setup, int row, const Group *faces)
{
    Group own = {faces->name, .number = faces->number};
    for (int k = 0; k < faces->count; k++)
        if (case_face_row(setup, faces->members[k]) == row)
            *APPEND(pool, own.members, own.count) = faces->members[k];
    return own;
}

int case_row_pairs(Pool *pool, const Case *setup, int row, FacePair **pairs)
{
    int count = 0;
    *pairs = NULL;
    for (int k = 0; k < setup->pair_count; k++)
        if (case_face_row(setup, setup->pairs[k].face) == row)
            *APPEND(pool, *pairs, count) = setup->pairs[k];
    return count;
}

Status case_find_row(const Case *setup, const char *name, int *row, Error *error)
{
    NameSearch search = {.wanted = name};
    for (*row = 0; *row < setup->row_count; ++*row)
        if (name_search_offer(&search, setup->rows[*row].name))
            return STATUS_OK;
    for (int z = 0; z < setup->mesh->zones.count; z++) {
        const Group *zone = &setup->mesh->zones.items[z];
        *row = setup->element_rows[zone->members[0]];
        if (strcmp(zone->name, setup->rows[*row].name) != 0 &&
            name_search_offer(&search, zone->name))
            return STATUS_OK;
    }
    return name_search_fail(&search, "zone", error);
}

double case_pitchwise_distance(const Case *setup, PeriodicTransform transform)
{
    return transform.periodicity.is_rotational == setup->periodicity.is_rotational
               ? transform.distance *
                     vec3_dot(transform.periodicity.direction, setup->periodicity.direction)
               : 0;
}

bool rows_slide(const Case *setup)
{
    for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
         i++)
        if (setup->rows[i->rows[0]].speed != setup->rows[i->rows[1]].speed)
            return true;
    return false;
}

bool pair_is_pitchwise(const Case *setup, const FacePair *pair)
{
    return periodicity_compare(&pair->transform.periodicity, &setup->periodicity, INFINITY);
}

Position case_pitch_text(const Case *setup, double distance)
{
    Position shown;
    snprintf(shown.text, sizeof shown.text,
             setup->periodicity.is_rotational ? "%.9g degrees" : "%.9g",
             setup->periodicity.is_rotational ? distance * 180 / M_PI : distance);
    return shown;
}

double row_passing_frequency(const Row *row, const Row *seen_from)
{
    return row->pitch > 0 ? fabs(row->speed - seen_from->speed) / row->pitch : 0;
}

double row_wavenumber(const Row *row, double frequency)
{
    for (Wave *wave = row->waves; wave < row->waves + row->wave_count; wave++)
        if (frequencies_find((Frequencies){1, &wave->frequency}, frequency) == 0)
            return wave->wavenumber;
    return 0;
}

/* A row's own blades scatter a wave into others that differ by whole cycles per pitch. */
int row_expected_waves(Pool *pool, const Row *row, double wavenumber, Wave **waves)
{
    int count = 0;
    *waves = NULL;
    for (int k = -1; k < 2 * row->wave_count; k++) {
        double sign = k % 2 ? -1 : 1;
        Wave wave = k < 0 ? (Wave){0} : row->waves[k / 2];
        bool is_new = fabs(remainder((wavenumber - sign * wave.wavenumber) * row->pitch, 1)) < 1e-5;
        for (int j = 0; j < count; j++)
            is_new &=
                fabs((*waves)[j].frequency - sign * wave.frequency) > 1e-5 * fabs(wave.frequency);
        if (is_new)
            *APPEND(pool, *waves, count) = (Wave){sign * wave.frequency, wavenumber};
    }
    if (!count)
        *APPEND(pool, *waves, count) = (Wave){0, wavenumber};
    return count;
}

double *row_interpolation_weights(Pool *pool, const Row *row, const TimeGrid *time_grid,
                                  double time, double pitches)
{
    if (time_grid->is_sampled || pitches == 0)
        return time_grid_weights(pool, time_grid, time);
    SCRATCH_POOL(scratch);
    double *weights = NEW(pool, double, time_grid->count),
           *waves = NEW(scratch, double, 1 + 2 * time_grid->set.count);
    waves[0] = 1;
    for (int k = 0; k < time_grid->set.count; k++) {
        double frequency = time_grid->set.values[k];
        double cycles = frequency * time - row_wavenumber(row, frequency) * pitches * row->pitch;
        sincos(2 * M_PI * cycles, &waves[2 * k + 2], &waves[2 * k + 1]);
    }
    time_grid_functional_weights(time_grid, waves, weights);
    return weights;
}

/* A phase angle of 0 counts as a lag, so that the unknowns stay the same if the angle is a
 * parameter. */
bool case_pair_has_phase_lag(const Case *setup, const FacePair *pair)
{
    const Row *row = &setup->rows[case_face_row(setup, pair->face)];
    double distance = case_pitchwise_distance(setup, pair->transform);
    if (setup->marching || !row->wave_count)
        return false;
    for (const Periodic *p = setup->periodics; p < setup->periodics + setup->periodic_count; p++)
        if (p->phase_angle && pair >= &setup->pairs[p->first] &&
            pair < &setup->pairs[p->first + p->count])
            return true;
    for (int k = 0; k < row->wave_count; k++)
        if (fabs(remainder(row->waves[k].wavenumber * distance, 1)) > 1e-8)
            return true;
    return false;
}

/* The blade speed midway between the row's least and greatest radius, which does not depend on the
 * numbering or the grading of the mesh. */
static double mean_blade_speed(const Mesh *mesh, const Row *row)
{
    double low = INFINITY, high = 0;
    for (const int *e = row->elements.members; e < row->elements.members + row->elements.count; e++)
        for (int64_t k = mesh->node_start[*e]; k < mesh->node_start[*e + 1]; k++) {
            double radius =
                periodicity_radius(&row->motion.periodicity, mesh->nodes[mesh->element_nodes[k]]);
            low = fmin(low, radius);
            high = fmax(high, radius);
        }
    return fabs(row->motion.distance) * (low + high) / 2;
}

double case_throughflow_speed(const Case *setup)
{
    const double TYPICAL_FLOW_COEFFICIENT = 0.4;
    double fastest = 0;
    for (int r = 0; r < setup->row_count; r++)
        fastest = fmax(fastest, mean_blade_speed(setup->mesh, &setup->rows[r]));
    return TYPICAL_FLOW_COEFFICIENT * fastest;
}

double case_throttle_speed(const Case *setup)
{
    double throughflow = case_throughflow_speed(setup);
    if (throughflow == 0)
        return 0;
    for (int k = 0; k < setup->boundary_count; k++) {
        const Boundary *outlet = &setup->boundaries[k];
        BoundaryMeans means;
        if (outlet->type->open_boundary == OPEN_BOUNDARY_OUTLET &&
            boundary_means_find(setup, &outlet->prescribed_data, outlet->group, &means,
                                &(Error){{0}}) == STATUS_OK &&
            means.mean.prescribed[PRESCRIBED_PRESSURE] >
                (1 + 1e-9) * setup->physics.stream.pressure)
            return fmax(setup->physics.stream.speed, throughflow);
    }
    return 0;
}
