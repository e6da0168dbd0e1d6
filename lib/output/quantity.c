/* Evaluation of quantities. Each face set is integrated at the instants of its row. Its sums are
 * resampled to the quantity's instants and added to those of its station, and the value is a
 * function of the stations' sums. */
#include "output/quantity.h"

#include "model/rows.h"
#include "output/mixed_out.h"
#include "time/merged_grid.h"

#include <math.h>

static bool has_stations(const Quantity *quantity)
{
    return quantity->kind == QUANTITY_MIXED || quantity->output->kind == OUTPUT_CHANGE;
}

static Weighting weighting_of(const Quantity *quantity)
{
    if (quantity->kind == QUANTITY_AREA)
        return WEIGHT_AREA;
    return quantity->kind == QUANTITY_MASS ? WEIGHT_MASS : WEIGHT_NONE;
}

static Integrand integrand_of(const Quantity *quantity)
{
    return has_stations(quantity) ? station_average_integrand(weighting_of(quantity))
                                  : (Integrand){quantity->output->kernel, weighting_of(quantity)};
}

bool quantity_shares_sums(const Quantity *a, const Quantity *b)
{
    return a->kind == b->kind && a->kind != QUANTITY_PROBE && a->is_wheel == b->is_wheel &&
           integrand_of(a).kernel.real == integrand_of(b).kernel.real &&
           face_sets_are_equal(&a->face_sets, &b->face_sets);
}

bool quantity_is_same(const Quantity *a, const Quantity *b)
{
    bool same = a->output == b->output && a->kind == b->kind && a->is_wheel == b->is_wheel &&
                a->probe.element == b->probe.element;
    for (int d = 0; d < 3; d++)
        same &= fabs(a->probe.at[d] - b->probe.at[d]) < 1e-12;
    return same && face_sets_are_equal(&a->face_sets, &b->face_sets);
}

const TimeGrid *quantity_time_grid(Pool *pool, const Quantity *quantity, const TimeGrid *whole)
{
    SCRATCH_POOL(scratch);
    if (quantity->kind == QUANTITY_PROBE)
        return time_grid_part(whole, quantity->probe.row);
    const TimeGrid **grids = NEW(scratch, const TimeGrid *, quantity->face_sets.count);
    for (int k = 0; k < quantity->face_sets.count; k++)
        grids[k] = time_grid_part(whole, quantity->face_sets.items[k].row);
    return time_grid_union(pool, quantity->face_sets.count, grids);
}

double quantity_period(const Quantity *quantity, const Case *setup)
{
    SCRATCH_POOL(scratch);
    double own = setup->rows[quantity->face_sets.items->row].vibration_period;
    if (own > 0)
        return own;
    if (setup->marching)
        return setup->marching->period;
    return frequencies_period(quantity_time_grid(scratch, quantity, setup->time_grid)->set);
}

/* Whether a frequency cancels in the sum round the wheel, as it does unless all passages have the
 * same phase. */
static bool cancels(const Row *row, double frequency)
{
    return fabs(remainder(row_wavenumber(row, frequency) * row->pitch, 1)) > 1e-5;
}

/* Resamples from a row's instants to others, [to->count][from->count]. For the whole wheel it gives
 * the sum of all passages round an axis, or their mean in a linear cascade. */
static double *resampling_matrix(Pool *pool, const Case *setup, const Row *row,
                                 const TimeGrid *from, const TimeGrid *to, bool whole_wheel)
{
    int width = 1 + 2 * from->set.count;
    double *matrix = NEW(pool, double, to->count * from->count), *waves = NEW(pool, double, width);
    for (int n = 0; n < to->count; n++) {
        bool is_same = from == to;
        frequencies_fourier_basis(from->set, to->times[n], waves);
        for (int k = 0; k < from->set.count; k++)
            if (whole_wheel && cancels(row, from->set.values[k])) {
                waves[2 * k + 1] = waves[2 * k + 2] = 0;
                is_same = false;
            }
        if (is_same)
            matrix[n * from->count + n] = 1;
        else
            time_grid_functional_weights(from, waves, &matrix[n * from->count]);
    }
    if (whole_wheel && setup->periodicity.is_rotational && row->pitch > 0)
        for (int k = 0; k < to->count * from->count; k++)
            matrix[k] *= 2 * M_PI / row_sector_width(row);
    return matrix;
}

/* How a face set enters the totals. */
typedef struct {
    int instants; /* of its row */
    const double *matrix;
    Station station;
} Contribution;

typedef struct {
    int instants;
    Contribution *contributions; /* [face sets] */
    Sums (*stations)[2];         /* [instants] */
} Totals;

static Station find_station(const FaceSet *set, const TimeGrid *grid, const Sums sums[])
{
    if (set->station != STATION_EITHER)
        return set->station;
    double mean = 0;
    for (int n = 0; n < grid->count; n++)
        mean += grid->analysis[n] * sums[n].mass_flow;
    return mean > 0 ? STATION_EXIT : STATION_ENTRY;
}

