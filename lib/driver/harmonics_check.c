/* The amplitudes of a solution's frequencies in each blade row, and the warnings that follow. */
#include "driver/harmonics_check.h"

#include "base/report.h"

#include <cblas.h>
#include <math.h>

/* A last frequency is not small above this fraction of the strongest one. The spectrum of a field
 * decays more slowly than that of its loads: the second harmonic of cases/pitch is 26% of the first
 * in the field, and 4% in the force. */
static const double NOT_SMALL = 1.0 / 3;

/* Fractions of the mean flow. Below the first a solution is steady, and below the second a
 * frequency is too weak to matter. Below the third, the response to a forcing is nearly linear, so
 * it needs no higher harmonics. */
static const double STEADY = 1e-7, NEGLIGIBLE = 1e-3, LINEAR = 0.1;

/* The root mean square over a row's lattice points of the mean, and of each frequency's amplitude,
 * [1 + frequencies]. For a flow it measures the momentum, which every kind of wave disturbs. */
static double *measure_amplitudes(Pool *pool, const Case *setup, const State *state, int row)
{
    const TimeGrid *time_grid = time_grid_part(state->time_grid, row);
    const Samples *samples = &state->elements;
    bool is_flow = setup->physics.equations->is_flow;
    int first = is_flow ? 1 : 0, last = is_flow ? setup->physics.dim : 0,
        count = time_grid->set.count;
    double *sums = NEW(pool, double, count + 2), *points = &sums[count + 1];
    double *values = NEW(pool, double, time_grid->count);
    for (int e = 0; e < setup->mesh->element_count; e++) {
        if (setup->element_rows[e] != row)
            continue;
        for (int64_t i = samples->start[e]; i < samples->start[e + 1]; i++) {
            ++*points;
            for (int c = first; c <= last; c++) {
                for (int n = 0; n < time_grid->count; n++)
                    values[n] = state_values(state, samples, c, n)[i];
                for (int k = 0; k <= 2 * count; k++) {
                    double factor = cblas_ddot(
                        time_grid->count, &time_grid->analysis[k * time_grid->count], 1, values, 1);
                    sums[(k + 1) / 2] += factor * factor;
                }
            }
        }
    }
    comm_allreduce(partition_comm(state->partition), REDUCE_SUM, (size_t)count + 2, sums);
    for (int k = 0; k <= count; k++)
        sums[k] = sqrt(sums[k] / *points);
    return sums;
}

/* The scale against which an oscillation counts as weak. In a gas at rest it is the momentum at the
 * speed of sound. */
static double mean_scale(const Physics *physics, double mean, double strongest)
{
    if (!physics->equations->is_flow)
        return fmax(mean, strongest);
    return mean > strongest ? mean : physics->stream.density * physics->speed_scale;
}

static void warn_of_truncation(const Case *setup, int row, Frequencies set, int last, double ratio)
{
    SCRATCH_POOL(scratch);
    const char *where =
        setup->row_count > 1 ? pool_format(scratch, " in '%s'", setup->rows[row].name) : "";
    if (!frequencies_are_harmonic(set))
        report_warning("frequency %.7g is at the end of the set%s, and still has %.0f%% of the "
                       "largest amplitude; add frequencies, as freqadapt refine does",
                       set.values[last], where, 100 * ratio);
    else if (set.count == 1)
        report_warning("the only harmonic%s is too strong to stand alone; raise harmonics until "
                       "the results stop changing",
                       where);
    else
        report_warning("harmonic %d of %d%s still has %.0f%% of the largest amplitude; raise "
                       "harmonics until the results stop changing",
                       last + 1, set.count, where, 100 * ratio);
}

/* The strongest frequency passes energy from each frequency to the sum of the two. So the set is
 * truncated at each member for which it lacks that sum. For harmonics, that is usually the last
 * member alone. Returns whether the row is steady. */
static bool check_row(const Case *setup, const State *state, int row)
{
    SCRATCH_POOL(scratch);
    Frequencies set = time_grid_part(state->time_grid, row)->set;
    if (!set.count)
        return true;
    const double *mean = measure_amplitudes(scratch, setup, state, row), *amplitudes = mean + 1;
    int strongest = (int)cblas_idamax(set.count, amplitudes, 1), last = NONE;
    double scale = mean_scale(&setup->physics, *mean, amplitudes[strongest]);
    double least = fmax(NOT_SMALL * amplitudes[strongest], NEGLIGIBLE * scale);
    Frequencies forced = case_forcing_frequencies(scratch, setup, row);
    for (int k = 0; k < set.count; k++) {
        bool is_last = frequencies_find(set, set.values[k] + set.values[strongest]) < 0;
        bool is_linear = frequencies_find(forced, set.values[k]) >= 0 &&
                         (!setup->physics.equations->is_flow || amplitudes[k] < LINEAR * scale);
        if (is_last && !is_linear && amplitudes[k] > (last == NONE ? least : amplitudes[last]))
            last = k;
    }
    if (last != NONE)
        warn_of_truncation(setup, row, set, last, amplitudes[last] / amplitudes[strongest]);
    return amplitudes[strongest] <= STEADY * scale;
}

bool harmonics_are_unforced(const Case *setup)
{
    SCRATCH_POOL(scratch);
    for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
         i++)
        if (!i->is_mixing_plane && setup->rows[i->rows[0]].speed != setup->rows[i->rows[1]].speed)
            return false;
    for (int r = 0; r < setup->row_count; r++)
        if (case_forcing_frequencies(scratch, setup, r).count)
            return false;
    return true;
}

void harmonics_warn(const Case *setup, const State *state)
{
    if (setup->marching || !state->time_grid->set.count)
        return;
    bool is_steady = true;
    for (int r = 0; r < setup->row_count; r++)
        is_steady &= check_row(setup, state, r);
    if (is_steady && harmonics_are_unforced(setup))
        report_warning("[time] asks for frequencies, but nothing in the case depends on time, so "
                       "this is the steady solution, which may be unstable; give a motion or a "
                       "boundary value that uses t, or march to find an oscillation of its own");
}
