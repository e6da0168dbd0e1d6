/* A bank of resonators for each wavenumber, all driven by what their sum misses. */
#include "interface/time_domain_nonreflecting.h"

#include "interface/interface_jacobian.h"
#include "model/rows.h"

#include <math.h>
#include <string.h>

static const double STEPS_A_CYCLE = 4; /* the fewest, for a frequency to be learnt */
static const double MOST_GAIN = 0.3;   /* of all amplitudes in one step, as they act a step late */

typedef struct Echo {
    const InterfaceCondition *tie;
    const CouplingTerm *link;
    int count, first;      /* of its frequencies, and where their amplitudes start in the memory */
    Wave *waves;           /* the likeliest first */
    int width;             /* of an amplitude: [shapes across the span][components] */
    double rate;           /* of learning */
    double complex *terms; /* [count][width]: of the equations */
} Echo;

static double complex *amplitudes_of(const NonreflectingState *echoes, const Echo *echo)
{
    return (double complex *)echoes->memory + echo->first;
}

static Echo plan_echo(Pool *pool, const InterfaceConditions *ties, const InterfaceCondition *tie,
                      const CouplingTerm *link)
{
    const Case *setup = ties->space->setup;
    Echo echo = {tie, link, .width = link->wave.count * ties->space->components,
                 .rate = link->wavenumber != 0
                             ? setup->physics.speed * fabs(link->wavenumber) / (2 * tie->radius)
                             : INFINITY};
    int count = row_expect_waves(pool, &setup->rows[tie->seam.row], link->wavenumber, &echo.waves);
    for (int j = 0; j < count; j++)
        if (!j || STEPS_A_CYCLE * fabs(echo.waves[j].frequency) * setup->marching->step < 1)
            echo.waves[echo.count++] = echo.waves[j];
    for (int j = 1; j < echo.count; j++)
        echo.rate = fmin(echo.rate, fabs(echo.waves[j].frequency - echo.waves->frequency));
    echo.terms = NEW(pool, double complex, (echo.count * echo.width));
    return echo;
}

/* Each amplitude takes that share of what the sum of all misses; but if `gain` is NaN, the first
 * takes it all. */
static void listen(const NonreflectingState *echoes, const Echo *echo, const double field[],
                   double time, double gain)
{
    const CoupledBoundary *seam = &echo->tie->seam;
    double complex *amplitudes = amplitudes_of(echoes, echo);
    for (int k = 0, m = echoes->ties->space->components; k < echo->width; k++) {
        double complex miss = 0;
        for (int i = 0; i < seam->size; i++)
            miss += echo->link->wave.tests[k / m * seam->size + i] *
                    field[echo->tie->offset + k % m * seam->size + i];
        for (int j = 0; j < echo->count; j++)
            miss -= amplitudes[j * echo->width + k] *
                    cexp(2 * M_PI * I * echo->waves[j].frequency * time);
        for (int j = 0; j < echo->count; j++)
            amplitudes[j * echo->width + k] +=
                (isnan(gain) ? j == 0 : gain) * miss *
                cexp(-2 * M_PI * I * echo->waves[j].frequency * time);
    }
}

static void find_terms(const NonreflectingState *echoes, const Echo *echo, const RealPoint *mean)
{
    const Space *space = echoes->ties->space;
    const double complex *amplitudes = amplitudes_of(echoes, echo);
    int m = space->components;
    double complex usual[MAX_COMPONENTS * MAX_COMPONENTS], own[MAX_COMPONENTS * MAX_COMPONENTS];
    CharacteristicOperator rule = echoes->ties->rules[echo->link->rule].rule;
    physics_characteristic_operator(space->physics, mean, &rule, NONE, usual);
    memset(echo->terms, 0, sizeof *echo->terms * echo->count * echo->width);
    for (int j = 0; j < echo->count; j++) {
        Wave wave = echo->waves[j];
        double weight = wave.wavenumber != 0 ? 2 : wave.frequency != 0;
        rule.omega =
            2 * M_PI * (wave.frequency + wave.wavenumber * space->rows[echo->tie->seam.row].speed);
        rule.kappa = -2 * M_PI * wave.wavenumber / echo->tie->radius;
        physics_characteristic_operator(space->physics, mean, &rule, NONE, own);
        for (int first = j * echo->width; first < (j + 1) * echo->width; first += m)
            for (int k = 0; k < m * m; k++)
                echo->terms[first + k / m] +=
                    (weight * own[k] - echo->link->factor * usual[k]) * amplitudes[first + k % m];
    }
}

