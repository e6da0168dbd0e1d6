/* An observer for each wavenumber estimates the amplitude of each expected frequency. Each step
 * corrects the amplitudes by a fraction of the difference between the boundary's field and the sum
 * of their waves. */
#include "interface/time_domain_nonreflecting.h"

#include "interface/interface_jacobian.h"
#include "model/rows.h"

#include <math.h>
#include <string.h>

static const double MIN_STEPS_PER_CYCLE = 4; /* for a frequency to be tracked */
static const double MAX_GAIN = 0.3; /* the sum of the gains in a step, as they act a step late */

/* Tracks the amplitudes of one wavenumber on one boundary, at each expected frequency. */
typedef struct ModeObserver {
    const InterfaceCondition *condition;
    const CouplingTerm *term;
    int count, first;            /* of its frequencies, and their first amplitude in the memory */
    Wave *waves;                 /* the likeliest first */
    int width;                   /* of an amplitude: [spanwise modes][components] */
    double rate;                 /* the gain in unit time */
    double complex *corrections; /* what each frequency adds to the equations, [count][width] */
} ModeObserver;

static double complex *amplitudes_of(const NonreflectingState *nonreflecting,
                                     const ModeObserver *observer)
{
    return (double complex *)nonreflecting->memory + observer->first;
}

static ModeObserver observer_new(Pool *pool, const InterfaceConditions *interfaces,
                                 const InterfaceCondition *condition, const CouplingTerm *term)
{
    const Case *setup = interfaces->space->setup;
    ModeObserver observer = {.condition = condition,
                             .term = term,
                             .width = term->wave.count * interfaces->space->components,
                             .rate = term->wavenumber != 0
                                         ? setup->physics.speed_scale * fabs(term->wavenumber) /
                                               (2 * condition->radius)
                                         : INFINITY};
    int count = row_expected_waves(pool, &setup->rows[condition->boundary.row], term->wavenumber,
                                   &observer.waves);
    for (int j = 0; j < count; j++)
        if (!j ||
            MIN_STEPS_PER_CYCLE * fabs(observer.waves[j].frequency) * setup->marching->step < 1)
            observer.waves[observer.count++] = observer.waves[j];
    for (int j = 1; j < observer.count; j++)
        observer.rate =
            fmin(observer.rate, fabs(observer.waves[j].frequency - observer.waves->frequency));
    observer.corrections = NEW(pool, double complex, (observer.count * observer.width));
    return observer;
}

/* Adds to each amplitude `gain` times the misfit between the field and the sum of all. If `gain` is
 * NaN, the first amplitude takes the whole misfit. */
static void update_amplitudes(const NonreflectingState *nonreflecting, const ModeObserver *observer,
                              const double field[], double time, double gain)
{
    const CoupledBoundary *boundary = &observer->condition->boundary;
    double complex *amplitudes = amplitudes_of(nonreflecting, observer);
    for (int k = 0, m = nonreflecting->interfaces->space->components; k < observer->width; k++) {
        double complex misfit = 0;
        for (int i = 0; i < boundary->size; i++)
            misfit += observer->term->wave.tests[k / m * boundary->size + i] *
                      field[observer->condition->offset + k % m * boundary->size + i];
        for (int j = 0; j < observer->count; j++)
            misfit -= amplitudes[j * observer->width + k] *
                      cexp(2 * M_PI * I * observer->waves[j].frequency * time);
        for (int j = 0; j < observer->count; j++)
            amplitudes[j * observer->width + k] +=
                (isnan(gain) ? j == 0 : gain) * misfit *
                cexp(-2 * M_PI * I * observer->waves[j].frequency * time);
    }
}

/* Multiplies each amplitude by its own operator less the plane-wave operator that the coupling term
 * applies. */
static void update_corrections(const NonreflectingState *nonreflecting,
                               const ModeObserver *observer, const RealPoint *mean)
{
    const Space *space = nonreflecting->interfaces->space;
    const double complex *amplitudes = amplitudes_of(nonreflecting, observer);
    int m = space->components;
    double complex plane_wave[MAX_COMPONENTS * MAX_COMPONENTS];
    double complex own[MAX_COMPONENTS * MAX_COMPONENTS];
    CharacteristicOperator characteristic =
        nonreflecting->interfaces->operators[observer->term->operator_index].characteristic;
    physics_characteristic_operator(space->physics, mean, &characteristic, NONE, plane_wave);
    memset(observer->corrections, 0,
           sizeof *observer->corrections * observer->count * observer->width);
    for (int j = 0; j < observer->count; j++) {
        Wave wave = observer->waves[j];
        double weight = wave.wavenumber != 0 ? 2 : wave.frequency != 0;
        characteristic.omega =
            2 * M_PI *
            (wave.frequency +
             wave.wavenumber * space->rows[observer->condition->boundary.row].speed);
        characteristic.kappa = -2 * M_PI * wave.wavenumber / observer->condition->radius;
        physics_characteristic_operator(space->physics, mean, &characteristic, NONE, own);
        for (int first = j * observer->width; first < (j + 1) * observer->width; first += m)
            for (int k = 0; k < m * m; k++)
                observer->corrections[first + k / m] +=
                    (weight * own[k] - observer->term->factor * plane_wave[k]) *
                    amplitudes[first + k % m];
    }
}

