/* Times (density, energy) look-ups in each table that is named, and in its equation of state. */
#include "base/machine.h"
#include "io/dataset/dataset.h"

#include <stdlib.h>

enum { STATES = 100000, ROUNDS = 7, RUN = 50, FEW = 500 };

/* Nanoseconds a state, in the fastest round. A round goes through the first `count` again and
 * again. */
static double time_of(const Substance *substance, int count, const double states[][2])
{
    double best = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        double start = machine_seconds();
        for (int n = 0, k = 0; n < STATES; n++, k = k + 1 < count ? k + 1 : 0) {
            SubstanceState fluid_state;
            if (!substance_find(substance, PAIR_DENSITY_ENERGY, states[k][0], states[k][1],
                                &fluid_state))
                return NAN;
        }
        best = fmin(best, machine_seconds() - start);
    }
    return 1e9 * best / STATES;
}

/* Runs of `run` states, each within a hundredth of the ranges around a random one. */
static void draw_states(const Substance *substance, int run, double states[][2])
{
    Range t = substance->table->temperature, d = substance->table->density;
    double center[2] = {0};
    srand48(1);
    for (int k = 0, tries = 0; k < STATES; tries++) {
        for (int n = 0; n < 2 && tries % run == 0; n++)
            center[n] = 0.99 * drand48();
        SubstanceState fluid_state;
        if (!substance_find(substance, PAIR_DENSITY_TEMPERATURE,
                            d.low * pow(d.high / d.low, center[0] + 0.01 * drand48()),
                            t.low + (t.high - t.low) * (center[1] + 0.01 * drand48()),
                            &fluid_state))
            continue;
        states[k][0] = fluid_state.properties.density;
        states[k++][1] = fluid_state.properties.energy;
    }
}

int main(int argc, char *argv[])
{
    puts("fluid\ttriangles\tequation\tclustered\tscattered\tuncached");
    for (int k = 1; k < argc; k++) {
        SCRATCH_POOL(pool);
        const Substance *substance;
        Error error;
        if (dataset_read_table(pool, argv[k], &substance, &error) != STATUS_OK) {
            fprintf(stderr, "%s\n", error.message);
            return EXIT_FAILURE;
        }
        Substance bare = substance_without_table(substance);
        double(*states)[2] = pool_allocate(pool, STATES, sizeof *states);
        draw_states(substance, RUN, states);
        double clustered = time_of(substance, STATES, states),
               exact = time_of(&bare, STATES, states);
        draw_states(substance, 1, states);
        printf("%s\t%d\t%.0f\t%.0f\t%.0f\t%.0f\n", substance->equation.name,
               substance->table->triangle_count, exact, clustered, time_of(substance, FEW, states),
               time_of(substance, STATES, states));
    }
    return EXIT_SUCCESS;
}