static Totals gather(Pool *pool, const Quantity *quantity, const Problem *problem,
                     const double vector[])
{
    const Case *setup = problem->space->setup;
    const TimeGrid *grid = quantity_time_grid(pool, quantity, problem->time_grid);
    Local local = local_new(pool, problem, setup->physics.dim);
    Totals totals = {grid->count, NEW(pool, Contribution, quantity->face_sets.count),
                     pool_allocate(pool, (size_t)grid->count, sizeof(Sums[2]))};
    for (int k = 0; k < quantity->face_sets.count; k++) {
        const FaceSet *set = &quantity->face_sets.items[k];
        const TimeGrid *own = time_grid_part(problem->time_grid, set->row);
        Sums *sums = NEW(pool, Sums, own->count);
        for (int j = 0; j < own->count; j++)
            sums[j] = faces_integrate(&local, &set->faces, integrand_of(quantity), j, vector);
        Contribution contribution = totals.contributions[k] = (Contribution){
            own->count,
            resampling_matrix(pool, setup, &setup->rows[set->row], own, grid, quantity->is_wheel),
            find_station(set, own, sums)};
        for (int n = 0; n < grid->count; n++)
            for (int j = 0; j < own->count; j++)
                sums_add(&totals.stations[n][contribution.station],
                         contribution.matrix[n * own->count + j], &sums[j]);
    }
    return totals;
}

/* The average is in the frame of the row that has all the face sets, if there is one. */
static StationAverage station_average_of(const Quantity *quantity, const Case *setup)
{
    int row = face_sets_row(&quantity->face_sets);
    return (StationAverage){quantity->output, weighting_of(quantity),
                            row == NONE ? NULL : &setup->rows[row]};
}

/* The factor from an integral's sum to its value: the period, where the kernel gives a rate. */
static double factor_of(const Quantity *quantity, const Case *setup)
{
    return quantity->output->per_period ? quantity_period(quantity, setup) : 1;
}

static double value_of_sums(const Quantity *quantity, const Case *setup, const Sums stations[2])
{
    if (has_stations(quantity))
        return station_average_value(&setup->physics, station_average_of(quantity, setup),
                                     stations);
    return quantity->kind == QUANTITY_INTEGRAL
               ? factor_of(quantity, setup) * stations->values[quantity->output->index]
               : sums_mean(stations, quantity->output->index);
}

static void value_of_sums_reverse(const Quantity *quantity, const Case *setup,
                                  const Sums stations[2], double seed, Sums adjoints[2])
{
    if (has_stations(quantity))
        station_average_reverse(&setup->physics, station_average_of(quantity, setup), stations,
                                seed, adjoints);
    else if (quantity->kind == QUANTITY_INTEGRAL)
        adjoints->values[quantity->output->index] = seed * factor_of(quantity, setup);
    else
        sums_mean_reverse(stations, quantity->output->index, seed, adjoints);
}

double *quantities_values(Pool *pool, int count, const Quantity quantities[],
                          const Problem *problem, const double vector[])
{
    SCRATCH_POOL(scratch);
    if (quantities->kind == QUANTITY_PROBE)
        return probe_values(pool, &quantities->probe, quantities->output, problem, vector);
    Totals totals = gather(scratch, quantities, problem, vector);
    double *values = NEW(pool, double, (count * totals.instants));
    for (int k = 0; k < count; k++)
        for (int n = 0; n < totals.instants; n++)
            values[k * totals.instants + n] =
                value_of_sums(&quantities[k], problem->space->setup, totals.stations[n]);
    return values;
}

double *quantity_values(Pool *pool, const Quantity *quantity, const Problem *problem,
                        const double vector[])
{
    return quantities_values(pool, 1, quantity, problem, vector);
}

const char *quantity_nan_cause(const Quantity *quantity)
{
    if (quantity->output->kind == OUTPUT_CHANGE && quantity->kind == QUANTITY_MIXED)
        return "a station has no mixed-out state, as when it is closed, at rest or choked, or the "
               "formula does not suit this flow; look at mass_flow and mach on each";
    if (quantity->output->kind == OUTPUT_CHANGE)
        return "no net flow crosses a station, or the formula does not suit this flow; look at "
               "mass_flow on each";
    if (quantity->kind == QUANTITY_MASS)
        return "no net flow crosses the boundary; use an area_ average";
    if (quantity->kind == QUANTITY_MIXED)
        return "no uniform state has the flows through the boundary, as when it is closed, at rest "
               "or choked; use an area_ average";
    return NULL;
}

void quantity_reverse(const Quantity *quantity, const Problem *problem, const double vector[],
                      const double weights[], const AdjointVariables *adjoints)
{
    SCRATCH_POOL(scratch);
    const Case *setup = problem->space->setup;
    if (quantity->kind == QUANTITY_PROBE) {
        probe_reverse(&quantity->probe, quantity->output, problem, vector, weights, adjoints);
        return;
    }
    Totals totals = gather(scratch, quantity, problem, vector);
    Sums(*seeds)[2] = pool_allocate(scratch, (size_t)totals.instants, sizeof *seeds);
    for (int n = 0; n < totals.instants; n++)
        value_of_sums_reverse(quantity, setup, totals.stations[n], weights[n], seeds[n]);
    ReverseSweep sweep = reverse_new(scratch, problem, setup->physics.dim);
    for (int k = 0; k < quantity->face_sets.count; k++) {
        const Contribution *contribution = &totals.contributions[k];
        for (int j = 0; j < contribution->instants; j++) {
            Sums own = {0};
            for (int n = 0; n < totals.instants; n++)
                sums_add(&own, contribution->matrix[n * contribution->instants + j],
                         &seeds[n][contribution->station]);
            faces_reverse(&sweep, &quantity->face_sets.items[k].faces, integrand_of(quantity), j,
                          vector, &own, adjoints);
        }
    }
}
