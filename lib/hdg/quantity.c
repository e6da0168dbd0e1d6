/* Evaluation of quantities. Each piece is integrated at the instants of its row; its sums are taken
 * to the quantity's instants and added to its station's; and the value is a function of those. */
#include "hdg/quantity.h"

#include "case/rows.h"
#include "hdg/mixing.h"
#include "spectral/union.h"

#include <math.h>

/* A net mass flow below this share of what crosses either way is none. */
static const double NO_FLOW = 1e-8;

static bool is_mixed(const Quantity *quantity)
{
    return quantity->kind == QUANTITY_MIXED || quantity->kind == QUANTITY_CHANGE;
}

static Integrand integrand_of(const Quantity *quantity)
{
    if (is_mixed(quantity))
        return mixing_integrand;
    return (Integrand){quantity->output->kernel, quantity->kind == QUANTITY_AREA   ? WEIGH_AREA
                                                 : quantity->kind == QUANTITY_MASS ? WEIGH_MASS
                                                                                   : WEIGH_LOAD};
}

bool quantity_shares_sums(const Quantity *a, const Quantity *b)
{
    return a->kind == b->kind && a->kind != QUANTITY_PROBE &&
           integrand_of(a).kernel.real == integrand_of(b).kernel.real &&
           pieces_are_equal(&a->pieces, &b->pieces);
}

bool quantity_is_same(const Quantity *a, const Quantity *b)
{
    bool same =
        a->output == b->output && a->kind == b->kind && a->probe.element == b->probe.element;
    for (int d = 0; d < 3; d++)
        same &= fabs(a->probe.at[d] - b->probe.at[d]) < 1e-12;
    return same && pieces_are_equal(&a->pieces, &b->pieces);
}

const Timeline *quantity_timeline(Pool *pool, const Quantity *quantity, const Timeline *whole)
{
    SCRATCH_POOL(scratch);
    if (quantity->kind == QUANTITY_PROBE)
        return timeline_part(whole, quantity->probe.row);
    const Timeline **lines = NEW(scratch, const Timeline *, quantity->pieces.count);
    for (int k = 0; k < quantity->pieces.count; k++)
        lines[k] = timeline_part(whole, quantity->pieces.items[k].row);
    return timeline_unite(pool, quantity->pieces.count, lines);
}

double quantity_period(const Quantity *quantity, const Case *setup)
{
    SCRATCH_POOL(scratch);
    double own = setup->rows[quantity->pieces.items->row].period;
    return own > 0 ? own
           : setup->marching
               ? setup->marching->period
               : frequencies_period(quantity_timeline(scratch, quantity, setup->timeline)->set);
}

/* Unless all passages have the same phase, their sum round the wheel is zero. */
static bool cancels(const Row *row, double frequency)
{
    return fabs(remainder(row_wavenumber(row, frequency) * row->pitch, 1)) > 1e-5;
}

/* From a row's instants to others, [to->count][from->count]. For the whole wheel it gives the mean
 * of all passages. */
static double *carry_matrix(Pool *pool, const Row *row, const Timeline *from, const Timeline *to,
                            bool whole_wheel)
{
    int width = 1 + 2 * from->set.count;
    double *matrix = NEW(pool, double, to->count * from->count), *waves = NEW(pool, double, width);
    for (int n = 0; n < to->count; n++) {
        bool is_same = from == to;
        frequencies_waves(from->set, to->times[n], waves);
        for (int k = 0; k < from->set.count && whole_wheel; k++)
            if (cancels(row, from->set.values[k])) {
                waves[2 * k + 1] = waves[2 * k + 2] = 0;
                is_same = false;
            }
        if (is_same)
            matrix[n * from->count + n] = 1;
        else
            timeline_weigh(from, waves, &matrix[n * from->count]);
    }
    return matrix;
}

/* How a piece enters the totals. */
typedef struct {
    int instants; /* of its row */
    const double *matrix;
    Station station;
} Carriage;

typedef struct {
    int instants;
    Carriage *carriages; /* [pieces] */
    Sums (*stations)[2]; /* [instants] */
} Totals;

static Station find_station(const Piece *piece, const Timeline *line, const Sums sums[])
{
    if (piece->station != STATION_EITHER)
        return piece->station;
    double mean = 0;
    for (int n = 0; n < line->count; n++)
        mean += line->analysis[n] * mixing_mass_flow(&sums[n]);
    return mean > 0 ? STATION_EXIT : STATION_ENTRY;
}