void nonreflecting_learn(const NonreflectingState *echoes, double time, double step,
                         const double state[])
{
    SCRATCH_POOL(scratch);
    if (!echoes->count)
        return;
    RealPoint *means = NEW(scratch, RealPoint, echoes->ties->count);
    const double *field = interface_characteristics(scratch, echoes->ties, state, means);
    for (const Echo *echo = echoes->items; echo < echoes->items + echoes->count; echo++) {
        listen(echoes, echo, field, time,
               isnan(step) ? NAN : fmin(step * echo->rate, MOST_GAIN / echo->count));
        find_terms(echoes, echo, &means[echo->tie - echoes->ties->items]);
    }
}

/* Kaczmarz's method: the amplitudes are fitted to one scattered moment after another. Each pass, of
 * as many moments as there are frequencies, lowers their error by a factor of about 1.6. */
Status nonreflecting_recall(const NonreflectingState *echoes, PeriodicFlowSource *flow,
                            const void *context, Error *error)
{
    enum { PASSES = 16, BEATS = 16 };
    double span = 0;
    int count = 0;
    for (const Echo *echo = echoes->items; echo < echoes->items + echoes->count; echo++) {
        span = fmax(span, BEATS / echo->rate);
        count = echo->count > count ? echo->count : count;
    }
    for (int n = 1; n <= PASSES * count; n++) {
        SCRATCH_POOL(scratch);
        double time = span * fmod(M_SQRT2 * n * n, 1), *state;
        TRY(flow(scratch, context, time, &state, error));
        const double *field = interface_characteristics(
            scratch, echoes->ties, state, NEW(scratch, RealPoint, echoes->ties->count));
        for (const Echo *echo = echoes->items; echo < echoes->items + echoes->count; echo++)
            listen(echoes, echo, field, time, 1.0 / echo->count);
    }
    return STATUS_OK;
}

NonreflectingState nonreflecting_new(Pool *pool, const InterfaceConditions *ties, double time,
                                     const double state[], int size, const double memory[])
{
    NonreflectingState echoes = {.ties = ties};
    for (int t = 0; ties && t < ties->count; t++)
        for (int k = 0; k < ties->items[t].link_count; k++) {
            const CouplingTerm *link = &ties->items[t].links[k];
            if (link->rule == NONE || !operator_depends_on_wave(ties->rules[link->rule].rule.kind))
                continue;
            Echo echo = plan_echo(pool, ties, &ties->items[t], link);
            echo.first = echoes.size / 2;
            if (echo.count < (link->wavenumber != 0 ? 1 : 2))
                continue;
            echoes.size += 2 * echo.count * echo.width;
            *APPEND(pool, echoes.items, echoes.count) = echo;
        }
    echoes.memory = size == echoes.size && size
                        ? pool_copy(pool, memory, (size_t)size, sizeof *memory)
                        : NEW(pool, double, echoes.size);
    nonreflecting_learn(&echoes, time, size == echoes.size ? 0 : NAN, state);
    return echoes;
}

void nonreflecting_pose(const NonreflectingState *echoes, double time)
{
    if (!echoes->count)
        return;
    double *field = memset(echoes->ties->echo, 0, echoes->ties->width * sizeof *field);
    for (const Echo *echo = echoes->items; echo < echoes->items + echoes->count; echo++)
        for (int k = 0, m = echoes->ties->space->components; k < echo->width; k++) {
            double complex sum = 0;
            for (int j = 0; j < echo->count; j++)
                sum += echo->terms[j * echo->width + k] *
                       cexp(2 * M_PI * I * echo->waves[j].frequency * time);
            for (int i = 0; i < echo->tie->seam.size; i++)
                field[echo->tie->offset + k % m * echo->tie->seam.size + i] +=
                    creal(sum * echo->link->wave.shapes[k / m * echo->tie->seam.size + i]);
        }
}