void nonreflecting_update(const NonreflectingState *nonreflecting, double time, double step,
                          const double state[])
{
    SCRATCH_POOL(scratch);
    if (!nonreflecting->count)
        return;
    RealPoint *means = NEW(scratch, RealPoint, nonreflecting->interfaces->count);
    const double *field = interface_primitives(scratch, nonreflecting->interfaces, state, means);
    for (const ModeObserver *observer = nonreflecting->items;
         observer < nonreflecting->items + nonreflecting->count; observer++) {
        update_amplitudes(nonreflecting, observer, field, time,
                          isnan(step) ? NAN
                                      : fmin(step * observer->rate, MAX_GAIN / observer->count));
        update_corrections(nonreflecting, observer,
                           &means[observer->condition - nonreflecting->interfaces->items]);
    }
}

/* Kaczmarz's method: the amplitudes are fitted to the flow at one scattered time after another.
 * Each pass, of as many times as there are frequencies, lowers their error by a factor of about
 * 1.6. */
Status nonreflecting_fit(const NonreflectingState *nonreflecting, PeriodicFlowSource *flow,
                         const void *context, Error *error)
{
    enum { PASSES = 16, BEATS = 16 };
    double span = 0;
    int count = 0;
    for (const ModeObserver *observer = nonreflecting->items;
         observer < nonreflecting->items + nonreflecting->count; observer++) {
        span = fmax(span, BEATS / observer->rate);
        count = observer->count > count ? observer->count : count;
    }
    for (int n = 1; n <= PASSES * count; n++) {
        SCRATCH_POOL(scratch);
        double time = span * fmod(M_SQRT2 * n * n, 1), *state;
        TRY(flow(scratch, context, time, &state, error));
        const double *field =
            interface_primitives(scratch, nonreflecting->interfaces, state,
                                 NEW(scratch, RealPoint, nonreflecting->interfaces->count));
        for (const ModeObserver *observer = nonreflecting->items;
             observer < nonreflecting->items + nonreflecting->count; observer++)
            update_amplitudes(nonreflecting, observer, field, time, 1.0 / observer->count);
    }
    return STATUS_OK;
}

NonreflectingState nonreflecting_new(Pool *pool, const InterfaceConditions *interfaces, double time,
                                     const double state[], int size, const double memory[])
{
    NonreflectingState nonreflecting = {.interfaces = interfaces};
    for (int t = 0; interfaces && t < interfaces->count; t++)
        for (int k = 0; k < interfaces->items[t].term_count; k++) {
            const CouplingTerm *term = &interfaces->items[t].terms[k];
            if (term->operator_index == NONE ||
                !operator_depends_on_wave(
                    interfaces->operators[term->operator_index].characteristic.kind))
                continue;
            ModeObserver observer = observer_new(pool, interfaces, &interfaces->items[t], term);
            observer.first = nonreflecting.size / 2;
            if (observer.count < (term->wavenumber != 0 ? 1 : 2))
                continue;
            nonreflecting.size += 2 * observer.count * observer.width;
            *APPEND(pool, nonreflecting.items, nonreflecting.count) = observer;
        }
    nonreflecting.memory = size == nonreflecting.size && size
                               ? pool_copy(pool, memory, (size_t)size, sizeof *memory)
                               : NEW(pool, double, nonreflecting.size);
    nonreflecting_update(&nonreflecting, time, size == nonreflecting.size ? 0 : NAN, state);
    return nonreflecting;
}

void nonreflecting_set_time(const NonreflectingState *nonreflecting, double time)
{
    if (!nonreflecting->count)
        return;
    double *field = memset(nonreflecting->interfaces->known_term, 0,
                           nonreflecting->interfaces->width * sizeof *field);
    for (const ModeObserver *observer = nonreflecting->items;
         observer < nonreflecting->items + nonreflecting->count; observer++)
        for (int k = 0, m = nonreflecting->interfaces->space->components; k < observer->width;
             k++) {
            double complex sum = 0;
            for (int j = 0; j < observer->count; j++)
                sum += observer->corrections[j * observer->width + k] *
                       cexp(2 * M_PI * I * observer->waves[j].frequency * time);
            for (int i = 0; i < observer->condition->boundary.size; i++)
                field[observer->condition->offset + k % m * observer->condition->boundary.size +
                      i] +=
                    creal(sum * observer->term->wave
                                    .shapes[k / m * observer->condition->boundary.size + i]);
        }
}