static Totals gather(Pool *pool, const Quantity *quantity, const Problem *problem,
                     const double vector[])
{
    const Case *setup = problem->space->setup;
    const Timeline *line = quantity_timeline(pool, quantity, problem->timeline);
    Local local = local_new(pool, problem, setup->physics.dim);
    Totals totals = {line->count, NEW(pool, Carriage, quantity->pieces.count),
                     pool_allocate(pool, (size_t)line->count, sizeof(Sums[2]))};
    for (int k = 0; k < quantity->pieces.count; k++) {
        const Piece *piece = &quantity->pieces.items[k];
        const Timeline *own = timeline_part(problem->timeline, piece->row);
        Sums *sums = NEW(pool, Sums, own->count);
        for (int j = 0; j < own->count; j++)
            sums[j] = faces_integrate(&local, &piece->faces, integrand_of(quantity), j, vector);
        Carriage carriage = totals.carriages[k] =
            (Carriage){own->count,
                       carry_matrix(pool, &setup->rows[piece->row], own, line,
                                    quantity->kind == QUANTITY_CHANGE),
                       find_station(piece, own, sums)};
        for (int n = 0; n < line->count; n++)
            for (int j = 0; j < own->count; j++)
                sums_add(&totals.stations[n][carriage.station], carriage.matrix[n * own->count + j],
                         &sums[j]);
    }
    return totals;
}

/* The velocity of the row that has all the pieces; else none. */
static const double *frame_of(const Quantity *quantity, const Case *setup, double velocity[3])
{
    int row = pieces_row(&quantity->pieces);
    shift_velocity(row == NONE ? (Shift){0} : setup->rows[row].motion, setup->track.center,
                   velocity);
    return velocity;
}

/* Of an integral or of a weighted average: its value over its sum. */
static double factor_of(const Quantity *quantity, const Case *setup, const Sums *sums)
{
    if (quantity->kind == QUANTITY_INTEGRAL)
        return quantity->output->per_period ? quantity_period(quantity, setup) : 1;
    return fabs(sums->weight) > NO_FLOW * sums->gross ? 1 / sums->weight : NAN;
}

static double finish(const Quantity *quantity, const Case *setup, const Sums stations[2])
{
    if (is_mixed(quantity))
        return mixing_value(&setup->physics, quantity->output,
                            frame_of(quantity, setup, (double[3]){0}), stations);
    return factor_of(quantity, setup, stations) * stations->of[quantity->output->index];
}

static void pull_finish(const Quantity *quantity, const Case *setup, const Sums stations[2],
                        double seed, Sums pulls[2])
{
    if (is_mixed(quantity)) {
        mixing_pull_back(&setup->physics, quantity->output,
                         frame_of(quantity, setup, (double[3]){0}), stations, seed, pulls);
        return;
    }
    double of_sum = pulls->of[quantity->output->index] =
        seed * factor_of(quantity, setup, stations);
    if (quantity->kind != QUANTITY_INTEGRAL)
        pulls->weight = -of_sum * finish(quantity, setup, stations);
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
                finish(&quantities[k], problem->space->setup, totals.stations[n]);
    return values;
}

double *quantity_values(Pool *pool, const Quantity *quantity, const Problem *problem,
                        const double vector[])
{
    return quantities_values(pool, 1, quantity, problem, vector);
}

const char *quantity_gap_cause(const Quantity *quantity)
{
    if (quantity->kind == QUANTITY_MASS)
        return "no net flow crosses the boundary; use an area_ average";
    if (quantity->kind == QUANTITY_MIXED)
        return "no uniform state has the flows through the boundary, as when it is closed, at rest "
               "or choked; use an area_ average";
    if (quantity->kind == QUANTITY_CHANGE)
        return "a station has no mixed-out state, as when it is closed, at rest or choked, or the "
               "formula does not suit this flow; look at mass_flow and mach on each";
    return NULL;
}

void quantity_pull_back(const Quantity *quantity, const Problem *problem, const double vector[],
                        const double weights[], const Pulls *pulls)
{
    SCRATCH_POOL(scratch);
    const Case *setup = problem->space->setup;
    if (quantity->kind == QUANTITY_PROBE) {
        probe_pull_back(&quantity->probe, quantity->output, problem, vector, weights, pulls);
        return;
    }
    Totals totals = gather(scratch, quantity, problem, vector);
    Sums(*seeds)[2] = pool_allocate(scratch, (size_t)totals.instants, sizeof *seeds);
    for (int n = 0; n < totals.instants; n++)
        pull_finish(quantity, setup, totals.stations[n], weights[n], seeds[n]);
    Reverse reverse = reverse_new(scratch, problem, setup->physics.dim);
    for (int k = 0; k < quantity->pieces.count; k++) {
        const Carriage *carriage = &totals.carriages[k];
        for (int j = 0; j < carriage->instants; j++) {
            Sums own = {0};
            for (int n = 0; n < totals.instants; n++)
                sums_add(&own, carriage->matrix[n * carriage->instants + j],
                         &seeds[n][carriage->station]);
            faces_pull_back(&reverse, &quantity->pieces.items[k].faces, integrand_of(quantity), j,
                            vector, &own, pulls);
        }
    }
}
